package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.Equilibria.Rest;
import org.polycbf.internal.learn.auto.Podium.Entry;
import org.polycbf.internal.number.Vectors;

/**
 * Large convex parts of the allowed set, for carving to start from. They are grown with no
 * dynamics, in just the states that the walls and obstacles involve.
 */
final class Regions {
  private static final int MOST = 3;

  /** A smaller entry of a unit row is made zero, which keeps unrelated states apart. */
  private static final double SLIGHT = 0.02;

  private Regions() {}

  /** Returns the best few that each hold one of the equilibria. */
  static List<Polytope> about(Task task, List<Rest> rests) {
    Terrain terrain = task.terrain();
    if (terrain.isFlat()) {
      return List.of(terrain.room());
    }
    List<Entry> found =
        rests.parallelStream()
            .flatMap(rest -> grow(task, rest.state()).stream())
            .map(region -> Entry.of(region, terrain.starts()))
            .sorted(Entry.MERIT.reversed())
            .toList();
    List<Entry> kept = new ArrayList<>();
    for (Entry entry : found) {
      boolean known =
          kept.stream().anyMatch(other -> Math.abs(other.volume() / entry.volume() - 1) < 2e-3);
      if (!known && kept.size() < MOST && entry.volume() > 0.7 * found.get(0).volume()) {
        kept.add(entry);
      }
    }
    return kept.stream().map(Entry::polytope).toList();
  }

  private static Optional<Polytope> grow(Task task, double[] anchor) {
    Axes axes = task.terrain().axes();
    Terrain shadow = task.terrain().shadow(axes);
    List<double[]> held = new ArrayList<>(shadow.starts());
    held.add(axes.pick(anchor));
    Task still = task.still(shadow.holding(held));
    return Seeds.cube(shadow, axes.pick(anchor))
        .flatMap(
            cube -> {
              Grower grower = new Grower(still, cube, Grower.FIRM);
              grower.grow(80, 1e-3);
              // Carving multiplies the region's facets, so more must be well worth it.
              for (int round = 0; round < 6; round++) {
                double before = grower.volume();
                grower.split(Math.min(still.growthFacets(), 2 * grower.facets()));
                grower.grow(30, 5e-4);
                if (grower.volume() < 1.01 * before) {
                  break;
                }
              }
              grower.merge(still.growthFacets());
              return grower.settle()
                  ? Optional.of(straighten(shadow, grower.polytope()))
                  : Optional.empty();
            })
        .map(
            region ->
                Terrain.cut(
                    task.terrain().room(),
                    shadow.freeRows(region).stream().map(axes::liftRow).toList()));
  }

  private static Polytope straighten(Terrain terrain, Polytope region) {
    int n = region.dimension();
    Frame frame = new Frame(region);
    List<double[]> rows = new ArrayList<>();
    for (int r : region.touchingRows()) {
      if (r >= terrain.room().rows().size()) {
        double[] normal = Arrays.copyOf(region.rows().get(r).row(), n);
        double size = Vectors.norm(normal);
        Arrays.setAll(normal, i -> Math.abs(normal[i]) < SLIGHT * size ? 0 : normal[i] / size);
        rows.add(Vectors.row(normal, frame.measure.centroid(r), 0));
      }
    }
    for (double inward = 0; inward < SLIGHT / 4; inward = 4 * inward + 1e-5) {
      double shift = -inward;
      Polytope straight =
          Terrain.cut(
              terrain.room(),
              rows.stream().map(row -> Vectors.row(row, new double[n], row[n] + shift)).toList());
      if (!straight.isEmpty() && terrain.admits(straight)) {
        return straight;
      }
    }
    return region;
  }
}
