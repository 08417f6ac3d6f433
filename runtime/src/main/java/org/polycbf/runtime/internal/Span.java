package org.polycbf.runtime.internal;

/** The directions in which the input can no longer move, as an orthonormal basis. */
final class Span {
  /** A row this near the span, relative to its length, lies in it. */
  private static final double PARALLEL = 1e-8;

  private final double[] units;
  private final double[][] basis;
  private int size;

  /** Measures each input in its entry of {@code units}, which the caller may change when empty. */
  Span(double[] units) {
    this.units = units;
    basis = new double[units.length + 1][units.length];
  }

  void clear() {
    size = 0;
  }

  int size() {
    return size;
  }

  /** Tells whether the row that starts at an index is constant along every free direction. */
  boolean holds(double[] rows, int at) {
    double[] rest = basis[size];
    for (int j = 0; j < rest.length; j++) {
      rest[j] = rows[at + 1 + j] * units[j];
    }
    double length = Math.sqrt(dot(rest, rest));
    // A second pass removes the rounding error of the first.
    for (int k = 0; k < 2 * size; k++) {
      double[] direction = basis[k % size];
      double along = dot(rest, direction);
      for (int j = 0; j < rest.length; j++) {
        rest[j] -= along * direction[j];
      }
    }
    return size == units.length || !(Math.sqrt(dot(rest, rest)) > PARALLEL * length);
  }

  /** Adds the normal of the row that starts at an index. */
  void add(double[] rows, int at) {
    if (!holds(rows, at)) {
      double[] rest = basis[size++];
      double length = Math.sqrt(dot(rest, rest));
      for (int j = 0; j < rest.length; j++) {
        rest[j] /= length;
      }
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }
}
