package org.polycbf.runtime.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * One piece {@code h = A x + b >= 0}: how deep a state lies in it, and its condition {@code W F +
 * pull >= 0} there. For a step condition the pull is affine in the state. Otherwise W is A, and the
 * pull is {@code alpha(h)}. Each spread s of the disturbances takes {@code |W s|} off the pull.
 */
final class PieceRows implements PieceCondition {
  static final double HUGE = 1e200;

  /** Widens a bound by far more than its rounding error. */
  private static final double SPARE = 1 + 1e-9;

  /** Keeps the joint limits from vanishing where nothing moves and nothing is forgiven. */
  static final double FAINT = 1e-100;

  private final int states;
  private final Coordinates coordinates;
  private final Columns facets;
  private final double[][] normals;
  private final double[] halfWidth;
  private final double[] offsets;

  /** Per facet, how much the state's error can change its height. */
  private final double[] errors;

  /** The offsets of the states that count as inside: those that are within their error of it. */
  private final double[] outerOffsets;

  private final double[] from;
  private final double[] to;

  /** What brings each facet to unit length in the state box scaled to [-1, 1]. */
  private final double[] scales;

  private final boolean stepped;
  private final Columns weights;
  private final Columns weightSizes;
  private final Columns slopes;
  private final double[] constants;
  private final double[] conditionScales;
  private final double[] low;
  private final double[] high;
  private final double[] largestInputs;
  private final double tolerance;

  private final double[] heights;
  private final double[] pulls;
  private final double[] speeds;
  private final double[] sums;
  private final int[] near;
  private final int[] facetRanks;
  private final double[] gaps;

  /** Takes the input limits that hold in this piece. */
  PieceRows(FilterData.Piece piece, double[] halfWidth, double[] low, double[] high) {
    states = halfWidth.length;
    coordinates = new Coordinates(piece.angles(), states);
    facets = new Columns(piece.a(), states);
    normals = Arrays.stream(piece.a()).map(double[]::clone).toArray(double[][]::new);
    this.halfWidth = halfWidth.clone();
    this.low = low.clone();
    this.high = high.clone();
    tolerance = piece.tolerance();
    offsets = piece.b().clone();
    errors = new double[offsets.length];
    facets.sizes().addProduct(piece.error(), 0, 1, errors);
    outerOffsets = new double[offsets.length];
    Arrays.setAll(outerOffsets, r -> offsets[r] + errors[r]);
    from = piece.from().clone();
    to = piece.to().clone();
    scales = new double[offsets.length];
    for (int r = 0; r < scales.length; r++) {
      double length = 0;
      for (int i = 0; i < states; i++) {
        length = Math.hypot(length, piece.a()[r][i] * halfWidth[i]);
      }
      scales[r] = length > 0 ? 1 / length : 1;
    }
    stepped = piece.step().isPresent();
    weights = piece.step().map(step -> new Columns(step.weights(), states)).orElse(facets);
    weightSizes = weights.sizes();
    largestInputs = new double[low.length];
    Arrays.setAll(largestInputs, j -> Math.max(-low[j], high[j]));
    slopes = piece.step().map(step -> new Columns(step.slopes(), states)).orElse(facets);
    constants = piece.step().map(step -> step.constants().clone()).orElse(offsets);
    conditionScales = stepped ? Arrays.stream(constants).map(any -> 1).toArray() : scales;
    heights = new double[offsets.length];
    pulls = new double[constants.length];
    speeds = new double[states];
    sums = new double[constants.length];
    near = new int[constants.length];
    facetRanks = new int[offsets.length];
    gaps = new double[states];
  }

  @Override
  public int mostRows(int corners) {
    return corners * pulls.length;
  }

  @Override
  public double tolerance() {
    return tolerance;
  }

  @Override
  public boolean isNear(double[] state) {
    double[] x = coordinates.of(state);
    for (int i = 0; i < from.length; i++) {
      if (x[i] < from[i] || x[i] > to[i]) {
        return false;
      }
    }
    return true;
  }

  @Override
  public double depth(double[] state) {
    return locate(state, offsets);
  }

  @Override
  public boolean mayHold(double[] state) {
    return isNear(state) && outerDepth(state) >= -FilterData.FORGIVEN;
  }

  /** Returns the depth among the states that count as inside. */
  double outerDepth(double[] state) {
    return locate(state, outerOffsets);
  }

