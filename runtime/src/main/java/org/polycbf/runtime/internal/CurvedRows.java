package org.polycbf.runtime.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A curved piece: the states of a polytope, its hull, at which no curved row is negative. Its
 * condition is the guards of those rows. The hull only says which states are inside.
 */
final class CurvedRows implements PieceCondition {
  /**
   * The share of the tolerance that a correction may use. With a margin of zero no input wins back
   * what a correction gives away, so that must be no more than rounding.
   */
  static final double FINE = 1e-3;

  private final int piece;
  private final CurvedTerms formulas;
  private final PieceRows hull;
  private final Coordinates coordinates;
  private final double[] scales;
  private final double[] low;
  private final double[] high;
  private final double tolerance;
  private final int stride;

  /** Per guard: its curved row, and the inputs that it names. */
  private final int[] owners;

  private final int[][] inputs;

  /** Per curved row: its height, and how wrong that may be. */
  private final double[] heights;

  private final double[] guardTerms;
  private final int[] written;
  private final int[] rowRanks;

  /** The most that a guard came to in size, up to one. */
  private double fastest;

  /** The most that a guard asked only because a row was forgiven. */
  private double owed;

  CurvedRows(int piece, FilterData.Piece data, double[] halfWidth, CurvedTerms formulas) {
    this.piece = piece;
    this.formulas = formulas;
    FilterData.Curved curved = data.curved().orElseThrow();
    low = curved.low().clone();
    high = curved.high().clone();
    hull = new PieceRows(data, halfWidth, low, high);
    coordinates = new Coordinates(data.angles(), halfWidth.length);
    scales = curved.scales().clone();
    tolerance = data.tolerance();
    stride = 1 + low.length;
    owners = curved.guards().stream().mapToInt(FilterData.Guard::row).toArray();
    inputs = curved.guards().stream().map(guard -> guard.inputs().clone()).toArray(int[][]::new);
    heights = new double[2 * scales.length];
    guardTerms = new double[curved.termCount()];
    written = new int[owners.length];
    rowRanks = new int[scales.length];
  }

  @Override
  public int mostRows(int corners) {
    return owners.length;
  }

  @Override
  public boolean isNear(double[] state) {
    return hull.isNear(state);
  }

  @Override
  public double depth(double[] state) {
    return Math.min(hull.depth(state), locate(state, 0));
  }

  @Override
  public boolean mayHold(double[] state) {
    return hull.mayHold(state) && locate(state, 1) >= -FilterData.FORGIVEN;
  }

  @Override
  public boolean surelyHolds(double[] state) {
    return hull.surelyHolds(state) && locate(state, -1) >= -FilterData.FORGIVEN;
  }

  /** Returns the distance from the hull, and what the worst curved row adds to the hull's worst. */
  @Override
  public double distance(double[] state) {
    double beyond = Math.min(hull.outerDepth(state), 0) - locate(state, 1);
    return hull.distance(state) + (beyond > 0 ? beyond : 0);
  }

  /** Finds the heights. Returns the least scaled one, with so many times its doubt added. */
  private double locate(double[] state, int doubts) {
    formulas.heights(piece, coordinates.of(state), heights);
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < scales.length; r++) {
      double height = doubts == 0 ? heights[2 * r] : heights[2 * r] + doubts * heights[2 * r + 1];
      if (!Double.isFinite(height)) {
        return Double.NEGATIVE_INFINITY;
      }
      least = height * scales[r] < least ? height * scales[r] : least;
    }
    return least;
  }

  @Override
  public int writeCondition(
      double[] state,
      double[] terms,
      int corners,
      int spreads,
      DoubleUnaryOperator alpha,
      double[] rows) {
    owed = 0;
    for (int r = 0; r < scales.length; r++) {
      double height = heights[2 * r] + heights[2 * r + 1];
      if (!Double.isFinite(height)) {
        return -1;
      }
      if (height < 0 && isMet(r)) {
        owed = Math.max(owed, scales[r] * alpha.applyAsDouble(-height));
      }
    }
    formulas.guards(piece, coordinates.of(state), guardTerms);
    fastest = 0;
    int count = 0;
    for (int k = 0, from = 0; k < owners.length; from += 1 + inputs[k++].length) {
      if (canBind(k, from)) {
        if (!writeGuard(k, from, rows, count * stride)) {
          return -1;
        }
        written[count++] = owners[k];
      }
    }
    return count;
  }

  /** Tells whether some input breaks a guard, or it is undefined. */
  private boolean canBind(int guard, int from) {
    int[] named = inputs[guard];
    double least = guardTerms[from];
    double most = least;
    for (int k = 0; k < named.length; k++) {
      double slope = guardTerms[from + 1 + k];
      if (slope != 0) {
        // This is faster than a branch on the slope's sign.
        least += Math.min(slope * low[named[k]], slope * high[named[k]]);
        most += Math.max(slope * low[named[k]], slope * high[named[k]]);
      }
    }
    double size = Math.max(most, -least) * scales[owners[guard]];
    if (fastest < 1 && size > fastest) {
      fastest = Math.min(size, 1);
    }
    return !(least > 0);
  }

  /** Returns whether the guard is finite. */
  private boolean writeGuard(int guard, int from, double[] rows, int at) {
    double scale = scales[owners[guard]];
    Arrays.fill(rows, at, at + stride, 0);
    rows[at] = Math.min(guardTerms[from] * scale, PieceRows.HUGE);
    boolean finite = Double.isFinite(rows[at]);
    for (int k = 0; k < inputs[guard].length; k++) {
      double slope = guardTerms[from + 1 + k] * scale;
      rows[at + 1 + inputs[guard][k]] = slope;
      finite &= Double.isFinite(slope);
    }
    return finite;
  }

  private boolean isMet(int row) {
    return (heights[2 * row] + heights[2 * row + 1]) * scales[row] >= -FilterData.FORGIVEN;
  }

  @Override
  public void rank(double[] rows, int count, int corners, int[] ranks) {
    for (int r = 0; r < scales.length; r++) {
      rowRanks[r] = isMet(r) ? Recovery.KEEPABLE : Recovery.BROKEN;
    }
    for (int k = 0; k < count; k++) {
      if (!isRounding(-Rows.highest(rows, k * stride, low, high))) {
        rowRanks[written[k]] = Math.max(rowRanks[written[k]], Recovery.SLIPPING);
      }
    }
    for (int k = 0; k < count; k++) {
      ranks[k] = rowRanks[written[k]];
    }
  }

  @Override
  public double tolerance() {
    return tolerance;
  }

  /** With a margin of zero, no input can make up for a height that rounding took below zero. */
  @Override
  public boolean isRounding(double shortfall) {
    return shortfall <= Math.max(tolerance, FilterData.FORGIVEN * fastest) + 2 * owed;
  }

  @Override
  public double limitScale() {
    return Math.max(Math.max(fastest, tolerance / FilterData.FORGIVEN), PieceRows.FAINT);
  }
}
