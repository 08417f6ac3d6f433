package org.polycbf.internal.io;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the lines above a table's rows say of its columns, besides which is which. */
public final class Headings {
  /** A line of words above the columns. The names are the cells without their units. */
  public record Line(List<String> names, Place place) {}

  private final List<TableLine> lines;
  private final List<TableLine> remarks;

  Headings(TableTop top) {
    lines = top.headings();
    remarks = top.remarks();
  }

  /** Returns the lines of names or units, but for comments and those that only number columns. */
  public List<Line> lines() {
    return lines.stream()
        .filter(line -> !line.isComment() && ColumnNames.firstNumbered(line.names()) < 0)
        .map(line -> new Line(line.names(), line.place()))
        .toList();
  }

  /** Returns where a column's name or unit has a match, if it has. */
  public Optional<Place> find(int column, Pattern words) {
    return lines.stream()
        .filter(line -> words.matcher(cell(line, column)).find())
        .map(TableLine::place)
        .findFirst();
  }

  /** Reports any unit of length beside a column's name, in a row of units, or else in a remark. */
  public void findUnit(int column, BiConsumer<LengthUnit, Place> report) {
    for (TableLine line : lines) {
      Optional<LengthUnit> unit = LengthUnit.inCell(cell(line, column));
      if (unit.isPresent()) {
        report.accept(unit.get(), line.place());
        return;
      }
    }
    for (TableLine line : remarks) {
      LengthUnit.inRemark(line.text()).ifPresent(unit -> report.accept(unit, line.place()));
    }
  }

  /** Refuses a comment's name for a column if a line of names below it has a time or the like. */
  void checkAgrees(TableLine comment, int column, String name) {
    for (TableLine line : lines) {
      if (!line.isComment()
          && line.place().line() > comment.place().line()
          && line.filled() == comment.filled()
          && ColumnNames.isBookkeeping(cell(line, column))) {
        throw line.place()
            .error(
                "this has %s where line %s has %s"
                    .formatted(Place.quote(cell(line, column)), comment.place().line(), name));
      }
    }
  }

  /** Returns how many columns at the start are marked as only numbering the rows. */
  int indexColumns(List<String> firstRow) {
    int most = 0;
    for (TableLine line : lines) {
      List<String> names = line.names();
      if (names.size() >= Words.filled(firstRow) && names.size() <= firstRow.size()) {
        long indices =
            IntStream.range(0, names.size())
                .takeWhile(
                    k -> ColumnNames.isIndex(names.get(k)) && Numbering.isWhole(firstRow.get(k)))
                .count();
        most = Math.max(most, Math.max((int) indices, ColumnNames.firstNumbered(names)));
      }
    }
    return most;
  }

  /**
   * Refuses a line that contradicts the usual order in a range of columns, and tells whether one
   * bears out that the data starts there.
   */
  boolean confirm(UsualOrder order, int from, int to) {
    for (TableLine line : remarks) {
      if (from == 0 && to > order.needed() && TableComments.shiftsColumns(line, order.usual())) {
        throw line.place()
            .error("this puts a time or an index first; add a header that names the columns");
      }
    }
    boolean confirmed = false;
    for (TableLine line : lines) {
      // A line that has no names above the labels starts at the numbers.
      int skipped = Math.max(0, from - Math.max(0, to - line.filled()));
      List<String> names = line.names().stream().skip(skipped).limit(to - from).toList();
      boolean numbered = ColumnNames.firstNumbered(line.names()) == from;
      if (!numbered && order.isAbout(names, line.separator() == ' ' && !line.isComment())) {
        order.check(names, line.place());
      }
      confirmed |= numbered || order.confirmsFirst(names);
    }
    return confirmed;
  }

  private static String cell(TableLine line, int column) {
    return column < line.filled() ? line.cells().get(column) : "";
  }
}
