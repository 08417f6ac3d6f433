package org.polycbf.internal.number;

import java.util.function.DoubleUnaryOperator;

/**
 * The elementary functions over intervals.
 *
 * <p>They rest on {@link StrictMath}, whose error is at most 1 ulp, 2 for atan2, or 2.5 for tanh.
 * Each result is widened by more than twice that, since an ulp halves across a power of two.
 */
public final class Elementary {
  public static final Interval PI = new Interval(Math.PI, Math.nextUp(Math.PI));

  private static final Interval UNIT = new Interval(-1, 1);
  private static final Interval NOT_NEGATIVE = new Interval(0, Double.POSITIVE_INFINITY);
  private static final int ULPS = 6;

  private Elementary() {}

  public static Interval exp(Interval x) {
    return ends(StrictMath::exp, x, 0).intersect(NOT_NEGATIVE);
  }

  public static Interval log(Interval x) {
    return Surely.less(0, x.low()) ? ends(StrictMath::log, x, 1) : Interval.UNDEFINED;
  }

  public static Interval atan(Interval x) {
    return ends(StrictMath::atan, x, 0);
  }

  public static Interval asin(Interval x) {
    return Surely.atMost(x.magnitude(), 1) ? ends(StrictMath::asin, x, 0) : Interval.UNDEFINED;
  }

  public static Interval acos(Interval x) {
    return Surely.atMost(x.magnitude(), 1) ? ends(StrictMath::acos, x, 1) : Interval.UNDEFINED;
  }

  /** On the negative x axis and at the origin it may be any angle. Elsewhere the corners decide. */
  public static Interval atan2(Interval y, Interval x) {
    if (!y.isDefined() || !x.isDefined()) {
      return Interval.UNDEFINED;
    }
    if (x.low() <= 0 && y.low() <= 0 && y.high() >= 0) {
      return PI.hull(PI.negate());
    }
    return ends(at -> StrictMath.atan2(at, x.low()), y, 0)
        .hull(ends(at -> StrictMath.atan2(at, x.high()), y, 0));
  }

  /** At zero it may be anything from -1 to 1. */
  public static Interval sign(Interval x) {
    return x.isDefined() ? new Interval(x.low() > 0 ? 1 : -1, x.high() < 0 ? -1 : 1) : x;
  }

  public static Interval tanh(Interval x) {
    return ends(StrictMath::tanh, x, 0).intersect(UNIT);
  }

  public static Interval tan(Interval x) {
    return mayHold(x, 0.5) || mayHold(x, 1.5) ? Interval.UNDEFINED : ends(StrictMath::tan, x, 0);
  }

  public static Interval sin(Interval x) {
    return wave(StrictMath::sin, x, 0.5);
  }

  public static Interval cos(Interval x) {
    return wave(StrictMath::cos, x, 0);
  }

  /** Returns a real power: of a positive base, or of zero if the exponent is positive. */
  public static Interval power(Interval base, Interval exponent) {
    if (base.isDefined() && base.low() == 0 && Surely.less(0, exponent.low())) {
      return base.high() == 0
          ? Interval.ZERO
          : Interval.ZERO.hull(power(Interval.of(base.high()), exponent));
    }
    return exp(exponent.times(log(base)));
  }

  private static Interval wave(DoubleUnaryOperator function, Interval x, double crest) {
    if (!x.isFinite()) {
      return x.isDefined() ? UNIT : Interval.UNDEFINED;
    }
    Interval ends = ends(function, x, 0).intersect(UNIT);
    return new Interval(
        mayHold(x, crest + 1) ? -1 : ends.low(), mayHold(x, crest) ? 1 : ends.high());
  }

  /** Tells whether x may hold {@code (phase + 2k) pi} for some integer k. */
  private static boolean mayHold(Interval x, double phase) {
    Interval turns = x.over(PI).minus(Interval.of(phase)).times(0.5);
    return !Surely.less(turns.high(), Math.ceil(turns.low()));
  }

  /** Encloses the values at both ends. {@code exactAt} is where the function makes no error. */
  private static Interval ends(DoubleUnaryOperator function, Interval x, double exactAt) {
    return at(function, x.low(), exactAt).hull(at(function, x.high(), exactAt));
  }

  private static Interval at(DoubleUnaryOperator function, double x, double exactAt) {
    double low = function.applyAsDouble(x);
    double high = low;
    for (int k = 0; k < ULPS && x != exactAt; k++) {
      low = Math.nextDown(low);
      high = Math.nextUp(high);
    }
    return new Interval(low, high);
  }
}
