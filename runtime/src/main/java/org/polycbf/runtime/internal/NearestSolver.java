package org.polycbf.runtime.internal;

/**
 * Projects a target onto a set of rows, by the dual active-set method of Goldfarb and Idnani:
 *
 * <pre>  min sum ((u_j - target_j) / reach_j)^2  such that  c_r + G_r u >= floor,  low <= u <= high
 * </pre>
 */
final class NearestSolver {
  /** One over the root of each weight. */
  private final double[] reach;

  private final int variables;
  private final ActiveSet active;
  private final double[] violated;

  NearestSolver(double[] reach) {
    this.reach = reach;
    variables = reach.length;
    active = new ActiveSet(variables);
    violated = new double[1 + variables];
  }

  /**
   * Solves one problem, laid out as for {@link MarginSolver}.
   *
   * @param tolerance how far a row may stay below the floor, beyond its rounding error
   * @param u receives the answer, or the last attempt; either is finite and within the limits
   * @return false if the rows contradict each other, or the iterations or the precision ran out
   */
  boolean solve(
      double[] rows,
      int count,
      double[] low,
      double[] high,
      double[] target,
      double floor,
      double tolerance,
      double[] u) {
    System.arraycopy(target, 0, u, 0, variables);
    active.clear(reach);
    boolean solved = false;
    for (int left = 20 + 20 * variables; left > 0; left--) {
      // Limits go first, since they cost so little to check.
      int j = ActiveSet.farthestOut(u, low, high, reach, variables);
      if (j >= 0) {
        if (!active.addLimit(j, Rows.clamp(u[j], low[j], high[j]), u)) {
          break;
        }
      } else {
        solved = !findRow(rows, count, floor, tolerance, u);
        if (solved || !active.add(0, violated, u)) {
          break;
        }
      }
    }
    solved &= Rows.finite(u);
    for (int j = 0; j < variables; j++) {
      u[j] = Rows.clamp(Double.isFinite(u[j]) ? u[j] : 0, low[j], high[j]);
    }
    return solved;
  }

  /** Looks for about the farthest violated row. With one variable, that is the only one needed. */
  private boolean findRow(double[] rows, int count, double floor, double tolerance, double[] u) {
    int worst = -1;
    double farthest = 0;
    for (int r = 0; r < count; r++) {
      int at = r * (1 + variables);
      double shortfall = floor - Rows.value(rows, at, variables, u);
      if (shortfall > tolerance) {
        double slope = 0;
        for (int j = 0; j < variables; j++) {
          slope += Math.abs(rows[at + 1 + j]) * reach[j];
        }
        if (shortfall > farthest * slope
            && shortfall > tolerance + Rows.noise(rows, at, variables, u)) {
          farthest = shortfall / slope;
          worst = at;
        }
      }
    }
    if (worst < 0) {
      return false;
    }
    System.arraycopy(rows, worst, violated, 0, 1 + variables);
    violated[0] -= floor;
    return true;
  }
}
