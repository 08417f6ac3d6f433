package org.polycbf.internal.measure;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.CancellablePool;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.number.Vectors;

/** Estimates a volume from the lengths of seeded random rays, where there are too many faces. */
final class RayVolume {
  private static final int BATCH = 20_000;
  private static final int ABREAST = 400;
  private static final int MOST_BATCHES = 400;

  /** The standard error at which to stop, relative to the volume. */
  private static final double ERROR = 0.002;

  private RayVolume() {}

  static Estimate of(Polytope polytope) {
    int n = polytope.dimension();
    double[] centre = polytope.centre();
    // Rays follow the corners' spread, so that a long thin polytope is as easy as a round one.
    double[][] spread = new double[n][n];
    for (Vertex corner : polytope.corners()) {
      Vectors.addOuter(
          spread, 1.0 / polytope.corners().size(), Vectors.plus(corner.point(), -1, centre));
    }
    Vectors.cholesky(spread);
    int[] touching = Facets.touching(polytope);
    double[][] rows = new double[touching.length][];
    for (int r = 0; r < rows.length; r++) {
      Halfspace row = polytope.rows().get(touching[r]);
      rows[r] = Vectors.times(-1 / row.height(centre), Arrays.copyOf(row.row(), n));
    }
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (int done = 0; done < MOST_BATCHES; done += 4) {
      for (double[] cones :
          IntStream.range(done, done + 4)
              .parallel()
              .mapToObj(seed -> cones(rows, spread, seed))
              .toList()) {
        count += cones.length;
        sum += Arrays.stream(cones).sum();
        squares += Vectors.dot(cones, cones);
      }
      if (squares / (sum * sum) - 1 / count < ERROR * ERROR) {
        break;
      }
    }
    double volume = sum / count * (n % 2 == 0 ? 1 : 2);
    for (int i = 0; i < n; i++) {
      // The unit ball's volume grows by 2 pi / k for each two dimensions up to k.
      volume *= spread[i][i] * (i > 0 && (n - i) % 2 == 1 ? 2 * Math.PI / (i + 1) : 1);
    }
    return new Estimate(volume, Math.sqrt(Math.max(0, squares / (sum * sum) - 1 / count)));
  }

  /** Returns the n-th power of each ray's length to the boundary. */
  private static double[] cones(double[][] rows, double[][] spread, int seed) {
    int n = spread.length;
    CancellablePool.check();
    SplittableRandom random = new SplittableRandom(seed);
    double[] cones = new double[BATCH];
    // Rays go side by side, so that the compiler can use vector instructions.
    double[][] rays = new double[n][ABREAST];
    double[] reach = new double[ABREAST];
    for (int first = 0; first < BATCH; first += ABREAST) {
      double[] squares = draw(rays, random);
      // The rays are stretched and not the rows, since most rows name few states.
      for (int i = n - 1; i >= 0; i--) {
        combine(reach, spread[i], rays);
        System.arraycopy(reach, 0, rays[i], 0, ABREAST);
      }
      double[] gauge = new double[ABREAST];
      for (double[] row : rows) {
        combine(reach, row, rays);
        raise(gauge, reach);
      }
      for (int k = 0; k < ABREAST; k++) {
        cones[first + k] = Math.pow(Math.sqrt(squares[k]) / gauge[k], n);
      }
    }
    return cones;
  }

  /** Fills in rays in random directions, and returns their squared lengths. */
  private static double[] draw(double[][] rays, SplittableRandom random) {
    double[] squares = new double[ABREAST];
    for (int k = 0; k < ABREAST; k++) {
      for (double[] axis : rays) {
        axis[k] = random.nextGaussian();
        squares[k] += axis[k] * axis[k];
      }
    }
    return squares;
  }

  private static void combine(double[] sum, double[] weights, double[][] rays) {
    Arrays.fill(sum, 0);
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != 0) {
        add(sum, weights[i], rays[i]);
      }
    }
  }

  /** The compiler tunes {@link Vectors#add} to the short vectors that it mostly gets. */
  private static void add(double[] sum, double weight, double[] values) {
    for (int k = 0; k < ABREAST; k++) {
      sum[k] += weight * values[k];
    }
  }

  private static void raise(double[] values, double[] floors) {
    for (int k = 0; k < values.length; k++) {
      values[k] = Math.max(values[k], floors[k]);
    }
  }
}
