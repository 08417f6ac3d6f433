package org.polycbf.internal.learn.paper;

/** Arithmetic on states, and on rows that hold a normal and then an offset. */
final class Vectors {
  private Vectors() {}

  /** Returns the dot product of the first so many entries. */
  static double dot(double[] a, double[] b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static double length(double[] vector) {
    return Math.sqrt(dot(vector, vector, vector.length));
  }

  static double height(double[] row, double[] state) {
    return dot(row, state, state.length) + row[state.length];
  }

  /** Returns {@code a + factor * b}, as long as {@code a}. */
  static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = a[i] + factor * b[i];
    }
    return sum;
  }

  static double[] times(double factor, double[] vector) {
    return plus(new double[vector.length], factor, vector);
  }

  /** Scales a row so that its normal has unit length. */
  static double[] unitRow(double[] row) {
    return times(1 / Math.sqrt(dot(row, row, row.length - 1)), row);
  }

  static double[] unit(int dimension, int axis) {
    double[] unit = new double[dimension];
    unit[axis] = 1;
    return unit;
  }
}
