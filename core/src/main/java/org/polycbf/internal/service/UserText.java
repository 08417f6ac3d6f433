package org.polycbf.internal.service;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.result.ResultFile;

/** Reads a user's values and words the complaints about them, as the readers of files do. */
public final class UserText {
  private UserText() {}

  /** Returns the number that the text is, if a problem file would take it for one. */
  public static Optional<BigDecimal> number(String text) {
    return Numerals.tryParse(text);
  }

  /** Returns a value that must be a finite number above zero. An error calls it {@code name}. */
  public static double positive(String name, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(name + " must be above zero, not " + Decimals.text(value));
    }
    return value;
  }

  /** Quotes text for a message: short, on one line, and with no terminal codes. */
  public static String quote(String text) {
    return Place.quote(text);
  }

  /** Returns a message that the word is not a known one of its kind, with the nearest that is. */
  public static String unknown(String kind, String word, Collection<String> known) {
    return Spelling.unknown(kind, word, known);
  }

  /** Returns a status as files and summaries spell it. */
  public static String word(Verdict status) {
    return ResultFile.word(status);
  }

  /** Tells whether a service failed because a set has too many vertices, as its message says. */
  public static boolean isTooLarge(Throwable failure) {
    return failure instanceof TooLargeException;
  }
}
