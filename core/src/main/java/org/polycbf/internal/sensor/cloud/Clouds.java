package org.polycbf.internal.sensor.cloud;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.sensor.Reading;

/** Reads a point cloud: PCD, PLY, or a table. Its first lines tell which, whatever its name. */
public final class Clouds {
  private Clouds() {}

  /**
   * Reads every finite point.
   *
   * @param axes the two or three states that the cloud's x, y and perhaps z stand for
   * @param radius how far to keep from the points; positive, since a point has no interior
   * @param slice the least and the greatest z to keep, or null for all
   * @throws org.polycbf.BadInputException if the file is not a whole cloud, or no point is left
   */
  public static Reading read(Path path, int[] axes, double radius, double @Nullable [] slice) {
    Place place = Place.of(path.toString());
    checkRadius(radius, place);
    Points points = new Points(place, axes.length, slice);
    Input.read(path, input -> parse(input, points));
    Sensed sensed =
        new Sensed(
            axes.clone(),
            new double[axes.length],
            0,
            radius,
            points.tree(),
            at -> true,
            at -> true);
    return new Reading(sensed, List.of(path), points.summary());
  }

  /** Refuses a radius with which a cloud would forbid nothing. */
  public static void checkRadius(double radius, Place place) {
    if (!(radius > 0)) {
      throw place.error(
          "a cloud needs a positive radius: points have no interior, so alone they forbid nothing");
    }
  }

  private static void parse(Input input, Points points) throws IOException {
    String word = input.firstWord();
    if (word.equals("ply")) {
      Ply.read(input, points);
    } else if (Pcd.KEYS.contains(word) || word.equals("COLUMNS")) {
      Pcd.read(input, points);
    } else {
      readTable(input, points);
    }
  }

  private static void readTable(Input input, Points points) throws IOException {
    Table table = new Table(input, Clouds::namesCoordinates);
    if (table.columns() == 0) {
      return;
    }
    List<String> names =
        table.header().isEmpty()
            ? Points.NAMES.subList(0, Math.min(3, table.columns()))
            : table.header();
    int[] coordinates = points.coordinates(names, table.headerPlace());
    double[] point = new double[3];
    while (table.next()) {
      for (int column = 0; column < coordinates.length; column++) {
        if (coordinates[column] >= 0) {
          point[coordinates[column]] = Words.number(table.cell(column), input);
        }
      }
      points.add(point);
    }
  }

  private static boolean namesCoordinates(List<String> titles) {
    return titles.stream()
        .map(title -> title.toLowerCase(Locale.ROOT))
        .toList()
        .containsAll(List.of("x", "y"));
  }
}
