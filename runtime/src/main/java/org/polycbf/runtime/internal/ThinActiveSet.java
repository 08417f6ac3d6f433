package org.polycbf.runtime.internal;

/**
 * The constraints that a projection in many variables holds with equality. Unlike {@link
 * ActiveSet}, it keeps axes only for their span, so that few constraints cost little.
 */
final class ThinActiveSet {
  /** A normal with so small a share of its length outside the span lies in it. */
  private static final double DEPENDENT = 1e-14;

  /** Below this share, rounding in what is left of a normal calls for a second pass. */
  private static final double SHORT = 0.25;

  /** Orthonormal. The one after the last is what is left of the normal that is being added. */
  private final double[][] axes;

  /** Each normal's coordinates along the axes. */
  private final double[][] triangle;

  private final double[] multipliers;
  private final double[] work;
  private int variables;
  private int size;

  ThinActiveSet(int mostVariables) {
    axes = new double[mostVariables + 1][mostVariables];
    triangle = new double[mostVariables + 1][mostVariables + 1];
    multipliers = new double[mostVariables];
    work = new double[mostVariables];
  }

  void clear(int variables) {
    this.variables = variables;
    size = 0;
  }

  /** Returns where to write the normal for {@link #add}. */
  double[] normal() {
    return axes[size];
  }

  /**
   * Moves a point onto a constraint, dropping those that stop pushing on the way.
   *
   * @param shortfall how far below zero the constraint is there
   * @return false if it contradicts the active ones
   */
  boolean add(double shortfall, double[] point) {
    double[] rest = axes[size];
    double[] column = triangle[size];
    double whole = Rows.dot(rest, rest, variables);
    double square = express(rest, column, whole);
    double multiplier = 0;
    // Every round but the last drops a constraint.
    while (true) {
      boolean free = size < variables && square > DEPENDENT * DEPENDENT * whole;
      double step = free ? shortfall / square : Double.POSITIVE_INFINITY;
      int blocking = -1;
      System.arraycopy(column, 0, work, 0, size);
      for (int k = size - 1; k >= 0; k--) {
        work[k] /= triangle[k][k];
        addTo(work, -work[k], triangle[k], k);
        if (work[k] > 0 && multipliers[k] < step * work[k]) {
          step = multipliers[k] / work[k];
          blocking = k;
        }
      }
      if (!Double.isFinite(step)) {
        return false;
      }
      if (free) {
        addTo(point, step, rest, variables);
        shortfall = Math.max(shortfall - step * square, 0);
      }
      for (int k = 0; k < size; k++) {
        multipliers[k] = Rows.clamp(multipliers[k] - step * work[k], 0, Double.MAX_VALUE);
      }
      multiplier += step;
      if (blocking < 0) {
        break;
      }
      drop(blocking);
      square = Rows.dot(rest, rest, variables);
    }
    column[size] = Math.sqrt(square);
    double scale = 1 / column[size];
    for (int j = 0; j < variables; j++) {
      rest[j] *= scale;
    }
    multipliers[size++] = multiplier;
    return true;
  }

  /** Takes a normal's parts along the axes out of it. Returns the squared length that is left. */
  private double express(double[] rest, double[] column, double square) {
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < size; k++) {
        double along = Rows.dot(axes[k], rest, variables);
        column[k] = pass == 0 ? along : column[k] + along;
        addTo(rest, -along, axes[k], variables);
      }
      double before = square;
      square = Rows.dot(rest, rest, variables);
      if (square > SHORT * SHORT * before) {
        break;
      }
    }
    return square;
  }

  /** Drops a constraint. The normal that is being added moves up with the others. */
  private void drop(int index) {
    double[] spare = triangle[index];
    System.arraycopy(triangle, index + 1, triangle, index, size - index);
    triangle[size--] = spare;
    System.arraycopy(multipliers, index + 1, multipliers, index, size - index);
    for (int k = index; k < size; k++) {
      rotate(k);
    }
    double[] freed = axes[size];
    axes[size] = axes[size + 1];
    axes[size + 1] = freed;
    addTo(axes[size], triangle[size][size], freed, variables);
  }

  /** Turns axes k and k + 1 to zero entry k + 1 of column k. */
  private void rotate(int k) {
    double a = triangle[k][k];
    double b = triangle[k][k + 1];
    double length = Math.sqrt(a * a + b * b);
    double cos = a / length;
    double sin = b / length;
    for (int i = k; i <= size; i++) {
      double[] column = triangle[i];
      double x = column[k];
      column[k] = cos * x + sin * column[k + 1];
      column[k + 1] = cos * column[k + 1] - sin * x;
    }
    double[] first = axes[k];
    double[] second = axes[k + 1];
    for (int j = 0; j < variables; j++) {
      double x = first[j];
      double y = second[j];
      first[j] = cos * x + sin * y;
      second[j] = cos * y - sin * x;
    }
  }

  private static void addTo(double[] sum, double factor, double[] vector, int count) {
    for (int j = 0; j < count; j++) {
      sum[j] += factor * vector[j];
    }
  }
}
