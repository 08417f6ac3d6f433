package org.polycbf.internal.io;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Streams a table of numbers as spreadsheets and scripts save it: separated by commas, semicolons,
 * tabs or blanks, with either decimal mark, titles above it, empty rows, columns of text, and
 * comments that start with #, % or //.
 */
public final class Table {
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+]?[1-9][0-9]{0,2},[0-9]{3}");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(?:(?:grand )?totals?|sum|mean|average):?");

  private final Lines lines;
  private final TableTop top;
  private final Headings headings;
  private final List<String> header;
  private final Place place;
  private final char separator;
  private final List<String> first;
  private final RowCount count;
  private List<String> row;
  private @Nullable Numbering numbering;

  /** How many columns of text come before the numbers. */
  private int labels;

  private long rows;
  private boolean sawPoint;
  private boolean sawComma;
  private boolean commaIsDecimal;

  /**
   * Reads on to the first row.
   *
   * @param wanted the columns that a header may name
   * @param isHeader tells the names of those columns from any other title or comment
   */
  public Table(Lines lines, List<Column> wanted, Predicate<List<String>> isHeader) {
    this.lines = lines;
    top = new TableTop(lines, wanted, isHeader);
    headings = new Headings(top);
    count = new RowCount(top.count());
    TableLine named = top.header();
    TableLine start = top.firstRow();
    char found = start == null ? ',' : start.separator();
    if (named != null && start != null) {
      List<String> cells = split(start.text(), found);
      if (named.filled() > cells.size() || Words.filled(cells) > named.cells().size()) {
        if (isHeader.test(named.names())) {
          throw start.misfit(named, Words.filled(cells));
        }
        // With other names it may be only a remark, which must still fit the usual order.
        named = null;
      }
    }
    header = named == null ? List.of() : ColumnNames.resolve(named.names(), wanted);
    place = named == null ? lines.place() : named.place();
    // With no header, tabs may only line the columns up: in runs, or among blanks.
    separator = found == '\t' && named == null ? ' ' : found;
    first = start == null ? List.of() : split(start.text(), separator);
    row = first;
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

  /**
   * Returns the columns' names without their units, or none if no line passed for the header. One
   * that stands for a wanted column, as {@code pos_x_m} does for {@code x}, has that column's name.
   */
  public List<String> header() {
    return header;
  }

  public Headings headings() {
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
    int[] columns = names.stream().mapToInt(name -> find(header, name)).toArray();
    TableLine line = top.header();
    for (int k = 0; k < columns.length && line != null && line.isComment(); k++) {
      headings.checkAgrees(line, columns[k], names.get(k));
    }
    return columns;
  }

  /**
   * For a table with no header, returns the columns between any index or labels at the ends of its
   * rows. It takes none for a label if that would leave too few, and the rows must bear it out.
   *
   * @param usual the wanted columns in their usual order, which no line above them may contradict
   * @param least how many of them are needed
   */
  public int[] usualColumns(List<Column> usual, int least) {
    int from = 0;
    TableLine start = top.firstRow();
    int indices =
        Math.max(
            headings.indexColumns(first), start != null && start.startsWithRowNumber() ? 1 : 0);
    int to = Math.max(columns(), Math.min(indices + least, first.size()));
    while (to - from > least && TableLine.isWord(first.get(to - 1))) {
      to--;
    }
    while (to - from > least && TableLine.isWord(first.get(from))) {
      from++;
    }
    labels = from;
    from = Math.max(from, indices);
    boolean confirmed = headings.confirm(new UsualOrder(usual, least), from, to);
    numbering = confirmed || first.isEmpty() ? null : new Numbering(first, place, from, least);
    return IntStream.range(from, to).toArray();
  }

  /** Moves to the next row, and tells whether there is one. */
  public boolean next() {
    if (!(rows == 0 ? !first.isEmpty() : advance())) {
      checkWhole();
      return false;
    }
    if (top.isIndexed()
        && !row.get(0).equals(String.valueOf(Long.parseLong(first.get(0)) + rows))) {
      throw place().error("the header names one column too few, and the first is no index");
    }
    rows++;
    count.addRow();
    if (numbering != null) {
      numbering.add(row);
    }
    return true;
  }

  private boolean advance() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      boolean skipped = TableLine.isComment(line) || count.startsBlock(line, place());
      row = skipped ? List.of() : split(line, separator);
      if (Words.filled(row) > 0) {
        checkShape();
        return true;
      }
    }
    return false;
  }

  private void checkWhole() {
    count.check();
    if (numbering != null) {
      numbering.check();
    }
    if (sawComma && !commaIsDecimal) {
      throw place.error("the commas could mark decimals or thousands; write decimals with a point");
    }
  }

  /** Returns a cell of the row in the nearest double, or NaN if it is empty. */
  public double number(int column) {
    String cell = cell(column);
    return cell.isEmpty() ? Double.NaN : Words.number(cell, place());
  }

  /** Returns a cell of the row as it is written. */
  public String text(int column) {
    return column < row.size() ? row.get(column) : "";
  }

  /** Returns a cell of the row exactly. It must be a finite number. */
  public BigDecimal decimal(int column) {
    return Numerals.parse(cell(column), place());
  }

  private List<String> split(String line, char at) {
    if (line.indexOf('"') >= 0 && line.chars().filter(c -> c == '"').count() % 2 == 1) {
      throw place().error("a quote is not closed on this line");
    }
    return Words.of(line, at);
  }

  private void checkShape() {
    String name = row.get(0);
    if (!name.isEmpty() && Character.isLetter(name.charAt(0)) && TOTAL.matcher(name).matches()) {
      throw place().error(Place.quote(name) + " sums up other rows; delete this one");
    }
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
    String cell = text(column);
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
