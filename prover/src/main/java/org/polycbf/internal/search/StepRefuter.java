package org.polycbf.internal.search;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.check.Condition;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.check.StepError;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/** Looks for a state where every input ends the period too low, whatever the step condition. */
final class StepRefuter {
  private StepRefuter() {}

  /**
   * Returns a condition that every safe input meets: the last stage, with the whole error in its
   * favour. The barrier's own step only serves to bound the motion.
   */
  static Optional<Condition> necessary(Piece piece) {
    if (piece.barrier().step().isEmpty() || !(piece.claim().alpha() instanceof Alpha.Gain gain)) {
      return Optional.empty();
    }
    // A path that leaves by an open side ends the claim, and the bound on the error with it.
    if (piece.model().hasOpenSide()) {
      return Optional.empty();
    }
    Step step = piece.barrier().step().get();
    double[] windfalls =
        new StepError(piece.model(), step, gain, Blends::weights).windfalls(piece.barrier());
    Interval period = piece.model().period().orElseThrow().enclosure();
    // At the end of the period, the blend gives the last map this weight and the others none.
    Interval weight = Interval.of(period.middle());
    double allowed = gain.gain().enclosure().times(period).over(weight).high();
    if (!Vectors.isFinite(windfalls) || !Double.isFinite(allowed)) {
      return Optional.empty();
    }
    Step.Stage last = step.stages().get(step.stages().size() - 1);
    Step lenient =
        new Step(
            List.of(new Step.Stage(last.map(), new BigDecimal(allowed))),
            Arrays.stream(windfalls).mapToObj(most -> new BigDecimal(-most)).toList(),
            step.inputs(),
            step.jacobian());
    return Optional.of(Condition.of(piece.model(), piece.barrier(), lenient));
  }
}
