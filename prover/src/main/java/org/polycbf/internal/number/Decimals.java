package org.polycbf.internal.number;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Doubles as decimals, the same on every JDK and in every locale. */
public final class Decimals {
  private Decimals() {}

  /** Returns a short decimal that reads back as the same finite double. */
  public static BigDecimal of(double value) {
    for (int digits = 15; ; digits++) {
      BigDecimal rounded = round(value, digits);
      if (rounded.doubleValue() == value) {
        return rounded;
      }
    }
  }

  /** Rounds a finite double to so many significant digits. */
  public static BigDecimal round(double value, int digits) {
    return new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
  }

  /** Rounds a double one way to at most 15 digits, which {@link #text(double)} then writes. */
  public static double round(double value, int digits, RoundingMode way) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(digits, way)).doubleValue()
        : value;
  }

  /** Writes a decimal exactly, with an exponent only if it is very large or small. */
  public static String text(BigDecimal value) {
    int exponent = value.precision() - value.scale() - 1;
    return exponent >= -6 && exponent < 9
        ? value.toPlainString()
        : value.toString().replace("E+", "e").replace('E', 'e');
  }

  /** Writes a double without loss. */
  public static String text(double value) {
    return Double.isFinite(value) ? text(of(value)) : special(value);
  }

  /** Writes a double for people to read, to so many significant digits. */
  public static String text(double value, int digits) {
    return Double.isFinite(value) ? text(round(value, digits)) : special(value);
  }

  /** Writes a fraction for people to read, also one that is beyond the doubles. */
  public static String text(Rational value, int digits) {
    return text(
        new BigDecimal(value.numerator())
            .divide(new BigDecimal(value.denominator()), new MathContext(digits))
            .stripTrailingZeros());
  }

  private static String special(double value) {
    return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  }
}
