package org.polycbf.internal.sensor.scan;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.polycbf.internal.io.Column;
import org.polycbf.internal.io.ColumnNames;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Table;
import org.polycbf.internal.io.Words;
import org.polycbf.internal.sensor.UnitCheck;

/** Reads one scan from a table with a row for each beam: its angle in radians, and its range. */
final class ScanTable {
  private static final int MOST_BEAMS = 200_000;

  /** A name may have a unit, as in range_m, but range_max is no reading. */
  private static final String SETTING = "(?!.*(?:max|min|inc|step|rate|res|err|std|var|sigma))";

  private static final Column ANGLE =
      column(
          "angle",
          "angle|theta|bearing",
          "theta bearing azimuth azi az phi ang θ φ",
          "alpha yaw heading direction th");
  private static final Column RANGE =
      column("range", "range|dist", "ranges dist distance r rho ρ", "d radius depth length");
  private static final List<Column> COLUMNS = List.of(ANGLE, RANGE);
  private static final Pattern DEGREES = Pattern.compile("(?i)deg|°(?![CF])");
  private static final Pattern TILT = Pattern.compile("(?i)^(?:elev|pitch|tilt|inclin|vert)");
  private static final Pattern X = Pattern.compile("(?i)(?<!\\p{L})x(?!\\p{L})");
  private static final Pattern Y = Pattern.compile("(?i)(?<!\\p{L})y(?!\\p{L})");
  private static final String POINTS = "; if these are x and y, use points: in place of scan:";

  private ScanTable() {}

  private static Column column(String name, String starts, String synonyms, String hints) {
    Pattern start = Pattern.compile("(?i)(?:" + starts + ")" + SETTING);
    return new Column(
        name,
        other -> start.matcher(other).lookingAt() && !ColumnNames.isBookkeeping(other),
        Words.of(synonyms),
        Words.of(hints));
  }

  /** Reads the scan, and tells the check of any unit that the header gives its ranges. */
  static Scan parse(Lines lines, UnitCheck units) {
    Table table = new Table(lines, COLUMNS, ScanTable::isHeader);
    int[] columns = columns(table);
    Optional<Place> degrees = table.headings().find(columns[0], DEGREES);
    if (degrees.isPresent()) {
      throw degrees.get().error("the angles must be in radians");
    }
    table.headings().findUnit(columns[1], units::state);
    int[] tilts =
        IntStream.range(0, table.columns())
            .filter(k -> table.headings().find(k, TILT).isPresent())
            .toArray();
    DoubleStream.Builder angles = DoubleStream.builder();
    DoubleStream.Builder ranges = DoubleStream.builder();
    for (int beams = 1; table.next(); beams++) {
      if (beams > MOST_BEAMS) {
        throw table.place().error("a table is limited to " + MOST_BEAMS + " beams");
      }
      // A tilted beam's range is longer than its reach in the plane.
      if (IntStream.of(tilts).anyMatch(column -> table.number(column) != 0)) {
        throw table
            .place()
            .error("this beam is tilted, but a scan is flat; give its points with points:");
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
      return table.columns(List.of(table.header().get(angle[0]), table.header().get(range[0])));
    }
    for (int k = 0; k + 1 < table.columns(); k++) {
      Optional<Place> heading = table.headings().find(k + 1, Y);
      if (heading.isPresent() && heading.equals(table.headings().find(k, X))) {
        throw heading.get().error("expected the columns angle and range" + POINTS);
      }
    }
    int[] columns = table.usualColumns(COLUMNS, 2);
    if (columns.length < 2 || columns.length > 3) {
      throw table.place().error("expected an angle and a range, or a header that names them");
    }
    return columns;
  }

  private static int[] named(List<String> names, Column column) {
    return IntStream.range(0, names.size())
        .filter(k -> column.isNamed().test(names.get(k)))
        .toArray();
  }
}
