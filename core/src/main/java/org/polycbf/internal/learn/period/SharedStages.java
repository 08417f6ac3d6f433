package org.polycbf.internal.learn.period;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.polycbf.internal.model.Step;

/**
 * What the step conditions of independent parts must have in common, to be one condition together.
 *
 * @param tangentGain at most this for the first stage
 * @param endGain and this for the second
 * @param steps how many a prediction takes through each input, or zero to choose
 */
public record SharedStages(double tangentGain, double endGain, int steps) {
  /** Leaves a model to choose for itself. */
  public static final SharedStages FREE =
      new SharedStages(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0);

  /**
   * Returns what suits every one of some steps, which {@link StepPlan} made: lower gains and more
   * steps always do.
   */
  public static SharedStages of(List<Step> own) {
    IntToDoubleFunction gain =
        stage ->
            own.stream()
                .mapToDouble(step -> step.stages().get(stage).gain().doubleValue())
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    // Each is rounded down to six digits again, which must give the same decimal.
    return new SharedStages(
        gain.applyAsDouble(0) * (1 + 1e-12),
        gain.applyAsDouble(1) * (1 + 1e-12),
        own.stream()
            .flatMap(step -> step.estimate().stream())
            .mapToInt(Step.Estimate::steps)
            .max()
            .orElse(0));
  }
}
