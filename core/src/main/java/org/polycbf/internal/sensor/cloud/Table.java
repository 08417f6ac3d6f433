package org.polycbf.internal.sensor.cloud;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.polycbf.internal.io.NumberTable;
import org.polycbf.internal.io.Place;

/**
 * Streams rows that are separated by commas, semicolons, tabs or blanks, and are too many to hold
 * as text. Titles and a header may stand above them, and comments start with # or //.
 */
final class Table {
  private static final Pattern COMMENT_MARK = Pattern.compile("^\\s*+[#/%]++");

  private final Input input;
  private List<String> header = List.of();
  private Place headerPlace;
  private List<String> row = List.of();
  private char separator = ',';
  private int width;
  private boolean started;
  private boolean sawPoint;
  private boolean sawComma;
  private boolean commaIsDecimal;

  /**
   * Reads on to the first row that has a number.
   *
   * @param names tells a header from a title or a comment
   */
  Table(Input input, Predicate<List<String>> names) throws IOException {
    this.input = input;
    headerPlace = input.place();
    for (String line = input.line(); line != null; line = input.line()) {
      String bare = COMMENT_MARK.matcher(line).replaceFirst("");
      separator = separator(bare);
      List<String> cells = Words.of(bare, separator);
      if (!isComment(line) && hasNumber(line, cells)) {
        // With no header, tabs may only line the columns up: in runs, or among blanks.
        separator = separator == '\t' && !names.test(header) ? ' ' : separator;
        row = Words.of(line, separator);
        width = row.size();
        break;
      }
      List<String> titles = cells.stream().map(NumberTable::withoutUnit).toList();
      if (names.test(titles) || (!isComment(line) && !names.test(header))) {
        header = titles;
        headerPlace = input.place();
      }
    }
    if (!names.test(header) && filled(header) < Math.min(2, filled(row))) {
      header = List.of();
    }
    if (header.isEmpty()) {
      headerPlace = input.place();
    } else if (width > 0
        && names.test(header)
        && (filled(header) > width || filled(row) > header.size())) {
      throw input.error(
          "the header names " + filled(header) + " columns, but this row has " + filled(row));
    }
  }

  static boolean isComment(String line) {
    String start = line.stripLeading();
    return (start.startsWith("#") && !NumberTable.FAILED_CELL.matcher(start).lookingAt())
        || start.startsWith("//")
        || start.startsWith("%");
  }

  /** A row that starts with a digit is data too, so that a slip in it does not drop it. */
  private static boolean hasNumber(String line, List<String> cells) {
    return NumberTable.STARTS_AS_NUMBER.matcher(line).lookingAt()
        || NumberTable.FAILED_CELL.matcher(line).lookingAt()
        || cells.stream().anyMatch(cell -> Words.isNumber(cell.replace(',', '.')));
  }

  private static char separator(String line) {
    if (line.contains(";")) {
      return ';';
    }
    if (line.contains("\t") && !line.contains(",\t")) {
      return '\t';
    }
    return line.contains(",") ? ',' : ' ';
  }

  private static int filled(List<String> cells) {
    int count = cells.size();
    while (count > 0 && cells.get(count - 1).isEmpty()) {
      count--;
    }
    return count;
  }

  /** Returns the columns' names without their units, or none if there is no header. */
  List<String> header() {
    return header.subList(0, filled(header));
  }

  /** Returns the place of the header, or else of the first row. */
  Place headerPlace() {
    return headerPlace;
  }

  /** Returns how many columns the row fills, which before {@link #next} is the first. */
  int columns() {
    return filled(row);
  }

  /** Moves to the next row, and tells whether there is one. */
  boolean next() throws IOException {
    if (!started) {
      started = true;
      return width > 0;
    }
    for (String line = input.line(); line != null; line = input.line()) {
      row = isComment(line) ? List.of() : Words.of(line, separator);
      if (filled(row) > 0) {
        if (row.size() != width) {
          throw input.error(
              "expected " + width + " values, as in the first row, but found " + row.size());
        }
        return true;
      }
    }
    if (sawComma && !commaIsDecimal) {
      throw headerPlace.error(
          "the commas could mark decimals or thousands; write decimals with a point");
    }
    return false;
  }

  /** Returns a cell of the row, with a point as its decimal mark. */
  String cell(int column) {
    String cell = row.get(column);
    sawPoint |= cell.indexOf('.') >= 0;
    if (cell.indexOf(',') >= 0) {
      sawComma = true;
      commaIsDecimal = commaIsDecimal || !NumberTable.MAYBE_THOUSANDS.matcher(cell).matches();
    }
    if (sawPoint && sawComma) {
      throw input.error(
          "the numbers have both commas and points; use one decimal mark, and none for thousands");
    }
    return cell.replace(',', '.');
  }
}
