package org.polycbf.internal.sensor.scan;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.StringTokenizer;
import org.polycbf.internal.io.Place;

/** Reads the front laser's lines of a CARMEN log. They give no angles: the count implies them. */
final class Carmen {
  private static final double NO_RETURN = 80;

  /** The laser's pose, the odometry's, a time, a host and another time. */
  private static final int AFTER_READINGS = 9;

  private Carmen() {}

  static boolean isScan(String line) {
    return line.stripLeading().startsWith("FLASER");
  }

  static Scan parse(String line, Place place) {
    List<String> words =
        Collections.list(new StringTokenizer(line)).stream().map(String.class::cast).toList();
    String count = words.size() > 1 ? words.get(1) : "";
    double step =
        switch (count) {
          case "180", "181" -> Math.PI / 180;
          case "360", "361" -> Math.PI / 360;
          default ->
              throw place.error(
                  "FLASER's angles are known for 180, 181, 360 or 361 beams, not for "
                      + Place.quote(count));
        };
    int beams = Integer.parseInt(count);
    if (words.size() != 2 + beams + AFTER_READINGS) {
      throw place.error(
          ("expected " + beams + " readings, two poses, a time, a host and a time, ")
              + ("which is "
                  + (beams + AFTER_READINGS)
                  + " values, but found "
                  + (words.size() - 2)));
    }
    double[] values = new double[beams + 3];
    Arrays.setAll(values, i -> Lines.number(words.get(2 + i), place));
    double[] pose = Arrays.copyOfRange(values, beams, beams + 3);
    return Scan.even(
        pose, -Math.PI / 2, step, Arrays.copyOf(values, beams), 0, Math.nextDown(NO_RETURN), place);
  }
}
