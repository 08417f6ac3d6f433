package org.polycbf.internal.io;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Streams a table of numbers as spreadsheets and scripts save it: separated by commas, semicolons,
 * tabs or blanks, with either decimal mark, titles above it, empty rows, columns of text, and
 * comments that start with #, % or //.
 */
public final class Table {
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9][0-9]{0,2},[0-9]{3}");

  /**
   * A line of words above the columns.
   *
   * @param names the cells without their units
   */
  public record Heading(List<String> cells, List<String> names, Place place) {}

  private final Lines lines;
  private final List<Heading> headings;
  private final List<String> header;
  private final Place place;
  private final char separator;
  private final List<String> first;
  private List<String> row;

  /** How many columns of text come before the numbers. */
  private int labels;

  private boolean started;
  private boolean sawPoint;
  private boolean sawComma;
  private boolean commaIsDecimal;

  /**
   * Reads on to the first row.
   *
   * @param isHeader tells the names of the wanted columns from any other title or comment
   */
  public Table(Lines lines, Predicate<List<String>> isHeader) {
    this.lines = lines;
    TableTop top = new TableTop(lines, isHeader);
    TableLine named = top.header();
    TableLine start = top.firstRow();
    headings =
        top.headings().stream().map(h -> new Heading(h.cells(), h.names(), h.place())).toList();
    header = named == null ? List.of() : named.names();
    place = named == null ? lines.place() : named.place();
    char found = start == null ? ',' : start.separator();
    // With no header, tabs may only line the columns up: in runs, or among blanks.
    separator = found == '\t' && named == null ? ' ' : found;
    first = start == null ? List.of() : split(start.text());
    row = first;
    if (named != null
        && start != null
        && (header.size() > first.size() || columns() > named.cells().size())) {
      throw lines
          .place()
          .error(
              "the header on line %s names %s columns, but this row has %s"
                  .formatted(place.line(), header.size(), columns()));
    }
  }

  /** Returns where a name is, in its own letter case if it is there in that, or else -1. */
  public static int find(List<String> names, String name) {
    return names.contains(name)
        ? names.indexOf(name)
        : IntStream.range(0, names.size())
            .filter(k -> names.get(k).equalsIgnoreCase(name))
            .findFirst()
            .orElse(-1);
  }

  /** Tells whether each of the wanted names has a column of its own. */
  public static boolean hasAll(List<String> names, List<String> wanted) {
    return wanted.stream().map(name -> find(names, name)).filter(k -> k >= 0).distinct().count()
        == wanted.size();
  }

  /** Returns the columns' names without their units, or none if no line passed for the header. */
  public List<String> header() {
    return header;
  }

  /**
   * Returns the lines above the columns, in order: the header, units, or names that are unknown.
   */
  public List<Heading> headings() {
    return headings;
  }

  /** Returns the place of the header, or else of the first row. */
  public Place headerPlace() {
    return place;
  }

  /** Returns the place of the row. */
  public Place place() {
    return lines.place();
  }

  /** Returns how many columns the first row fills, or zero if there is none. */
  public int columns() {
    return Words.filled(first);
  }

  /** Returns the column of each name, which the header must have once. */
  public int[] columns(List<String> names) {
    for (String name : names) {
      Predicate<String> same = header.contains(name) ? name::equals : name::equalsIgnoreCase;
      if (header.stream().filter(same).count() != 1) {
        throw place.error("the header must name " + name + " once");
      }
    }
    return names.stream().mapToInt(name -> find(header, name)).toArray();
  }

  /**
   * For a table with no header, returns the columns between any labels at the ends of its rows. It
   * takes none for a label if that would leave too few, and the rows must bear it out.
   */
  public int[] columnsOfNumbers(int least) {
    int from = 0;
    int to = Math.max(columns(), Math.min(least, first.size()));
    while (to - from > least && TableLine.isWord(first.get(to - 1))) {
      to--;
    }
    while (to - from > least && TableLine.isWord(first.get(from))) {
      from++;
    }
    labels = from;
    return IntStream.range(from, to).toArray();
  }

  /** Moves to the next row, and tells whether there is one. */
  public boolean next() {
    if (!started) {
      started = true;
      return !first.isEmpty();
    }
    for (String line = lines.next(); line != null; line = lines.next()) {
      row = TableLine.isComment(line) ? List.of() : split(line);
      if (Words.filled(row) > 0) {
        checkShape();
        return true;
      }
    }
    if (sawComma && !commaIsDecimal) {
      throw place.error("the commas could mark decimals or thousands; write decimals with a point");
    }
    return false;
  }

  /** Returns a cell of the row in the nearest double, or NaN if it is empty. */
  public double number(int column) {
    String cell = cell(column);
    return cell.isEmpty() ? Double.NaN : Words.number(cell, place());
  }

  /** Returns a cell of the row exactly. It must be a finite number. */
  public BigDecimal decimal(int column) {
    return Numerals.parse(cell(column), place());
  }

  private List<String> split(String line) {
    if (line.indexOf('"') >= 0 && line.chars().filter(c -> c == '"').count() % 2 == 1) {
      throw place().error("a quote is not closed on this line");
    }
    return Words.of(line, separator);
  }

  private void checkShape() {
    if (row.size() != first.size()
        && (Words.filled(row) != columns() || row.size() < header.size())) {
      throw place()
          .error(
              "expected " + first.size() + " values, as in the first row, but found " + row.size());
    }
    for (int label = 0; label < labels; label++) {
      // A slip in the first row's first number would otherwise shift every column.
      if (Words.isNumber(row.get(label))) {
        throw place.error(Place.quote(first.get(label)) + " is not a number");
      }
    }
  }

  /** With both marks in one table, either could be a separator of thousands. */
  private String cell(int column) {
    String cell = column < row.size() ? row.get(column) : "";
    sawPoint |= cell.indexOf('.') >= 0;
    if (cell.indexOf(',') >= 0) {
      sawComma = true;
      commaIsDecimal = commaIsDecimal || !MAYBE_THOUSANDS.matcher(cell).matches();
    }
    if (sawPoint && sawComma) {
      throw place()
          .error(
              "the numbers have both commas and points; use one decimal mark, and none for thousands");
    }
    return cell.replace(',', '.');
  }
}
