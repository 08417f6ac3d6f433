package org.polycbf.internal.prove;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * Chooses, for each instant of a period, the weights by which a step's maps add up to about M. Any
 * weights that are not negative are sound; good ones leave a small error.
 */
public final class Blends {
  private Blends() {}

  /** Returns a weight per map for each instant after zero. At the end only the last map has any. */
  public static double[][] of(LinearFlow flow, List<List<List<BigDecimal>>> maps) {
    int steps = flow.sweeps.size();
    int count = maps.size();
    double period = flow.period.middle();
    double[][] flat = maps.stream().map(map -> flatten(flow.scale(map))).toArray(double[][]::new);
    // Each entry counts in proportion to its row, since each state has a speed of its own.
    double[] sizes = new double[flow.n * flow.n];
    for (int e = 0; e < sizes.length; e++) {
      sizes[e] =
          1
              / (Vectors.norm(
                      Arrays.copyOfRange(
                          flat[count - 1], e / flow.n * flow.n, (e / flow.n + 1) * flow.n))
                  + 1e-100);
    }
    double[][] blends = new double[steps][count];
    for (int k = 0; k < steps - 1; k++) {
      // Where the maps are alike the fit cannot choose, so it starts from a parabola's weights.
      double share = (k + 1.0) / steps;
      blends[k][0] = period * share * (1 - share);
      blends[k][count - 1] += period * share * share;
      fit(flat, flatten(flow.integrals.get(k + 1)), sizes, blends[k]);
    }
    blends[steps - 1][count - 1] = endWeight(flow.period);
    return blends;
  }

  /** Returns the weight of the last map at the end of the period. */
  static double endWeight(Interval period) {
    return period.middle();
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

  private static double[] flatten(IntervalMatrix matrix) {
    return Arrays.stream(matrix.entries())
        .flatMap(Arrays::stream)
        .mapToDouble(entry -> entry.middle())
        .toArray();
  }
}