  @Override
  public boolean surelyHolds(double[] state) {
    locate(state, offsets);
    for (int r = 0; r < heights.length; r++) {
      if (!((heights[r] - errors[r]) * scales[r] >= -FilterData.FORGIVEN)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns how far outside a finite state is: per axis, the most that one facet asks it to move,
   * added up. So a state that is far out on one axis is still nearest the piece that it fits on the
   * others.
   */
  @Override
  public double distance(double[] state) {
    locate(state, outerOffsets);
    Arrays.fill(gaps, 0);
    for (int r = 0; r < heights.length; r++) {
      for (int i = 0; i < states && heights[r] < 0; i++) {
        double share = Math.abs(normals[r][i]) * halfWidth[i] * scales[r];
        double gap = -heights[r] * scales[r] * share;
        gaps[i] = gap > gaps[i] ? gap : gaps[i];
      }
    }
    double sum = 0;
    for (double gap : gaps) {
      sum += gap;
    }
    return sum;
  }

  /** Returns the least scaled row, and keeps h for {@link #writeCondition}. */
  private double locate(double[] state, double[] base) {
    System.arraycopy(base, 0, heights, 0, heights.length);
    facets.addProduct(coordinates.of(state), 0, 1, heights);
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < heights.length; r++) {
      double depth = heights[r] * scales[r];
      if (!(depth >= least)) {
        // Only a state so far out that the sum overflows gives NaN.
        least = Double.isNaN(depth) ? Double.NEGATIVE_INFINITY : depth;
      }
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
    findPulls(state, alpha);
    findSpeeds(terms, corners, spreads);
    int count = findNear();
    subtractSpreads(terms, spreads, count);
    int stride = 1 + largestInputs.length;
    for (int corner = 0; corner < corners && count > 0; corner++) {
      for (int j = 0; j < stride; j++) {
        if (j == 0) {
          System.arraycopy(pulls, 0, sums, 0, sums.length);
        } else {
          Arrays.fill(sums, 0);
        }
        weights.addProduct(terms, corner * states * stride + j, stride, sums);
        for (int k = 0; k < count; k++) {
          double entry = sums[near[k]] * conditionScales[near[k]];
          if (!Double.isFinite(entry)) {
            return -1;
          }
          rows[(k * corners + corner) * stride + j] = entry;
        }
      }
    }
    return corners * count;
  }

  @Override
  public void rank(double[] rows, int count, int corners, int[] ranks) {
    for (int r = 0; r < heights.length; r++) {
      boolean met = heights[r] * scales[r] >= -FilterData.FORGIVEN;
      facetRanks[r] = met ? Recovery.KEEPABLE : Recovery.BROKEN;
    }
    for (int k = 0; k < count; k++) {
      int facet = near[k / corners] % heights.length;
      if (Rows.highest(rows, k * (1 + low.length), low, high) < -tolerance) {
        facetRanks[facet] = Math.max(facetRanks[facet], Recovery.SLIPPING);
      }
    }
    for (int k = 0; k < count; k++) {
      ranks[k] = facetRanks[near[k / corners] % heights.length];
    }
  }

  @Override
  public boolean isRounding(double shortfall) {
    return shortfall <= FilterData.FORGIVEN * fastest();
  }

  @Override
  public double limitScale() {
    return Math.max(Math.max(fastest(), tolerance / FilterData.FORGIVEN), FAINT);
  }

  /** Returns the greatest speed in half-widths a second, up to one. */
  private double fastest() {
    double fastest = 0;
    for (int i = 0; i < states; i++) {
      double speed = speeds[i] / halfWidth[i];
      fastest = Math.max(fastest, speed < 1 ? speed : 1);
    }
    return fastest;
  }

  /** Lists the rows whose pull some input and disturbance might overcome, and counts them. */
  private int findNear() {
    Arrays.fill(sums, 0);
    weightSizes.addProduct(speeds, 0, 1, sums);
    int count = 0;
    for (int r = 0; r < pulls.length; r++) {
      near[count] = r;
      // An infinite limit or an undefined model keeps every row.
      count += pulls[r] > sums[r] ? 0 : 1;
    }
    return count;
  }

  /** Takes off the pull of each row that is near what the spreads can cost it. */
  private void subtractSpreads(double[] terms, int spreads, int count) {
    for (int at = terms.length - spreads * states; at < terms.length && count > 0; at += states) {
      Arrays.fill(sums, 0, count, 0);
      weights.addProduct(terms, at, near, count, sums);
      for (int k = 0; k < count; k++) {
        pulls[near[k]] -= Math.abs(sums[k]);
      }
    }
  }

  /** Bounds the size of each state's rate, over all the inputs and disturbances. */
  private void findSpeeds(double[] terms, int corners, int spreads) {
    Arrays.fill(speeds, 0);
    int at = 0;
    for (int corner = 0; corner < corners; corner++) {
      for (int i = 0; i < states; i++) {
        double speed = Math.abs(terms[at++]);
        for (double input : largestInputs) {
          speed += Math.abs(terms[at++]) * input;
        }
        speeds[i] = Math.max(speeds[i], SPARE * speed);
      }
    }
    for (at = terms.length - spreads * states; at < terms.length; at += states) {
      for (int i = 0; i < states; i++) {
        speeds[i] += SPARE * Math.abs(terms[at + i]);
      }
    }
  }

  private void findPulls(double[] state, DoubleUnaryOperator alpha) {
    if (stepped) {
      System.arraycopy(constants, 0, pulls, 0, pulls.length);
      slopes.addProduct(coordinates.of(state), 0, 1, pulls);
      return;
    }
    for (int r = 0; r < pulls.length; r++) {
      // A steep alpha may overflow deep inside the set, where the row is simply met.
      double pull = alpha.applyAsDouble(heights[r]);
      pulls[r] = pull > HUGE ? HUGE : pull;
    }
  }
}
