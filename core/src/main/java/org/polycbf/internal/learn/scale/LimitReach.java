package org.polycbf.internal.learn.scale;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.polycbf.runtime.internal.MarginSolver;

/** Finds by sampling how far the limits on the inputs together let each input go. */
final class LimitReach {
  private static final int SAMPLES = 48;

  /** Makes up for the states that were not tried. */
  private static final double SPARE = 1.1;

  private LimitReach() {}

  /** Lowers the size that each scaled input may have to about the largest that the limits allow. */
  static double[] narrow(ScaledModel scaled, double[] reach) {
    int m = reach.length;
    int first = scaled.corners() * scaled.states() * (1 + m);
    double[] terms = new double[scaled.size()];
    double[] most = new double[m];
    MarginSolver solver = new MarginSolver(m);
    SplittableRandom random = new SplittableRandom(0);
    for (int k = 0; k < SAMPLES; k++) {
      // Half the states are pressed against the box, where limits tend to be widest.
      double stretch = k % 2 == 0 ? 1 : 4;
      scaled.evaluate(
          random
              .doubles(scaled.states(), -stretch, stretch)
              .map(z -> Math.max(-1, Math.min(1, z)))
              .toArray(),
          terms);
      double[] rows = Arrays.copyOfRange(terms, first, first + scaled.limits() * (1 + m));
      for (int side = 0; side < 2 * m; side++) {
        int j = side / 2;
        int sign = side % 2 == 0 ? -1 : 1;
        double beyond = reach[j];
        for (int step = 0; step < 30 && beyond > 1.01 * most[j]; step++) {
          double size = step == 0 && most[j] > 0 ? 1.005 * most[j] : (most[j] + beyond) / 2;
          double[] low = scaled.low();
          double[] high = scaled.high();
          low[j] = sign > 0 ? Math.max(low[j], size) : low[j];
          high[j] = sign < 0 ? Math.min(high[j], -size) : high[j];
          if (solver.solve(rows, scaled.limits(), low, high, 0, new double[m]) >= 0) {
            most[j] = size;
          } else {
            beyond = size;
          }
        }
      }
    }
    return IntStream.range(0, m)
        .mapToDouble(j -> most[j] > 0 ? Math.min(reach[j], SPARE * most[j]) : reach[j])
        .toArray();
  }
}
