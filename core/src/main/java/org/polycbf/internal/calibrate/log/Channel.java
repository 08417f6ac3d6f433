package org.polycbf.internal.calibrate.log;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.io.Numerals;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;

/**
 * Where a log has the time, a state or an input.
 *
 * @param chosen whether the user named the column
 * @param scaled whether the user gave the factor
 */
record Channel(String name, String column, boolean chosen, double factor, boolean scaled) {
  private static final int MOST_LISTED = 30;

  /** Returns the time's, and then one for each name. */
  static List<Channel> all(List<String> names, Map<String, String> columns) {
    List<String> wanted = Stream.concat(Stream.of("t"), names.stream()).toList();
    for (String name : columns.keySet()) {
      if (!wanted.contains(name)) {
        throw Place.of("--column").error(Spelling.unknown("state or input", name, wanted));
      }
    }
    return wanted.stream().map(name -> of(name, columns.get(name))).toList();
  }

  private static Channel of(String name, @Nullable String text) {
    if (text == null) {
      return new Channel(name, name, false, 1, false);
    }
    int star = text.lastIndexOf('*');
    if (star < 0) {
      return new Channel(name, text.strip(), true, 1, false);
    }
    BigDecimal factor = Numerals.parse(text.substring(star + 1).strip(), Place.of("--column"));
    if (factor.signum() == 0) {
      throw Place.of("--column").error("the factor of " + name + " must not be zero");
    }
    return new Channel(name, text.substring(0, star).strip(), true, factor.doubleValue(), true);
  }

  /** Returns the other names that logs have for it. */
  List<String> synonyms() {
    if (chosen) {
      return List.of();
    }
    return switch (name) {
      case "t" -> List.of("time", "timestamp", "stamp", "seconds");
      case "volts" -> List.of("voltage");
      default -> List.of();
    };
  }

  /** Says that a log has no such column or entry, and what it has. */
  String missing(String kind, Collection<String> found) {
    String listed =
        found.stream().limit(MOST_LISTED).map(Place::quote).collect(Collectors.joining(", "));
    String more =
        found.size() > MOST_LISTED ? " and " + (found.size() - MOST_LISTED) + " more" : "";
    return "there is no %s %s. It has %s%s. Name the right one with --column %s=NAME"
        .formatted(kind, Place.quote(column), found.isEmpty() ? "none" : listed, more, name);
  }
}
