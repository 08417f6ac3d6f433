package org.polycbf.internal.sensor.scan;

import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Words;

/** Reads the front laser's lines of a CARMEN log. They give no angles: the count implies them. */
final class Carmen {
  private static final double NO_RETURN = 80;

  /** The laser's pose, the odometry's, a time, a host and another time. */
  private static final int AFTER_READINGS = 9;

  private double noReturn = NO_RETURN;

  /** The degrees between beams, if the log has said. */
  private double resolution = Double.NaN;

  static boolean isScan(String line) {
    return line.stripLeading().startsWith("FLASER");
  }

  /** Takes note of a line that sets up the front laser, and passes over any other. */
  void note(String line, Place place) {
    List<String> words = line.startsWith("PARAM") ? Words.of(line) : List.of();
    switch (words.size() > 2 ? words.get(1) : "") {
      case "robot_front_laser_max" ->
          noReturn = Math.min(NO_RETURN, Words.number(words.get(2), place));
      case "laser_front_laser_resolution" -> resolution = Words.number(words.get(2), place);
      default -> {}
    }
  }

  Scan parse(String line, Place place) {
    List<String> words = Words.of(line);
    double degrees = degrees(words.size() > 1 ? words.get(1) : "", place);
    int beams = Integer.parseInt(words.get(1));
    if (words.size() != 2 + beams + AFTER_READINGS) {
      throw place.error(
          "expected %s readings, two poses, a time, a host and a time, which is %s values, but found %s"
              .formatted(beams, beams + AFTER_READINGS, words.size() - 2));
    }
    double[] values = new double[beams + 3];
    Arrays.setAll(values, i -> Words.number(words.get(2 + i), place));
    double[] pose = Arrays.copyOfRange(values, beams, beams + 3);
    double step = degrees * Math.PI / 180;
    return Scan.even(
        pose, -Math.PI / 2, step, Arrays.copyOf(values, beams), 0, Math.nextDown(noReturn), place);
  }

  private double degrees(String count, Place place) {
    double degrees =
        switch (count) {
          case "180", "181" -> 1;
          case "360", "361" -> 0.5;
          default ->
              throw place.error(
                  "FLASER's angles are known for 180, 181, 360 or 361 beams, not for "
                      + Place.quote(count));
        };
    if (Math.abs(resolution - degrees) > 1e-3) {
      throw place.error(
          "laser_front_laser_resolution is %s, but %s beams over a half turn imply %s; delete that line if it is wrong"
              .formatted(resolution, count, degrees));
    }
    return degrees;
  }
}
