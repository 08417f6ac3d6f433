package org.polycbf.internal.learn.auto.grow;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.number.Vectors;

/**
 * Symmetry about the origin. Most machines with even limits have it, and then only half of a set's
 * facets and witnesses need be worked on.
 */
final class OriginSymmetry {
  private static final int TRIALS = 8;

  private OriginSymmetry() {}

  /** Tells whether a task seems to stay the same when its states and inputs change sign. */
  static boolean fits(LearningTask task) {
    Plant plant = task.plant();
    List<double[]> walls = Polytopes.rows(task.allowed().outer());
    SplittableRandom random = new SplittableRandom(0);
    return task.allowed().isPolytope()
        && cancel(plant.low(), plant.high())
        && plant.sides().stream().allMatch(sides -> sides.isWall(false) == sides.isWall(true))
        && walls.stream().allMatch(wall -> walls.stream().anyMatch(other -> areImages(wall, other)))
        && IntStream.range(0, TRIALS).allMatch(k -> isOdd(plant, random));
  }

  /** Tells whether, at a random state and input, each scenario has one that mirrors it. */
  private static boolean isOdd(Plant plant, SplittableRandom random) {
    double[] state = random.doubles(plant.n(), -1, 1).toArray();
    double[] input = random.doubles(plant.m(), -1, 1).toArray();
    double[] here = plant.terms().apply(state);
    double[] there = plant.terms().apply(Vectors.times(-1, state));
    List<double[]> opposite =
        IntStream.range(0, plant.scenarios())
            .mapToObj(s -> plant.rate(there, s, Vectors.times(-1, input)))
            .toList();
    double[] sizes = {Math.min(1e3, plant.room(here, input)), plant.load(here, 0, state)};
    double[] images = {
      -Math.min(1e3, plant.room(there, Vectors.times(-1, input))), -plant.load(there, 0, state)
    };
    return cancel(sizes, images)
        && IntStream.range(0, plant.scenarios())
            .mapToObj(s -> plant.rate(here, s, input))
            .allMatch(rate -> opposite.stream().anyMatch(other -> cancel(rate, other)));
  }

  static boolean areImages(double[] row, double[] other) {
    return cancel(row, Vectors.times(-1, image(other)));
  }

  private static boolean cancel(double[] a, double[] b) {
    return Vectors.norm(Vectors.plus(a, 1, b)) <= 1e-7 * Vectors.norm(a);
  }

  /** Returns the row that has at each state the height that this one has at its negative. */
  static double[] image(double[] row) {
    double[] image = Vectors.times(-1, row);
    image[row.length - 1] = row[row.length - 1];
    return image;
  }

  /** Is true of just one of a state and its negative, or of a row's normal and its image's. */
  static boolean leads(double[] vector, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      // Irrational weights keep the dividing plane off the states and rows that people write.
      sum += vector[i] * Math.sqrt(i + Math.PI);
    }
    return sum > 0;
  }
}
