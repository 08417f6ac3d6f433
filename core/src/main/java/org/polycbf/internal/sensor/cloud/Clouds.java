package org.polycbf.internal.sensor.cloud;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Words;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.sensor.LengthScale;
import org.polycbf.internal.sensor.Reading;

/**
 * Reads a point cloud: PCD, PLY, or a table, which its first lines tell apart whatever its name; or
 * else KITTI's floats, which only the name marks.
 */
public final class Clouds {
  private Clouds() {}

  /**
   * Reads every finite point.
   *
   * @param axes the two or three states that the cloud's x, y and perhaps z stand for
   * @param radius how far to keep from the points; positive, since a point has no interior
   * @param slice the least and the greatest z to keep, once it is scaled, or null for all
   * @throws BadInputException if the file is not a whole cloud, or no point is left
   */
  public static Reading read(
      Path path, int[] axes, double radius, double @Nullable [] slice, LengthScale scale) {
    Place place = Place.of(path.toString());
    checkRadius(radius, place);
    Points points = parse(path, () -> new Points(place, axes.length, slice, scale, radius));
    Sensed sensed =
        new Sensed(
            axes.clone(),
            new double[axes.length],
            0,
            radius,
            points.tree(),
            at -> true,
            Sensed.EXACT);
    return new Reading(sensed, List.of(path), points.summary());
  }

  /** Refuses a radius with which a cloud would forbid nothing. */
  public static void checkRadius(double radius, Place place) {
    if (!(radius > 0)) {
      throw place.error(
          "a cloud needs a positive radius: points have no interior, so alone they forbid nothing");
    }
  }

  private static Points parse(Path path, Supplier<Points> empty) {
    Points text = empty.get();
    try {
      CloudInput.read(path, sniff -> CloudInput.read(path, parser(firstWord(sniff), text)));
    } catch (BadInputException e) {
      if (!Kitti.mayBe(path)) {
        throw e;
      }
      return floats(path, empty.get());
    }
    // A few floats can pass for a title with no rows.
    return text.isEmpty() && Kitti.mayBe(path) ? floats(path, empty.get()) : text;
  }

  private static Points floats(Path path, Points points) {
    CloudInput.read(path, input -> Kitti.read(path, input, points));
    return points;
  }

  /** Returns the first word outside comments. */
  private static String firstWord(CloudInput input) {
    String line = input.line();
    while (line != null && line.stripLeading().startsWith("#")) {
      line = input.line();
    }
    return line == null ? "" : Words.of(line).get(0);
  }

  private static CloudInput.Parser parser(String firstWord, Points points) {
    if (firstWord.equals("ply")) {
      return input -> Ply.read(input, points);
    }
    if (PcdHeader.startsWith(firstWord)) {
      return input -> Pcd.read(input, points);
    }
    return input -> CloudTable.read(input.lines(), points);
  }
}
