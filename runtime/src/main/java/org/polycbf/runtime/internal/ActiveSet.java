package org.polycbf.runtime.internal;

import java.util.Arrays;

/**
 * The constraints {@code c + G u >= 0} that a projection holds with equality, and their factors.
 *
 * <p>The axes are orthonormal in the weighted distance. The first {@code size} of them span the
 * active normals, whose coordinates form a triangle; moving along the others keeps them all.
 */
final class ActiveSet {
  /** A sum this much smaller than its terms is zero. The test does not depend on units. */
  private static final double CANCELLED = 1e-13;

  /** Each refinement gains about 15 digits, so this many serve the farthest target. */
  private static final int REFINEMENTS = 24;

  private final int variables;
  private final double[][] axes;
  private final double[][] constraints;
  private final double[][] triangle;
  private final int[] labels;
  private final double[] multipliers;
  private final double[] work;
  private final double[] bound;
  private int size;

  ActiveSet(int variables) {
    this.variables = variables;
    axes = new double[variables][variables];
    constraints = new double[variables][1 + variables];
    triangle = new double[variables + 1][variables];
    labels = new int[variables];
    multipliers = new double[variables];
    bound = new double[1 + variables];
    work = new double[variables];
  }

  /** Empties the set. Moving variable j by {@code reach[j]} is a distance of one. */
  void clear(double[] reach) {
    size = 0;
    for (int k = 0; k < variables; k++) {
      Arrays.fill(axes[k], 0);
      axes[k][k] = reach[k];
    }
  }

  int size() {
    return size;
  }

  int label(int k) {
    return labels[k];
  }

  double multiplier(int k) {
    return multipliers[k];
  }

  /**
   * Moves u onto a violated constraint, dropping those that stop pushing on the way.
   *
   * @param label the caller's name for it
   * @return false if it contradicts the active ones
   */
  boolean add(int label, double[] constraint, double[] u) {
    double multiplier = 0;
    // Every round but the last drops a constraint.
    while (true) {
      double[] column = triangle[size];
      express(constraint, column);
      double height = size < variables ? column[size] : 0;
      double move = height == 0 ? 0 : -Rows.value(constraint, 0, variables, u) / height;
      double step = height == 0 ? Double.POSITIVE_INFINITY : move / height;
      int blocking = -1;
      for (int k = size - 1; k >= 0; k--) {
        double sum = column[k];
        for (int i = k + 1; i < size; i++) {
          sum = sum(sum, -triangle[i][k] * work[i]);
        }
        work[k] = sum / triangle[k][k];
        if (work[k] > 0 && multipliers[k] < step * work[k]) {
          step = multipliers[k] / work[k];
          move = step * height;
          blocking = k;
        }
      }
      if (blocking < 0 && height == 0) {
        return false;
      }
      if (height != 0) {
        advance(u, size, move);
      }
      for (int k = 0; k < size; k++) {
        multipliers[k] = Rows.clamp(multipliers[k] - step * work[k], 0, Double.MAX_VALUE);
      }
      multiplier += step;
      if (blocking < 0) {
        System.arraycopy(constraint, 0, constraints[size], 0, 1 + variables);
        labels[size] = label;
        multipliers[size++] = multiplier;
        refine(u);
        return true;
      }
      drop(blocking);
    }
  }

  /** Like {@link #add}, for a limit on one variable. Its label is {@code -1 - variable}. */
  boolean addLimit(int variable, double limit, double[] u) {
    double sign = u[variable] > limit ? -1 : 1;
    Arrays.fill(bound, 0);
    bound[0] = -sign * limit;
    bound[1 + variable] = sign;
    return add(-1 - variable, bound, u);
  }

  /** Returns the variable that lies farthest beyond its limits, or -1 if none does. */
  static int farthestOut(double[] u, double[] low, double[] high, double[] reach, int variables) {
    int worst = -1;
    double farthest = 0;
    for (int j = 0; j < variables; j++) {
      double excess = Math.abs(u[j] - Rows.clamp(u[j], low[j], high[j]));
      if (excess > Rows.ROUNDING * Math.abs(u[j]) && excess >= farthest * reach[j]) {
        farthest = excess / reach[j];
        worst = j;
      }
    }
    return worst;
  }

  /** Finds a normal's coordinates, turning the free axes so that only the first has any. */
  private void express(double[] constraint, double[] column) {
    for (int k = 0; k < variables; k++) {
      double[] axis = axes[k];
      double sum = 0;
      double terms = 0;
      for (int j = 0; j < variables; j++) {
        double term = constraint[1 + j] * axis[j];
        sum += term;
        terms += Math.abs(term);
      }
      column[k] = Math.abs(sum) > CANCELLED * terms ? sum : 0;
    }
    for (int k = variables - 1; k > size; k--) {
      rotate(k - 1, size, size + 1);
    }
  }

  private void drop(int index) {
    double[] constraint = constraints[index];
    double[] column = triangle[index];
    size--;
    for (int k = index; k < size; k++) {
      constraints[k] = constraints[k + 1];
      triangle[k] = triangle[k + 1];
      labels[k] = labels[k + 1];
      multipliers[k] = multipliers[k + 1];
    }
    constraints[size] = constraint;
    triangle[size] = column;
    for (int k = index; k < size; k++) {
      rotate(k, k, size);
    }
  }

  /** Turns axes k and k + 1 to zero entry k + 1 of column first; updates columns up to end. */
  private void rotate(int k, int first, int end) {
    double a = triangle[first][k];
    double b = triangle[first][k + 1];
    if (b == 0) {
      return;
    }
    double square = a * a + b * b;
    double length = square > 1e-280 && square < 1e280 ? Math.sqrt(square) : Math.hypot(a, b);
    double cos = a / length;
    double sin = b / length;
    triangle[first][k] = length;
    triangle[first][k + 1] = 0;
    for (int i = first + 1; i < end; i++) {
      double x = triangle[i][k];
      double y = triangle[i][k + 1];
      triangle[i][k] = sum(cos * x, sin * y);
      triangle[i][k + 1] = sum(cos * y, -sin * x);
    }
    for (int j = 0; j < variables; j++) {
      double x = axes[k][j];
      double y = axes[k + 1][j];
      axes[k][j] = sum(cos * x, sin * y);
      axes[k + 1][j] = sum(cos * y, -sin * x);
    }
  }

  /** Puts u back on the active constraints, which a long step misses by its rounding error. */
  private void refine(double[] u) {
    for (int pass = 0; pass < REFINEMENTS; pass++) {
      boolean met = true;
      for (int k = 0; k < size; k++) {
        work[k] = -Rows.value(constraints[k], 0, variables, u);
        met &= Math.abs(work[k]) <= Rows.noise(constraints[k], 0, variables, u) / 8;
      }
      if (met) {
        return;
      }
      for (int k = 0; k < size; k++) {
        for (int i = 0; i < k; i++) {
          work[k] -= triangle[k][i] * work[i];
        }
        work[k] /= triangle[k][k];
        advance(u, k, work[k]);
      }
    }
  }

  private void advance(double[] u, int axis, double distance) {
    for (int j = 0; j < variables; j++) {
      u[j] = sum(u[j], distance * axes[axis][j]);
    }
  }

  /** Adds, with an exact zero where only rounding error would be left. */
  private static double sum(double a, double b) {
    double total = a + b;
    return Math.abs(total) < Rows.ROUNDING * Math.abs(a) ? 0 : total;
  }
}
