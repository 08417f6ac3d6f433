package org.polycbf.internal.learn.period;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.check.LinearFlow;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.check.StepError;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.search.Blends;

/**
 * A step condition for a model with a period, all but the margins, which depend on the set.
 *
 * <p>The path over a period lies close to the triangle of its start, its end, and the point where
 * the tangents there meet. One stage keeps that point in the set, and one keeps the end.
 */
public record StepPlan(Step outline, StepError error, Optional<EstimatePlan> estimate) {
  /** The share of alpha that is kept back, so that errors far from a row cost it no margin. */
  private static final double CURVED_RESERVE = 0.3;

  private static final double AFFINE_RESERVE = 1e-3;
  private static final int DIGITS = 10;

  /** An error of this share of the model's speed costs little volume. */
  private static final double SMALL_ERROR = 0.1;

  /**
   * Plans for a model with a period.
   *
   * @param about a state, in the user's units, near which the error is to be least
   * @param box holds the sets that the plan is for
   * @return nothing if the model is too stiff for the period, or too curved for its noise and delay
   */
  public static Optional<StepPlan> of(
      Model model, Alpha.Gain alpha, double[] about, Interval[] box) {
    return of(model, alpha, about, box, SharedStages.FREE);
  }

  /** The same for one of several independent parts. */
  public static Optional<StepPlan> of(
      Model model, Alpha.Gain alpha, double[] about, Interval[] box, SharedStages shared) {
    double[] reach =
        new ScaledModel(model).usefulReach(Math.min(alpha.gain().value(), TimeScale.gain(model)));
    double speed = TimeScale.speed(model);
    List<List<BigDecimal>> inputs = inputs(model, reach);
    Optional<StepPlan> plan = of(model, alpha, about, box, shared, inputs);
    // Limits that were beyond use anyway are narrowed further while that is what the error needs.
    double[] high = new ScaledModel(model).high();
    double[] low = new ScaledModel(model).low();
    boolean[] loose = new boolean[reach.length];
    for (int j = 0; j < reach.length; j++) {
      loose[j] = reach[j] < Math.max(-low[j], high[j]);
    }
    for (int halvings = 0;
        halvings < 5 && plan.isPresent() && plan.get().typicalError(model) > SMALL_ERROR * speed;
        halvings++) {
      Arrays.setAll(reach, j -> loose[j] ? reach[j] / 2 : reach[j]);
      List<List<BigDecimal>> narrower = inputs(model, reach);
      Optional<StepPlan> next =
          narrower.equals(plan.get().outline.inputs())
              ? Optional.empty()
              : of(model, alpha, about, box, shared, narrower);
      if (next.isEmpty()
          || !(next.get().typicalError(model) < 0.8 * plan.get().typicalError(model))) {
        break;
      }
      plan = next;
    }
    return plan;
  }

  /**
   * Tells whether the error is mostly larger than the model's own motion, so that no set will have
   * a margin for it.
   */
  public boolean isHopeless(Model model) {

    return !(typicalError(model) < TimeScale.speed(model));
  }

  /** Returns the median over the cells of the error's size, in half-widths per second. */
  private double typicalError(Model model) {
    double[] sizes =
        error.cells().stream()
            .mapToDouble(
                cell ->
                    IntStream.range(0, model.stateCount())
                        .mapToDouble(
                            i -> cell.error()[i].magnitude() / model.states().get(i).half())
                        .sum())
            .sorted()
            .toArray();
    return sizes[sizes.length / 2];
  }

