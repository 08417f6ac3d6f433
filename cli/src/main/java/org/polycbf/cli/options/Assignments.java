package org.polycbf.cli.options;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Writes values such as {@code x=1} for a caption, where a long list would crowd the picture. */
public final class Assignments {
  /** Fewer equal values than this are listed by name. */
  private static final int MANY = 4;

  private Assignments() {}

  /**
   * Gives a value that many share only once, as in "z=1, and 0 for all other states".
   *
   * @param items one for each thing of the kind
   * @param kind such as "inputs" or "other states"
   */
  public static String text(List<String> items, String kind) {
    List<String> values = items.stream().map(Assignments::value).toList();
    String usual =
        values.stream()
            .max(Comparator.comparingInt(value -> Collections.frequency(values, value)))
            .orElse("");
    List<String> others = items.stream().filter(item -> !value(item).equals(usual)).toList();
    if (items.size() - others.size() < MANY) {
      return String.join(", ", items);
    }
    return others.isEmpty()
        ? usual + " for all " + kind
        : String.join(", ", others)
            + ", and "
            + usual
            + " for all other "
            + kind.replaceFirst("^other ", "");
  }

  private static String value(String item) {
    return item.substring(item.indexOf('=') + 1).strip();
  }
}
