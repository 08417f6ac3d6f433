package org.polycbf.internal.number;

import java.util.Arrays;
import java.util.List;

/** Small dense vectors and matrices in plain doubles, for guesses and estimates. */
public final class Vectors {
  private Vectors() {}

  /** Returns the sum of products, over the length of the shorter. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0, n = Math.min(a.length, b.length); i < n; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** Returns {@code a.x + b} for a row that holds a and then b. */
  public static double height(double[] row, double[] point) {
    return dot(row, point) + row[point.length];
  }

  /** Tells whether no row's height at a point is below minus the tolerance. */
  public static boolean holds(List<double[]> rows, double[] point, double tolerance) {
    for (double[] row : rows) {
      if (height(row, point) < -tolerance) {
        return false;
      }
    }
    return true;
  }

  /** Returns the row with this normal that has this height at the point. */
  public static double[] row(double[] normal, double[] point, double height) {
    double[] row = Arrays.copyOf(normal, point.length + 1);
    row[point.length] = height - dot(normal, point);
    return row;
  }

  /** Returns {@code a + factor b}. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = a.clone();
    add(sum, factor, b);
    return sum;
  }

  /** Adds {@code factor b} to a, over the length of the shorter. */
  public static void add(double[] a, double factor, double[] b) {
    for (int i = 0, n = Math.min(a.length, b.length); i < n; i++) {
      a[i] += factor * b[i];
    }
  }

  public static double[] times(double factor, double[] a) {
    return plus(new double[a.length], factor, a);
  }

  /** Returns the matrix times the vector. */
  public static double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[matrix.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = dot(matrix[i], vector);
    }
    return product;
  }

  public static boolean isFinite(double[] a) {
    return Double.isFinite(dot(a, a));
  }

  /** Returns what is left of a vector beside orthonormal directions. */
  public static double[] reject(double[] vector, Iterable<double[]> directions) {
    double[] rest = vector.clone();
    for (double[] direction : directions) {
      add(rest, -dot(rest, direction), direction);
    }
    return rest;
  }

  /** Adds to orthonormal directions what is left of a vector, unless that is shorter than least. */
  public static void extend(List<double[]> directions, double[] vector, double least) {
    double[] rest = reject(vector, directions);
    if (norm(rest) > least) {
      directions.add(times(1 / norm(rest), rest));
    }
  }

  /**
   * Replaces the lower triangle of a positive definite matrix by its Cholesky factor. A pivot that
   * rounding has wiped out is raised instead.
   */
  public static double[][] cholesky(double[][] matrix) {
    int size = matrix.length;
    double[] floors = new double[size];
    Arrays.setAll(floors, i -> 1e-14 * Math.abs(matrix[i][i]) + 1e-300);
    double[] column = new double[size];
    for (int k = 0; k < size; k++) {
      double pivot = Math.sqrt(Math.max(matrix[k][k], floors[k]));
      matrix[k][k] = pivot;
      Arrays.fill(matrix[k], k + 1, size, 0);
      for (int i = k + 1; i < size; i++) {
        double[] row = matrix[i];
        row[k] /= pivot;
        column[i] = row[k];
        // In this order the compiler can use vector instructions, and zeros cost nothing.
        if (row[k] != 0) {
          subtract(row, row[k], column, k + 1, i + 1);
        }
      }
    }
    return matrix;
  }

  private static void subtract(double[] a, double factor, double[] b, int from, int to) {
    for (int i = from; i < to; i++) {
      a[i] -= factor * b[i];
    }
  }

  /** Solves {@code L x = b} in place, for a Cholesky factor L. */
  public static double[] forward(double[][] factor, double[] b) {
    for (int i = 0; i < factor.length; i++) {
      double rest = b[i];
      for (int j = 0; j < i; j++) {
        rest -= factor[i][j] * b[j];
      }
      b[i] = rest / factor[i][i];
    }
    return b;
  }

  /** Solves {@code transpose(L) x = b} in place, for a Cholesky factor L. */
  public static double[] backward(double[][] factor, double[] b) {
    for (int i = factor.length - 1; i >= 0; i--) {
      b[i] /= factor[i][i];
      subtract(b, b[i], factor[i], 0, i);
    }
    return b;
  }

  /** Returns the least-squares x for {@code rows x = target}, with a damping on its length. */
  public static double[] leastSquares(double[][] rows, double[] target, int size, double damping) {
    double[][] normal = new double[size][size];
    double[] sum = new double[size];
    for (int r = 0; r < rows.length; r++) {
      addOuter(normal, 1, rows[r]);
      add(sum, target[r], rows[r]);
    }
    for (int i = 0; i < size; i++) {
      normal[i][i] += damping;
    }
    return backward(cholesky(normal), forward(normal, sum));
  }

  /** Adds {@code weight v transpose(v)} to a matrix. */
  public static void addOuter(double[][] matrix, double weight, double[] v) {
    for (int i = 0; i < matrix.length; i++) {
      add(matrix[i], weight * v[i], v);
    }
  }
}
