package org.polycbf.runtime.internal;

import java.util.Arrays;

/** A matrix kept by columns, so that the long loops run over its rows and can be vectorised. */
final class Columns {
  private final double[][] columns;

  Columns(double[][] rows, int width) {
    this(new double[width][rows.length]);
    for (int r = 0; r < rows.length; r++) {
      for (int i = 0; i < width; i++) {
        columns[i][r] = rows[r][i];
      }
    }
  }

  private Columns(double[][] columns) {
    this.columns = columns;
  }

  /** Returns the matrix of the entries' absolute values. */
  Columns sizes() {
    return new Columns(
        Arrays.stream(columns)
            .map(column -> Arrays.stream(column).map(Math::abs).toArray())
            .toArray(double[][]::new));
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

  /** The same for the first few of some chosen rows, whose sums lie side by side in total. */
  void addProduct(double[] vector, int first, int[] chosen, int count, double[] total) {
    for (int i = 0; i < columns.length; i++) {
      double factor = vector[first + i];
      if (factor != 0) {
        double[] column = columns[i];
        for (int k = 0; k < count; k++) {
          total[k] += column[chosen[k]] * factor;
        }
      }
    }
  }
}
