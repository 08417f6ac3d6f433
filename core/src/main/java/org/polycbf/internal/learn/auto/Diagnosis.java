package org.polycbf.internal.learn.auto;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.learn.auto.plant.Equilibria;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Decimals;

/** The likely cause when no safe set was found. It comes from searches, so it is not a proof. */
final class Diagnosis {
  private Diagnosis() {}

  /** Says why a model with a period has no step condition. */
  static String unplanned(Model model) {
    return "the model is too stiff for this period"
        + (model.feedback().isIdeal()
            ? ". Leave out its fastest modes."
            : ", or too curved or unstable to predict through its noise and delay. Leave out its fastest modes, narrow the states' ranges, or shorten the delay.");
  }

  static String of(Model model, LearningTask task, List<Equilibrium> equilibria, int facets) {
    if (task.deadline().passed()) {
      return Outcome.None.OUT_OF_TIME.reason();
    }
    Plant plant = task.plant();
    for (int corner = 0;
        corner < plant.scenarios() && !equilibria.isEmpty() && !model.disturbances().isEmpty();
        corner++) {
      int scenario = corner;
      // The spreads are tried pushing each state each way.
      if (IntStream.range(0, plant.extras().spreads() > 0 ? 2 * plant.n() : 1)
          .mapToObj(
              side ->
                  plant.loaded(
                      scenario,
                      IntStream.range(0, plant.n())
                          .mapToDouble(i -> i == side / 2 ? side % 2 - 0.5 : 0)
                          .toArray()))
          .anyMatch(
              loaded -> new Equilibria(loaded, task.allowed(), task.seed()).find(1).isEmpty())) {
        return "the disturbance is too strong:"
            + new Terms(model).describeCorner(corner)
            + ", no input within the limits was found to hold any allowed state still.";
      }
    }
    if (equilibria.isEmpty()) {
      return "no allowed state was found to be an equilibrium under inputs within the limits, and"
          + " every convex safe set holds one. Check the input limits, or use states in which the"
          + " system can stand still.";
    }
    double[] state =
        new ScaledModel(model)
            .toUser(
                Arrays.stream(equilibria.get(0).state())
                    .map(z -> Math.abs(z) < 1e-9 ? 0 : z)
                    .toArray());
    StringBuilder text =
        new StringBuilder("the system can stand still at " + model.describe(state, 3));
    text.append(
        ", but no set about it could be kept. It may be unstable in a way that the inputs cannot reach or are too weak for, or be able to stay only with no margin at all.");
    if (!model.disturbances().isEmpty()) {
      text.append(" Try a narrower ")
          .append(
              model.disturbances().size() > 4
                  ? "range for the disturbances"
                  : model.disturbances().stream()
                      .map(Range::name)
                      .collect(Collectors.joining(" or ")))
          .append('.');
    }
    double natural = Math.min(TimeScale.gain(model), TimeScale.deadbeat(model));
    if (model.period().isPresent()) {
      text.append(" Or its motion within a period is too uncertain: try a shorter one.");
    }
    if (!Predictor.isExact(model)) {
      text.append(" Or the noise and delay leave the state too uncertain: try less of them")
          .append(
              model.alpha().isPresent()
                  ? ", or leave alpha out, so that one is chosen to suit them."
                  : ".");
    } else if (task.gain() < natural / 5) {
      text.append(" alpha is small for a system this fast: try ")
          .append(Decimals.text(natural))
          .append('.');
    }
    if (facets > 0) {
      text.append(" Try more than ").append(facets).append(" facets.");
    }
    return text.toString();
  }
}
