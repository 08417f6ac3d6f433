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
    for (int i = 0; i < matrix.length; i++) {
      double[] row = matrix[i];
      for (int j = 0; j <= i; j++) {
        double rest = row[j] - dot(row, matrix[j], j);
        row[j] = j < i ? rest / matrix[j][j] : Math.sqrt(Math.max(rest, 1e-14 * row[j] + 1e-300));
      }
      Arrays.fill(row, i + 1, row.length, 0);
    }
    return matrix;
  }

  /** Four running sums, since one would wait on each addition. */
  private static double dot(double[] a, double[] b, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int k = 0;
    for (; k + 3 < length; k += 4) {
      s0 += a[k] * b[k];
      s1 += a[k + 1] * b[k + 1];
      s2 += a[k + 2] * b[k + 2];
      s3 += a[k + 3] * b[k + 3];
    }
    for (; k < length; k++) {
      s0 += a[k] * b[k];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Solves {@code L x = b} in place, for a Cholesky factor L. */
  public static double[] forward(double[][] factor, double[] b) {
    for (int i = 0; i < factor.length; i++) {
      b[i] = (b[i] - dot(factor[i], b, i)) / factor[i][i];
    }
    return b;
  }

  /** Solves {@code transpose(L) x = b} in place, for a Cholesky factor L. */
  public static double[] backward(double[][] factor, double[] b) {
    for (int i = factor.length - 1; i >= 0; i--) {
      b[i] /= factor[i][i];
      for (int j = 0; j < i; j++) {
        b[j] -= factor[i][j] * b[i];
      }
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
