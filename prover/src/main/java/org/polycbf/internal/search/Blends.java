package org.polycbf.internal.search;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Blender;
import org.polycbf.internal.number.Vectors;

/** A {@link Blender} that fits the weights by least squares. */
public final class Blends {
  private Blends() {}

  /** See {@link Blender#weights}. At the end of the period only the last map has any. */
  public static double[][] weights(double[][] maps, double[][] integrals, double period) {
    int steps = integrals.length;
    int count = maps.length;
    int n = (int) Math.sqrt(maps[0].length);
    // Each entry counts in proportion to its row, since each state has a speed of its own.
    double[] sizes = new double[n * n];
    for (int e = 0; e < sizes.length; e++) {
      sizes[e] =
          1
              / (Vectors.norm(Arrays.copyOfRange(maps[count - 1], e / n * n, (e / n + 1) * n))
                  + 1e-100);
    }
    double[][] blends = new double[steps][count];
    for (int k = 0; k < steps - 1; k++) {
      // Where the maps are alike the fit cannot choose, so it starts from a parabola's weights.
      double share = (k + 1.0) / steps;
      blends[k][0] = period * share * (1 - share);
      blends[k][count - 1] += period * share * share;
      fit(maps, integrals[k], sizes, blends[k]);
    }
    blends[steps - 1][count - 1] = period;
    return blends;
  }

  /** Least squares, again and again without the most negative weight. */
  private static void fit(double[][] maps, double[] target, double[] sizes, double[] weights) {
    int[] free = IntStream.range(0, maps.length).toArray();
    while (free.length > 0) {
      double[][] rows = new double[target.length][free.length];
      double[] rest = new double[target.length];
      for (int e = 0; e < target.length; e++) {
        rest[e] = sizes[e] * target[e];
        for (int j = 0; j < free.length; j++) {
          rows[e][j] = sizes[e] * maps[free[j]][e];
          rest[e] -= rows[e][j] * weights[free[j]];
        }
      }
      double[] change = Vectors.leastSquares(rows, rest, free.length, 1e-11);
      int lowest = free[0];
      for (int j = 0; j < free.length; j++) {
        weights[free[j]] += change[j];
        lowest = weights[free[j]] < weights[lowest] ? free[j] : lowest;
      }
      if (weights[lowest] >= 0) {
        return;
      }
      weights[lowest] = 0;
      int dropped = lowest;
      free = Arrays.stream(free).filter(j -> j != dropped).toArray();
    }
  }
}
