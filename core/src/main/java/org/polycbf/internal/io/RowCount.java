package org.polycbf.internal.io;

import org.jspecify.annotations.Nullable;

/** Holds a table to the count on its first line, if it has one. More counted blocks may follow. */
final class RowCount {
  private @Nullable Place place;
  private long promised;
  private long rows;

  RowCount(@Nullable TableLine line) {
    if (line != null) {
      start(line.text(), line.place());
    }
  }

  /** Takes a line if it is the count of another block. */
  boolean startsBlock(String line, Place at) {
    if (place == null || !TableLine.isCount(line)) {
      return false;
    }
    check();
    start(line, at);
    return true;
  }

  void addRow() {
    rows++;
  }

  /** Refuses a block that has ended with more or fewer rows than its count. */
  void check() {
    if (place != null && rows != promised) {
      throw place.error("this count promises " + promised + " rows, but " + rows + " follow it");
    }
  }

  private void start(String line, Place at) {
    place = at;
    promised = Words.count(line.strip(), at);
    rows = 0;
  }
}
