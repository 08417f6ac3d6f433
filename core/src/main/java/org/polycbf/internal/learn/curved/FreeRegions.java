package org.polycbf.internal.learn.curved;

import java.util.List;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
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
    ScaledAllowedSet allowed = ScaledAllowedSet.of(model);
    if (allowed.outer().isEmpty()) {
      return List.of();
    }
    LearningTask task = LearningTask.stationary(allowed, seed, deadline);
    ScaledModel scaled = new ScaledModel(model);
    return (allowed.isPolytope()
            ? List.of(allowed.outer())
            : Tiling.withSpares(task, count, SPARES))
        .stream().map(scaled::barrier).toList();
  }
}
