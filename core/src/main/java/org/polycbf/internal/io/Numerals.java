package org.polycbf.internal.io;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import org.polycbf.internal.number.Decimals;

/** Reads decimal numbers exactly, within limits that keep exact arithmetic on them quick. */
public final class Numerals {
  /** A number with no sign. */
  public static final Pattern UNSIGNED =
      Pattern.compile("(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][-+]?[0-9]++)?");

  static final int MAX_LENGTH = 2000;
  private static final int MAX_EXPONENT = 400;
  private static final Pattern SIGNED = Pattern.compile("[-+]?" + UNSIGNED.pattern());

  private static final Pattern DASH = Pattern.compile("[\u2010-\u2013\uFE63\uFF0D]");

  private Numerals() {}

  /** Makes minus signs of the dashes that typesetters put for them. Not for names of files. */
  public static String plainSigns(String text) {
    return DASH.matcher(text).replaceAll("-");
  }

  /** Returns the number that the text is, with no trailing zeros, if it is one within limits. */
  public static Optional<BigDecimal> tryParse(String text) {
    if (text.length() > MAX_LENGTH || !SIGNED.matcher(text).matches()) {
      return Optional.empty();
    }
    try {
      BigDecimal value = new BigDecimal(text);
      long exponent = (long) value.precision() - value.scale() - 1;
      // Rounding to a double is slow, and only a huge number can overflow.
      return Math.abs(exponent) <= MAX_EXPONENT
              && (exponent < 308 || Double.isFinite(value.doubleValue()))
          ? Optional.of(value.stripTrailingZeros())
          : Optional.empty();
    } catch (NumberFormatException exponentOverflow) {
      return Optional.empty();
    }
  }

  /** Returns the number that the text is, or fails with the cause. */
  public static BigDecimal parse(String text, Place place) {
    return tryParse(text)
        .orElseThrow(
            () ->
                place.error(
                    Place.quote(text)
                        + (SIGNED.matcher(text).matches()
                            ? " is too large, too small or too long for a number"
                            : " is not a number")));
  }

  /** Tells whether a tool that reads the decimal as a double will write the same number back. */
  public static boolean survivesDoubles(BigDecimal value) {
    double near = value.doubleValue();
    return Double.isFinite(near) && Decimals.of(near).compareTo(value) == 0;
  }
}
