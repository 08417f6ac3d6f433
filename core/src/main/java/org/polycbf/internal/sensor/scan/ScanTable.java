package org.polycbf.internal.sensor.scan;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Table;

/** Reads one scan from a table with a row for each beam: its angle in radians, and its range. */
final class ScanTable {
  private static final int MOST_BEAMS = 200_000;

  /** A name may have a unit, as in range_m, but range_max is no reading. */
  private static final String SETTING = "(?!.*(?:max|min|inc|step|rate|res|err|std|var|sigma))";

  private static final Pattern ANGLE = Pattern.compile("(?i)(?:angle|theta|bearing)" + SETTING);
  private static final Pattern RANGE = Pattern.compile("(?i)(?:range|dist)" + SETTING);
  private static final Pattern DEGREES = Pattern.compile("(?i)deg|°(?![CF])");
  private static final String POINTS = "; if these are x and y, use points: in place of scan:";

  private ScanTable() {}

  static Scan parse(Lines lines) {
    Table table = new Table(lines, ScanTable::isHeader);
    int[] columns = columns(table);
    // The unit is beside the name, or in a row of its own.
    for (Table.Heading heading : table.headings()) {
      if (columns[0] < heading.cells().size()
          && DEGREES.matcher(heading.cells().get(columns[0])).find()) {
        throw heading.place().error("the angles must be in radians");
      }
    }
    DoubleStream.Builder angles = DoubleStream.builder();
    DoubleStream.Builder ranges = DoubleStream.builder();
    for (int beams = 1; table.next(); beams++) {
      if (beams > MOST_BEAMS) {
        throw table.place().error("a table is limited to " + MOST_BEAMS + " beams");
      }
      angles.add(table.decimal(columns[0]).doubleValue());
      double range = table.number(columns[1]);
      if (range < 0 && Double.isFinite(range)) {
        throw table.place().error("a range cannot be negative" + POINTS);
      }
      ranges.add(Double.isFinite(range) ? range : 0);
    }
    Place file = Place.of(lines.place().source());
    return new Scan(new double[3], angles.build().toArray(), ranges.build().toArray(), 0, file);
  }

  private static boolean isHeader(List<String> names) {
    return named(names, ANGLE).length > 0 && named(names, RANGE).length > 0;
  }

  /** Returns the column of the angle and that of the range. */
  private static int[] columns(Table table) {
    if (!table.header().isEmpty()) {
      int[] angle = named(table.header(), ANGLE);
      int[] range = named(table.header(), RANGE);
      if (angle.length + range.length > 2) {
        throw table.headerPlace().error("the header must name one angle and one range");
      }
      return new int[] {angle[0], range[0]};
    }
    int[] columns = table.columnsOfNumbers(2);
    if (columns.length < 2 || columns.length > 3) {
      throw table.place().error("expected an angle and a range, or a header that names them");
    }
    for (Table.Heading heading : table.headings()) {
      List<String> names = heading.names();
      if (Table.hasAll(names, List.of("x", "y"))) {
        throw heading.place().error("expected the columns angle and range" + POINTS);
      }
      if (names.size() >= table.columns()
          && (IntStream.of(named(names, ANGLE)).anyMatch(column -> column != columns[0])
              || IntStream.of(named(names, RANGE)).anyMatch(column -> column != columns[1]))) {
        throw heading.place().error("in this order, the header must name both angle and range");
      }
    }
    return columns;
  }

  private static int[] named(List<String> names, Pattern start) {
    return IntStream.range(0, names.size())
        .filter(column -> start.matcher(names.get(column)).lookingAt())
        .toArray();
  }
}
