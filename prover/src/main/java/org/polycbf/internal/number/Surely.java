package org.polycbf.internal.number;

/**
 * Comparisons that are true only between numbers. A proof accepts by these, so that where a NaN
 * goes is said outright and is never left to which way round a comparison was written.
 */
public final class Surely {
  private Surely() {}

  public static boolean less(double a, double b) {
    return !Double.isNaN(a) && !Double.isNaN(b) && a < b;
  }

  public static boolean atMost(double a, double b) {
    return !Double.isNaN(a) && !Double.isNaN(b) && a <= b;
  }
}
