package org.polycbf.internal.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.Guards;
import org.polycbf.internal.check.Rejection;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.search.SetPoints;
import org.polycbf.runtime.internal.FilterData;

/**
 * Turns a curved piece into the doubles and formulas of a filter. Its guards are the prover's own.
 * Where there can be no filter, it throws {@code IllegalArgumentException}.
 */
final class CurvedRounding {
  private static final int SAMPLES_PER_ROW = 48;

  /** A state this near to a row's edge, in half-widths, shows the slope there. */
  private static final double EDGE = 1e-6;

  /** A slope below this share of the steepest would leave nothing forgiven for rounding. */
  private static final double FLATTEST = 1e-6;

  private final Model model;
  private final Alpha alpha;
  private final Barrier barrier;
  private final List<Expr> heights;
  private final Guards guards;
  private final List<Expr> heightTerms = new ArrayList<>();
  private final List<Expr> terms = new ArrayList<>();
  private final List<FilterData.Guard> rows = new ArrayList<>();

  CurvedRounding(Model model, Alpha alpha, Barrier barrier) {
    this.model = model;
    this.alpha = alpha;
    this.barrier = barrier;
    List<Expr> given = barrier.curves().orElseThrow().heights();
    // With no row, one that always holds stands in.
    heights = given.isEmpty() ? List.of(Expr.ONE) : given;
    if (!model.feedback().isIdeal() && barrier.estimate().isEmpty()) {
      throw new IllegalArgumentException(
          "the problem has noise or delay, but a curved piece does not allow for it. Make a new one with: polycbf verify PROBLEM --barrier RESULT -o RESULT");
    }
    try {
      guards = Guards.of(new Claim(model, barrier, alpha), Deadline.NEVER);
    } catch (Rejection | TooLargeException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
    if (given.isEmpty()) {
      add(0, List.of(Expr.ONE), List.of(Rational.ONE));
      heightTerms.addAll(List.of(Expr.ONE, Expr.ZERO));
    }
    for (int r = 0; r < given.size(); r++) {
      heightTerms.addAll(List.of(given.get(r), guards.doubt(r)));
      for (InputLimit guard : guards.of(r)) {
        List<Expr> split = Terms.split(guard.quantities(), model);
        for (List<Rational> weights : guard.rows()) {
          add(r, split, weights);
        }
      }
    }
  }

  /** Adds a weighted sum of quantities, each of which is split into c and G. */
  private void add(int row, List<Expr> split, List<Rational> weights) {
    int stride = 1 + model.inputCount();
    Expr[] sums = new Expr[stride];
    Arrays.fill(sums, Expr.ZERO);
    for (int k = 0; k < split.size(); k++) {
      sums[k % stride] =
          sums[k % stride].plus(Expr.number(weights.get(k / stride)).times(split.get(k)));
    }
    int[] inputs = IntStream.range(0, stride - 1).filter(j -> !sums[1 + j].isZero()).toArray();
    rows.add(new FilterData.Guard(row, inputs));
    terms.add(sums[0]);
    Arrays.stream(inputs).forEach(j -> terms.add(sums[1 + j]));
  }

  CurvedFormulas formulas() {
    return new CurvedFormulas(heightTerms, terms);
  }

  /** Returns the piece, given its hull. */
  FilterData.Piece piece(FilterData.Piece hull) {
    double[] scales = scales();
    FilterData.Curved curved =
        new FilterData.Curved(
            scales,
            rows,
            IntStream.range(0, model.inputCount()).mapToDouble(this::low).toArray(),
            IntStream.range(0, model.inputCount()).mapToDouble(this::high).toArray());
    // The guards were proved for an angle within its range, even one that the piece goes round.
    List<FilterData.Angle> angles = new ArrayList<>(hull.angles());
    Filters.angles(model).stream()
        .filter(angle -> barrier.goesRound(model, angle.state()))
        .forEach(angles::add);
    return hull.about(angles).curving(curved, tolerance(scales));
  }

  private double low(int j) {
    return Math.max(
        guards.model().inputs().get(j).low().value(), model.inputs().get(j).low().value());
  }

  private double high(int j) {
    return Math.min(
        guards.model().inputs().get(j).high().value(), model.inputs().get(j).high().value());
  }

  /**
   * A rate that is short by e lets the state settle where alpha makes up for e. So a guard forgives
   * half of what alpha gives at the depth that membership forgives. Only a period or a step bounds
   * how far the state gets before a large gain acts.
   */
  private double tolerance(double[] scales) {
    DoubleUnaryOperator pull = alpha.function();
    double least =
        Arrays.stream(scales)
            .map(scale -> scale * pull.applyAsDouble(FilterData.FORGIVEN / scale))
            .map(rate -> rate > 0 ? rate : 0)
            .min()
            .orElse(FilterData.FORGIVEN);
    double time = model.period().map(period -> period.value()).orElse(1.0);
    return Math.min(least, FilterData.FORGIVEN / time) / 2;
  }

  /**
   * Returns one over each row's least slope on its edge, in the state box scaled to [-1, 1]. A
   * scaled row is then no smaller in size than the distance from the edge, nearby.
   */
  private double[] scales() {
    Interval[] box = guards.region().box();
    List<double[]> states =
        new ArrayList<>(SetPoints.of(barrier, box).sample(SAMPLES_PER_ROW * (1 + heights.size())));
    states.add(Arrays.stream(box).mapToDouble(Interval::middle).toArray());
    return heights.stream().mapToDouble(height -> 1 / leastSlope(height, states)).toArray();
  }

  private double leastSlope(Expr height, List<double[]> states) {
    int n = model.stateCount();
    List<Expr> all = new ArrayList<>();
    IntStream.range(0, n).forEach(i -> all.add(Calculus.derivative(height, i)));
    all.add(height);
    Tape.Evaluator evaluator = new Tape(all).evaluator();
    double[] values = new double[n + 1];
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    double size = Double.POSITIVE_INFINITY;
    for (double[] state : states) {
      evaluator.evaluate(state, values);
      double slope = 0;
      for (int i = 0; i < n; i++) {
        slope = Math.hypot(slope, values[i] * model.states().get(i).half());
      }
      if (Double.isFinite(slope) && slope > 0 && Math.abs(values[n]) <= EDGE * slope) {
        least = Math.min(least, slope);
        most = Math.max(most, slope);
      }
      double either = Math.max(slope, Math.abs(values[n]));
      size = either > 0 && either < size ? either : size;
    }
    // The piece may not reach the row's edge at all.
    return most > 0 ? Math.max(least, FLATTEST * most) : Double.isFinite(size) ? size : 1;
  }
}
