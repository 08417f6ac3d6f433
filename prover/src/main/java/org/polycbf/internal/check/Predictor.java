package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * How a filter estimates the state at which its input will act, and how wrong that can be.
 *
 * <p>With no delay the estimate is the reading. With one, it starts there and goes through each
 * input on its way in equal steps of some length s: {@code p += M(s) F(p, u, d0)}. Here d0 is the
 * middle of the disturbances, and M the integral of {@code Phi(t) = exp(J t)}, for the Jacobian J
 * at the middle of the state box and the fallback input. docs/mathematics.md derives the bound:
 *
 * <pre>  e = |Phi(delay)| noise + (integral of |Phi|) (W + |dF/dx - J| (B + s |F|))</pre>
 *
 * where W is how far the disturbances move F, and B bounds the error all along the way. Any other
 * {@link Change} serves for dF/dx, with its rest added to W.
 */
public final class Predictor {
  private static final int ATTEMPTS = 400;

  /** An error that grows more than this in the delay would outgrow the filter's own rounding. */
  private static final double MOST_GROWTH = 1e4;

  private final Model model;
  private final int n;
  private final Feedback feedback;
  private final Excursion excursion;
  private final Tape middleRates;

  /** Their derivatives, state by state. */
  private final List<Expr> slopes = new ArrayList<>();

  private final Tape slopeTape;
  private final Differences differences;
  private final IntervalMatrix jacobian;

  /** Bounds on the size of Phi: at the end of the delay, throughout it, and integrated over it. */
  private final IntervalMatrix atEnd;

  private final IntervalMatrix throughout;
  private final IntervalMatrix integrated;

  /** Takes a model with a period. Its input limits bound all the inputs but the fallback. */
  public Predictor(Model model) {
    this.model = model;
    n = model.stateCount();
    feedback = model.feedback();
    excursion = new Excursion(model);
    List<Expr> middle = middleRates(model);
    middleRates = new Tape(middle);
    IntStream.range(0, n).forEach(k -> slopes.addAll(Calculus.derivatives(middle, k)));
    slopeTape = new Tape(slopes);
    differences = new Differences(middle);
    Interval[] point = new Interval[n + model.inputCount()];
    Arrays.setAll(
        point,
        v -> Interval.of(v < n ? model.states().get(v).centre() : feedback.fallback()[v - n]));
    List<Interval> values = slopeTape.enclose(point);
    jacobian = IntervalMatrix.of(n, (i, k) -> entry(slopes.get(k * n + i), values.get(k * n + i)));
    LinearFlow flow = new LinearFlow(model, jacobian, feedback.delay().enclosure());
    IntervalMatrix hull = flow.sweeps.stream().reduce(IntervalMatrix::hull).orElseThrow();
    IntervalMatrix doubt =
        IntervalMatrix.diagonal(
            n, Surely.atMost(hull.norm(), MOST_GROWTH) ? Interval.ZERO : Interval.UNDEFINED);
    atEnd = flow.unscale(flow.end.sizes().plus(doubt));
    throughout = flow.unscale(hull.sizes());
    integrated =
        flow.unscale(
            flow.sweeps.stream()
                .map(sweep -> sweep.sizes().times(flow.spacing))
                .reduce(IntervalMatrix::plus)
                .orElseThrow());
  }

  /** At a kink the enclosure is wide, but the filter needs one J. */
  private static Interval entry(Expr slope, Interval value) {
    if (!value.isFinite()) {
      return Interval.ZERO;
    }
    return slope.isConstant() ? value : Interval.of(value.middle());
  }

  private static List<Expr> middleRates(Model model) {
    int first = model.stateCount() + model.inputCount();
    return Calculus.substitute(
        model.rates(),
        v -> v < first ? Expr.variable(v) : model.disturbances().get(v - first).middle());
  }

  /** Tells whether the estimate is the true state: no noise, and nothing unforeseen in a delay. */
  public static boolean isExact(Model model) {
    Feedback feedback = model.feedback();
    return !feedback.hasNoise()
        && (!feedback.hasDelay() || (model.disturbances().isEmpty() && hasConstantSlopes(model)));
  }

  /**
   * Tells whether a step's estimate is shown to be as good as it says while the true state is
   * anywhere in a box, and not only in one piece.
   */
  public static boolean holdsWithin(Model model, Step step, Interval[] box) {
    return holdsWithin(step.narrow(model), step.estimate().orElseThrow(), box);
  }

  /** The same for a model whose inputs' ranges are already narrowed. */
  public static boolean holdsWithin(Model model, Step.Estimate estimate, Interval[] box) {
    double[] needed = new Predictor(model).error(box, estimate.steps());
    return IntStream.range(0, needed.length).allMatch(i -> estimate.allows(i, needed[i]));
  }

  private static boolean hasConstantSlopes(Model model) {
    return IntStream.range(0, model.stateCount())
        .allMatch(k -> Calculus.derivatives(model.rates(), k).stream().allMatch(Expr::isConstant));
  }

