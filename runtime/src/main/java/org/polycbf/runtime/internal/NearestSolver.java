package org.polycbf.runtime.internal;

import java.util.Arrays;

/**
 * Projects a target onto a set of rows, by the dual active-set method of Goldfarb and Idnani:
 *
 * <pre>  min sum ((u_j - target_j) / reach_j)^2  such that  c_r + G_r u >= floor,  low <= u <= high
 * </pre>
 */
final class NearestSolver {
  /** One over the root of each weight, set by the owner. Zero keeps a variable at its target. */
  final double[] reach;

  private final int variables;
  private final ActiveSet active;
  private final double[] violated;

  NearestSolver(int variables) {
    this.variables = variables;
    reach = new double[variables];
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
      solved = !findLimit(low, high, u) && !findRow(rows, count, floor, tolerance, u);
      if (solved || !active.add(violated, u)) {
        break;
      }
    }
    solved &= Rows.finite(u);
    for (int j = 0; j < variables; j++) {
      u[j] = Rows.clamp(Double.isFinite(u[j]) ? u[j] : 0, low[j], high[j]);
    }
    return solved;
  }

  /** Looks for the farthest violated limit. Limits go first, since they cost so little to check. */
  private boolean findLimit(double[] low, double[] high, double[] u) {
    int worst = -1;
    double farthest = 0;
    for (int j = 0; j < variables; j++) {
      double excess = Math.abs(u[j] - Rows.clamp(u[j], low[j], high[j]));
      if (excess > Rows.ROUNDING * Math.abs(u[j]) && excess / reach[j] >= farthest) {
        farthest = excess / reach[j];
        worst = j;
      }
    }
    if (worst < 0) {
      return false;
    }
    boolean upper = u[worst] > high[worst];
    Arrays.fill(violated, 0);
    violated[0] = upper ? high[worst] : -low[worst];
    violated[1 + worst] = upper ? -1 : 1;
    return true;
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
