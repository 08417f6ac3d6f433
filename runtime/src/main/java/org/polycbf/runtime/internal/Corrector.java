package org.polycbf.runtime.internal;

import java.util.Arrays;

/**
 * Finds the input nearest a wanted one that meets scaled rows {@code c + G u >= 0}, relaxing them
 * all by the least common amount if none does. It knows nothing of where the rows come from, and
 * takes neither solver's word: every answer is checked against the rows.
 */
public final class Corrector {
  /** How far below zero a scaled row may be and still count as met. */
  static final double FORGIVEN = 1e-9;

  /** The room that gives the relaxed rows an interior, relative to their level. */
  private static final double ROOM = 1e-12;

  private static final double MORE_ROOM = 256;

  /** How far an input may move a row before rounding could use up what is forgiven. */
  private static final double TRUSTED = 1e4;

  private final int inputs;
  private final double[] low;
  private final double[] high;
  private final double[] reach;
  private final NearestSolver nearest;
  private final MarginSolver widest;
  private final double[] safest;
  private final double[] trustedLow;
  private final double[] trustedHigh;

  /** Makes a corrector for inputs with these limits, and these weights in the distance. */
  public Corrector(double[] low, double[] high, double[] weights) {
    inputs = low.length;
    this.low = low.clone();
    this.high = high.clone();
    trustedLow = new double[inputs];
    trustedHigh = new double[inputs];
    reach = Arrays.stream(weights).map(weight -> 1 / Math.sqrt(weight)).toArray();
    nearest = new NearestSolver(reach);
    widest = new MarginSolver(inputs);
    safest = new double[inputs];
  }

  /** Returns whether an input is within the limits and meets the rows. */
  public boolean accepts(double[] rows, int count, double[] u) {
    for (int j = 0; j < inputs; j++) {
      if (!(u[j] >= low[j] && u[j] <= high[j])) {
        return false;
      }
    }
    return meets(rows, count, u, -FORGIVEN);
  }

  /**
   * Writes the nearest input to u, finite and within the limits.
   *
   * @return the relaxation: zero if u meets the rows, and infinity if they cannot be evaluated
   */
  public double correct(double[] rows, int count, double[] wanted, double[] u) {
    if (nearest.solve(rows, count, low, high, wanted, 0, FORGIVEN / 2, u)
        && accepts(rows, count, u)) {
      return 0;
    }
    double margin = findSafest(rows, count);
    double floor = Math.min(margin, 0);
    boolean feasible = margin >= -FORGIVEN;
    double room = ROOM * (1 - floor);
    if (!nearest.solve(rows, count, low, high, wanted, floor - room, room / 2, u)) {
      room *= MORE_ROOM;
      nearest.solve(rows, count, low, high, wanted, floor - room, room / 2, u);
    }
    retreat(rows, count, feasible ? -FORGIVEN : floor - FORGIVEN - 2 * room, u);
    return feasible ? 0 : Double.isNaN(margin) ? Double.POSITIVE_INFINITY : -margin;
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
    if (Double.isNaN(margin) || meets(rows, count, safest, Math.min(margin, 0) - FORGIVEN / 2)) {
      return margin;
    }
    // That margin is made of rounding errors, so look only where they are small.
    for (int j = 0; j < inputs; j++) {
      double far = TRUSTED / Rows.largest(rows, count, inputs, j);
      trustedLow[j] = Rows.clamp(-far, low[j], high[j]);
      trustedHigh[j] = Rows.clamp(far, low[j], high[j]);
    }
    return widest.solve(rows, count, trustedLow, trustedHigh, 1, safest);
  }

  /**
   * Where rounding leaves u short of the floor, moves it toward the safest input until it is not.
   */
  private void retreat(double[] rows, int count, double floor, double[] u) {
    for (double share = 0x1p-52; !meets(rows, count, u, floor); share *= 4) {
      if (share >= 1) {
        System.arraycopy(safest, 0, u, 0, inputs);
        return;
      }
      for (int j = 0; j < inputs; j++) {
        u[j] = Rows.clamp((1 - share) * u[j] + share * safest[j], low[j], high[j]);
      }
    }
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
