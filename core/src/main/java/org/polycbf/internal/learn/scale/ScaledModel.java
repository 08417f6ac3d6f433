package org.polycbf.internal.learn.scale;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.TapeDynamics;
import org.polycbf.runtime.internal.Dynamics;

/**
 * A model as learners see it, in doubles and free of the user's units: the state box is [-1, 1]^n,
 * and so are the limits of each input that has a finite width. It is for one thread.
 */
public final class ScaledModel implements Dynamics {
  private static final int DIGITS = 12;

  private final Model model;
  private final Dynamics dynamics;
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
    dynamics = new TapeDynamics(model);
    n = model.stateCount();
    m = model.inputCount();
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
   * and crosses the state box twice in one step of 1/gain.
   */
  public double[] usefulReach(double gain) {
    SplittableRandom random = new SplittableRandom(0);
    double[] terms = new double[corners() * n * (1 + m)];
    double[][] sizes = new double[1 + m][101];
    for (int k = 0; k < sizes[0].length; k++) {
      evaluate(random.doubles(n, -1, 1).toArray(), terms);
      for (int at = 0; at < n * (1 + m); at++) {
        sizes[at % (1 + m)][k] = Math.hypot(sizes[at % (1 + m)][k], terms[at]);
      }
    }
    double[] medians = Arrays.stream(sizes).mapToDouble(ScaledModel::median).toArray();
    return Arrays.stream(medians, 1, 1 + m)
        .map(push -> push > 0 ? (4 * gain + 10 * medians[0]) / push : 1)
        .toArray();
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

  @Override
  public int corners() {
    return dynamics.corners();
  }

  /** Evaluates f and g for scaled states and inputs. Time stays in seconds. */
  @Override
  public void evaluate(double[] scaled, double[] terms) {
    for (int i = 0; i < n; i++) {
      state[i] = centre[i] + half[i] * scaled[i];
    }
    dynamics.evaluate(state, terms);
    for (int k = 0; k < corners() * n; k++) {
      int at = k * (1 + m);
      double unit = half[k % n];
      for (int j = 0; j < m; j++) {
        terms[at] += terms[at + 1 + j] * inputCentre[j];
        terms[at + 1 + j] *= inputUnit[j] / unit;
      }
      terms[at] /= unit;
    }
  }

  /**
   * Turns scaled rows, each a and then b, into short decimals in the user's units. Each row keeps
   * its scale, which matters when alpha is not a gain.
   */
  public Barrier barrier(List<double[]> rows) {
    return new Barrier(rows.stream().map(this::toUserRow).toList());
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
      offset = onWall(user.get(axis), model.states().get(axis));
    }
    user.add(offset.stripTrailingZeros());
    return user;
  }

  /** Returns the offset that puts a row on a side of the state box: exactly, or just inside. */
  private static BigDecimal onWall(BigDecimal slope, Range range) {
    Rational wall = slope.signum() > 0 ? range.low().above() : range.high().below();
    Rational offset = Rational.of(slope).times(wall).negate();
    return new BigDecimal(offset.numerator())
        .divide(
            new BigDecimal(offset.denominator()), new MathContext(2 * DIGITS, RoundingMode.FLOOR));
  }
}
