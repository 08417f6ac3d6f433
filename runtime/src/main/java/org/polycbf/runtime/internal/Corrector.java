package org.polycbf.runtime.internal;

import java.util.Arrays;

/**
 * Finds the input nearest a wanted one that meets scaled rows {@code c + G u >= 0}, or that gives
 * up the least if none does. It knows nothing of where the rows come from, and takes no solver's
 * word: every answer is checked against the rows.
 */
public final class Corrector {
  /** The room that gives rows an interior, relative to their terms. */
  static final double ROOM = 1e-12;

  /** And the least room, as a share of the tolerance. */
  private static final double LEAST_ROOM = 1e-3;

  private static final double MORE_ROOM = 256;

  /** How far an input may move a row before rounding could use up what is forgiven. */
  private static final double TRUSTED = 1e4;

  /** A retreat by more than this share of the way changes the answer by more than rounding. */
  private static final double SLIGHT = 1e-9;

  private final int inputs;
  private final double tolerance;
  private final double[] low;
  private final double[] high;
  private final double[] reach;
  private final NearestSolver nearest;
  private final MarginSolver widest;
  private final Recovery recovery;
  private final double[] safest;

  /**
   * Makes a corrector for inputs with these limits, and these weights in the distance.
   *
   * @param tolerance how far below zero a row may be and still count as met
   */
  public Corrector(double[] low, double[] high, double[] weights, double tolerance) {
    inputs = low.length;
    this.tolerance = tolerance;
    this.low = low.clone();
    this.high = high.clone();
    reach = Arrays.stream(weights).map(weight -> 1 / Math.sqrt(weight)).toArray();
    nearest = new NearestSolver(reach);
    widest = new MarginSolver(inputs);
    recovery = new Recovery(widest, inputs);
    safest = new double[inputs];
  }

  /** Returns whether an input is within the limits and meets the rows. */
  public boolean accepts(double[] rows, int count, double[] u) {
    return accepts(rows, count, u, tolerance);
  }

  /** The same, but rows may be so far below zero. */
  boolean accepts(double[] rows, int count, double[] u, double forgiven) {
    for (int j = 0; j < inputs; j++) {
      if (!(u[j] >= low[j] && u[j] <= high[j])) {
        return false;
      }
    }
    return meets(rows, count, u, -forgiven);
  }

  /**
   * Writes the nearest input that meets the rows to u, finite and within the limits, if there is
   * one.
   *
   * @return zero if there is; else by how much the lowest row falls short at best, which is
   *     infinity if the rows cannot be evaluated
   */
  public double correct(double[] rows, int count, double[] wanted, double[] u) {
    if (nearest.solve(rows, count, low, high, wanted, 0, tolerance / 2, u)
        && accepts(rows, count, u)) {
      return 0;
    }
    double margin = findSafest(rows, count);
    if (!(margin >= -tolerance)) {
      return Double.isNaN(margin) ? Double.POSITIVE_INFINITY : -margin;
    }
    approach(rows, count, low, high, wanted, Math.min(margin, 0), u);
    retreat(rows, count, u);
    return 0;
  }

  /**
   * For rows that no input meets: writes to u the nearest input among those that {@link Recovery}
   * finds best. It overwrites the rows and their ranks.
   */
  void recover(double[] rows, int count, int[] ranks, double[] wanted, double[] u) {
    double size = 1;
    for (int r = 0; r < count; r++) {
      size = Math.max(size, -rows[r * (1 + inputs)]);
    }
    trust(rows, count, size);
    recovery.settle(rows, count, ranks, safest);
    // Settled rows have no margin to lend, so a retreat from mere rounding would go all the way.
    if (!approach(rows, count, recovery.low, recovery.high, wanted, 0, u)) {
      retreat(rows, count, u);
    }
  }

  /** Projects onto the rows at a floor about zero, which the safest input reaches. */
  private boolean approach(
      double[] rows,
      int count,
      double[] from,
      double[] to,
      double[] wanted,
      double floor,
      double[] u) {
    double room = LEAST_ROOM * tolerance;
    if (nearest.solve(rows, count, from, to, wanted, floor - room, room / 2, u)) {
      return true;
    }
    room *= MORE_ROOM;
    return nearest.solve(rows, count, from, to, wanted, floor - room, room / 2, u);
  }

  /** Returns whether a is nearer to the wanted input than b is. */
  boolean nearer(double[] a, double[] b, double[] wanted) {
    // The difference of squares, factored, keeps its sign when the wanted input is far away.
    double difference = 0;
    for (int j = 0; j < inputs; j++) {
      difference += (a[j] - b[j]) / reach[j] * (((a[j] + b[j]) / 2 - wanted[j]) / reach[j]);
    }
    return difference < 0;
  }

  /** Finds the input that meets the rows best, and returns its margin. */
  private double findSafest(double[] rows, int count) {
    // A positive cap leaves the safest input some margin to lend.
    double margin = widest.solve(rows, count, low, high, 1, safest);
    if (Double.isNaN(margin) || meets(rows, count, safest, Math.min(margin, 0) - tolerance / 2)) {
      return margin;
    }
    // That margin is made of rounding errors, so look only where they are small.
    trust(rows, count, 1);
    return widest.solve(rows, count, recovery.low, recovery.high, 1, safest);
  }

  /** Gives the recovery limits within which rounding is small beside rows of this size. */
  private void trust(double[] rows, int count, double size) {
    for (int j = 0; j < inputs; j++) {
      double far = TRUSTED * size / Rows.largest(rows, count, inputs, j);
      recovery.low[j] = Rows.clamp(-far, low[j], high[j]);
      recovery.high[j] = Rows.clamp(far, low[j], high[j]);
    }
  }

  /** Where rounding leaves u short, moves it toward the safest input until it is not. */
  private void retreat(double[] rows, int count, double[] u) {
    for (double share = 0x1p-52; !meets(rows, count, u, -tolerance); share *= 4) {
      if (share > SLIGHT && meetsButForRounding(rows, count, u)) {
        return;
      }
      if (share >= 1) {
        System.arraycopy(safest, 0, u, 0, inputs);
        return;
      }
      for (int j = 0; j < inputs; j++) {
        u[j] = Rows.clamp((1 - share) * u[j] + share * safest[j], low[j], high[j]);
      }
    }
  }

  /** Rows with no interior cannot be met to a tolerance that is finer than their rounding. */
  private boolean meetsButForRounding(double[] rows, int count, double[] u) {
    for (int at = 0; at < count * (1 + inputs); at += 1 + inputs) {
      double slack = tolerance + 2 * Rows.noise(rows, at, inputs, u);
      if (!(Rows.sureValue(rows, at, inputs, u) >= -Math.min(slack, FilterData.FORGIVEN))) {
        return false;
      }
    }
    return true;
  }

  private boolean meets(double[] rows, int count, double[] u, double floor) {
    for (int r = 0; r < count; r++) {
      if (!(Rows.sureValue(rows, r * (1 + inputs), inputs, u) >= floor)) {
        return false;
      }
    }
    return Rows.finite(u);
  }
}
