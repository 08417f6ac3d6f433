package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.io.Column;
import org.polycbf.internal.io.ColumnNames;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Table;
import org.polycbf.internal.model.Barrier;

/** Reads a barrier from a table with a row {@code a1,...,an,b} for each facet. */
final class BarrierTable {
  private final List<String> states;
  private final int n;

  private BarrierTable(List<String> states) {
    this.states = states;
    n = states.size();
  }

  static Barrier read(Lines lines, List<String> states) {
    BarrierTable reader = new BarrierTable(states);
    Table table = new Table(lines, reader.wanted(), names -> reader.namesOfA(names).isPresent());
    if (table.columns() == 0) {
      throw Place.of(lines.place().source())
          .error(
              "there are no rows of numbers; expected CSV rows a1,...,an,b or JSON with A and b");
    }
    int[] columns =
        table.header().isEmpty() ? reader.usualColumns(table) : reader.namedColumns(table);
    List<List<BigDecimal>> rows = new ArrayList<>();
    while (table.next()) {
      rows.add(IntStream.of(columns).mapToObj(table::decimal).toList());
      BarrierReader.checkFacets(rows.size(), table.place());
    }
    return new Barrier(rows);
  }

  private List<String> numbered() {
    return IntStream.rangeClosed(1, n).mapToObj(i -> "a" + i).toList();
  }

  private List<Column> wanted() {
    return Stream.concat(withB(states).stream(), numbered().stream())
        .distinct()
        .map(Column::of)
        .toList();
  }

  /** Returns what a header calls the columns of A, if it has them all and leaves no doubt of b. */
  private Optional<List<String>> namesOfA(List<String> header) {
    // A comment such as "A x + b >= 0" has the names too.
    boolean formula = header.contains("+") || header.contains(">=");
    return Stream.of(states, numbered())
        .filter(a -> !formula && Table.hasAll(header, header.size() == n + 1 ? a : withB(a)))
        .findFirst();
  }

  private static List<String> withB(List<String> names) {
    return Stream.concat(names.stream(), Stream.of("b")).toList();
  }

  private int[] namedColumns(Table table) {
    List<String> names = namesOfA(table.header()).orElseThrow();
    if (table.header().size() > n + 1) {
      return table.columns(withB(names));
    }
    int[] a = table.columns(names);
    int leftOver = n * (n + 1) / 2 - IntStream.of(a).sum();
    String name = table.header().get(leftOver);
    if (leftOver == 0 && (name.isEmpty() || ColumnNames.isBookkeeping(name))) {
      throw table
          .headerPlace()
          .error("the first column is an index or the like, and none is named b");
    }
    return IntStream.concat(IntStream.of(a), IntStream.of(leftOver)).toArray();
  }

  private int[] usualColumns(Table table) {
    int[] columns = table.usualColumns(withB(states).stream().map(Column::of).toList(), n + 1);
    if (columns.length != n + 1) {
      throw table
          .place()
          .error(
              "expected %s numbers, one for each state and then b, but found %s%s"
                  .formatted(
                      n + 1,
                      columns.length,
                      columns.length > n + 1
                          ? "; with decimal commas, separate them by semicolons"
                          : ""));
    }
    return columns;
  }
}
