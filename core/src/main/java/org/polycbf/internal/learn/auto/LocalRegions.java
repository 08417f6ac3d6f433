package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.grow.EllipsoidFrame;
import org.polycbf.internal.learn.auto.region.Iris;
import org.polycbf.internal.learn.auto.region.Regions;
import org.polycbf.internal.learn.auto.setup.LearningTask;

/** Finds rough convex free regions about one state after another. It is for one thread. */
public final class LocalRegions {
  private static final double OVERCUT = 0.04;

  private final SplittableRandom random = new SplittableRandom(0);
  private Optional<EllipsoidFrame> last = Optional.empty();

  /**
   * Offers regions that hold a task's one start to a learner, the largest first, and returns the
   * first thing that it makes of one.
   */
  public <T> Optional<T> first(LearningTask task, Function<Polytope, Optional<T>> learner) {
    Regions regions = new Regions(task);
    for (Polytope region : regions(regions.projected)) {
      Optional<T> made = learner.apply(regions.lift(region));
      if (made.isPresent()) {
        last = Optional.of(new EllipsoidFrame(region));
        return made;
      }
    }
    return Optional.empty();
  }

  /** Returns regions from the last one's ellipsoid and from random ones, the largest first. */
  private List<Polytope> regions(ScaledAllowedSet projected) {
    Iris iris = new Iris(projected, OVERCUT);
    List<double[]> held = projected.starts();
    List<Polytope> found = new ArrayList<>();
    last.flatMap(frame -> iris.about(held, frame.shape())).ifPresent(found::add);
    for (int k = 0; k < 2; k++) {
      iris.about(held, Iris.randomShape(held.get(0).length, random)).ifPresent(found::add);
    }
    return found.stream()
        .map(region -> Candidate.of(region, held))
        .sorted(Candidate.MERIT.reversed())
        .map(Candidate::polytope)
        .toList();
  }
}
