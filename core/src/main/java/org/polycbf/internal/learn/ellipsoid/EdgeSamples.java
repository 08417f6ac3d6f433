package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.MarginSolver;

/**
 * A quick test of an ellipsoid's barrier condition for the plant itself, with any inputs and no
 * period. It is not a proof, and is for one thread.
 */
final class EdgeSamples {
  private static final int PER_STATE = 250;

  private final Plant plant;
  private final DoubleUnaryOperator alpha;
  private final MarginSolver solver;
  private final List<double[]> directions = new ArrayList<>();

  /** Where the last test failed, and the next is likeliest to. */
  private int first;

  EdgeSamples(Plant plant, Alpha alpha) {
    this.plant = plant;
    this.alpha = alpha.function();
    solver = new MarginSolver(plant.m());
    SplittableRandom random = new SplittableRandom(0);
    while (directions.size() < PER_STATE * plant.n()) {
      directions.add(DoubleStream.generate(random::nextGaussian).limit(plant.n()).toArray());
    }
  }

  /** Tells whether the quadratic can be made to fall at a rate on the edge. */
  boolean pass(Ellipsoid set, double margin) {
    for (int k = 0; k < directions.size(); k++, first = (first + 1) % directions.size()) {
      if (!passAt(set, sample(set, first), margin)) {
        return false;
      }
    }
    return true;
  }

  /** Most lie on the edge, and every other one where some input has no effect on the row. */
  private double[] sample(Ellipsoid set, int k) {
    double radius = k % 5 == 0 ? 1 - (k % 7 + 1) / 10.0 : 1;
    double[] ball = sized(directions.get(k), radius);
    for (int pass = 0; pass < 2 && k % 2 == 1 && plant.m() > 0 && plant.n() > 1; pass++) {
      double[] terms = plant.terms().apply(set.at(ball));
      List<double[]> pushes = new ArrayList<>();
      for (int j = 0; j < Math.min(plant.m(), plant.n() - 1); j++) {
        Vectors.extend(
            pushes, set.inBall(plant.column(terms, 0, 1 + (j + k / 2) % plant.m())), 1e-9);
      }
      ball = sized(Vectors.reject(ball, pushes), radius);
    }
    return ball;
  }

  private static double[] sized(double[] direction, double length) {
    return Vectors.times(length / Vectors.norm(direction), direction);
  }

  private boolean passAt(Ellipsoid set, double[] ball, double margin) {
    int m = plant.m();
    double[] terms = plant.terms().apply(set.at(ball));
    double[] gradient = Vectors.backward(set.axes(), Vectors.times(-2, ball));
    double depth = Vectors.dot(ball, ball);
    double relief = alpha.applyAsDouble(Math.max(0, 1 - depth)) - margin * depth;
    int count = plant.scenarios() + plant.extras().limits();
    double[] table = new double[count * (1 + m)];
    int at = 0;
    for (int s = 0; s < plant.scenarios(); s++) {
      table[at] = relief - plant.load(terms, s, gradient);
      for (int j = 0; j <= m; j++) {
        table[at++] += Vectors.dot(gradient, plant.column(terms, s, j));
      }
    }
    System.arraycopy(terms, plant.limitIndex(0), table, at, table.length - at);
    return Vectors.isFinite(table)
        && solver.solve(table, count, plant.low(), plant.high(), 0, new double[m])
            >= -1e-3 * margin;
  }
}
