package org.polycbf.internal.sensor.cloud;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.polycbf.internal.io.Place;

/** Splits lines and reads numbers, quickly enough for millions of each. */
final class Words {
  private static final Set<String> NOT_FINITE =
      Set.of("", "nan", "na", "nan(ind)", "inf", "infinity", "1.#qnan", "1.#ind", "1.#inf");

  private Words() {}

  /** Splits at runs of blanks and tabs. */
  static List<String> of(String line) {
    return of(line, ' ');
  }

  /** Splits at a separator outside quotes, and drops the quotes and the blanks round each word. */
  static List<String> of(String line, char separator) {
    List<String> words = new ArrayList<>();
    boolean quoted = false;
    for (int at = 0, from = 0; at <= line.length(); at++) {
      char next = at < line.length() ? line.charAt(at) : separator;
      quoted = at < line.length() && quoted != (next == '"');
      if (!quoted && (next == separator || (separator == ' ' && next == '\t'))) {
        if (at > from || separator != ' ') {
          words.add(line.substring(from, at).replace("\"", "").strip());
        }
        from = at + 1;
      }
    }
    return words;
  }

  /** Returns the nearest double, or NaN for an empty word and for the names of NaN and infinity. */
  static double number(String word, Input input) {
    double value = decimal(word);
    if (Double.isNaN(value) && !isNotFinite(word)) {
      throw input.error(Place.quote(word) + " is not a number");
    }
    return value;
  }

  static boolean isNumber(String word) {
    return !Double.isNaN(decimal(word)) || (!word.isEmpty() && isNotFinite(word));
  }

  static long count(String word, Place place) {
    if (word.isEmpty() || word.length() > 18 || !word.chars().allMatch(c -> c >= '0' && c <= '9')) {
      throw place.error("expected a count, but found " + Place.quote(word));
    }
    return Long.parseLong(word);
  }

  private static double decimal(String word) {
    char last = word.isEmpty() ? ' ' : word.charAt(word.length() - 1);
    // The parser would also take Java's own forms, such as 1f and 0x1p3.
    if ((last != '.' && (last < '0' || last > '9'))
        || word.indexOf('x') >= 0
        || word.indexOf('X') >= 0) {
      return Double.NaN;
    }
    try {
      return NumberInput.parseDouble(word, true);
    } catch (NumberFormatException notDecimal) {
      return Double.NaN;
    }
  }

  private static boolean isNotFinite(String word) {
    boolean signed = word.length() > 1 && (word.startsWith("-") || word.startsWith("+"));
    return NOT_FINITE.contains(word.substring(signed ? 1 : 0).toLowerCase(Locale.ROOT));
  }
}
