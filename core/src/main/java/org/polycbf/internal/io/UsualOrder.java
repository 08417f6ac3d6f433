package org.polycbf.internal.io;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds a header that does not name every wanted column against their usual order. Names that are
 * only unknown may stand for them, if no other column could.
 *
 * @param usual the wanted columns in their usual order
 * @param needed how many of those the reader takes
 */
record UsualOrder(List<Column> usual, int needed) {
  /**
   * Tells names of these columns from a title.
   *
   * @param mayBeProse whether only blanks part them, as they do the words of any title
   */
  boolean isAbout(List<String> names, boolean mayBeProse) {
    return names.size() >= needed
        ? !mayBeProse || names.stream().anyMatch(this::isKnown)
        : names.size() == needed - 1
            && usual.stream().anyMatch(column -> names.stream().anyMatch(column::isMeantBy));
  }

  /** Refuses names, the first of which is above the first usual column, that say otherwise. */
  void check(List<String> names, Place place) {
    for (int k = 0; k < Math.min(needed, names.size()); k++) {
      if (!fits(names, k)) {
        throw place.error(
            "the header has %s where %s usually is, so it must name every column: %s"
                .formatted(
                    Place.quote(names.get(k)),
                    usual.get(k).name(),
                    String.join(", ", usual.stream().limit(needed).map(Column::name).toList())));
      }
    }
  }

  /** Tells whether the first name bears out that its column is the first usual one. */
  boolean confirmsFirst(List<String> names) {
    return !names.isEmpty() && usual.get(0).isMentionedBy(names.get(0));
  }

  private boolean fits(List<String> names, int k) {
    Column column = usual.get(k);
    String name = names.get(k);
    if (column.isMeantBy(name)) {
      return true;
    }
    if (IntStream.range(0, names.size())
        .anyMatch(other -> other != k && column.isMentionedBy(names.get(other)))) {
      return false;
    }
    return column.isMentionedBy(name)
        || ColumnNames.isLengthOrAngle(name)
        || (!isKnown(name) && names.stream().skip(needed).allMatch(this::isKnown));
  }

  private boolean isKnown(String name) {
    return ColumnNames.isBookkeeping(name) || usual.stream().anyMatch(c -> c.isMentionedBy(name));
  }
}
