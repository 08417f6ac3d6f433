package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/**
 * Invariance with a period: some input always meets the piece's step condition, and any that does
 * is safe, because the margins cover the {@link StepError}.
 *
 * <p>With noise or delay the filter meets the condition at its estimate, where each row is within a
 * {@link NoiseCost} of its value at the true state. So an input must exist with the margins raised
 * by that cost, and be safe with them lowered by it.
 */
public final class StepRule implements Invariance {
  private static final String REMAKE = "learn again, or try verify PROBLEM --barrier RESULT";

  private final Piece piece;
  private final Alpha.Gain alpha;
  private final Step step;

  /** The model with the step's input limits. */
  private final Model narrowed;

  private final double[] costs;
  private final ConditionRule existence;
  private volatile boolean marginsSuffice;

  /** Checks all that needs no search. */
  public StepRule(Piece piece) throws Rejection {
    this.piece = piece;
    Optional<Step> stored = piece.barrier().step();
    if (piece.model().period().isEmpty()
        || stored.isEmpty()
        || !(piece.claim().alpha() instanceof Alpha.Gain gain)) {
      throw new Rejection(
          "with a period, a set needs a gain and a step condition; verify --barrier makes one, unless the period is too long for the rates");
    }
    alpha = gain;
    step = stored.get();
    narrowed = step.narrow(piece.model());
    if (ConditionRule.doubtfulLimits(narrowed).isPresent()) {
      throw new Rejection(
          "the step condition's inputs hold no value that is surely within the limits");
    }
    costs = noiseCosts(piece, narrowed, step);
    existence =
        new ConditionRule(
            piece, Condition.of(atAnyEstimate(piece, narrowed, step), piece.barrier(), moved(1)));
  }

  private static double[] noiseCosts(Piece piece, Model narrowed, Step step) throws Rejection {
    if (step.estimate().isEmpty()) {
      if (!narrowed.feedback().isIdeal()) {
        throw new Rejection("the step condition does not allow for noise or delay; " + REMAKE);
      }
      return new double[piece.barrier().size()];
    }
    Step.Estimate estimate = step.estimate().get();
    Interval[] region = piece.bounds(piece.polytope());
    double[] needed = new Predictor(narrowed).error(region, estimate.steps());
    double[] costs = new NoiseCost(narrowed, region, estimate.sizes()).of(piece.barrier(), step);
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
  private static Model atAnyEstimate(Piece piece, Model narrowed, Step step) throws Rejection {
    if (step.estimate().isEmpty()) {
      return narrowed;
    }
    return NoisyLimits.of(narrowed, piece.bounds(piece.polytope()), step.estimate().get().sizes())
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

  /** Returns the rule that some input meets the condition, which is left to show. */
  public ConditionRule existence() {
    return existence;
  }

  /** Checks that any input that meets the condition is safe. */
  public void checkMargins(Blender blender) throws Rejection {
    StepError error = new StepError(narrowed, step, alpha, blender);
    if (Surely.less(error.slack(), 0)) {
      throw new Rejection("the gains of the step condition let h fall faster than alpha allows");
    }
    double[] needed = error.margins(piece.barrier());
    List<BigDecimal> margins = moved(-1).margins();
    boolean[] defended = piece.barrier().defended(narrowed);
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
    marginsSuffice = true;
  }

  @Override
  public Piece piece() {
    return piece;
  }

  @Override
  public boolean isShown() {
    return marginsSuffice && existence.isShown();
  }
}
