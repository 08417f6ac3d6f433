package org.polycbf.internal.learn.handover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.learn.auto.grow.Shelter;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.number.Vectors;

/** Finds seeds: small pyramids through which states outside a {@link Shelter} flow into it. */
record Funnels(LearningTask task, Shelter shelter) {
  private static final int MOST_STEPS = 400;

  /** The length of a step along a path, in half-widths. */
  private static final double STRIDE = 0.01;

  /** How far back along the path the apex lies. */
  private static final double LENGTH = 0.15;

  /** Returns the rows of a pyramid, its base first, where a path from a state enters. */
  Optional<List<double[]>> from(double[] state) {
    List<double[]> path = new ArrayList<>();
    for (double[] at = state; path.size() < MOST_STEPS; at = step(at)) {
      if (!Vectors.isFinite(at) || !task.allowed().allows(at)) {
        break;
      }
      path.add(at);
      if (shelter.depth(at) > 2 * Shelter.DEPTH) {
        return pyramid(path.get(Math.max(0, path.size() - 1 - (int) (LENGTH / STRIDE))), at);
      }
    }
    return Optional.empty();
  }

  /** Returns the row that a state is nearest to breaking, or breaks most, in its best piece. */
  private double[] door(double[] state) {
    return shelter.best(List.of(state)).stream()
        .min(Comparator.comparingDouble(row -> Vectors.height(row, state)))
        .orElseThrow();
  }

  /** Steers for the shelter with the inputs at their ends. A seed need not be right. */
  private double[] step(double[] state) {
    Plant plant = task.plant();
    double[] terms = plant.terms().apply(state);
    double[] door = door(state);
    double[] input = new double[plant.m()];
    Arrays.setAll(
        input,
        j ->
            Vectors.dot(door, plant.column(terms, 0, 1 + j)) > 0
                ? plant.high()[j]
                : plant.low()[j]);
    double[] rate = plant.meanRate(state, input);
    return Vectors.plus(state, STRIDE / Vectors.norm(rate), rate);
  }

  private Optional<List<double[]>> pyramid(double[] apex, double[] foot) {
    int n = apex.length;
    double[] inward = Arrays.copyOf(door(foot), n);
    double[] axis = Vectors.plus(apex, -1, foot);
    double rise = -Vectors.dot(inward, axis);
    if (!(rise > 2 * Shelter.DEPTH)) {
      return Optional.empty();
    }
    // This row is zero on the base, and one at the apex.
    double[] up = Vectors.times(-1 / rise, inward);
    List<double[]> rows = new ArrayList<>(List.of(Vectors.row(up, foot, 0)));
    List<double[]> directions = new ArrayList<>(List.of(inward));
    for (int i = 0; i < n; i++) {
      double[] unit = new double[n];
      unit[i] = 1;
      Vectors.extend(directions, unit, 0.1);
    }
    double radius = Vectors.norm(axis) / 2;
    for (double[] across : directions.subList(1, directions.size())) {
      double[] offset = Vectors.plus(across, -Vectors.dot(across, axis), up);
      for (int sign = -1; sign <= 1; sign += 2) {
        rows.add(Vectors.row(Vectors.plus(Vectors.times(-radius, up), sign, offset), foot, radius));
      }
    }
    return Polytopes.cut(task.allowed().outer(), rows).isEmpty()
        ? Optional.empty()
        : Optional.of(rows);
  }
}
