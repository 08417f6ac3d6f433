package org.polycbf.internal.sensor.cloud;

import java.util.List;
import java.util.regex.Pattern;
import org.polycbf.internal.io.Column;
import org.polycbf.internal.io.Headings;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Table;
import org.polycbf.internal.io.Words;

/** Reads a cloud from a table with a row for each point, as CSV, XYZ and PTS files are. */
final class CloudTable {
  private static final List<Column> COORDINATES =
      List.of(
          coordinate("x", "east easting lon longitude"),
          coordinate("y", "north northing lat latitude"),
          coordinate("z", "up down height elevation alt altitude depth"));

  private static final Pattern ANGLE = Pattern.compile("(?i)^(?:angle|azimuth|bearing|theta|phi)");
  private static final Pattern RANGE = Pattern.compile("(?i)^(?:range|dist|rho|r(?!\\p{L}))");

  private CloudTable() {}

  private static Column coordinate(String name, String hints) {
    return new Column(
        name,
        name::equalsIgnoreCase,
        List.of("p" + name, "t" + name, "pos" + name, name + "pos", name + "coord"),
        Words.of(hints));
  }

  static void read(Lines lines, Points points) {
    Table table = new Table(lines, COORDINATES, names -> Table.hasAll(names, List.of("x", "y")));
    if (table.columns() == 0) {
      return;
    }
    int[] columns = columns(table, points);
    int needed = points.needed().size();
    for (int i = 0; i < needed; i++) {
      table.headings().findUnit(columns[i], points::noteUnit);
    }
    double[] point = new double[3];
    while (table.next()) {
      for (int i = 0; i < needed; i++) {
        point[i] = table.number(columns[i]);
      }
      points.add(point);
    }
  }

  /** Returns the columns of x, y and perhaps z. Names that are not those are refused. */
  private static int[] columns(Table table, Points points) {
    List<String> needed = points.needed();
    if (!table.header().isEmpty()) {
      points.checkNames(table.header(), table.headerPlace());
      return table.columns(needed);
    }
    for (Headings.Line heading : table.headings().lines()) {
      points.checkNames(heading.names(), heading.place());
    }
    int[] columns = table.usualColumns(COORDINATES, needed.size());
    points.checkNames(needed.subList(0, Math.min(needed.size(), columns.length)), table.place());
    if (names(table, columns, ANGLE) && names(table, columns, RANGE)) {
      throw table
          .place()
          .error("the header names an angle and a range; use scan: in place of points:");
    }
    return columns;
  }

  private static boolean names(Table table, int[] columns, Pattern name) {
    return table
        .headings()
        .find(columns[0], name)
        .or(() -> table.headings().find(columns[1], name))
        .isPresent();
  }
}
