package org.polycbf.runtime.internal;

/**
 * Finds the input that meets a set of rows best:
 *
 * <pre>  max t  such that  c_r + G_r u >= t for every row r,  low <= u <= high,  t <= cap</pre>
 *
 * <p>It projects a point of very large {@code t} onto these constraints, which solves the linear
 * program and picks its optimum of least norm (Mangasarian, 1984). Unlike a simplex method, that
 * needs no vertex, so degenerate rows and infinite limits are not special cases.
 *
 * <p>The margin it returns is measured at the input it returns, so the iteration limit can make it
 * too low but not too high. Not thread-safe; it never allocates.
 */
public final class MarginSolver {
  /** How high the projected point lies, in units of the problem's size. */
  private static final double HEIGHT = 1e13;

  /** How often it may be raised for an optimum that lies far out. */
  private static final int ATTEMPTS = 4;

  /** A multiplier below this share of the height may come from the pull toward the origin alone. */
  private static final double BINDING = 1e-9;

  private final int variables;
  private final ActiveSet active;

  /** The move of each variable, and last of t, that changes no row by more than one. */
  private final double[] reach;

  private final double[] origin;
  private final double[] point;
  private final double[] trial;
  private final double[] violated;
  private final int[] basisRows;
  private final double[] multipliers;

  /** So many rows, from the first, do not involve t: they must not be negative. */
  private int hard;

  private double height;
  private int basisSize;
  private int worstRow;
  private double best;
  private double bestNoise;

  /** Makes a solver for problems with this many variables, which may be zero. */
  public MarginSolver(int variables) {
    this.variables = variables;
    active = new ActiveSet(variables + 1);
    reach = new double[variables + 1];
    origin = new double[variables];
    point = new double[variables + 1];
    trial = new double[variables];
    violated = new double[variables + 2];
    basisRows = new int[variables + 1];
    multipliers = new double[variables + 1];
    reach[variables] = 1;
  }

  /**
   * Solves one problem. Of the optimal inputs it prefers one near zero, measuring each variable by
   * its largest coefficient.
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
    for (int j = 0; j < variables; j++) {
      u[j] = Rows.clamp(0, low[j], high[j]);
    }
    hard = 0;
    return improve(rows, count, low, high, cap, u);
  }

  /**
   * Raises the rows from index {@code first} on toward zero, while those before it stay at zero or
   * more. It starts from u, which must meet those and the limits, and otherwise does as {@link
   * #solve}.
   */
  double raise(double[] rows, int first, int count, double[] low, double[] high, double[] u) {
    hard = first;
    // Rows that overflow lead to no projection, and then nothing binds.
    active.clear(reach);
    return improve(rows, count, low, high, 0, u);
  }

