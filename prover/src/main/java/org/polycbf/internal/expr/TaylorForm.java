package org.polycbf.internal.expr;

import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * An enclosure of a function to second order: at each point t of its domain, the value lies both in
 * {@code p(t) + rest} and in {@code range}. The quadratic p has no constant, and its coefficients
 * are exact; all rounding goes to the rest. No coordinate of t is above one in size. See {@link
 * TaylorExpander}.
 */
public final class TaylorForm {
  /** With more variables, a sum of coefficients could be rounded by more than {@link #SUMMING}. */
  public static final int MOST_VARIABLES = 64;

  /** Twice what four roundings can do to a coefficient, as a share of the sizes of its terms. */
  private static final double ROUNDING = 1e-15;

  private static final double SUMMING = 1 + 1e-12;

  /** More than all that can underflow in one operation, and the root of that. */
  private static final double TINY = 1e-290;

  private static final double ROOT_OF_TINY = 1e-145;

  private static final double[] NONE = {};

  /** Whether the domain lies in the unit ball, and not only in the cube. */
  private final boolean round;

  /** Either array may end early, where the rest of it is zero. */
  private final double[] slopes;

  /** The coefficient of {@code t_i t_k}, for k up to i, is at {@code i (i + 1) / 2 + k}. */
  private final double[] bends;

  private final Interval rest;
  private final Interval range;

  /** At least the sum of the coefficients' sizes. */
  private final double size;

  /** The ranges of the two parts of p. */
  private final Interval linear;

  private final Interval curved;

  private TaylorForm(
      boolean round, double[] slopes, double[] bends, Interval rest, Interval known) {
    this.round = round;
    this.slopes = slopes;
    this.bends = bends;
    this.rest = rest;
    double sum = 0;
    double squares = 0;
    for (double slope : slopes) {
      sum += Math.abs(slope);
      squares += slope * slope;
    }
    double below = 0;
    double above = 0;
    double norm = 0;
    for (int i = 0, at = 0; at < bends.length; i++) {
      for (int k = 0; k <= i; k++, at++) {
        below += k < i ? Math.abs(bends[at]) : Math.max(0, -bends[at]);
        above += k < i ? Math.abs(bends[at]) : Math.max(0, bends[at]);
        norm += bends[at] * bends[at] * (k < i ? 0.5 : 1);
      }
    }
    size = SUMMING * (sum + below + above);
    linear = either(reach(sum, squares));
    curved = new Interval(-reach(below, norm), reach(above, norm));
    range = known.intersect(linear.plus(curved).plus(rest));
  }

  /** On the ball, the root of the sum of a vector's or a matrix's squares is a bound too. */
  private double reach(double sum, double squares) {
    return SUMMING * (round ? Math.min(sum, Math.sqrt(squares) + ROOT_OF_TINY) : sum);
  }

  private static Interval either(double size) {
    return new Interval(-size, size);
  }

  /** Encloses a function of which only the range is known. */
  public static TaylorForm constant(Interval range) {
    return new TaylorForm(false, NONE, NONE, range, range);
  }

  /**
   * Returns {@code middle + half t} for one coordinate t.
   *
   * @param round whether the domain lies in the unit ball
   */
  public static TaylorForm variable(int axis, double middle, double half, boolean round) {
    double[] slopes = new double[axis + 1];
    slopes[axis] = half;
    return new TaylorForm(
        round, slopes, NONE, Interval.of(middle), Interval.of(middle).plus(either(Math.abs(half))));
  }

  /** Encloses {@code weight * this + otherWeight * other}. */
  public TaylorForm blend(double weight, TaylorForm other, double otherWeight) {
    return new TaylorForm(
        round || other.round,
        sum(weight, slopes, otherWeight, other.slopes, 0),
        sum(weight, bends, otherWeight, other.bends, 0),
        rest.times(weight)
            .plus(other.rest.times(otherWeight))
            .plus(rounding(Math.abs(weight) * size + Math.abs(otherWeight) * other.size)),
        range.times(weight).plus(other.range.times(otherWeight)));
  }

  /**
   * Encloses the product. Each factor is {@code middle + linear + curved + error}, and the terms
   * above second order go to the rest.
   */
  public TaylorForm times(TaylorForm other) {
    double middle = rest.middle();
    double otherMiddle = other.rest.middle();
    int count =
        slopes.length == 0 || other.slopes.length == 0
            ? 0
            : Math.max(slopes.length, other.slopes.length);
    double[] products = sum(otherMiddle, bends, middle, other.bends, place(count, 0));
    for (int i = 0; i < slopes.length; i++) {
      for (int k = 0; k < other.slopes.length; k++) {
        products[place(Math.max(i, k), Math.min(i, k))] += slopes[i] * other.slopes[k];
      }
    }
    Interval otherPart = other.linear.plus(other.curved);
    Interval higher =
        linear
            .times(other.curved)
            .plus(curved.times(otherPart))
            .plus(rest.minus(Interval.of(middle)).times(otherPart))
            .plus(other.rest.minus(Interval.of(otherMiddle)).times(linear.plus(curved)));
    return new TaylorForm(
        round || other.round,
        sum(otherMiddle, slopes, middle, other.slopes, 0),
        products,
        rest.times(other.rest)
            .plus(higher)
            .plus(rounding(Math.abs(otherMiddle) * size + (Math.abs(middle) + size) * other.size)),
        range.times(other.range));
  }

  public TaylorForm plus(Interval shift) {
    return new TaylorForm(round, slopes, bends, rest.plus(shift), range.plus(shift));
  }

  /** Adds the knowledge that the function also lies in this range. */
  TaylorForm within(Interval known) {
    return new TaylorForm(round, slopes, bends, rest, range.intersect(known));
  }

  private static Interval rounding(double size) {
    return either(ROUNDING * size + TINY);
  }

  private static double[] sum(
      double weight, double[] a, double otherWeight, double[] b, int least) {
    double[] sum = new double[Math.max(least, Math.max(a.length, b.length))];
    for (int k = 0; k < a.length; k++) {
      sum[k] = weight * a[k];
    }
    Vectors.add(sum, otherWeight, b);
    return sum;
  }

  private static int place(int i, int k) {
    return i * (i + 1) / 2 + k;
  }

  /** Tells whether this shows the function to be defined and bounded. */
  public boolean isFinite() {
    return rest.isFinite() && range.isFinite() && Double.isFinite(size);
  }

  public Interval range() {
    return range;
  }

  public Interval rest() {
    return rest;
  }

  public double slope(int i) {
    return i < slopes.length ? slopes[i] : 0;
  }

  /** Returns the coefficient of {@code t_i t_k}. */
  public double bend(int i, int k) {
    int at = place(Math.max(i, k), Math.min(i, k));
    return at < bends.length ? bends[at] : 0;
  }
}
