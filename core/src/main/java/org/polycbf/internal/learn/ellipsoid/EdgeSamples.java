package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.Arrays;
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

  /**
   * A point of the unit ball.
   *
   * @param idle if not negative, it is moved to where inputs from this one on have no effect on the
   *     row
   */
  record Sample(double[] direction, double radius, int idle) {
    Sample near(double stride, SplittableRandom random) {
      double[] moved = sized(direction, 1);
      Arrays.setAll(moved, i -> moved[i] + stride * random.nextGaussian());
      return new Sample(
          moved,
          radius < 1 ? Math.min(0.999, Math.abs(radius + stride * random.nextGaussian())) : 1,
          idle);
    }
  }

  private final Plant plant;
  private final DoubleUnaryOperator alpha;
  private final MarginSolver solver;
  private final List<Sample> samples = new ArrayList<>();

  /** Where the last test failed, and the next is likeliest to. */
  private int first;

  EdgeSamples(Plant plant, Alpha alpha) {
    this.plant = plant;
    this.alpha = alpha.function();
    solver = new MarginSolver(plant.m());
    SplittableRandom random = new SplittableRandom(0);
    // Most lie on the edge, and every other one where some input has no effect.
    for (int k = 0; k < PER_STATE * plant.n(); k++) {
      samples.add(
          new Sample(
              DoubleStream.generate(random::nextGaussian).limit(plant.n()).toArray(),
              k % 5 == 0 ? 1 - (k % 7 + 1) / 10.0 : 1,
              k % 2 == 1 ? k / 2 : -1));
    }
  }

  List<Sample> samples() {
    return samples;
  }

  /** Tells whether the quadratic can be made to fall at a rate on the edge. */
  boolean pass(Ellipsoid set, double margin) {
    for (int k = 0; k < samples.size(); k++, first = (first + 1) % samples.size()) {
      if (slack(set, place(set, samples.get(first)), margin, 0) < -1e-3 * margin) {
        return false;
      }
    }
    return true;
  }

  /** Returns where a sample lies in the unit ball. */
  double[] place(Ellipsoid set, Sample sample) {
    double[] ball = sized(sample.direction, sample.radius);
    for (int pass = 0; pass < 2 && sample.idle >= 0 && plant.m() > 0 && plant.n() > 1; pass++) {
      double[] terms = plant.terms().apply(set.at(ball));
      List<double[]> pushes = new ArrayList<>();
      for (int j = 0; j < Math.min(plant.m(), plant.n() - 1); j++) {
        Vectors.extend(
            pushes, set.inBall(plant.column(terms, 0, 1 + (j + sample.idle) % plant.m())), 1e-9);
      }
      ball = sized(Vectors.reject(ball, pushes), sample.radius);
    }
    return ball;
  }

  private static double[] sized(double[] direction, double length) {
    return Vectors.times(length / Vectors.norm(direction), direction);
  }

  /** Returns by how much the best input beats a margin at a point of the ball, up to a cap. */
  double slack(Ellipsoid set, double[] ball, double margin, double cap) {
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
        ? solver.solve(table, count, plant.low(), plant.high(), cap, new double[m])
        : Double.NEGATIVE_INFINITY;
  }
}