  private double improve(
      double[] rows, int count, double[] low, double[] high, double cap, double[] u) {
    basisSize = 0;
    boolean readable = !Double.isNaN(cap);
    for (int j = 0; j < variables; j++) {
      origin[j] = u[j];
      readable &= low[j] <= high[j];
    }
    best = readable ? scan(rows, count, u) : Double.NaN;
    if (!(best < cap) || best == Double.NEGATIVE_INFINITY) {
      return Math.min(cap, best);
    }
    for (int j = 0; j < variables; j++) {
      double gain = low[j] < high[j] ? Rows.largest(rows, count, variables, j) : 0;
      reach[j] = gain < Double.MIN_NORMAL ? 0 : 1 / gain;
    }
    bestNoise = 0;
    int first = worstRow;
    double size = Math.abs(best) + Math.min(cap - best, 1);
    height = HEIGHT * size;
    for (int attempt = 0; true; attempt++) {
      project(rows, count, low, high, cap, first, best + height, u);
      // The pull toward the origin costs at most about distance^2 / height of margin.
      double needed = HEIGHT * squaredDistance() / size;
      if (best >= cap || attempt == ATTEMPTS - 1 || !(needed > 1e3 * height)) {
        break;
      }
      height = needed;
    }
    if (best < cap) {
      recordMultipliers();
    }
    return Math.min(cap, best);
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

  /** Returns how many constraints the last projection held with equality. */
  int activeSize() {
    return active.size();
  }

  /** Returns the k-th of those: a row's index, or {@code -1 - variable} for a limit. */
  int activeLabel(int k) {
    return active.label(k);
  }

  /** Tells whether the k-th of those, a row or a variable's limit, holds the margin down. */
  boolean binds(int k) {
    int variable = -1 - active.label(k);
    double force = active.multiplier(k) * (variable < 0 ? 1 : reach[variable]);
    return variable < variables && force > BINDING * height;
  }

  /** Projects the origin, raised to the top, and keeps in u the best input seen. */
  private void project(
      double[] rows,
      int count,
      double[] low,
      double[] high,
      double cap,
      int first,
      double top,
      double[] u) {
    System.arraycopy(origin, 0, point, 0, variables);
    point[variables] = top;
    active.clear(reach);
    // Aiming a hair above the cap lets the result reach it despite rounding.
    double ceiling = cap + 64 * Rows.ROUNDING * (Math.abs(cap) + Math.abs(best));
    boolean moved = top <= ceiling || active.addLimit(variables, ceiling, point);
    moved = moved && addRow(rows, first);
    for (int left = 50 + 40 * variables; moved && left > 0 && Rows.finite(point); left--) {
      int j = ActiveSet.farthestOut(point, low, high, reach, variables);
      if (j >= 0) {
        moved = active.addLimit(j, Rows.clamp(point[j], low[j], high[j]), point);
        continue;
      }
      int broken = clampAndCheck(rows, low, high);
      if (broken < 0 && measure(rows, count, cap, u)) {
        return;
      }
      moved = addRow(rows, broken < 0 ? worstRow : broken);
    }
    if (Rows.finite(point) && clampAndCheck(rows, low, high) < 0) {
      measure(rows, count, cap, u);
    }
  }

  /** Makes the point the trial input. Returns the hard row that it breaks most, or -1. */
  private int clampAndCheck(double[] rows, double[] low, double[] high) {
    for (int j = 0; j < variables; j++) {
      trial[j] = Rows.clamp(point[j], low[j], high[j]);
    }
    int worst = -1;
    double least = 0;
    for (int r = 0; r < hard; r++) {
      double value = Rows.value(rows, r * (1 + variables), variables, trial);
      if (value < least && -value > Rows.noise(rows, r * (1 + variables), variables, trial)) {
        least = value;
        worst = r;
      }
    }
    return worst;
  }

  private boolean addRow(double[] rows, int row) {
    System.arraycopy(rows, row * (1 + variables), violated, 0, 1 + variables);
    violated[variables + 1] = row < hard ? 0 : -1;
    return active.add(row, violated, point);
  }

  /** Keeps the trial input in u if it is the best so far, and returns whether it is final. */
  private boolean measure(double[] rows, int count, double cap, double[] u) {
    double margin = scan(rows, count, trial);
    double noise =
        Rows.noise(rows, worstRow * (1 + variables), variables, trial)
            + Rows.ROUNDING * Math.abs(point[variables]);
    boolean done = margin >= cap || margin >= point[variables] - noise;
    // The final point wins a tie, since an earlier one may lie needlessly far out. Hard rows can
    // leave so little room that the noise is large, so then it must do better.
    if (margin > best || (hard == 0 && done && margin >= best - bestNoise - noise)) {
      best = margin;
      bestNoise = noise;
      System.arraycopy(trial, 0, u, 0, variables);
    }
    return done || Double.isNaN(margin);
  }

  private double squaredDistance() {
    double sum = 0;
    for (int j = 0; j < variables; j++) {
      double distance = reach[j] > 0 ? (point[j] - origin[j]) / reach[j] : 0;
      sum += distance * distance;
    }
    return sum;
  }

  /** Returns the least row at u, but for the hard ones, and notes which it is. */
  private double scan(double[] rows, int count, double[] u) {
    double least = Double.POSITIVE_INFINITY;
    for (int r = hard; r < count; r++) {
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

  /** The projection's multipliers are the program's times the height, plus the slight pull. */
  private void recordMultipliers() {
    double total = 0;
    for (int k = 0; k < active.size(); k++) {
      total += active.label(k) >= hard ? active.multiplier(k) : 0;
    }
    for (int k = 0; k < active.size(); k++) {
      if (active.label(k) >= 0 && active.multiplier(k) > total / HEIGHT) {
        basisRows[basisSize] = active.label(k);
        multipliers[basisSize++] = active.multiplier(k) / total;
      }
    }
  }
}
