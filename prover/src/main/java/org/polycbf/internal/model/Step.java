package org.polycbf.internal.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.number.Rational;

/**
 * The step condition of one piece, for a filter that runs once a period. An input meets it if it is
 * within {@code inputs} as well as the problem's limits, and for every stage and disturbance
 *
 * <pre>  A map F(x, u, d) + gain (A x + b) >= margins</pre>
 *
 * @param stages at least one; the last stands for the end of the period
 * @param margins one per row of the piece
 * @param inputs a finite low and high for each input
 * @param jacobian n by n: the linear model that the proof compares the true flow with. Any will do
 *     for soundness, and the filter does not use it.
 * @param estimate where there is noise or delay. The filter then takes x to be its estimate.
 * @param rates limits that the input must meet too
 */
public record Step(
    List<Stage> stages,
    List<BigDecimal> margins,
    List<List<BigDecimal>> inputs,
    List<List<BigDecimal>> jacobian,
    Optional<Estimate> estimate,
    Optional<RateLimits> rates) {

  public Step {
    stages = List.copyOf(stages);
    margins = List.copyOf(margins);
    inputs = copy(inputs);
    jacobian = copy(jacobian);
  }

  /** Makes one with no limits on the rates. */
  public Step(
      List<Stage> stages,
      List<BigDecimal> margins,
      List<List<BigDecimal>> inputs,
      List<List<BigDecimal>> jacobian,
      Optional<Estimate> estimate) {
    this(stages, margins, inputs, jacobian, estimate, Optional.empty());
  }

  private static List<List<BigDecimal>> copy(List<List<BigDecimal>> matrix) {
    return matrix.stream().map(List::copyOf).toList();
  }

  /** Makes one for a filter that sees the true state, and whose input acts at once. */
  public Step(
      List<Stage> stages,
      List<BigDecimal> margins,
      List<List<BigDecimal>> inputs,
      List<List<BigDecimal>> jacobian) {
    this(stages, margins, inputs, jacobian, Optional.empty());
  }

  /**
   * The filter's estimate of the state at which its input will act.
   *
   * @param error per state, the most by which it is wrong
   * @param steps how many steps its prediction takes through each input on its way
   */
  public record Estimate(List<BigDecimal> error, int steps) {
    public Estimate {
      error = List.copyOf(error);
      if (steps < 1) {
        throw new IllegalArgumentException("a prediction takes at least one step");
      }
    }

    /** Tells whether a state's error is at least this size, which must then be finite. */
    public boolean allows(int state, double size) {
      return Double.isFinite(size) && error.get(state).compareTo(new BigDecimal(size)) >= 0;
    }

    /** Tells whether it may differ from the true state. */
    public boolean isUncertain() {
      return error.stream().anyMatch(size -> size.signum() != 0);
    }

    /** Returns the error in doubles, rounded up. */
    public double[] sizes() {
      return error.stream().mapToDouble(size -> Rational.of(size).enclosure().high()).toArray();
    }
  }

  /** An n by n map of the rates, and a gain in 1/s. */
  public record Stage(List<List<BigDecimal>> map, BigDecimal gain) {
    public Stage {
      map = copy(map);
    }
  }

  /**
   * One row of the condition, {@code weights.F + slopes.x + constant >= 0}.
   *
   * @param source the index of the piece's row that it guards
   * @param offset the slopes and then the constant
   */
  public record Row(int source, Rational[] weights, Rational[] offset) {}

  public Step withMargins(List<BigDecimal> others) {
    return new Step(stages, others, inputs, jacobian, estimate, rates);
  }

  public Step withoutMargins(Barrier piece) {
    return withMargins(Collections.nCopies(piece.size(), BigDecimal.ZERO));
  }

  /** Returns the rows exactly, stage by stage. */
  public List<Row> rows(Barrier piece) {
    List<Row> rows = new ArrayList<>();
    for (Stage stage : stages) {
      int n = stage.map.size();
      for (int r = 0; r < piece.size(); r++) {
        List<BigDecimal> height = piece.rows().get(r);
        Rational[] weights = new Rational[n];
        Rational[] offset = new Rational[n + 1];
        for (int k = 0; k < n; k++) {
          BigDecimal sum = BigDecimal.ZERO;
          for (int i = 0; i < n; i++) {
            sum = sum.add(height.get(i).multiply(stage.map.get(i).get(k)));
          }
          weights[k] = Rational.of(sum);
          offset[k] = Rational.of(stage.gain.multiply(height.get(k)));
        }
        offset[n] = Rational.of(stage.gain.multiply(height.get(n)).subtract(margins.get(r)));
        rows.add(new Row(r, weights, offset));
      }
    }
    return rows;
  }

  /**
   * Returns the model with its input limits narrowed to the step's, and its limits on the rates. A
   * range may then be reversed.
   */
  public Model narrow(Model model) {
    List<Range> limits = new ArrayList<>();
    for (int j = 0; j < model.inputCount(); j++) {
      Range range = model.inputs().get(j);
      limits.add(
          new Range(
              range.name(),
              tighter(Op.MAX, range.low(), inputs.get(j).get(0)),
              tighter(Op.MIN, range.high(), inputs.get(j).get(1))));
    }
    Model narrowed = model.withInputs(limits);
    return rates.map(more -> more.addTo(narrowed)).orElse(narrowed);
  }

  private static Constant tighter(Op op, Constant limit, BigDecimal bound) {
    Rational value = Rational.of(bound);
    if (!limit.isFinite()) {
      return Constant.of(value);
    }
    boolean idle =
        op == Op.MAX ? value.compareTo(limit.below()) <= 0 : value.compareTo(limit.above()) >= 0;
    return idle ? limit : Constant.of(Expr.of(op, limit.expression(), Expr.number(value)));
  }
}
