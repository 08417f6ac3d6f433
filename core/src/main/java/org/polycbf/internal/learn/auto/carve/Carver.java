package org.polycbf.internal.learn.auto.carve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.learn.auto.condition.EulerCondition;
import org.polycbf.internal.learn.auto.condition.EulerCondition.BestStep;
import org.polycbf.internal.learn.auto.condition.RowMargins;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.MinimumSearch;
import org.polycbf.internal.learn.auto.space.MinimumSearch.LowPoint;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Vectors;

/**
 * Learns from outside: cuts off states that cannot step back into the set, until none is left. For
 * an affine plant it ends near the largest set that the gain allows.
 */
public final class Carver {
  private static final int MOST_ROUNDS = 400;

  /** Why carving stopped. */
  public enum End {
    SETTLED,
    EMPTY,
    TOO_LARGE
  }

  private record Failure(double[] state, BestStep bestStep) {}

  private final LearningTask task;
  private final Plant plant;
  private final double gain;
  private final Polytope region;
  private final List<double[]> hints;
  private final double overcut;
  private IdentityHashMap<Vertex, BestStep> bestSteps = new IdentityHashMap<>();
  private Polytope polytope;
  private int checkedRows;

  /** Starts from an allowed region, and looks near the hints as well as where it would anyway. */
  public Carver(LearningTask task, double gain, Polytope region, List<double[]> hints) {
    this(task, gain, region, hints, 0);
  }

  /** The same, but cuts deeper than need be by a share of a typical step, so that fewer cuts do. */
  Carver(LearningTask task, double gain, Polytope region, List<double[]> hints, double overcut) {
    this.overcut = overcut;
    this.task = task;
    this.gain = gain;
    this.region = region;
    this.hints = hints;
    plant = task.plant();
    polytope = region;
  }

  public Polytope polytope() {
    return polytope;
  }

  public End carve() {
    return carve(row -> false);
  }

  /** The same, where some rows of the region hand over to another piece and need not be kept. */
  public End carve(IntPredicate handsOver) {
    if (region.isEmpty()) {
      return End.EMPTY;
    }
    RowMargins rowMargins = task.rowMargins(region);
    // On the way a set may have more facets than it ends with.
    LearningTask.Budget budget =
        new LearningTask.Budget(task.budget().facets() * 3 / 2, task.budget().corners() * 3 / 2);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      if (polytope.isEmpty()) {
        return End.EMPTY;
      }
      int[] touching = Facets.touching(polytope);
      if (!budget.admits(polytope) || task.deadline().passed()) {
        break;
      }
      EulerCondition condition =
          new EulerCondition(
              plant, gain, Polytopes.rows(polytope), rowMargins, r -> handsOver.test(touching[r]));
      List<Failure> failures =
          failingCorners(
              condition, (int) Arrays.stream(touching).filter(r -> r < checkedRows).count());
      if (failures.isEmpty() && !plant.affine()) {
        failures =
            new MinimumSearch(polytope, condition)
                .lowPoints(2, hints).stream()
                    .filter(point -> point.value() < 0)
                    .map(LowPoint::state)
                    .map(state -> new Failure(state, condition.bestStep(state)))
                    .toList();
      }
      if (failures.isEmpty()) {
        return task.budget().admits(polytope) ? End.SETTLED : End.TOO_LARGE;
      }
      checkedRows = polytope.rows().size();
      try {
        polytope = Polytopes.cut(polytope, cuts(condition, failures, rowMargins));
      } catch (TooLargeException e) {
        break;
      }
    }
    return End.TOO_LARGE;
  }

  /** A corner that passed keeps its input while that also satisfies the newer rows. */
  private List<Failure> failingCorners(EulerCondition condition, int firstNew) {
    List<Vertex> corners = polytope.corners();
    IdentityHashMap<Vertex, BestStep> before = bestSteps;
    List<BestStep> found =
        (corners.size() > 500 ? corners.parallelStream() : corners.stream())
            .map(
                corner ->
                    Optional.ofNullable(before.get(corner))
                        .filter(bestStep -> condition.satisfies(bestStep, firstNew))
                        .orElseGet(() -> condition.bestStep(corner.point())))
            .toList();
    bestSteps = new IdentityHashMap<>(corners.size());
    List<Failure> failures = new ArrayList<>();
    for (int v = 0; v < corners.size(); v++) {
      if (found.get(v).depth() < 0) {
        failures.add(new Failure(corners.get(v).point(), found.get(v)));
      } else {
        bestSteps.put(corners.get(v), found.get(v));
      }
    }
    return failures;
  }

  /**
   * A row cannot name an angle that the set goes right round, so it is taken at the failing one.
   */
  private void flatten(double[] row, double[] state) {
    for (int i = 0; i < state.length; i++) {
      if (plant.sides().get(i) == Sides.WRAP) {
        row[state.length] += row[i] * state[i];
        row[i] = 0;
      }
    }
  }

  /** Cuts off the worst failures first, passing over those that an earlier cut takes too. */
  private List<double[]> cuts(
      EulerCondition condition, List<Failure> failures, RowMargins rowMargins) {
    int n = plant.n();
    List<double[]> cuts = new ArrayList<>();
    double[] centre = polytope.centre();
    int most = Math.max(4 * n, condition.rows.length / 4);
    for (Failure failure :
        failures.stream().sorted(Comparator.comparingDouble(f -> f.bestStep.depth())).toList()) {
      if (cuts.size() == most) {
        break;
      }
      if (cuts.stream().allMatch(cut -> Vectors.height(cut, failure.state) >= 0)) {
        double[] cut = condition.tangent(failure.state, failure.bestStep);
        flatten(cut, failure.state);
        double size = Vectors.norm(Arrays.copyOf(cut, n));
        if (!(size > 1e-9 && Vectors.isFinite(cut))) {
          // There is no slope to follow, so step back toward the centre.
          double[] back = Vectors.plus(centre, -1, failure.state);
          Arrays.setAll(back, i -> plant.sides().get(i) == Sides.WRAP ? 0 : back[i]);
          size = Vectors.norm(back) + 1e-9;
          cut = Vectors.row(back, failure.state, -0.1 * size * size);
        }
        double[] unit = Vectors.times(1 / size, cut);
        // Rounding in the blend would tie states together that have nothing to do with each other.
        Arrays.setAll(unit, i -> i < n && Math.abs(unit[i]) < 1e-11 ? 0 : unit[i]);
        unit[n] -=
            Math.min(
                overcut * rowMargins.speed(unit) / gain,
                0.1 * Math.max(0, Vectors.height(unit, centre)));
        cuts.add(unit);
      }
    }
    return cuts;
  }
}
