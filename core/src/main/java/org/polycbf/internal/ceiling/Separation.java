package org.polycbf.internal.ceiling;

import java.util.Arrays;
import java.util.Optional;
import org.polycbf.internal.check.ceiling.StateCell;
import org.polycbf.internal.check.ceiling.Zonotope;
import org.polycbf.internal.number.Vectors;

/** Looks for a direction that parts a zonotope from a box, by reweighted least squares. */
final class Separation {
  private static final int ROUNDS = 8;

  private Separation() {}

  /**
   * The two are apart if the gap between their centres is no sum of generators and sides with
   * weights within one. Each round finds the least such sum in a weighted norm, and its dual.
   */
  static Optional<double[]> direction(Zonotope reach, StateCell cell, int n) {
    int count = reach.generatorCount() + n;
    double[][] generators = new double[count][n];
    double[] gap = new double[n];
    double[] units = new double[n];
    for (int i = 0; i < n; i++) {
      units[i] = cell.side(i).width() / 2 + reach.error(i);
      gap[i] = (cell.side(i).middle() - reach.centre(i)) / units[i];
      generators[i][i] = 1;
      for (int k = n; k < count; k++) {
        generators[k][i] = reach.generator(k - n, i) / units[i];
      }
    }
    double[] weights = new double[count];
    Arrays.setAll(weights, k -> 1 / (Vectors.norm(generators[k]) + 1e-9));
    for (int round = 0; round < ROUNDS; round++) {
      double[][] spread = new double[n][n];
      for (int k = 0; k < count; k++) {
        Vectors.addOuter(spread, weights[k], generators[k]);
      }
      double[][] factor = Vectors.cholesky(spread);
      double[] direction = Vectors.backward(factor, Vectors.forward(factor, gap));
      double extent = 0;
      double largest = 0;
      for (int k = 0; k < count; k++) {
        double along = Math.abs(Vectors.dot(direction, generators[k]));
        extent += along;
        largest = Math.max(largest, weights[k] * along);
        weights[k] = along;
      }
      if (Vectors.dot(direction, gap) > extent) {
        Arrays.setAll(direction, i -> direction[i] / units[i]);
        return Optional.of(direction);
      }
      if (!(largest > 1)) {
        break;
      }
      double least = 1e-3 * extent / count;
      Arrays.setAll(weights, k -> 1 / (weights[k] + least));
    }
    return Optional.empty();
  }
}
