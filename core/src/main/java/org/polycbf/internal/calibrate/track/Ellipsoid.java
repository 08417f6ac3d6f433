package org.polycbf.internal.calibrate.track;

import java.util.Arrays;

/**
 * An ellipsoid that holds the state's offset from a reference. Unlike a box it does not swell as it
 * turns, and it remembers how the states depend on each other. Matrices are flat, row by row.
 */
final class Ellipsoid {
  /** The share of a squared radius that a cut keeps, against cancellation. */
  private static final double ROUNDING = 1e-13;

  private final int n;
  private final double[] centre;
  private final double[] shape;
  private final double[] work;
  private final double[] column;

  /** The sum of the sizes of the terms of a sum in progress. */
  private double total;

  Ellipsoid(int n) {
    this.n = n;
    centre = new double[n];
    shape = new double[n * n];
    work = new double[n * n];
    column = new double[n];
  }

  /** Makes it the ellipsoid round a box about the reference. */
  void surround(double[] radius) {
    Arrays.fill(centre, 0);
    Arrays.fill(shape, 0);
    for (int i = 0; i < n; i++) {
      shape[i * n + i] = n * radius[i] * radius[i];
    }
  }

  double centre(int i) {
    return centre[i];
  }

  double radius(int i) {
    return Math.sqrt(shape[i * n + i]);
  }

  void shift(int i, double by) {
    centre[i] += by;
  }

  /**
   * Maps it, and starts a Minkowski sum with the image. Each term is weighted by its size, which
   * gives the sum the least trace.
   *
   * @param perUnit the inverse of a length for each state, in which sizes are measured
   */
  void beginSum(double[] map, double[] perUnit) {
    Matrices.apply(map, centre, column);
    System.arraycopy(column, 0, centre, 0, n);
    Matrices.multiply(map, shape, work, n);
    double trace = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int k = 0; k < n; k++) {
          sum += work[i * n + k] * map[j * n + k];
        }
        shape[i * n + j] = sum;
      }
      shape[i * n + i] = Math.abs(shape[i * n + i]);
      trace += shape[i * n + i] * perUnit[i] * perUnit[i];
    }
    total = Math.sqrt(trace);
    scaleLowerHalf(total > 0 ? 1 / total : 0);
  }

  /**
   * Adds all that a signal from -1 to 1 can do in a step, given its effect from the step's start,
   * middle and end. By Cauchy and Schwarz that is within the effect's mean square.
   */
  void addSignal(double[] start, double[] middle, double[] end, double[] perUnit) {
    double trace = 0;
    for (int i = 0; i < n; i++) {
      trace += meanProduct(start, middle, end, i, i) * perUnit[i] * perUnit[i];
    }
    if (trace > 0) {
      double size = Math.sqrt(trace);
      double weight = 1 / size;
      total += size;
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
          shape[i * n + j] += weight * meanProduct(start, middle, end, i, j);
        }
      }
    }
  }

  private static double meanProduct(double[] start, double[] middle, double[] end, int i, int j) {
    return (start[i] * start[j] + 4 * middle[i] * middle[j] + end[i] * end[j]) * (1.0 / 6);
  }

  /** Adds a box, and ends the sum. */
  void endSum(double[] box, double[] perUnit) {
    for (int i = 0; i < n; i++) {
      total += box[i] * perUnit[i];
      shape[i * n + i] += box[i] / perUnit[i];
    }
    scaleLowerHalf(total);
  }

  private void scaleLowerHalf(double factor) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        shape[i * n + j] *= factor;
        shape[j * n + i] = shape[i * n + j];
      }
    }
  }

  /**
   * Shrinks it round its part in which one offset is in a range, to the least volume, as Fogel and
   * Huang do. It tells whether there is such a part.
   */
  boolean cut(int i, double from, double to) {
    double radius = radius(i);
    double low = Math.max(-1, (from - centre[i]) / radius);
    double high = Math.min(1, (to - centre[i]) / radius);
    if (low > high) {
      return false;
    }
    double middle = (low + high) / 2;
    double width = (high - low) * (high - low) / 4;
    double linear = (2 * n - 1) * width - 1 + middle * middle;
    double constant = width * (n * (width - middle * middle) - 1);
    if (n == 1 || !(constant < 0)) {
      return true;
    }
    double root = Math.sqrt(linear * linear - 4 * (n - 1) * constant);
    double weight = linear > 0 ? -2 * constant / (linear + root) : (root - linear) / (2 * (n - 1));
    double gain = weight / (width + weight);
    double growth = Math.max(ROUNDING, 1 + weight - gain * middle * middle);
    for (int k = 0; k < n; k++) {
      column[k] = shape[k * n + i] / radius;
      centre[k] += gain * middle * column[k];
    }
    for (int k = 0; k < n; k++) {
      double before = shape[k * n + k];
      for (int j = 0; j <= k; j++) {
        shape[k * n + j] -= gain * column[k] * column[j];
      }
      shape[k * n + k] = Math.abs(shape[k * n + k]) + ROUNDING * before;
    }
    scaleLowerHalf(growth);
    return true;
  }
}
