package org.polycbf.internal.advice;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.measure.Membership;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.Definition;

/**
 * Finds a set that is small because it is made of planes: the walls are curved, and the set leaves
 * out many allowed states at which the system stands still with its inputs at zero.
 */
final class FlatSides {
  /** The least share of the allowed set that is such states. */
  private static final double LEFT_OUT = 0.15;

  private FlatSides() {}

  static Optional<String> warning(Definition problem, List<Barrier> pieces) {
    Model model = problem.model();
    int n = model.stateCount();
    if (model.walls().stream().allMatch(wall -> Calculus.isAffine(wall.slack(), 0, n))
        || !model.disturbances().isEmpty()
        || !model.inputs().stream().allMatch(input -> input.clamp(0) == 0)) {
      return Optional.empty();
    }
    Tape.Evaluator field = new Tape(model.rates()).evaluator();
    List<Membership> tests = pieces.stream().map(Membership::new).toList();
    List<double[]> states = OnePiece.allowedSamples(model);
    double[] rates = new double[n];
    int missed = 0;
    for (double[] state : states) {
      field.evaluate(Arrays.copyOf(state, n + model.inputCount()), rates);
      if (Arrays.stream(rates).allMatch(rate -> rate == 0)
          && tests.stream().noneMatch(test -> test.holds(state))) {
        missed++;
      }
    }
    return missed <= LEFT_OUT * states.size()
        ? Optional.empty()
        : Optional.of(
            "%s: the set is bounded by planes, and leaves out about %d%% of the allowed set, where the system could stand still. Learn with --shape any to follow the curved walls"
                .formatted(
                    Warnings.place(problem, "avoid", "require"),
                    OnePiece.percent(missed, states.size())));
  }
}
