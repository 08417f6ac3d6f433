package org.polycbf.runtime.internal;

/** Arithmetic on rows {@code c + G u}, stored one after another with {@code c} first. */
final class Rows {
  /** A generous bound on the rounding error of a row's value, relative to its terms. */
  static final double ROUNDING = 4e-15;

  private Rows() {}

  /** Returns the value of the row that starts at index {@code at}. */
  static double value(double[] rows, int at, int variables, double[] u) {
    double sum = rows[at];
    for (int j = 0; j < variables; j++) {
      sum += rows[at + 1 + j] * u[j];
    }
    return sum;
  }

  /** Returns the sum of the first few products. Four running sums do not wait for each other. */
  static double dot(double[] a, double[] b, int count) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j < count - 3; j += 4) {
      s0 += a[j] * b[j];
      s1 += a[j + 1] * b[j + 1];
      s2 += a[j + 2] * b[j + 2];
      s3 += a[j + 3] * b[j + 3];
    }
    for (; j < count; j++) {
      s0 += a[j] * b[j];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Returns a bound on the rounding error in {@link #value}. */
  static double noise(double[] rows, int at, int variables, double[] u) {
    double sum = Math.abs(rows[at]);
    for (int j = 0; j < variables; j++) {
      sum += Math.abs(rows[at + 1 + j] * u[j]);
    }
    return ROUNDING * sum;
  }

  /**
   * Returns {@link #value}, less the rounding error of inputs that cancel each other. Far enough
   * out, that error would make any rows seem met.
   */
  static double sureValue(double[] rows, int at, int variables, double[] u) {
    double sum = rows[at];
    double excess = -Math.abs(sum);
    for (int j = 0; j < variables; j++) {
      double term = rows[at + 1 + j] * u[j];
      sum += term;
      excess += Math.abs(term);
    }
    return variables > 1 && excess > 0 ? sum - ROUNDING * excess : sum;
  }

  /** Returns the most that a row comes to within some limits. */
  static double highest(double[] rows, int at, double[] low, double[] high) {
    double sum = rows[at];
    for (int j = 0; j < low.length; j++) {
      double slope = rows[at + 1 + j];
      sum += slope == 0 ? 0 : slope * (slope > 0 ? high[j] : low[j]);
    }
    return sum;
  }

  /** Returns the largest size of a variable's coefficient. */
  static double largest(double[] rows, int count, int variables, int variable) {
    double largest = 0;
    for (int r = 0; r < count; r++) {
      double size = Math.abs(rows[r * (1 + variables) + 1 + variable]);
      largest = size > largest ? size : largest;
    }
    return largest;
  }

  static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }

  static boolean finite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
