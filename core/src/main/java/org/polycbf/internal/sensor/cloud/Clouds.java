package org.polycbf.internal.sensor.cloud;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.io.Lines;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Table;
import org.polycbf.internal.io.Words;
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
    Input.read(path, sniff -> Input.read(path, parser(firstWord(sniff), points)));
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

  /** Returns the first word outside comments. */
  private static String firstWord(Input input) {
    String line = input.line();
    while (line != null && line.stripLeading().startsWith("#")) {
      line = input.line();
    }
    return line == null ? "" : Words.of(line).get(0);
  }

  private static Input.Parser parser(String firstWord, Points points) {
    if (firstWord.equals("ply")) {
      return input -> Ply.read(input, points);
    }
    if (Pcd.KEYS.contains(firstWord) || firstWord.equals("COLUMNS")) {
      return input -> Pcd.read(input, points);
    }
    return input -> readTable(input.lines(), points);
  }

  private static void readTable(Lines lines, Points points) {
    Table table = new Table(lines, names -> Table.hasAll(names, List.of("x", "y")));
    if (table.columns() == 0) {
      return;
    }
    int[] columns = columns(table, points);
    double[] point = new double[3];
    while (table.next()) {
      for (int i = 0; i < points.needed().size(); i++) {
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
    for (Table.Heading heading : table.headings()) {
      points.checkNames(heading.names(), heading.place());
    }
    int[] columns = table.columnsOfNumbers(needed.size());
    points.checkNames(needed.subList(0, Math.min(needed.size(), columns.length)), table.place());
    return columns;
  }
}
