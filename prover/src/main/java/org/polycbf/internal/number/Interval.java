package org.polycbf.internal.number;

/**
 * A closed range of real numbers. Each operation returns a range that holds every true result.
 *
 * <p>Where a result may not exist, both ends are NaN, and stay so through all later operations.
 * Compare ends through {@link Surely}, or ask {@link #isFinite} first.
 */
public record Interval(double low, double high) {
  public static final Interval ZERO = of(0);
  public static final Interval ONE = of(1);
  public static final Interval UNDEFINED = of(Double.NaN);

  /** Below this, the rounding error of a product may itself underflow. */
  private static final double TINY = 1e-280;

  public Interval {
    if (!Surely.atMost(low, high)) {
      low = Double.NaN;
      high = Double.NaN;
    }
  }

  public static Interval of(double value) {
    return new Interval(value, value);
  }

  public boolean isDefined() {
    return !Double.isNaN(low);
  }

  public boolean isFinite() {
    return Double.isFinite(low) && Double.isFinite(high);
  }

  public boolean isZero() {
    return isDefined() && low == 0 && high == 0;
  }

  /** Returns about the middle. It is rounded, but lies in a finite interval. */
  public double middle() {
    return Math.max(low, Math.min(high, low / 2 + high / 2));
  }

  /** Returns about the width. It is rounded to nearest, so it only guides a search. */
  public double width() {
    return high - low;
  }

  /** Returns the largest absolute value. */
  public double magnitude() {
    return Math.max(Math.abs(low), Math.abs(high));
  }

  public Interval hull(Interval other) {
    return new Interval(Math.min(low, other.low), Math.max(high, other.high));
  }

  /** Returns the common part, which is undefined if there is none. */
  public Interval intersect(Interval other) {
    return new Interval(Math.max(low, other.low), Math.min(high, other.high));
  }

  public Interval negate() {
    return new Interval(-high, -low);
  }

  public Interval plus(Interval other) {
    return new Interval(sumDown(low, other.low), -sumDown(-high, -other.high));
  }

  public Interval minus(Interval other) {
    return plus(other.negate());
  }

  public Interval times(double factor) {
    return factor >= 0
        ? new Interval(productDown(low, factor), -productDown(-high, factor))
        : new Interval(productDown(high, factor), -productDown(-low, factor));
  }

  public Interval times(Interval other) {
    return other.low == other.high ? times(other.low) : times(other.low).hull(times(other.high));
  }

  public Interval over(Interval other) {
    if (!Surely.less(0, other.low) && !Surely.less(other.high, 0)) {
      return UNDEFINED;
    }
    return quotient(low, other.low)
        .hull(quotient(low, other.high))
        .hull(quotient(high, other.low))
        .hull(quotient(high, other.high));
  }

  /** Raises this to a power that is not negative. */
  public Interval power(int exponent) {
    Interval base = exponent % 2 == 0 ? abs() : this;
    return isDefined()
        ? new Interval(power(base.low, exponent).low, power(base.high, exponent).high)
        : UNDEFINED;
  }

  private static Interval power(double base, int exponent) {
    Interval result = ONE;
    for (int k = 0; k < exponent; k++) {
      result = result.times(base);
    }
    return result;
  }

  public Interval abs() {
    return new Interval(Math.max(0, Math.max(low, -high)), magnitude());
  }

  public Interval min(Interval other) {
    return new Interval(Math.min(low, other.low), Math.min(high, other.high));
  }

  public Interval max(Interval other) {
    return new Interval(Math.max(low, other.low), Math.max(high, other.high));
  }

  public Interval sqrt() {
    if (!Surely.atMost(0, low)) {
      return UNDEFINED;
    }
    double from = Math.sqrt(low);
    double to = Math.sqrt(high);
    return new Interval(
        power(from, 2).high <= low ? from : Math.nextDown(from),
        power(to, 2).low >= high ? to : Math.nextUp(to));
  }

  /** Rounds down, by the sum's exact error (Knuth's two-sum). An exact sum stays exact. */
  private static double sumDown(double a, double b) {
    double sum = a + b;
    double part = sum - a;
    double error = (a - (sum - part)) + (b - part);
    return Double.isFinite(error) && error >= 0 ? sum : Math.nextDown(sum);
  }

  private static double productDown(double a, double b) {
    double product = a * b;
    if (a == 0 || b == 0) {
      // An infinite end stands for large finite numbers, so zero times it is zero.
      return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : 0;
    }
    if (Math.abs(product) < TINY) {
      return (a > 0) == (b > 0) ? Math.max(0, Math.nextDown(product)) : Math.nextDown(product);
    }
    return Surely.atMost(0, Math.fma(a, b, -product)) ? product : Math.nextDown(product);
  }

  private static Interval quotient(double a, double b) {
    double near = a / b;
    boolean exact =
        a == 0 || (Math.abs(a) > TINY && Surely.atMost(Math.abs(Math.fma(near, b, -a)), 0));
    return exact ? of(near) : new Interval(Math.nextDown(near), Math.nextUp(near));
  }
}
