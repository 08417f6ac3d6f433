package org.polycbf.internal.learn.curved;

import java.util.List;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.condition.MarginPolicy;
import org.polycbf.internal.learn.auto.condition.ModelErrorBounds;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.region.Tiling;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;

/** Convex regions of the allowed set, found with no dynamics, as hulls for curved pieces. */
final class FreeRegions {
  private static final int SPARES = 60;

  private FreeRegions() {}

  /** Returns about so many that cover it, and some more to choose from. */
  static List<Barrier> of(Model model, int count, long seed, Deadline deadline) {
    int n = model.stateCount();
    ScaledAllowedSet allowed = ScaledAllowedSet.of(model);
    if (allowed.outer().isEmpty()) {
      return List.of();
    }
    LearningTask task =
        new LearningTask(
            Plant.stationary(n),
            1,
            new MarginPolicy(0, 0, ModelErrorBounds.uniform(n, 0)),
            allowed,
            new LearningTask.Budget(80, 60_000),
            seed,
            deadline);
    ScaledModel scaled = new ScaledModel(model);
    return (allowed.isPolytope()
            ? List.of(allowed.outer())
            : Tiling.withSpares(task, count, SPARES))
        .stream().map(scaled::barrier).toList();
  }
}
