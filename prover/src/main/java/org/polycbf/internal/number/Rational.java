package org.polycbf.internal.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An exact fraction, in lowest terms with a positive denominator. */
public final class Rational implements Comparable<Rational> {
  public static final Rational ZERO = of(0);
  public static final Rational ONE = of(1);

  private final BigInteger numerator;
  private final BigInteger denominator;
  private @Nullable Interval enclosure;

  private Rational(BigInteger numerator, BigInteger denominator) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  public static Rational of(long value) {
    return new Rational(BigInteger.valueOf(value), BigInteger.ONE);
  }

  public static Rational of(BigInteger numerator, BigInteger denominator) {
    if (denominator.signum() == 0) {
      throw new ArithmeticException("division by zero");
    }
    BigInteger common = numerator.gcd(denominator);
    common = denominator.signum() < 0 ? common.negate() : common;
    return new Rational(numerator.divide(common), denominator.divide(common));
  }

  public static Rational of(BigDecimal value) {
    return value.scale() <= 0
        ? new Rational(value.toBigIntegerExact(), BigInteger.ONE)
        : of(value.unscaledValue(), BigInteger.TEN.pow(value.scale()));
  }

  /** Returns the exact binary value of a finite double: not the decimal that it prints as. */
  public static Rational of(double value) {
    if (!Double.isFinite(value)) {
      throw new ArithmeticException(value + " is not a fraction");
    }
    if (value == 0) {
      return ZERO;
    }
    int exponent = Math.getExponent(value) - 52;
    long mantissa = (long) Math.scalb(value, -exponent);
    int zeros = Long.numberOfTrailingZeros(mantissa);
    BigInteger odd = BigInteger.valueOf(mantissa >> zeros);
    exponent += zeros;
    return exponent >= 0
        ? new Rational(odd.shiftLeft(exponent), BigInteger.ONE)
        : new Rational(odd, BigInteger.ONE.shiftLeft(-exponent));
  }

  public BigInteger numerator() {
    return numerator;
  }

  public BigInteger denominator() {
    return denominator;
  }

  public int signum() {
    return numerator.signum();
  }

  public boolean isInteger() {
    return denominator.equals(BigInteger.ONE);
  }

  /** Returns the length of the longer of the numerator and the denominator, in bits. */
  public int bits() {
    return Math.max(numerator.bitLength(), denominator.bitLength());
  }

  public Rational negate() {
    return new Rational(numerator.negate(), denominator);
  }

  public Rational abs() {
    return signum() < 0 ? negate() : this;
  }

  public Rational plus(Rational other) {
    if (signum() == 0 || other.signum() == 0) {
      return signum() == 0 ? other : this;
    }
    return of(
        numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
        denominator.multiply(other.denominator));
  }

  public Rational minus(Rational other) {
    return plus(other.negate());
  }

  public Rational times(Rational other) {
    if (signum() == 0 || other.signum() == 0) {
      return ZERO;
    }
    return of(numerator.multiply(other.numerator), denominator.multiply(other.denominator));
  }

  public Rational over(Rational other) {
    return of(numerator.multiply(other.denominator), denominator.multiply(other.numerator));
  }

  /** Raises this to a power that is not negative. */
  public Rational power(int exponent) {
    return new Rational(numerator.pow(exponent), denominator.pow(exponent));
  }

  public Rational min(Rational other) {
    return compareTo(other) <= 0 ? this : other;
  }

  public Rational max(Rational other) {
    return compareTo(other) >= 0 ? this : other;
  }

  /** Returns the nearest double, bar double rounding among the subnormals. */
  public double doubleValue() {
    return nearest(numerator, denominator);
  }

  /** Returns {@link #doubleValue} of a fraction with a positive denominator, in any terms. */
  public static double nearest(BigInteger numerator, BigInteger denominator) {
    if (numerator.signum() == 0) {
      return 0;
    }
    // A quotient of 61 or 62 bits whose last bit records any remainder rounds as the fraction does.
    BigInteger size = numerator.abs();
    int shift = 61 - (size.bitLength() - denominator.bitLength());
    BigInteger[] parts =
        shift >= 0
            ? size.shiftLeft(shift).divideAndRemainder(denominator)
            : size.divideAndRemainder(denominator.shiftLeft(-shift));
    long quotient = parts[0].longValueExact() | parts[1].signum();
    return numerator.signum() * Math.scalb((double) quotient, -shift);
  }

  /** Returns the narrowest interval of doubles that holds this. */
  public Interval enclosure() {
    // Threads may race here: each computes the same immutable value.
    Interval known = enclosure;
    if (known == null) {
      known = narrowest();
      enclosure = known;
    }
    return known;
  }

  /** Returns the {@link #enclosure} of each. */
  public static Interval[] enclose(Rational[] values) {
    return Arrays.stream(values).map(Rational::enclosure).toArray(Interval[]::new);
  }

  private Interval narrowest() {
    double near = doubleValue();
    if (Double.isInfinite(near)) {
      return new Interval(Math.nextDown(near), Math.nextUp(near));
    }
    int side = compareTo(of(near));
    return new Interval(side < 0 ? Math.nextDown(near) : near, side > 0 ? Math.nextUp(near) : near);
  }

  @Override
  public int compareTo(Rational other) {
    return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rational that
        && numerator.equals(that.numerator)
        && denominator.equals(that.denominator);
  }

  @Override
  public int hashCode() {
    return 31 * numerator.hashCode() + denominator.hashCode();
  }

  @Override
  public String toString() {
    return isInteger() ? numerator.toString() : numerator + "/" + denominator;
  }
}
