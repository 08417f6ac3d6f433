package org.polycbf.runtime.internal;

/** A matrix kept by columns, so that the long loops run over its rows and can be vectorised. */
final class Columns {
  private final double[][] columns;

  Columns(double[][] rows, int width) {
    columns = new double[width][rows.length];
    for (int r = 0; r < rows.length; r++) {
      for (int i = 0; i < width; i++) {
        columns[i][r] = rows[r][i];
      }
    }
  }

  /** Adds to total the product of this and the vector at first, first + stride, and so on. */
  void addProduct(double[] vector, int first, int stride, double[] total) {
    for (int i = 0; i < columns.length; i++) {
      double factor = vector[first + i * stride];
      if (factor != 0) {
        double[] column = columns[i];
        for (int r = 0; r < total.length; r++) {
          total[r] += column[r] * factor;
        }
      }
    }
  }
}
