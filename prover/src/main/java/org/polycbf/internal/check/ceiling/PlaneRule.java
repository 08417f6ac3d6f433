package org.polycbf.internal.check.ceiling;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/**
 * Turns an offered costate {@code p(t)} into a plane that every safe state meets. Along a path,
 * {@code p(0).x(0)} is what {@code p.x} loses from then on, and each loss has a bound while the
 * path stays allowed. Any costate gives a true plane; a poor one gives a plane that cuts nothing.
 */
public final class PlaneRule {
  /**
   * The costate for some time. It may jump from one stretch to the next, and is zero after the
   * last.
   *
   * @param seconds how long it lasts, but in discrete time it is one step
   * @param points the four control points of a cubic Bezier curve; in discrete time the values
   *     before and after the step
   * @param weights of the {@link Inclusion}'s rows, per second or step; none counts below zero
   */
  public record Stretch(double seconds, double[][] points, double[] weights) {}

  /** A row {@code a.x + b} that is not negative at any safe state. */
  public static final class Plane {
    private final Model model;
    private final double[] row;

    private Plane(Model model, double[] row) {
      this.model = model;
      this.row = row;
    }

    /** Returns a and then b. */
    public double[] row() {
      return row.clone();
    }

    @SuppressWarnings("ReferenceEquality")
    boolean isFor(Model other) {
      return model == other;
    }

    Interval over(Interval[] box) {
      Interval height = Interval.of(row[box.length]);
      for (int i = 0; i < box.length; i++) {
        height = height.plus(box[i].times(row[i]));
      }
      return height;
    }

    /** Tells whether a state is surely beyond it. */
    public boolean excludes(double[] state) {
      return Vectors.height(row, state) < 0
          && Surely.less(
              over(Arrays.stream(state).mapToObj(Interval::of).toArray(Interval[]::new)).high(), 0);
    }

    /** Leaving a plane out only adds volume, so rounding does not matter here. */
    boolean seemsToCut(Interval[] box) {
      return centreHeight(box) < 1;
    }

    /** Returns about the height at a box's centre, over how far it can fall from there. */
    double centreHeight(Interval[] box) {
      double height = row[box.length];
      double fall = Double.MIN_NORMAL;
      for (int i = 0; i < box.length; i++) {
        height += row[i] * (box[i].low() + box[i].high()) / 2;
        fall += Math.abs(row[i]) * box[i].width() / 2;
      }
      return height / fall;
    }
  }

  private final Model model;
  private final Inclusion inclusion;
  private final int n;
  private final int firstDisturbance;

  private PlaneRule(Model model) {
    this.model = model;
    inclusion = new Inclusion(model);
    n = model.stateCount();
    firstDisturbance = n + model.inputCount();
  }

  /** Returns nothing for a model with an open side, where a path may end at any time. */
  public static Optional<PlaneRule> of(Model model) {
    return model.hasOpenSide() ? Optional.empty() : Optional.of(new PlaneRule(model));
  }

  public Inclusion inclusion() {
    return inclusion;
  }

  /** Returns the planes that the walls themselves give. */
  public List<Plane> walls() {
    int size = inclusion.variableCount();
    return IntStream.range(0, inclusion.rowCount())
        .filter(
            r ->
                IntStream.range(n, size)
                    .allMatch(v -> Surely.atMost(Math.abs(inclusion.row(r, v)), 0)))
        .mapToObj(
            r ->
                new Plane(
                    model,
                    IntStream.rangeClosed(0, n)
                        .mapToDouble(i -> inclusion.row(r, i < n ? i : size))
                        .toArray()))
        .toList();
  }

