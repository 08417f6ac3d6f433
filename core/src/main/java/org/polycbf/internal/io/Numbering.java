package org.polycbf.internal.io;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Watches the rows of a table for numbers that a tool added and did not mark: a first row that
 * numbers the columns, or a first column that numbers the rows. Either could also be data, so such
 * a table is refused. What gives them away is that they are whole where the data has decimals.
 */
final class Numbering {
  /** So many rows that count up by one are taken for an index even among whole numbers. */
  private static final int LONG_COUNT = 20;

  private final List<String> first;
  private final Place place;
  private final int from;
  private final int needed;
  private final boolean headerAboveIndex;
  private boolean mayBeHeader;
  private boolean rises = true;
  private boolean counts = true;
  private boolean restVaries;
  private boolean restHasWhole;
  private boolean restHasDecimals;
  private long rows;
  private long start;
  private long last = -1;
  private double step;

  /**
   * @param from the column that is taken for the first of the data
   * @param needed how many columns are taken
   */
  Numbering(List<String> first, Place place, int from, int needed) {
    this.first = first;
    this.place = place;
    this.from = from;
    this.needed = needed;
    int columns = Words.filled(first);
    mayBeHeader =
        columns >= 2 && IntStream.range(0, columns).allMatch(k -> first.get(k).equals("" + k));
    headerAboveIndex =
        columns >= 3
            && first.get(0).isEmpty()
            && IntStream.range(1, columns)
                .allMatch(k -> first.get(k).matches(k - 1 + "(?:[.,]0*)?"));
    rises = columns - from > needed;
  }

  static boolean isWhole(String cell) {
    int digits = cell.length() - (cell.startsWith("-") ? 1 : 0);
    return digits > 0
        && cell.length() <= 18
        && cell.chars().skip(cell.length() - digits).allMatch(c -> c >= '0' && c <= '9');
  }

  /** Takes each row, the first included. */
  void add(List<String> row) {
    rows++;
    if (mayBeHeader && rows > 1) {
      mayBeHeader = !isWhole(row.get(0)) && !isWhole(row.get(1)) && !goesOnFromZero(row.get(0));
    }
    if (rises && !row.get(from).isEmpty()) {
      addIndex(row);
    }
  }

  /** Angles of 0, 0.1 and 0.2 show that the 0 is one of them. */
  private boolean goesOnFromZero(String cell) {
    if (rows > 3 || !Words.isNumber(cell)) {
      return false;
    }
    double value = Words.number(cell.replace(',', '.'), place);
    step = rows == 2 ? value : step;
    return rows == 3 && step != Math.rint(step) && Math.abs(value / step - 2) < 0.01;
  }

  private void addIndex(List<String> row) {
    long index = isWhole(row.get(from)) ? Long.parseLong(row.get(from)) : -1;
    rises = index > last;
    start = last < 0 ? index : start;
    counts &= last < 0 ? index <= 1 : index == last + 1;
    last = index;
    for (int k = from + 1; k <= from + needed; k++) {
      restVaries |= !row.get(k).equals(first.get(k));
      restHasWhole |= isWhole(row.get(k)) && !first.get(from).isEmpty();
      restHasDecimals |= !isWhole(row.get(k));
    }
  }

  /** Refuses the table, once all its rows are in, if it may be numbered. */
  void check() {
    if ((mayBeHeader && rows > 2) || (headerAboveIndex && from == 0)) {
      throw place.error(
          "this could be a row, or a header that numbers the columns as pandas does; name the"
              + " columns in its place, or above it if it is a row");
    }
    boolean index = counts ? restHasDecimals || rows >= LONG_COUNT : !restHasWhole;
    if (rises && index && restVaries && rows >= (counts && start == 0 ? 2 : 3)) {
      throw place.error(
          "the first column counts up, so it could be an index or a time; add a header that names"
              + " the columns");
    }
  }
}
