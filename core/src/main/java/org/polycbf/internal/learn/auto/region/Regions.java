package org.polycbf.internal.learn.auto.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.grow.Allowed;
import org.polycbf.internal.learn.auto.grow.Frame;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.task.Axes;
import org.polycbf.internal.learn.auto.task.Equilibria.Rest;
import org.polycbf.internal.learn.auto.task.Podium.Entry;
import org.polycbf.internal.learn.auto.task.Task;
import org.polycbf.internal.learn.auto.task.Terrain;
import org.polycbf.internal.number.Vectors;

/**
 * Large convex parts of the allowed set, for carving to start from. They are found with no
 * dynamics, in just the states that the walls and obstacles involve: the terrain's shadow.
 */
public final class Regions {
  private static final int MOST = 3;

  /** A smaller entry of a unit row is made zero, which keeps unrelated states apart. */
  private static final double SLIGHT = 0.02;

  public final Terrain shadow;
  private final Task task;
  private final Axes axes;

  public Regions(Task task) {
    this.task = task;
    axes = task.terrain().axes();
    shadow = task.terrain().shadow(axes);
  }

  /** Returns the best few that each hold one of the equilibria. */
  public static List<Polytope> about(Task task, List<Rest> rests) {
    if (task.terrain().isFlat()) {
      return List.of(task.terrain().room());
    }
    Regions regions = new Regions(task);
    // The equilibria near the starts come first, and as a rule they are enough.
    int starts = task.terrain().starts().size();
    List<Entry> found = regions.holding(rests.subList(0, Math.min(starts, rests.size())));
    if (found.isEmpty() || found.get(0).startsHeld() < starts) {
      found = regions.holding(rests);
    }
    return best(found, MOST, 0.8).stream().map(Entry::polytope).toList();
  }

  private List<Entry> holding(List<Rest> rests) {
    return rests.parallelStream()
        .flatMap(rest -> holding(axes.pick(rest.state())).stream())
        .map(region -> Entry.of(lift(region), task.terrain().starts()))
        .sorted(Entry.MERIT.reversed())
        .toList();
  }

  /**
   * Returns the first few that differ, hold as many starts as the first, and have a share of its
   * volume.
   */
  private static List<Entry> best(List<Entry> sorted, int most, double share) {
    List<Entry> kept = new ArrayList<>();
    for (Entry entry : sorted) {
      Entry first = sorted.get(0);
      if (kept.size() < most
          && entry.startsHeld() == first.startsHeld()
          && entry.volume() > share * first.volume()
          && kept.stream()
              .noneMatch(other -> Math.abs(other.volume() / entry.volume() - 1) < 2e-3)) {
        kept.add(entry);
      }
    }
    return kept;
  }

  /**
   * Clears many rough regions about a state, with the starts where it can, and polishes the best.
   */
  private List<Polytope> holding(double[] anchor) {
    Clearing clearing = new Clearing(shadow, 0.01);
    List<double[]> all = new ArrayList<>(List.of(anchor));
    all.addAll(shadow.starts());
    List<List<double[]>> holds =
        IntStream.range(0, shadow.clouds().isEmpty() ? 8 : 96)
            .mapToObj(k -> k % 2 == 0 ? all : List.of(anchor))
            .toList();
    List<Entry> rough =
        clearing.about(holds, task.seed()).stream()
            .map(region -> Entry.of(region, shadow.starts()))
            .sorted(Entry.MERIT.reversed())
            .toList();
    return best(rough, shadow.clouds().isEmpty() ? 2 : 6, 0.7).parallelStream()
        .map(entry -> polish(entry.polytope(), all, state -> 1).orElse(entry.polytope()))
        .toList();
  }

  /**
   * Grows a region of the shadow.
   *
   * @param held states that it is drawn to hold
   * @param worth what a gain of volume at a state counts for
   */
  Optional<Polytope> polish(
      Polytope region, List<double[]> held, ToDoubleFunction<double[]> worth) {
    Task still = task.still(shadow.holding(held));
    Grower grower = new Grower(still, region, Grower.FIRM, worth);
    grower.grow(40, 1e-3);
    // Carving multiplies the region's facets, so more must be well worth it.
    for (int round = 0; round < 6; round++) {
      double before = grower.volume();
      grower.split(Math.min(still.growthFacets(), 2 * grower.facets()));
      grower.grow(25, 5e-4);
      if (grower.volume() < 1.01 * before) {
        break;
      }
    }
    grower.merge(still.growthFacets());
    return grower.settle() ? Optional.of(straighten(grower.polytope(), held)) : Optional.empty();
  }

  /** Returns a region of the shadow in all the states. */
  public Polytope lift(Polytope region) {
    return Terrain.cut(
        task.terrain().room(), shadow.freeRows(region).stream().map(axes::liftRow).toList());
  }

  private Polytope straighten(Polytope region, List<double[]> held) {
    if (!shadow.clouds().isEmpty()) {
      return region;
    }
    int n = region.dimension();
    Frame frame = new Frame(region);
    List<double[]> rows = new ArrayList<>();
    for (int r : region.touchingRows()) {
      if (r >= shadow.room().rows().size()) {
        double[] normal = Arrays.copyOf(region.rows().get(r).row(), n);
        double size = Vectors.norm(normal);
        Arrays.setAll(normal, i -> Math.abs(normal[i]) < SLIGHT * size ? 0 : normal[i] / size);
        rows.add(Vectors.row(normal, frame.measure.centroid(r), 0));
      }
    }
    Comparator<Polytope> byHeld =
        Comparator.comparingInt(polytope -> Entry.of(polytope, held).startsHeld());
    for (double inward = 0; inward < SLIGHT / 4; inward = 4 * inward + 1e-5) {
      double shift = -inward;
      Polytope straight =
          Terrain.cut(
              shadow.room(),
              rows.stream().map(row -> Vectors.row(row, new double[n], row[n] + shift)).toList());
      if (!straight.isEmpty()
          && byHeld.compare(straight, region) >= 0
          && Allowed.throughout(shadow, straight)) {
        return straight;
      }
    }
    return region;
  }
}
