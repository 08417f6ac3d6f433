package org.polycbf.runtime.internal;

import java.util.Arrays;

/**
 * Finds the input that meets a set of rows best:
 *
 * <pre>  max t  such that  c_r + G_r u >= t for every row r,  low <= u <= high,  t <= cap</pre>
 *
 * <p>It is a dual simplex method on {@code (u, t)}, with each variable scaled so that its largest
 * coefficient is one. The margin it returns is measured at the input it returns, so rounding or the
 * iteration limit can make it too low but not too high. Not thread-safe; it never allocates.
 */
public final class MarginSolver {
  // Rows are labelled by their index, and the limits of variable j by -2 - 2j and -3 - 2j.
  private static final int CAP = -1;

  /** A limit this many times larger than every constant would drown them, so is no start. */
  private static final double FAR = 1e3;

  private final int variables;
  private final SimplexBasis basis;
  private final NearestSolver nearest;
  private final double[] origin;

  /** The largest coefficient of each variable, or zero if moving it is impossible or useless. */
  private final double[] gains;

  private final double[] point;
  private final double[] normal;
  private final int[] basisRows;
  private final double[] multipliers;
  private int basisSize;
  private int worstRow;

  /** Makes a solver for problems with this many variables, which may be zero. */
  public MarginSolver(int variables) {
    this.variables = variables;
    basis = new SimplexBasis(variables + 1);
    nearest = new NearestSolver(variables);
    origin = new double[variables];
    gains = new double[variables];
    point = new double[variables];
    normal = new double[variables + 1];
    basisRows = new int[variables + 1];
    multipliers = new double[variables + 1];
  }

  /**
   * Solves one problem. With an infinite limit, it prefers the optimal input nearest zero.
   *
   * @param rows {@code count} rows of {@code 1 + variables} numbers: {@code c_r}, then {@code G_r}
   * @param low the lower limits, which may be minus infinity or equal to the upper ones
   * @param high the upper limits, which may be infinity
   * @param cap a finite margin that is good enough
   * @param u receives the input, which is always finite and within the limits
   * @return the lesser of {@code cap} and the least row at {@code u}; NaN if the data has a NaN
   */
  public double solve(
      double[] rows, int count, double[] low, double[] high, double cap, double[] u) {
    basisSize = 0;
    boolean readable = !Double.isNaN(cap);
    boolean unbounded = false;
    for (int j = 0; j < variables; j++) {
      u[j] = Rows.clamp(0, low[j], high[j]);
      origin[j] = u[j];
      readable &= low[j] <= high[j];
      unbounded |= high[j] - low[j] == Double.POSITIVE_INFINITY;
    }
    double margin = readable ? scan(rows, count, u) : Double.NaN;
    if (!(margin < cap) || margin == Double.NEGATIVE_INFINITY) {
      return Math.min(cap, margin);
    }
    start(rows, count, low, high, cap);
    margin = Math.min(cap, climb(rows, count, low, high, cap, u, margin));
    if (margin < cap) {
      recordMultipliers();
    }
    return unbounded ? shrink(rows, count, low, high, cap, u, margin) : margin;
  }

  /** Returns how many rows have a positive multiplier after a solve: none if the cap binds. */
  public int basisSize() {
    return basisSize;
  }

  /** Returns the index of the k-th row with a positive multiplier. */
  public int basisRow(int k) {
    return basisRows[k];
  }

  /** Returns the multiplier of {@code basisRow(k)}. They sum to one unless the cap binds. */
  public double multiplier(int k) {
    return multipliers[k];
  }

  /** Scales the variables, and puts each at the limit that helps the worst row. */
  private void start(double[] rows, int count, double[] low, double[] high, double cap) {
    int stride = 1 + variables;
    double far = FAR * largest(rows, count, 0);
    for (int j = 0; j < variables; j++) {
      double gain = low[j] < high[j] ? largest(rows, count, 1 + j) : 0;
      gains[j] = gain < Double.MIN_NORMAL ? 0 : gain;
      double slope = rows[worstRow * stride + 1 + j];
      double limit = gains[j] * (slope > 0 ? high[j] : low[j]);
      if (gains[j] == 0 || slope == 0 || !(Math.abs(limit) < far)) {
        basis.start(j, SimplexBasis.REST, 1, gains[j] * origin[j]);
      } else {
        basis.start(j, limitLabel(j, slope > 0), slope > 0 ? -1 : 1, limit);
      }
    }
    basis.start(variables, CAP, -1, cap);
    readVertex(low, high);
    if (Rows.value(rows, worstRow * stride, variables, point) < cap) {
      enterRow(rows, worstRow);
    }
  }

