package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/**
 * Any input that meets a step condition is safe, because the margins cover the {@link StepError}.
 *
 * <p>With noise or delay the filter meets the condition at its estimate, where each row is within a
 * {@link NoiseCost} of its value at the true state. So an input must exist with the margins raised
 * by that cost, and be safe with them lowered by it.
 */
final class StepSafety {
  private static final String REMAKE = "learn again, or try verify PROBLEM --barrier RESULT";

  private final Barrier barrier;

  /** Holds the piece. */
  private final Interval[] region;

  private final Alpha.Gain alpha;
  private final Step step;

  /** The model with the step's input limits. */
  private final Model narrowed;

  private final double[] costs;

  /** Checks all that needs no search. */
  StepSafety(Claim claim, Interval[] region) throws Rejection {
    barrier = claim.barrier();
    this.region = region.clone();
    Optional<Step> stored = barrier.step();
    if (claim.model().period().isEmpty()
        || stored.isEmpty()
        || !(claim.alpha() instanceof Alpha.Gain gain)) {
      throw new Rejection(
          "with a period, a set needs a gain and a step condition; verify --barrier makes one, unless the period is too long for the rates");
    }
    alpha = gain;
    step = stored.get();
    narrowed = step.narrow(claim.model());
    if (ConditionRule.doubtfulLimits(narrowed).isPresent()) {
      throw new Rejection(
          "the step condition's inputs hold no value that is surely within the limits");
    }
    costs = noiseCosts();
  }

  private double[] noiseCosts() throws Rejection {
    if (step.estimate().isEmpty()) {
      if (!narrowed.feedback().isIdeal()) {
        throw new Rejection("the step condition does not allow for noise or delay; " + REMAKE);
      }
      return new double[barrier.size()];
    }
    Step.Estimate estimate = step.estimate().get();

    double[] needed = new Predictor(narrowed).error(region, estimate.steps());
    double[] costs = new NoiseCost(narrowed, region, estimate.sizes()).of(barrier, step);
    if (!Vectors.isFinite(needed) || !Vectors.isFinite(costs)) {
      throw new Rejection(
          "the effect of the noise and delay cannot be bounded; the delay may be too long for the rates, or a reading may fall where they are undefined");
    }
    for (int i = 0; i < needed.length; i++) {
      if (!estimate.allows(i, needed[i])) {
        throw new Rejection(
            "noise and delay can put the estimate of %s off by %s, but the step condition allows for %s; %s"
                .formatted(
                    narrowed.states().get(i).name(),
                    Decimals.text(needed[i], 4),
                    Decimals.text(estimate.error().get(i)),
                    REMAKE));
      }
    }
    return costs;
  }

  /** The filter meets the input limits at its estimate, so an input must exist that does. */
  Model atAnyEstimate() throws Rejection {
    if (step.estimate().isEmpty()) {
      return narrowed;
    }
    return NoisyLimits.of(narrowed, region, step.estimate().get().sizes())
        .orElseThrow(
            () ->
                new Rejection(
                    "a limit on the inputs jumps or is undefined within the noise of the set"));
  }

  /** Returns the step with its margins raised (1) or lowered (-1) by the costs. */
  private Step moved(int sign) {
    return step.withMargins(
        IntStream.range(0, costs.length)
            .mapToObj(r -> step.margins().get(r).add(new BigDecimal(sign * costs[r])))
            .toList());
  }

  /** Returns the condition that some input must meet at every state of the piece. */
  Step raised() {
    return moved(1);
  }

  /**
   * Checks that any input that meets the condition is safe.
   *
   * @param boxing gives a model the least state box that is known to hold the piece
   */
  void checkMargins(UnaryOperator<Model> boxing, Blender blender, Deadline deadline)
      throws Rejection {
    Model boxed = boxing.apply(narrowed);
    if (step.rates().isPresent()) {
      new RateChanges(boxed, step.rates().get()).check(deadline);
    }
    StepError error = new StepError(boxed, step, alpha, blender);
    if (Surely.less(error.slack(), 0)) {
      throw new Rejection("the gains of the step condition let h fall faster than alpha allows");
    }
    double[] needed = error.margins(barrier);
    List<BigDecimal> margins = moved(-1).margins();
    boolean[] defended = barrier.defended(boxed);
    for (int r = 0; r < needed.length; r++) {
      if (!defended[r]) {
        continue;
      }
      if (!Double.isFinite(needed[r])) {
        throw new Rejection(
            "the motion within a period cannot be bounded; the rates may be too stiff for it, or have no slope at the edge of the set");
      }
      if (margins.get(r).compareTo(new BigDecimal(needed[r])) < 0) {
        throw new Rejection(
            "row %d of the step condition needs a margin of %s to cover the motion within a period"
                .formatted(r + 1, Decimals.text(needed[r] + costs[r], 4)));
      }
    }
  }
}
