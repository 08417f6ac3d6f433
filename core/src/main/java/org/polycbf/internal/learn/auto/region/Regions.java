package org.polycbf.internal.learn.auto.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.grow.AllowedSetCheck;
import org.polycbf.internal.learn.auto.grow.EllipsoidFrame;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.Axes;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.number.Vectors;

/**
 * Large convex parts of the allowed set, for carving to start from. They are found with no
 * dynamics, in just the states that the walls and obstacles involve, so in a projection of the
 * allowed set.
 */
public final class Regions {
  private static final int MOST = 3;

  /** A smaller entry of a unit row is made zero, which keeps unrelated states apart. */
  private static final double SLIGHT = 0.02;

  public final ScaledAllowedSet projected;
  private final LearningTask task;
  private final Axes axes;

  public Regions(LearningTask task) {
    this.task = task;
    axes = task.allowed().axes();
    projected = task.allowed().project(axes);
  }

  /** Returns the best few that each hold one of the equilibria. */
  public static List<Polytope> about(LearningTask task, List<Equilibrium> equilibria) {
    if (task.allowed().isPolytope()) {
      return List.of(task.allowed().outer());
    }
    List<Axes> groups = task.allowed().independentGroups();
    if (groups.size() > 1) {
      return product(task, groups, equilibria);
    }
    Regions regions = new Regions(task);
    // The equilibria near the starts come first, and as a rule they are enough.
    int starts = task.allowed().starts().size();
    List<Candidate> found =
        regions.holding(equilibria.subList(0, Math.min(starts, equilibria.size())));
    if (found.isEmpty() || found.get(0).startsHeld() < starts) {
      found = regions.holding(equilibria);
    }
    return best(found, MOST, 0.8).stream().map(Candidate::polytope).toList();
  }

  /**
   * Two round walls in two states each take a moment apart, and far longer as one shape in four.
   */
  private static List<Polytope> product(
      LearningTask task, List<Axes> groups, List<Equilibrium> equilibria) {
    List<List<Polytope>> factors =
        groups.parallelStream()
            .map(group -> about(task.withAllowed(task.allowed().only(group)), equilibria))
            .toList();
    if (factors.stream().anyMatch(List::isEmpty)) {
      return List.of();
    }
    return IntStream.range(0, factors.stream().mapToInt(List::size).max().orElseThrow())
        .mapToObj(
            k ->
                factors.stream()
                    .flatMap(
                        sets ->
                            task
                                .allowed()
                                .freeRows(sets.get(Math.min(k, sets.size() - 1)))
                                .stream())
                    .toList())
        .map(rows -> Polytopes.cut(task.allowed().outer(), rows))
        .filter(region -> !region.isEmpty())
        .toList();
  }

  private List<Candidate> holding(List<Equilibrium> equilibria) {
    return equilibria.parallelStream()
        .flatMap(equilibrium -> holding(axes.pick(equilibrium.state())).stream())
        .map(region -> Candidate.of(lift(region), task.allowed().starts()))
        .sorted(Candidate.MERIT.reversed())
        .toList();
  }

  /**
   * Returns the first few that differ, hold as many starts as the first, and have a share of its
   * volume.
   */
  private static List<Candidate> best(List<Candidate> sorted, int most, double share) {
    List<Candidate> kept = new ArrayList<>();
    for (Candidate candidate : sorted) {
      Candidate first = sorted.get(0);
      if (kept.size() < most
          && candidate.startsHeld() == first.startsHeld()
          && candidate.volume() > share * first.volume()
          && kept.stream()
              .noneMatch(other -> Math.abs(other.volume() / candidate.volume() - 1) < 2e-3)) {
        kept.add(candidate);
      }
    }
    return kept;
  }

  /**
   * Finds many rough regions about a state, with the starts where it can, and polishes the best.
   */
  private List<Polytope> holding(double[] anchor) {
    Iris iris = new Iris(projected, 0.01);
    List<double[]> all = new ArrayList<>(List.of(anchor));
    all.addAll(projected.starts());
    List<List<double[]>> holds =
        IntStream.range(0, projected.sensors().isEmpty() ? 8 : 96)
            .mapToObj(k -> k % 2 == 0 ? all : List.of(anchor))
            .toList();
    List<Candidate> rough =
        iris.about(holds, task.seed()).stream()
            .map(region -> Candidate.of(region, projected.starts()))
            .sorted(Candidate.MERIT.reversed())
            .toList();
    return best(rough, projected.sensors().isEmpty() ? 2 : 6, 0.7).parallelStream()
        .map(
            candidate -> polish(candidate.polytope(), all, state -> 1).orElse(candidate.polytope()))
        .toList();
  }

  /**
   * Grows a region of the projection.
   *
   * @param held states that it is drawn to hold
   * @param worth what a gain of volume at a state counts for
   */
  Optional<Polytope> polish(
      Polytope region, List<double[]> held, ToDoubleFunction<double[]> worth) {
    LearningTask still = task.withoutDynamics(projected.withStarts(held));
    Grower grower = new Grower(still, region, Grower.START_WEIGHT, worth);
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

  /** Returns a region of the projection in all the states. */
  public Polytope lift(Polytope region) {
    return Polytopes.cut(
        task.allowed().outer(), projected.freeRows(region).stream().map(axes::liftRow).toList());
  }

  private Polytope straighten(Polytope region, List<double[]> held) {
    if (!projected.sensors().isEmpty()) {
      return region;
    }
    int n = region.dimension();
    EllipsoidFrame frame = new EllipsoidFrame(region);
    List<double[]> rows = new ArrayList<>();
    for (int r : Facets.touching(region)) {
      if (r >= projected.outer().rows().size()) {
        double[] normal = Arrays.copyOf(region.rows().get(r).row(), n);
        double size = Vectors.norm(normal);
        Arrays.setAll(normal, i -> Math.abs(normal[i]) < SLIGHT * size ? 0 : normal[i] / size);
        rows.add(Vectors.row(normal, frame.measure.centroid(r), 0));
      }
    }
    Comparator<Polytope> byHeld =
        Comparator.comparingInt(polytope -> Candidate.of(polytope, held).startsHeld());
    for (double inward = 0; inward < SLIGHT / 4; inward = 4 * inward + 1e-5) {
      double shift = -inward;
      Polytope straight =
          Polytopes.cut(
              projected.outer(),
              rows.stream().map(row -> Vectors.row(row, new double[n], row[n] + shift)).toList());
      if (!straight.isEmpty()
          && byHeld.compare(straight, region) >= 0
          && AllowedSetCheck.throughout(projected, straight)) {
        return straight;
      }
    }
    return region;
  }
}
