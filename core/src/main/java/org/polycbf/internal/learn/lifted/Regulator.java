package org.polycbf.internal.learn.lifted;

import java.util.Arrays;
import java.util.Optional;
import org.polycbf.internal.measure.Slab;
import org.polycbf.internal.measure.Triangle;
import org.polycbf.internal.number.Vectors;

/**
 * The linear-quadratic regulator of a plant's Euler steps, which weighs each limit by its room. It
 * iterates on the square root of the cost, since that of a long chain spans more than 16 digits.
 */
final class Regulator {
  private static final int MOST_STEPS = 5000;

  private Regulator() {}

  /** Returns K, or nothing if no input makes every motion decay fast enough. */
  static Optional<double[][]> of(Plant plant, Design design) {
    int n = plant.n;
    int m = plant.m;
    // The inputs come first, so that the triangle's last block is the cost with the best of them.
    double[] weights = new double[m + n];
    for (Slab limit : plant.limits) {
      for (int v = 0; v < m + n; v++) {
        double weight =
            v < m ? limit.normal()[n + v] * Math.sqrt(design.thrift()) : limit.normal()[v - m];
        weights[v] = Math.max(weights[v], Math.abs(weight) / limit.room());
      }
    }
    double stretch = 1 + design.decay() / design.gain();
    double[][] step = new double[n][m + n];
    for (int i = 0; i < n; i++) {
      for (int v = 0; v < m + n; v++) {
        double rate = v < m ? plant.b[i][v] : plant.a[i][v - m];
        step[i][v] = stretch * (rate / design.gain() + (v == m + i ? 1 : 0));
      }
    }
    double[][] cost = new double[m + n][m + n];
    for (int round = 0; round < MOST_STEPS; round++) {
      double[][] next = new double[m + n][m + n];
      double change = 0;
      for (int v = 0; v < m + n; v++) {
        next[v][v] = weights[v];
      }
      for (int i = 0; i < n; i++) {
        double[] row = new double[m + n];
        for (int k = i; k < n; k++) {
          Vectors.add(row, cost[m + i][m + k], step[k]);
        }
        Triangle.absorb(next, row);
      }
      for (int v = 0; v < m + n; v++) {
        change = Math.max(change, Math.abs(1 - cost[v][v] / next[v][v]));
      }
      cost = next;
      if (change < 1e-6) {
        return Optional.of(gains(cost, m));
      }
    }
    return Optional.empty();
  }

  private static double[][] gains(double[][] cost, int m) {
    double[][] gains = new double[m][];
    for (int j = m - 1; j >= 0; j--) {
      double[] sum = Arrays.copyOfRange(cost[j], m, cost.length);
      for (int later = j + 1; later < m; later++) {
        Vectors.add(sum, cost[j][later], gains[later]);
      }
      gains[j] = Vectors.times(-1 / cost[j][j], sum);
    }
    return gains;
  }
}