  /** Returns about M(s) for one of so many steps through a span of seconds, in the user's units. */
  public double[][] map(Interval span, int steps) {
    Interval length = span.over(Interval.of(steps));
    double[][] map = new LinearFlow(model, jacobian, length).mean();
    for (double[] row : map) {
      Arrays.setAll(row, k -> row[k] * length.middle());
    }
    return map;
  }

  /**
   * Bounds the estimate's error in each state, or gives NaN.
   *
   * @param region a box that holds the true state throughout the delay
   * @param steps how many the filter takes through each input
   */
  public double[] error(Interval[] region, int steps) {
    Interval[] noise = new Interval[n];
    Arrays.setAll(noise, i -> Interval.of(feedback.noise(i).enclosure().high()));
    if (!feedback.hasDelay()) {
      return highs(noise);
    }
    Interval[] box = withInputs(region);
    Interval length = model.period().orElseThrow().enclosure().over(Interval.of(steps));
    Interval[] moves = excursion.rates(box);
    Arrays.setAll(moves, i -> moves[i].abs().times(length));
    Interval[] pushed = disturbed(box);
    Interval[] start = throughout.times(noise);
    double[] bound = highs(start);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Interval[] around = widened(box, bound);
      if (!middleRates.enclose(around).stream().allMatch(Interval::isFinite)) {
        break;
      }
      Interval[] apart = within(highs(sum(within(bound), moves)));
      Interval[] added = integrated.times(sum(pushed, missed(around, apart)));
      double[] next = highs(sum(start, added));
      double[] assumed = bound;
      if (IntStream.range(0, n).allMatch(i -> Surely.atMost(next[i], assumed[i]))) {
        return highs(sum(atEnd.times(noise), added));
      }
      bound = Arrays.stream(next).map(size -> size * (1 + 1e-4)).toArray();
    }
    double[] unknown = new double[n];
    Arrays.fill(unknown, Double.NaN);
    return unknown;
  }

  /** Adds the inputs that can be on their way to a box of states. */
  private Interval[] withInputs(Interval[] region) {
    Interval[] box = Arrays.copyOf(region, n + model.inputCount());
    for (int j = 0; j < model.inputCount(); j++) {
      box[n + j] = model.inputs().get(j).enclosure().hull(Interval.of(feedback.fallback()[j]));
    }
    return box;
  }

  /** Returns W. */
  private Interval[] disturbed(Interval[] box) {
    Interval[] middles =
        model.disturbances().stream()
            .map(range -> Tape.of(range.middle()).enclose().get(0))
            .toArray(Interval[]::new);
    return Arrays.stream(excursion.spread(box, middles))
        .map(Interval::abs)
        .toArray(Interval[]::new);
  }

  /** Returns the size of what J misses of the rates' change between two states in a box. */
  private Interval[] missed(Interval[] box, Interval[] apart) {
    List<Interval> values = slopeTape.enclose(box);
    IntervalMatrix exact = IntervalMatrix.of(n, (i, k) -> values.get(k * n + i));
    Interval[] smooth =
        IntervalMatrix.of(
                n,
                // A slope that is a constant is its own entry of J.
                (i, k) ->
                    slopes.get(k * n + i).isConstant() && exact.at(i, k).isFinite()
                        ? Interval.ZERO
                        : exact.at(i, k).minus(jacobian.at(i, k)))
            .times(apart);
    Interval[] missed =
        differences
            .beyond(exact, box, apart)
            .map(change -> Differences.tighter(smooth, missed(change, apart)))
            .orElse(smooth);
    return Arrays.stream(missed).map(Interval::abs).toArray(Interval[]::new);
  }

  private Interval[] missed(Change change, Interval[] apart) {
    IntervalMatrix surprise =
        IntervalMatrix.of(n, (i, k) -> change.slope(i, k).minus(jacobian.at(i, k)));
    return sum(surprise.times(apart), change.rest);
  }

  /** Returns the box of all that is within these sizes of zero. */
  static Interval[] within(double[] sizes) {
    return Arrays.stream(sizes).mapToObj(s -> new Interval(-s, s)).toArray(Interval[]::new);
  }

  /** Returns a box with its first sides moved out by these sizes. */
  static Interval[] widened(Interval[] box, double[] sizes) {
    Interval[] wide = box.clone();
    for (int i = 0; i < sizes.length; i++) {
      wide[i] = box[i].plus(new Interval(-sizes[i], sizes[i]));
    }
    return wide;
  }

  private static Interval[] sum(Interval[] a, Interval[] b) {
    return IntStream.range(0, a.length).mapToObj(i -> a[i].plus(b[i])).toArray(Interval[]::new);
  }

  private static double[] highs(Interval[] values) {
    return Arrays.stream(values).mapToDouble(Interval::high).toArray();
  }
}
