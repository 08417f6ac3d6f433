package org.polycbf.internal.sensor.scan;

import java.util.Arrays;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.sensor.UnitCheck;

/**
 * One sweep of a laser.
 *
 * @param pose the laser's x, y and yaw
 * @param angles of the beams, in radians anticlockwise from the laser's heading, in any order
 * @param ranges a positive, finite one is a return; negative infinity is an object too close to
 *     measure; any other shows nothing
 * @param blind the range within which an object is too close to measure
 */
public record Scan(double[] pose, double[] angles, double[] ranges, double blind, Place place) {
  /** Rounding in angles up to this stays far below the margin that cells are given. */
  private static final double LARGEST_ANGLE = 1e4;

  private static final double FARTHEST = 1e12;

  public Scan {
    if (pose.length != 3
        || !(Math.abs(pose[0]) + Math.abs(pose[1]) < FARTHEST
            && Math.abs(pose[2]) < LARGEST_ANGLE)) {
      throw place.error("a pose is three finite numbers: x, y, and the yaw in radians");
    }
    if (ranges.length == 0) {
      throw place.error("the scan has no beams");
    }
    if (!Arrays.stream(angles).allMatch(angle -> Math.abs(angle) < LARGEST_ANGLE)
        || span(angles) > 5 * Math.PI) {
      throw place.error("the angles must be finite, in radians, and span about one turn at most");
    }
  }

  /** Returns a scan with evenly spaced beams, which keeps only the readings within its limits. */
  public static Scan even(
      double[] pose,
      double first,
      double step,
      double[] readings,
      double least,
      double most,
      Place place) {
    if (!(least >= 0 && least < most)) {
      throw place.error("range_min must be at least 0, and less than range_max");
    }
    if (step == 0) {
      throw place.error("angle_increment must not be 0");
    }
    double[] angles = new double[readings.length];
    Arrays.setAll(angles, i -> first + i * step);
    double[] ranges =
        Arrays.stream(readings)
            .map(r -> (r >= least && r <= most) || r == Double.NEGATIVE_INFINITY ? r : Double.NaN)
            .toArray();
    return new Scan(pose.clone(), angles, ranges, least, place);
  }

  /** Returns the scan with its ranges and its position multiplied. */
  Scan scaled(double factor) {
    double[] moved = {factor * pose[0], factor * pose[1], pose[2]};
    double[] scaled = Arrays.stream(ranges).map(range -> factor * range).toArray();
    return new Scan(moved, angles, scaled, factor * blind, place);
  }

  /** Shows a check where the returns lie. */
  void addReturnsTo(UnitCheck units) {
    for (int beam = 0; beam < ranges.length; beam++) {
      if (isReturn(ranges[beam])) {
        double range = ranges[beam];
        units.add(
            pose, new double[] {range * Math.cos(heading(beam)), range * Math.sin(heading(beam))});
      }
    }
  }

  /** Returns the scan as it lies when the frame of its pose is put at another pose. */
  Scan placedAt(double[] frame) {
    double cos = Math.cos(frame[2]);
    double sin = Math.sin(frame[2]);
    double[] placed = {
      frame[0] + cos * pose[0] - sin * pose[1],
      frame[1] + sin * pose[0] + cos * pose[1],
      frame[2] + pose[2]
    };
    return new Scan(placed, angles, ranges, blind, place);
  }

  static boolean isReturn(double range) {
    return range > 0 && range < Double.POSITIVE_INFINITY;
  }

  double heading(int beam) {
    return pose[2] + angles[beam];
  }

  private static double span(double[] angles) {
    return Arrays.stream(angles).max().orElse(0) - Arrays.stream(angles).min().orElse(0);
  }
}
