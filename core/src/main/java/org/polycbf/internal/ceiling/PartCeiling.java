package org.polycbf.internal.ceiling;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.polycbf.internal.check.ceiling.OuterSet;
import org.polycbf.internal.check.ceiling.PlaneRule;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.measure.Estimate;
import org.polycbf.internal.measure.WalkedVolume;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.problem.AllowedSet;

/**
 * Shares the time between planes and cells, for a model that does not come apart, and measures what
 * they leave.
 */
final class PartCeiling {
  /** In more states, cells are too many, and the volume is sampled. */
  private static final int COUNTED_STATES = 4;

  /** The finest grain, as a share of the box, at which a volume still gains a printed digit. */
  private static final double FINEST = 1e-13;

  private static final double SHORTEST_TURN = 0.05;

  /**
   * A way that gained less of late still gets its turn once the other has had so many times its
   * time.
   */
  private static final double FAVOUR = 6;

  /** One way to lower the ceiling, and how it has done. */
  private static final class Way {
    /** Does a little more, and tells whether there may be more to gain. */
    final Predicate<Deadline> advance;

    final boolean cutsByPlanes;
    double seconds;
    double gainASecond = Double.POSITIVE_INFINITY;

    Way(Predicate<Deadline> advance, boolean cutsByPlanes) {
      this.advance = advance;
      this.cutsByPlanes = cutsByPlanes;
    }
  }

  private final Model model;
  private final OuterSet set;
  private final boolean counted;
  private final double box;
  private final List<Way> ways = new ArrayList<>();
  private List<PlaneRule.Plane> planes = List.of();
  private double grain = 1e-3;
  private double measuring;
  private volatile Estimate volume;
  private volatile boolean sampled;

  PartCeiling(Model model, long seed) {
    this.model = model;
    set = new OuterSet(model);
    counted = model.stateCount() <= COUNTED_STATES;
    box = set.volume(0, () -> true);
    volume = Estimate.exact(box);
    Optional<PlaneSearch> search =
        PlaneRule.of(model).map(rule -> new PlaneSearch(model, rule, seed));
    ways.add(new Way(deadline -> cut(search, deadline), true));
    if (counted) {
      // The first wins a tie, and planes do little for a curved model.
      boolean affine = Calculus.curvedVariables(model.rates(), model.stateCount()).length == 0;
      ways.add(affine ? 1 : 0, new Way(new CellSearch(model, set, seed)::advance, false));
    }
  }

  private boolean cut(Optional<PlaneSearch> search, Deadline deadline) {
    boolean more = search.filter(found -> found.advance(deadline)).isPresent();
    planes = search.map(PlaneSearch::planes).orElse(List.of());
    set.cutBy(planes);
    return more;
  }

  Estimate volume() {
    return volume;
  }

  boolean isSampled() {
    return sampled;
  }

  boolean isLost(double[] state) {
    return set.isLost(state);
  }

  /** Gives one way a turn, and tells whether there may be more to gain. */
  boolean improve(Deadline deadline) {
    Way way = Collections.max(ways, Comparator.comparingDouble(other -> other.gainASecond));
    for (Way other : ways) {
      way = FAVOUR * other.seconds < way.seconds ? other : way;
    }
    long start = System.nanoTime();
    double turn = Math.max(SHORTEST_TURN + way.seconds / 20, 2 * measuring);
    Deadline over = Deadline.after(turn);
    boolean more;
    do {
      more = way.advance.test(deadline);
    } while (more && !over.passed() && !deadline.passed());
    double before = volume.volume();
    long worked = System.nanoTime();
    if (counted) {
      count(way, deadline);
    } else {
      // Early estimates are soon outdated, so they may be rough.
      Deadline enough = more ? Deadline.after(way.seconds / 15) : Deadline.NEVER;
      sample(() -> enough.passed() || deadline.passed());
    }
    measuring = (System.nanoTime() - worked) / 1e9;
    double seconds = (System.nanoTime() - start) / 1e9;
    way.seconds += seconds;
    way.gainASecond = (before - volume.volume()) / seconds;
    // Planes that are all found may still be measured more finely.
    if (!more
        && !(way.cutsByPlanes
            && counted
            && !planes.isEmpty()
            && grain > FINEST
            && way.gainASecond > 0)) {
      ways.remove(way);
    }
    return !ways.isEmpty() && volume.volume() > 0;
  }

  private void count(Way way, Deadline deadline) {
    if (way.cutsByPlanes && measuring < SHORTEST_TURN + way.seconds / 12) {
      grain = Math.max(FINEST, grain / 4);
    }
    volume = Estimate.exact(Math.min(set.volume(grain * box, deadline), volume.volume()));
  }

  private void sample(Deadline deadline) {
    List<Sensor> sensors =
        model.sensors().stream().filter(sensor -> sensor.sensed().exact()).toList();
    if (planes.isEmpty()
        && model.walls().isEmpty()
        && model.blocks().isEmpty()
        && sensors.isEmpty()) {
      return;
    }
    List<List<BigDecimal>> rows = new ArrayList<>(SideRows.box(model).rows());
    planes.forEach(
        plane -> rows.add(Arrays.stream(plane.row()).mapToObj(BigDecimal::valueOf).toList()));
    Estimate now =
        WalkedVolume.where(
            model,
            new Barrier(rows),
            new AllowedSet(model.withSensors(sensors))::contains,
            deadline);

    // No sample may have hit a set that is not empty.
    if (now.volume() > 0 && now.volume() <= box) {
      sampled = true;
      volume = now;
    }
  }
}
