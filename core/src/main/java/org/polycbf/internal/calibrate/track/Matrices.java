package org.polycbf.internal.calibrate.track;

/** Products of square matrices that are flat, row by row. None allocates. */
final class Matrices {
  private Matrices() {}

  static void multiply(double[] a, double[] b, double[] product, int n) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        double sum = 0;
        for (int k = 0; k < n; k++) {
          sum += a[i * n + k] * b[k * n + j];
        }
        product[i * n + j] = sum;
      }
    }
  }

  static void apply(double[] matrix, double[] vector, double[] image) {
    int n = image.length;
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int k = 0; k < n; k++) {
        sum += matrix[i * n + k] * vector[k];
      }
      image[i] = sum;
    }
  }

  /** Writes the radii of the box round the image of a box. */
  static void stretch(double[] matrix, double[] radius, double[] image) {
    int n = image.length;
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int k = 0; k < n; k++) {
        sum += Math.abs(matrix[i * n + k]) * radius[k];
      }
      image[i] = sum;
    }
  }
}