  /** Pivots until no constraint is violated, keeping in u the best input seen. */
  private double climb(
      double[] rows, int count, double[] low, double[] high, double cap, double[] u, double best) {
    for (int left = 50 + 40 * variables; left > 0 && Rows.finite(basis.vertex); left--) {
      double bound = basis.vertex[variables];
      double noise = 0;
      for (double coordinate : basis.vertex) {
        noise += Rows.ROUNDING * Math.abs(coordinate);
      }
      if (enterLimit(low, high, noise)) {
        continue;
      }
      readVertex(low, high);
      double margin = scan(rows, count, point);
      if (margin > best) {
        best = margin;
        System.arraycopy(point, 0, u, 0, variables);
      }
      if (best >= cap || !(margin < bound - noise) || !enterRow(rows, worstRow)) {
        break;
      }
    }
    return best;
  }

  /** Swaps in the most violated limit, if there is one. */
  private boolean enterLimit(double[] low, double[] high, double noise) {
    int worst = -1;
    boolean upper = false;
    double excess = noise;
    for (int j = 0; j < variables; j++) {
      double above = basis.vertex[j] - gains[j] * high[j];
      double below = gains[j] * low[j] - basis.vertex[j];
      if (gains[j] > 0 && (above > excess || below > excess)) {
        worst = j;
        upper = above > below;
        excess = upper ? above : below;
      }
    }
    if (worst < 0) {
      return false;
    }
    Arrays.fill(normal, 0);
    normal[worst] = upper ? -1 : 1;
    double level = gains[worst] * (upper ? -high[worst] : low[worst]);
    return basis.enter(limitLabel(worst, upper), normal, level);
  }

  private boolean enterRow(double[] rows, int row) {
    int at = row * (1 + variables);
    double level = -rows[at];
    for (int j = 0; j < variables; j++) {
      if (gains[j] > 0) {
        normal[j] = rows[at + 1 + j] / gains[j];
      } else {
        normal[j] = 0;
        level -= rows[at + 1 + j] * origin[j];
      }
    }
    normal[variables] = -1;
    return basis.enter(row, normal, level);
  }

  /** Sets point to the vertex in the caller's units, exactly on the limits that hold it. */
  private void readVertex(double[] low, double[] high) {
    for (int j = 0; j < variables; j++) {
      point[j] = gains[j] > 0 ? Rows.clamp(basis.vertex[j] / gains[j], low[j], high[j]) : origin[j];
      point[j] = Double.isFinite(point[j]) ? point[j] : origin[j];
    }
    for (int slot = 0; slot <= variables; slot++) {
      int label = basis.label(slot);
      if (label < CAP && label != SimplexBasis.REST) {
        int j = (-2 - label) / 2;
        point[j] = label == limitLabel(j, true) ? high[j] : low[j];
      }
    }
  }

  private static int limitLabel(int variable, boolean upper) {
    return -2 - 2 * variable - (upper ? 1 : 0);
  }

  /** Returns the least row at u, and notes which it is. */
  private double scan(double[] rows, int count, double[] u) {
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < count; r++) {
      double value = Rows.value(rows, r * (1 + variables), variables, u);
      if (!(value >= least)) {
        if (Double.isNaN(value)) {
          return value;
        }
        least = value;
        worstRow = r;
      }
    }
    return least;
  }

  private double largest(double[] rows, int count, int column) {
    double largest = 0;
    for (int r = 0; r < count; r++) {
      double size = Math.abs(rows[r * (1 + variables) + column]);
      largest = size > largest ? size : largest;
    }
    return largest;
  }

  private void recordMultipliers() {
    for (int slot = 0; slot <= variables; slot++) {
      if (basis.label(slot) >= 0 && basis.multiplier(slot) > 0) {
        basisRows[basisSize] = basis.label(slot);
        multipliers[basisSize++] = basis.multiplier(slot);
      }
    }
  }

  /** Trades u, a vertex that may lie far out, for the smallest input that is as good. */
  private double shrink(
      double[] rows, int count, double[] low, double[] high, double cap, double[] u, double best) {
    double slack = 16 * Rows.ROUNDING * Math.abs(best);
    for (int j = 0; j < variables; j++) {
      nearest.reach[j] = gains[j] > 0 ? 1 / gains[j] : 0;
    }
    // Aiming a hair above the cap lets the result reach it despite rounding.
    double floor = best < cap ? best : cap + slack;
    if (nearest.solve(rows, count, low, high, origin, floor, slack, point)) {
      double margin = scan(rows, count, point);
      double noise = Rows.noise(rows, worstRow * (1 + variables), variables, point);
      if (margin >= best - slack - noise) {
        System.arraycopy(point, 0, u, 0, variables);
        return Math.min(cap, margin);
      }
    }
    return best;
  }
}
