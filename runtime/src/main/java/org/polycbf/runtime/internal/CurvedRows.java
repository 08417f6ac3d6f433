package org.polycbf.runtime.internal;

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

  /** Per guard: its curved row, where its quantities begin, and their weights. */
  private final int[] owners;

  private final int[] firsts;
  private final double[][] weights;

  /** Per curved row: its height, and how wrong that may be. */
  private final double[] heights;

  private final double[] quantities;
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
    firsts = curved.guards().stream().mapToInt(guard -> guard.first() * stride).toArray();
    weights = curved.guards().stream().map(g -> g.weights().clone()).toArray(double[][]::new);
    heights = new double[2 * scales.length];
    quantities = new double[curved.quantities() * stride];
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
    formulas.guards(piece, coordinates.of(state), quantities);
    fastest = 0;
    int count = 0;
    for (int k = 0; k < owners.length; k++) {
      int at = count * stride;
      if (!writeGuard(k, rows, at)) {
        return -1;
      }
      double lowest = Rows.lowest(rows, at, low, high);
      if (fastest < 1) {
        fastest =
            Math.min(1, Math.max(fastest, Math.max(-lowest, Rows.highest(rows, at, low, high))));
      }
      written[count] = owners[k];
      count += lowest > 0 ? 0 : 1;
    }
    return count;
  }

  /** Returns whether the guard is defined. */
  private boolean writeGuard(int guard, double[] rows, int at) {
    double[] weight = weights[guard];
    double scale = scales[owners[guard]];
    for (int j = 0; j < stride; j++) {
      double sum = 0;
      for (int q = 0; q < weight.length; q++) {
        sum += weight[q] * quantities[firsts[guard] + q * stride + j];
      }
      sum *= scale;
      // A steep alpha may overflow deep inside the set, where the row is simply met.
      rows[at + j] = j == 0 && sum > PieceRows.HUGE ? PieceRows.HUGE : sum;
      if (!Double.isFinite(rows[at + j])) {
        return false;
      }
    }
    return true;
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
