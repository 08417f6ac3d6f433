package org.polycbf.internal.learn.scale;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;

/**
 * A model as learners see it, in doubles and free of the user's units: the state box is [-1, 1]^n,
 * and so are the limits of each input that has a finite width. It is for one thread.
 */
public final class ScaledModel {
  private static final int DIGITS = 12;

  private final Model model;
  private final Tape.Evaluator evaluator;
  private final int corners;
  private final int spreads;

  /** Every limit's rows, each with weights for its own quantities, and where those begin. */
  private final List<double[]> limitRows = new ArrayList<>();

  private final List<Integer> limitStarts = new ArrayList<>();
  private final int driven;
  private final double[] values;
  private final int n;
  private final int m;
  private final double[] centre;
  private final double[] half;
  private final double[] inputCentre;
  private final double[] inputUnit;
  private final double[] low;
  private final double[] high;
  private final double[] state;

  public ScaledModel(Model model) {
    this.model = model;
    n = model.stateCount();
    m = model.inputCount();
    Terms terms = new Terms(model);
    List<Expr> all = terms.all();
    evaluator = new Tape(all).evaluator();
    values = new double[all.size()];
    corners = terms.corners();
    spreads = terms.spreads().size();
    int first = corners * n;
    for (InputLimit limit : model.limits()) {
      for (List<Rational> row : limit.rows()) {
        limitRows.add(row.stream().mapToDouble(Rational::doubleValue).toArray());
        limitStarts.add(first);
      }
      first += limit.quantities().size();
    }
    driven = first;
    centre = model.states().stream().mapToDouble(Range::centre).toArray();
    half = model.states().stream().mapToDouble(Range::half).toArray();
    state = new double[n];
    inputCentre = new double[m];
    inputUnit = new double[m];
    low = new double[m];
    high = new double[m];
    for (int j = 0; j < m; j++) {
      Range range = model.inputs().get(j);
      boolean finite = Double.isFinite(range.half());
      inputCentre[j] = finite ? range.centre() : range.clamp(0);
      inputUnit[j] = finite && range.half() > 0 ? range.half() : 1;
      low[j] = (range.low().value() - inputCentre[j]) / inputUnit[j];
      high[j] = (range.high().value() - inputCentre[j]) / inputUnit[j];
    }
  }

  /** Returns the lower limits of the scaled inputs, which may be infinite. */
  public double[] low() {
    return low.clone();
  }

  public double[] high() {
    return high.clone();
  }

  public double[] toScaled(double[] user) {
    double[] scaled = new double[n];
    Arrays.setAll(scaled, i -> (user[i] - centre[i]) / half[i]);
    return scaled;
  }

  /** Scales a difference of states, or a rate. */
  public double[] toScaledLengths(double[] user) {
    double[] scaled = new double[n];
    Arrays.setAll(scaled, i -> user[i] / half[i]);
    return scaled;
  }

  public double inputToUser(int input, double scaled) {
    return inputCentre[input] + inputUnit[input] * scaled;
  }

  /**
   * Returns the size of each scaled input beyond which it is of no use: by then it beats the drift,
   * and crosses the state box twice in one step of 1/gain, or breaks a limit on the inputs
   * together.
   */
  public double[] usefulReach(double gain) {
    SplittableRandom random = new SplittableRandom(0);
    double[] terms = new double[size()];
    double[][] sizes = new double[1 + m][101];
    for (int k = 0; k < sizes[0].length; k++) {
      evaluate(random.doubles(n, -1, 1).toArray(), terms);
      for (int at = 0; at < n * (1 + m); at++) {
        sizes[at % (1 + m)][k] = Math.hypot(sizes[at % (1 + m)][k], terms[at]);
      }
    }
    double[] medians = Arrays.stream(sizes).mapToDouble(ScaledModel::median).toArray();
    double[] reach =
        Arrays.stream(medians, 1, 1 + m)
            .map(push -> push > 0 ? (4 * gain + 10 * medians[0]) / push : 1)
            .toArray();
    return limits() == 0 ? reach : LimitReach.narrow(this, reach);
  }

  private static double median(double[] values) {
    double[] finite = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    return finite.length == 0 ? 0 : finite[finite.length / 2];
  }

  public double[] toUser(double[] scaled) {
    double[] user = new double[n];
    Arrays.setAll(user, i -> centre[i] + half[i] * scaled[i]);
    return user;
  }

