package org.polycbf.internal.geometry;

import org.jspecify.annotations.Nullable;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/**
 * Finds where n planes meet to the last bit or so, in doubles, and proves that it has. It is a
 * hundred times quicker than whole numbers, and declines where the planes are nearly dependent.
 *
 * <p>Let B be the planes' normals, with each axis in units of its scale and each row divided by its
 * size, so that no row sums to over 1. Let R be any matrix with {@code |I - R B| <= g < 1}, in the
 * maximum norm. From a point where the planes' heights are r, the step {@code -R r} ends within
 * {@code |R r| g / (1 - g)} of where they meet.
 */
final class Refinement {
  private static final double EPSILON = Vertex.EPSILON;

  /** With sizes and scales between this and its inverse, underflow is far below every bound. */
  private static final double LARGEST = 1e100;

  private static final double WORST_INVERSE = 1e-3;

  /** Far less than is needed, so that the answer is nearly always the nearest double. */
  private static final double GOAL = 1e-5 * EPSILON;

  private static final int STEPS = 3;

  private Refinement() {}

  /**
   * Returns a point within {@link Vertex#EPSILON} scales of where the planes meet, or else null.
   * They must meet within the scale of each axis. The guess may be anything.
   */
  static double @Nullable [] meet(Halfspace[] planes, double[] scale, double[] guess) {
    int n = planes.length;
    double[] sizes = new double[n];
    double[][] normals = new double[n][n];
    for (int k = 0; k < n; k++) {
      sizes[k] = planes[k].size(scale);
      if (!isModerate(sizes[k]) || !isModerate(scale[k])) {
        return null;
      }
      for (int i = 0; i < n; i++) {
        normals[k][i] = planes[k].near[i] * scale[i] / sizes[k];
      }
    }
    double[][] inverse = invert(normals);
    double norm = norm(inverse);
    // The second term covers the rounding of the rows, of their scaling, and of the product.
    double defect = 1.001 * norm(defect(inverse, normals)) + (n + 4) * EPSILON * norm;
    if (!Surely.atMost(defect, WORST_INVERSE)) {
      return null;
    }
    double[] point = guess.clone();
    double[] heights = new double[n];
    for (int step = 0; step < STEPS; step++) {
      for (int i = 0; i < n; i++) {
        point[i] = Surely.atMost(Math.abs(point[i]), 2 * scale[i]) ? point[i] : 0;
      }
      double highest = 0;
      for (int k = 0; k < n; k++) {
        heights[k] = preciseHeight(planes[k], point) / sizes[k];
        highest = Math.max(highest, Math.abs(heights[k]));
      }
      // Bounds the error of the heights and of forming the step, and then that of the inverse.
      double rounding = norm * (n + 4) * EPSILON * (highest + 4 * (n + 4) * EPSILON);
      double error = 1.01 * (rounding + defect * norm * highest);
      for (int i = 0; i < n; i++) {
        double move = 0;
        for (int k = 0; k < n; k++) {
          move += inverse[i][k] * heights[k];
        }
        point[i] -= move * scale[i];
        // What may be zero most often is. This at most doubles the error.
        point[i] = Math.abs(point[i]) <= error * scale[i] ? 0 : point[i];
      }
      // The last subtraction adds half an epsilon.
      if (Surely.atMost(error, GOAL)) {
        return point;
      }
    }
    return null;
  }

  private static boolean isModerate(double size) {
    return Surely.less(1 / LARGEST, size) && Surely.less(size, LARGEST);
  }

  /**
   * Returns a height as if summed in twice the precision: Ogita, Rump and Oishi, "Accurate sum and
   * dot product", 2005.
   */
  private static double preciseHeight(Halfspace plane, double[] point) {
    double[] rest = plane.rest();
    double sum = plane.near[point.length];
    double lost = rest[point.length];
    for (int i = 0; i < point.length; i++) {
      double term = plane.near[i] * point[i];
      double next = sum + term;
      double taken = next - sum;
      lost += (sum - (next - taken)) + (term - taken);
      lost += Math.fma(plane.near[i], point[i], -term) + rest[i] * point[i];
      sum = next;
    }
    return sum + lost;
  }

  /** Gauss-Jordan elimination in place. Nothing rests on its accuracy. */
  private static double[][] invert(double[][] matrix) {
    int n = matrix.length;
    double[][] rows = new double[n][];
    int[] origin = new int[n];
    for (int k = 0; k < n; k++) {
      rows[k] = matrix[k].clone();
      origin[k] = k;
    }
    for (int k = 0; k < n; k++) {
      int best = k;
      for (int r = k + 1; r < n; r++) {
        best = Math.abs(rows[r][k]) > Math.abs(rows[best][k]) ? r : best;
      }
      double[] pivot = rows[best];
      rows[best] = rows[k];
      rows[k] = pivot;
      int from = origin[best];
      origin[best] = origin[k];
      origin[k] = from;
      double lead = 1 / pivot[k];
      pivot[k] = 1;
      for (int c = 0; c < n; c++) {
        pivot[c] *= lead;
      }
      for (double[] row : rows) {
        double factor = row[k];
        if (row != pivot && factor != 0) {
          row[k] = 0;
          for (int c = 0; c < n; c++) {
            row[c] -= factor * pivot[c];
          }
        }
      }
    }
    // Swapping rows of a matrix swaps the columns of its inverse.
    double[] swapped = new double[n];
    for (double[] row : rows) {
      System.arraycopy(row, 0, swapped, 0, n);
      for (int c = 0; c < n; c++) {
        row[origin[c]] = swapped[c];
      }
    }
    return rows;
  }

  /** Returns {@code I - left right}. */
  private static double[][] defect(double[][] left, double[][] right) {
    int n = left.length;
    double[][] defect = new double[n][n];
    for (int r = 0; r < n; r++) {
      for (int k = 0; k < n; k++) {
        Vectors.add(defect[r], -left[r][k], right[k]);
      }
      defect[r][r] += 1;
    }
    return defect;
  }

  /** Returns the largest sum of magnitudes in a row, or NaN if there is one. */
  private static double norm(double[][] matrix) {
    double norm = 0;
    for (double[] row : matrix) {
      double sum = 0;
      for (double entry : row) {
        sum += Math.abs(entry);
      }
      norm = Math.max(norm, sum);
    }
    return norm;
  }
}