  private static Optional<StepPlan> of(
      Model model,
      Alpha.Gain alpha,
      double[] about,
      Interval[] box,
      SharedStages shared,
      List<List<BigDecimal>> inputs) {
    int n = model.stateCount();
    Model narrowed = new Step(List.of(), List.of(), inputs, List.of()).narrow(model);
    boolean ideal = model.feedback().isIdeal() && shared.steps() == 0;
    Optional<EstimatePlan> estimate =
        ideal ? Optional.empty() : EstimatePlan.of(narrowed, box, shared.steps());
    if (!ideal && estimate.isEmpty()) {
      return Optional.empty();
    }
    List<List<BigDecimal>> jacobian = jacobian(narrowed, about);
    LinearFlow flow = new LinearFlow(model, jacobian);
    double[][] mean = flow.mean();
    if (!Arrays.stream(mean).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      return Optional.empty();
    }
    List<List<BigDecimal>> tangent = matrix(n, (i, k) -> i == k ? 1 : 0);
    List<List<BigDecimal>> end = matrix(n, (i, k) -> mean[i][k]);
    double reserve =
        Calculus.curvedVariables(model.rates(), n).length > 0 ? CURVED_RESERVE : AFFINE_RESERVE;
    double slack = reserve * alpha.gain().value();
    double endGain = Math.min(shared.endGain(), alpha.gain().value() - slack);
    // An estimate's error costs a stage in proportion to its gain.
    double tangentGain =
        Predictor.isExact(model) ? 1e3 / model.period().orElseThrow().value() : endGain;
    for (double[] blend : flow.blend(List.of(tangent, end), Blends::weights)) {
      if (blend[0] > 0) {
        tangentGain =
            Math.min(
                tangentGain, (1 - blend[1] * endGain - slack * (blend[0] + blend[1])) / blend[0]);
      }
    }
    tangentGain = Math.min(tangentGain, shared.tangentGain());
    if (!(tangentGain > 0)) {
      return Optional.empty();
    }
    List<Step.Stage> stages =
        List.of(
            new Step.Stage(tangent, round(tangentGain, RoundingMode.FLOOR)),
            new Step.Stage(end, round(endGain, RoundingMode.FLOOR)));
    Step outline =
        new Step(stages, List.of(), inputs, jacobian, estimate.map(EstimatePlan::estimate));
    StepError error = new StepError(narrowed, outline, alpha, Blends::weights);
    return error.slack() >= 0
        ? Optional.of(new StepPlan(outline, error, estimate))
        : Optional.empty();
  }

  /** Returns the piece with its step condition. A margin that cannot be bounded is left at zero. */
  public Barrier attach(Barrier piece) {
    double[] needed = error.margins(piece);
    estimate.ifPresent(plan -> Vectors.add(needed, 1, plan.cost().of(piece, outline)));
    List<BigDecimal> margins =
        Arrays.stream(needed)
            // A hair more, in case another version's bounds differ in the last digits.
            .mapToObj(
                margin ->
                    Double.isFinite(margin)
                        ? round(margin * (1 + 1e-5), RoundingMode.CEILING)
                        : BigDecimal.ZERO)
            .toList();
    return new Barrier(piece.rows(), Optional.of(outline.withMargins(margins)));
  }

  /** The error grows with the inputs, so limits far beyond any use are narrowed. */
  public static List<List<BigDecimal>> inputs(Model model, double[] reach) {
    ScaledModel scaled = new ScaledModel(model);

    List<List<BigDecimal>> inputs = new ArrayList<>();
    for (int j = 0; j < reach.length; j++) {
      Range range = model.inputs().get(j);
      double low = Math.max(range.low().value(), scaled.inputToUser(j, -reach[j]));
      double high = Math.min(range.high().value(), scaled.inputToUser(j, reach[j]));
      inputs.add(
          List.of(
              bound(low, range.low().value(), RoundingMode.FLOOR),
              bound(high, range.high().value(), RoundingMode.CEILING)));
    }
    return inputs;
  }

  private static BigDecimal bound(double value, double limit, RoundingMode outward) {
    return Decimals.of(value)
        .round(new MathContext(value == limit ? 15 : 6, outward))
        .stripTrailingZeros();
  }

  private static List<List<BigDecimal>> jacobian(Model model, double[] state) {
    int n = state.length;
    double[] point = Arrays.copyOf(state, n + model.inputCount() + model.disturbances().size());
    for (int v = n; v < point.length; v++) {
      int j = v - n;
      point[v] =
          (j < model.inputCount()
                  ? model.inputs().get(j)
                  : model.disturbances().get(j - model.inputCount()))
              .centre();
    }
    double[][] columns = new double[n][n];
    for (int k = 0; k < n; k++) {
      new Tape(Calculus.derivatives(model.rates(), k)).evaluator().evaluate(point, columns[k]);
    }
    return matrix(n, (i, k) -> Double.isFinite(columns[k][i]) ? columns[k][i] : 0);
  }

  private interface EntryFunction {
    double at(int row, int column);
  }

  private static List<List<BigDecimal>> matrix(int n, EntryFunction entries) {
    return IntStream.range(0, n)
        .mapToObj(
            i ->
                IntStream.range(0, n)
                    .mapToObj(k -> Decimals.round(entries.at(i, k), DIGITS))
                    .toList())
        .toList();
  }

  private static BigDecimal round(double value, RoundingMode mode) {
    return new BigDecimal(value).round(new MathContext(6, mode)).stripTrailingZeros();
  }
}