  public Interval[] toUser(Interval[] scaled) {
    Interval[] user = new Interval[n];
    Arrays.setAll(user, i -> scaled[i].times(half[i]).plus(Interval.of(centre[i])));
    return user;
  }

  public int states() {
    return n;
  }

  public int corners() {
    return corners;
  }

  /** Returns how many disturbances have a spread; see {@link Terms}. */
  public int spreads() {
    return spreads;
  }

  /** Returns how many rows the limits on the inputs together have. */
  public int limits() {
    return limitRows.size();
  }

  /** Returns how many numbers {@link #evaluate} gives. */
  public int size() {
    return (corners * n + limits()) * (1 + m) + spreads * n;
  }

  /**
   * Evaluates the model for scaled states and inputs. Time stays in seconds.
   *
   * @param terms receives, by corner and then by state, f and then its row of g; then each row of
   *     the limits, likewise; and then the spreads
   */
  public void evaluate(double[] scaled, double[] terms) {
    for (int i = 0; i < n; i++) {
      state[i] = centre[i] + half[i] * scaled[i];
    }
    evaluator.evaluate(state, values);
    int rates = corners * n;
    System.arraycopy(values, 0, terms, 0, rates * (1 + m));
    for (int r = 0; r < limits(); r++) {
      double[] weights = limitRows.get(r);
      for (int j = 0; j <= m; j++) {
        double sum = 0;
        for (int q = 0, at = limitStarts.get(r) * (1 + m) + j;
            q < weights.length;
            q++, at += 1 + m) {
          sum += weights[q] * values[at];
        }
        terms[(rates + r) * (1 + m) + j] = sum;
      }
    }
    for (int k = 0; k < rates + limits(); k++) {
      int at = k * (1 + m);
      double unit = k < rates ? half[k % n] : 1;
      for (int j = 0; j < m; j++) {
        terms[at] += terms[at + 1 + j] * inputCentre[j];
        terms[at + 1 + j] *= inputUnit[j] / unit;
      }
      terms[at] /= unit;
    }
    for (int k = 0; k < spreads * n; k++) {
      terms[(rates + limits()) * (1 + m) + k] = values[driven * (1 + m) + k] / half[k % n];
    }
  }

  /**
   * Turns scaled rows, each a and then b, into short decimals in the user's units. Each row keeps
   * its scale, which matters when alpha is not a gain.
   */
  public Barrier barrier(List<double[]> rows) {
    return new Barrier(rows.stream().map(this::toUserRow).toList());
  }

  /** The same for a polytope's facets, each scaled so that its largest entry is one. */
  public Barrier barrier(Polytope polytope) {
    return barrier(
        Arrays.stream(Facets.of(polytope))
            .mapToObj(facet -> polytope.rows().get(facet).row())
            .map(
                row ->
                    Vectors.times(
                        1 / Arrays.stream(toScaledLengths(row)).map(Math::abs).max().orElseThrow(),
                        row))
            .toList());
  }

  /** Returns a barrier's rows in the scaled states. */
  public List<double[]> rows(Barrier barrier) {
    return barrier.halfspaces().stream()
        .map(
            side -> {
              double[] row = side.row();
              Arrays.setAll(row, i -> i < n ? row[i] * half[i] : side.height(centre));
              return row;
            })
        .toList();
  }

  private List<BigDecimal> toUserRow(double[] row) {
    double largest = Arrays.stream(row, 0, n).map(Math::abs).max().orElse(0);
    List<BigDecimal> user = new ArrayList<>();
    // The offset is worked out from the rounded slopes, so that a far centre loses no digits.
    BigDecimal shift = BigDecimal.ZERO;
    int axis = -1;
    int used = 0;
    for (int i = 0; i < n; i++) {
      boolean matters = Math.abs(row[i]) > 1e-13 * largest;
      user.add(matters ? Decimals.round(row[i] / half[i], DIGITS) : BigDecimal.ZERO);
      shift = shift.add(user.get(i).multiply(Decimals.of(centre[i])));
      axis = matters ? i : axis;
      used += matters ? 1 : 0;
    }
    BigDecimal offset = Decimals.round(row[n], DIGITS).subtract(shift);
    if (used == 1 && Math.abs(row[n] - largest) <= 1e-10 * largest) {
      offset = SideRows.offset(model, axis, user.get(axis));
    }
    user.add(offset.stripTrailingZeros());
    return user;
  }
}
