package org.polycbf.internal.learn.curved;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.learn.auto.AutoLearner;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.condition.MarginPolicy;
import org.polycbf.internal.learn.auto.condition.ModelErrorBounds;
import org.polycbf.internal.learn.auto.plant.IdleSides;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/**
 * Polytopes for a model with a period and an {@link IdleSides idle side}. A plain piece needs the
 * same margin all along a row, which that side does not have; a curved piece's margin vanishes with
 * the motion. So this learns with no period and ever more margin, and gives the rows to a curved
 * piece.
 */
public final class SampledPlanes {
  private static final long EFFORT = 1_000_000;

  private SampledPlanes() {}

  /** Returns the first set that is proved, if the model is of this kind. */
  public static Optional<Outcome.Found> learn(
      Definition problem, Alpha alpha, Settings settings, Deadline deadline) {
    Model model = problem.model();
    Model opened = IdleSides.opened(model);
    if (model.period().isEmpty()
        || !model.feedback().isIdeal()
        || opened.sides().equals(model.sides())) {
      return Optional.empty();
    }
    double gain = Math.min(alpha.function().applyAsDouble(1), TimeScale.gain(model));
    double speed = TimeScale.speed(model);
    CurvedPieces pieces = new CurvedPieces(problem);
    ScaledModel scaled = new ScaledModel(model);
    List<Expr> rest = new Motion(model).rest();
    for (double margin = speed * speed * model.period().get().value() / 8;
        margin < speed && !deadline.passed();
        margin *= 3) {
      LearningTask task =
          new LearningTask(
              Plant.of(opened, gain),
              gain,
              new MarginPolicy(0.01, 0.5, ModelErrorBounds.uniform(model.stateCount(), margin)),
              ScaledAllowedSet.of(model),
              new LearningTask.Budget(
                  settings.facets() > 0 ? settings.facets() : 12 * model.stateCount(), 2000),
              settings.seed(),
              deadline);
      Optional<Answer> answer =
          AutoLearner.unproved(task)
              .map(scaled::barrier)
              .map(
                  hull ->
                      Prover.prove(
                          model,
                          pieces.of(hull.rows(), Walls.of(model, hull), rest),
                          alpha,
                          deadline,
                          EFFORT));
      if (answer.filter(Answer.Proved.class::isInstance).isPresent()) {
        return answer.map(Outcome.Found::new);
      }
    }
    return Optional.empty();
  }
}
