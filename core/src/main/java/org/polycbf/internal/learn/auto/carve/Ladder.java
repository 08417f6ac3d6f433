package org.polycbf.internal.learn.auto.carve;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.carve.Carver.End;
import org.polycbf.internal.learn.auto.task.Podium;
import org.polycbf.internal.learn.auto.task.Podium.Entry;
import org.polycbf.internal.learn.auto.task.Task;

/**
 * Carves a region with rising gains. A smaller gain gives a smaller set with fewer facets, which is
 * also valid for every larger gain, so there is an answer early and the budget ends the climb.
 */
public final class Ladder {
  private static final int RUNGS_BELOW = 4;

  private final Task task;
  private final Polytope region;
  private final Podium podium;
  private Optional<Entry> best = Optional.empty();

  private Ladder(Task task, Polytope region, Podium podium) {
    this.task = task;
    this.region = region;
    this.podium = podium;
  }

  /** Offers each set that improves on the last, and tells whether it got about to the top. */
  public static boolean climb(Task task, Polytope region, Podium podium) {
    return new Ladder(task, region, podium).climb();
  }

  private boolean climb() {
    double gain = task.gain() / (1 << RUNGS_BELOW);
    End end = carve(gain);
    for (int down = 0;
        down < RUNGS_BELOW && end == End.TOO_LARGE && task.plant().affine();
        down++) {
      gain /= 2;
      end = carve(gain);
      if (end != End.TOO_LARGE) {
        return false;
      }
    }
    while (end != End.TOO_LARGE && gain < task.gain() && !isWhole()) {
      gain *= 2;
      end = carve(gain);
    }
    if (end == End.TOO_LARGE && task.plant().affine() && best.isPresent()) {
      carve(gain / Math.sqrt(2));
    }
    // With more states a rung or two short of the top is still far beyond what growing reaches.
    return end == End.SETTLED
        || (task.plant().n() > 2
            && best.isPresent()
            && best.get().facets() > task.growthFacets()
            && gain >= task.gain() / 2);
  }

  private boolean isWhole() {
    return best.isPresent() && best.get().polytope().rows().size() == region.rows().size();
  }

  private End carve(double gain) {
    Carver carver =
        new Carver(task.plant().affine() ? task.exact() : task, gain, region, List.of());
    End end = carver.carve();
    if (end == End.SETTLED) {
      Entry entry = Entry.of(carver.polytope(), task.terrain().starts());
      if (entry.beats(best)) {
        if (!podium.offer(entry)) {
          return End.EMPTY;
        }
        best = Optional.of(entry);
      }
    }
    return end;
  }
}
