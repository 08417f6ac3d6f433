package org.polycbf.internal.sensor.scan;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.polycbf.internal.io.NumberTable;
import org.polycbf.internal.io.Place;

/** Reads one scan from a table with a row for each beam: its angle in radians, and its range. */
final class ScanTable {
  private static final int LONGEST = 1 << 24;
  private static final Pattern NO_RETURN =
      Pattern.compile("(?im)(?<=[,; \\t\"])[-+]?\\.?(?:inf(?:inity)?|nan)\\b|(?<=[0-9][,;])$");
  private static final String ANGLE = "angle|theta|bearing";
  private static final String RANGE = "range|dist";
  private static final Pattern NAME = Pattern.compile("(?i)^(?:" + ANGLE + "|" + RANGE + "|[xy]$)");
  private static final Pattern DEGREES = Pattern.compile("(?i)deg|°(?![CF])");
  private static final String POINTS = "; if these are x and y, use points: in place of scan:";

  private ScanTable() {}

  /** Reads the rest of the stream, given its text so far. */
  static Scan parse(StringBuilder text, Lines lines) {
    Place file = Place.of(lines.place().source());
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (text.length() <= LONGEST) {
        text.append(line).append('\n');
      }
    }
    if (text.length() > LONGEST) {
      throw file.error("the table is too large for one scan");
    }
    NumberTable table = NumberTable.parse(NO_RETURN.matcher(text).replaceAll("0"), file.source());
    List<String> names =
        table.header(NAME.asPredicate()).stream().map(n -> n.toLowerCase(Locale.ROOT)).toList();
    if (names.contains("x") && names.contains("y")) {
      throw file.error("expected the columns angle and range" + POINTS);
    }
    int angle = column(names, ANGLE, 0);
    int range = column(names, RANGE, 1);
    // The unit is beside the name, or in a row of its own below it.
    List<String> units =
        table.titles().isEmpty() ? List.of() : table.titles().get(table.titles().size() - 1);
    if (angle < units.size() && DEGREES.matcher(units.get(angle)).find()) {
      throw file.error("the angles must be in radians");
    }
    double[] angles = new double[table.rows().size()];
    double[] ranges = new double[angles.length];
    for (int beam = 0; beam < angles.length; beam++) {
      List<BigDecimal> values = table.rows().get(beam).values();
      Place place = table.rows().get(beam).place();
      if (angle == range
          || values.size() <= Math.max(angle, range)
          || values.size() > Math.max(3, Math.max(names.size(), units.size()))) {
        throw place.error("expected an angle and a range");
      }
      angles[beam] = values.get(angle).doubleValue();
      ranges[beam] = values.get(range).doubleValue();
      if (ranges[beam] < 0) {
        throw place.error("a range cannot be negative" + POINTS);
      }
    }
    return new Scan(new double[3], angles, ranges, 0, file);
  }

  private static int column(List<String> names, String starts, int otherwise) {
    for (int column = 0; column < names.size(); column++) {
      if (Pattern.compile(starts).matcher(names.get(column)).lookingAt()) {
        return column;
      }
    }
    return otherwise;
  }
}
