package org.polycbf.internal.io;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Splits lines and reads numbers, quickly enough for millions of each. */
public final class Words {
  private static final Set<String> INFINITY = Set.of("inf", ".inf", "infinity", "1.#inf");
  private static final Set<String> NAN =
      Set.of("nan", ".nan", "na", "nan(ind)", "1.#qnan", "1.#ind");

  private Words() {}

  /** Splits at runs of blanks and tabs. */
  public static List<String> of(String line) {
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

  /** Returns the nearest double, which may be infinite or NaN as C, Python, R or YAML write it. */
  public static double number(String word, Place place) {
    double value = decimal(word);
    if (!Double.isNaN(value) || NAN.contains(unsigned(word))) {
      return value;
    }
    if (INFINITY.contains(unsigned(word))) {
      return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    throw place.error(Place.quote(word) + " is not a number");
  }

  public static long count(String word, Place place) {
    if (word.isEmpty() || word.length() > 18 || !word.chars().allMatch(c -> c >= '0' && c <= '9')) {
      throw place.error("expected a count, but found " + Place.quote(word));
    }
    return Long.parseLong(word);
  }

  /** Tells whether a cell is a number with either decimal mark. */
  static boolean isNumber(String cell) {
    return !Double.isNaN(decimal(cell.replace(',', '.')))
        || NAN.contains(unsigned(cell))
        || INFINITY.contains(unsigned(cell));
  }

  /** Returns how many cells there are up to the last that is not empty. */
  static int filled(List<String> cells) {
    int count = cells.size();
    while (count > 0 && cells.get(count - 1).isEmpty()) {
      count--;
    }
    return count;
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

  private static String unsigned(String word) {
    boolean signed = word.startsWith("-") || word.startsWith("+");
    return word.substring(signed ? 1 : 0).toLowerCase(Locale.ROOT);
  }
}
