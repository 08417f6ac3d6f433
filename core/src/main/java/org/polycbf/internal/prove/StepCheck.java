package org.polycbf.internal.prove;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/** The part of the claim that replaces the barrier condition where there is a period. */
final class StepCheck {
  private static final String REMAKE = "learn again, or try verify PROBLEM --barrier RESULT";

  private final Piece piece;
  private final Alpha alpha;
  private final Search search;
  private final Deadline deadline;

  StepCheck(Piece piece, Alpha alpha, Search search, Deadline deadline) {
    this.piece = piece;
    this.alpha = alpha;
    this.search = search;
    this.deadline = deadline;
  }

  /**
   * Objects unless some input always meets the stored step condition, and any that does is safe.
   */
  Optional<Proof> objection() {
    if (piece.barrier().step().isEmpty() || !(alpha instanceof Alpha.Gain gain)) {
      return undecided(
          "with a period, a set needs a gain and a step condition; verify --barrier makes one, unless the period is too long for the rates");
    }
    Step step = piece.barrier().step().get();
    Piece narrowed = new Piece(step.narrow(piece.model()), piece.barrier(), piece.polytope());
    if (Containment.checkInputs(narrowed).isPresent()) {
      return undecided(
          "the step condition's inputs hold no value that is surely within the limits");
    }
    if (step.estimate().isPresent()) {
      return withEstimate(narrowed, step, step.estimate().get(), gain);
    }
    if (!piece.model().feedback().isIdeal()) {
      return undecided("the step condition does not allow for noise or delay; " + REMAKE);
    }
    return exists(narrowed, step)
        .or(() -> suffices(new StepError(narrowed.model(), step, gain), step));
  }

  /**
   * The filter meets the condition at its estimate, where each row is within a cost of its value at
   * the true state. So an input must exist with the margins raised by that cost, and be safe with
   * them lowered by it.
   */
  private Optional<Proof> withEstimate(
      Piece narrowed, Step step, Step.Estimate estimate, Alpha.Gain gain) {
    Model model = narrowed.model();
    Interval[] region = piece.polytope().bounds();
    Arrays.setAll(region, i -> region[i].intersect(model.states().get(i).enclosure()));
    double[] needed = new Predictor(model).error(region, estimate.steps());
    double[] costs = new NoiseCost(model, region, estimate.sizes()).of(piece.barrier(), step);
    if (!Vectors.isFinite(needed) || !Vectors.isFinite(costs)) {
      return undecided(
          "the effect of the noise and delay cannot be bounded; the delay may be too long for the rates, or a reading may fall where they are undefined");
    }
    for (int i = 0; i < needed.length; i++) {
      if (!estimate.allows(i, needed[i])) {
        return undecided(
            "noise and delay can put the estimate of %s off by %s, but the step condition allows for %s; %s"
                .formatted(
                    model.states().get(i).name(),
                    Decimals.text(needed[i], 4),
                    Decimals.text(estimate.error().get(i)),
                    REMAKE));
      }
    }
    return exists(narrowed, moved(step, costs, 1))
        .map(StepCheck::asDoubt)
        .or(() -> suffices(new StepError(model, step, gain), moved(step, costs, -1)));
  }

  private static Step moved(Step step, double[] costs, int sign) {
    return step.withMargins(
        IntStream.range(0, costs.length)
            .mapToObj(r -> step.margins().get(r).add(new BigDecimal(sign * costs[r])))
            .toList());
  }

  /** Raised margins ask more than the filter does, so failing them refutes nothing. */
  private static Proof asDoubt(Proof objection) {
    return objection instanceof Proof.Refuted refuted
        ? new Proof.Undecided(
            refuted.state().stream().mapToDouble(BigDecimal::doubleValue).toArray(),
            "with room for the noise and delay, " + refuted.reason())
        : objection;
  }

  private Optional<Proof> exists(Piece within, Step step) {
    return search.objection(ConditionCheck.of(within, Condition.of(within, step), deadline));
  }

  private Optional<Proof> suffices(StepError error, Step step) {
    if (error.slack() < 0) {
      return undecided("the gains of the step condition let h fall faster than alpha allows");
    }
    double[] needed = error.margins(piece.barrier());
    for (int r = 0; r < needed.length; r++) {
      if (!Double.isFinite(needed[r])) {
        return undecided(
            "the motion within a period cannot be bounded; the rates may be too stiff for it, or have no slope at the edge of the set");
      }
      if (step.margins().get(r).compareTo(new BigDecimal(needed[r])) < 0) {
        return undecided(
            "row %d of the step condition needs a margin of %s to cover the motion within a period"
                .formatted(r + 1, Decimals.text(needed[r], 4)));
      }
    }
    return Optional.empty();
  }

  /**
   * Looks for a state where every input ends the period too low, whatever the step condition: with
   * the whole error in its favour, no input meets the last stage. It always objects.
   */
  Optional<Proof> refutation() {
    Optional<Proof> open = undecided("no state was found at which every input fails");
    if (piece.barrier().step().isEmpty() || !(alpha instanceof Alpha.Gain gain)) {
      return open;
    }
    Step step = piece.barrier().step().get();
    double[] windfalls = new StepError(piece.model(), step, gain).windfalls(piece.barrier());
    Interval period = piece.model().period().orElseThrow().enclosure();
    double allowed =
        gain.gain().enclosure().times(period).over(Interval.of(Blends.endWeight(period))).high();
    if (!Vectors.isFinite(windfalls) || !Double.isFinite(allowed)) {
      return open;
    }
    Step.Stage last = step.stages().get(step.stages().size() - 1);
    Step lenient =
        new Step(
            List.of(new Step.Stage(last.map(), new BigDecimal(allowed))),
            Arrays.stream(windfalls).mapToObj(most -> new BigDecimal(-most)).toList(),
            step.inputs(),
            step.jacobian());
    return exists(piece, lenient).or(() -> open);
  }

  private Optional<Proof> undecided(String reason) {
    return Optional.of(new Proof.Undecided(piece.polytope().centre(), reason));
  }
}
