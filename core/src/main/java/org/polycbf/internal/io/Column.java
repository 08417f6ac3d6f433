package org.polycbf.internal.io;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A column that a reader looks for in a {@link Table}.
 *
 * @param isNamed tells the names that stand for it whatever the other columns are called
 * @param synonyms stand for it if no column has such a name
 * @param hints only bear out its usual place, as {@code east} does for {@code x}
 * @param lastResorts stand for it if no synonym does
 */
public record Column(
    String name,
    Predicate<String> isNamed,
    List<String> synonyms,
    List<String> hints,
    List<String> lastResorts) {

  public Column(String name, Predicate<String> isNamed, List<String> synonyms, List<String> hints) {
    this(name, isNamed, synonyms, hints, List.of());
  }

  public static Column of(String name) {
    return new Column(name, name::equalsIgnoreCase, List.of(), List.of());
  }

  Column atLastResort() {
    return new Column(name, isNamed, lastResorts, hints);
  }

  /** Tells whether a header's name is this column's, but for a prefix or a unit. */
  boolean isMeantBy(String other) {
    return isNamed.test(other)
        || Stream.concat(Stream.of(name), synonyms.stream())
            .anyMatch(own -> ColumnNames.means(other, own));
  }

  /** Tells whether a header's name has a word for this column, as {@code robot_x} has for x. */
  boolean isMentionedBy(String other) {
    return isNamed.test(other)
        || Stream.of(List.of(name), synonyms, hints)
            .flatMap(List::stream)
            .anyMatch(own -> ColumnNames.mentions(other, own));
  }
}
