package org.polycbf.internal.learn.auto.grow;

import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.setup.LearningTask;

/**
 * Prepares a set for large disturbances, under which no small or simple set is invariant. It grows
 * with the disturbances scaled down, and gains facets where it fails as they are raised.
 */
final class Hardening {
  private static final double[] SHARES = {0.35, 0.7};

  /** Disturbances are mild if they make a set fail by less than this share of its rows' speed. */
  private static final double MILD = 0.25;

  private Hardening() {}

  /** Returns a grower that starts from a polytope, or from what it has been hardened into. */
  static Grower of(LearningTask task, Polytope from, double startWeight) {
    Grower grower = Grower.roughly(task, from, startWeight);
    if (!task.plant().isDisturbed()
        || grower.violation()
            < MILD + Grower.roughly(task.calmed(0), from, startWeight).violation()) {
      return grower;
    }
    Polytope set = from;
    for (double share : SHARES) {
      Grower calm = Grower.roughly(task.calmed(share), set, startWeight);
      calm.grow(5, 0);
      calm.growCutting(3, task.growthFacets() * 2 / 3);
      set = calm.polytope();
    }
    grower = Grower.roughly(task, set, startWeight);
    grower.growCutting(8, task.growthFacets());
    return grower;
  }
}