  /** Returns the plane {@code p(0).x <= bound}, unless the bound is not finite. */
  public Optional<Plane> plane(List<Stretch> costate) {
    Interval bound = Interval.ZERO;
    double[] after = new double[n];
    for (int k = costate.size() - 1; k >= 0; k--) {
      Stretch stretch = costate.get(k);
      double[][] points = new double[model.discrete() ? 2 : 4][];
      Arrays.setAll(points, j -> Arrays.copyOf(stretch.points[j], n));
      double[] weights = Arrays.copyOf(stretch.weights, inclusion.rowCount());
      for (int i = 0; i < n; i++) {
        bound =
            bound.plus(
                difference(points[points.length - 1][i], after[i]).times(inclusion.range(i)));
      }
      bound =
          bound.plus(
              model.discrete() ? inStep(points, weights) : along(points, stretch.seconds, weights));
      after = points[0];
    }
    double[] row = Arrays.copyOf(Vectors.times(-1, after), n + 1);
    row[n] = bound.high();
    return Vectors.isFinite(row) ? Optional.of(new Plane(model, row)) : Optional.empty();
  }

  private Interval inStep(double[][] points, double[] weights) {
    Interval[] fall = new Interval[n];
    Arrays.setAll(fall, i -> difference(points[0][i], points[1][i]));
    return loss(points[1], fall, 1, weights).plus(disturbed(new double[][] {points[1]}, 1));
  }

  /**
   * A curve is a blend of its control points, each with a mean weight of a quarter. So is its
   * slope.
   */
  private Interval along(double[][] points, double seconds, double[] weights) {
    if (!Surely.atMost(0, seconds)) {
      return Interval.UNDEFINED;
    }
    Interval sum = Interval.ZERO;
    for (int j = 0; j < 4; j++) {
      Interval[] fall = new Interval[n];
      for (int i = 0; i < n; i++) {
        Interval before =
            j == 0 ? Interval.ZERO : difference(points[j - 1][i], points[j][i]).times(j);
        fall[i] =
            j == 3 ? before : before.plus(difference(points[j][i], points[j + 1][i]).times(3 - j));
      }
      sum = sum.plus(loss(points[j], fall, seconds, weights));
    }
    return sum.plus(disturbed(points, seconds)).times(0.25);
  }

  /**
   * Encloses {@code fall.x + seconds (weights.rows - p.F)} over all states and inputs, but for the
   * disturbances' share.
   */
  private Interval loss(double[] p, Interval[] fall, double seconds, double[] weights) {
    Interval sum = Interval.ZERO;
    for (int v = 0; v < firstDisturbance; v++) {
      Interval slope = weighed(weights, v).minus(pull(p, v)).times(seconds);
      sum = sum.plus((v < n ? slope.plus(fall[v]) : slope).times(inclusion.range(v)));
    }
    Interval rest = weighed(weights, inclusion.variableCount());
    for (int i = 0; i < n; i++) {
      rest = rest.minus(inclusion.error(i).times(p[i]));
    }
    return sum.plus(rest.times(seconds));
  }

  /**
   * Any one signal may be assumed, so each disturbance stays at the end that makes the loss least.
   */
  private Interval disturbed(double[][] points, double seconds) {
    Interval sum = Interval.ZERO;
    for (int k = 0; k < model.disturbances().size(); k++) {
      Interval pull = Interval.ZERO;
      for (double[] point : points) {
        pull = pull.plus(pull(point, firstDisturbance + k));
      }
      Range range = model.disturbances().get(k);
      sum = sum.minus(pull.times((pull.middle() > 0 ? range.high() : range.low()).enclosure()));
    }
    return sum.times(seconds);
  }

  private Interval pull(double[] p, int variable) {
    Interval sum = Interval.ZERO;
    for (int i = 0; i < n; i++) {
      if (inclusion.slope(i, variable) != 0) {
        sum = sum.plus(Interval.of(p[i]).times(inclusion.slope(i, variable)));
      }
    }
    return sum;
  }

  private Interval weighed(double[] weights, int variable) {
    Interval sum = Interval.ZERO;
    for (int r = 0; r < weights.length; r++) {
      if (Surely.less(0, weights[r])) {
        sum = sum.plus(Interval.of(weights[r]).times(inclusion.row(r, variable)));
      }
    }
    return sum;
  }

  private static Interval difference(double a, double b) {
    return Interval.of(a).minus(Interval.of(b));
  }
}
