package org.polycbf.internal.sensor.grid;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;
import org.polycbf.internal.io.Yaml;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.sensor.Reading;

/** Reads the occupancy maps of ROS: a YAML file, and the image that it names. */
public final class RosMap {
  /** The grey that the map savers of ROS write for unknown cells. */
  private static final int SAVED_UNKNOWN = 205;

  private final PixelClassifier classifier;
  private final Raster raster;
  private final Map<PixelClassifier.CellState, long[]> counts =
      new EnumMap<>(PixelClassifier.CellState.class);
  private long doubtful;
  private int columns;
  private int rows;

  private RosMap(PixelClassifier classifier, double resolution) {
    this.classifier = classifier;
    raster = new Raster(resolution);
  }

  /** Reads a map. All that is not free is forbidden, and so is all beyond the image. */
  public static Reading read(Path yaml, int[] axes, double radius, double scale) {
    Node.Table table =
        Yaml.parse(text(yaml), yaml.toString())
            .table("a ROS map's description, with image, resolution and origin");
    Path image = image(yaml, table.get("image"));
    double[] origin = origin(table.get("origin"));
    RosMap map = new RosMap(PixelClassifier.of(table), resolution(table.get("resolution"), scale));
    Picture.read(image, map::add);
    if (map.count(PixelClassifier.CellState.FREE) == 0) {
      throw Place.of(yaml.toString())
          .error("no cell is free; check negate, mode, free_thresh and the image's alpha channel");
    }
    return new Reading(
        map.raster.sensed(
            axes,
            new double[] {scale * origin[0], scale * origin[1]},
            origin[2],
            radius,
            Sensed.EXACT),
        List.of(yaml, image),
        map.summary());
  }

  private static String text(Path yaml) {
    if (yaml.toString().matches("(?is).*\\.(p[bgpna]m|png|bmp|gif|tiff?|jpe?g)")) {
      throw Place.of(yaml.toString()).error("this is an image; name the map's YAML file instead");
    }
    return TextFile.read(yaml, 1);
  }

  private void add(int column, int row, Picture.Pixel pixel) {
    PixelClassifier.CellState cell = classifier.classify(pixel);
    counts.computeIfAbsent(cell, kind -> new long[1])[0]++;
    columns = Math.max(columns, column + 1);
    rows = Math.max(rows, row + 1);
    if (cell == PixelClassifier.CellState.FREE) {
      raster.free(column, row, 1);
      doubtful += pixel.full == 255 && pixel.green == SAVED_UNKNOWN ? 1 : 0;
    }
  }

  private long count(PixelClassifier.CellState cell) {
    return counts.getOrDefault(cell, new long[1])[0];
  }

  private String summary() {
    String warning =
        "; "
            + doubtful
            + " of the free ones are grey 205, which map savers write for unknown:"
            + " free_thresh: 0.196 would forbid them";
    return (columns + " x " + rows + " cells: ")
        + (count(PixelClassifier.CellState.FREE) + " free, ")
        + (count(PixelClassifier.CellState.OCCUPIED) + " occupied, ")
        + (count(PixelClassifier.CellState.UNKNOWN) + " unknown")
        + (doubtful > 0 ? warning : "");
  }

  private static Path image(Path yaml, Node node) {
    String name = node.text("the image's file name");
    try {
      return yaml.resolveSibling(name);
    } catch (InvalidPathException e) {
      throw node.place().error(Place.quote(name) + " is not a file name", e);
    }
  }

  private static double resolution(Node node, double scale) {
    double value = scale * node.decimal().doubleValue();
    if (value < 1e-9 || value > 1e9) {
      throw node.place()
          .error("the resolution is a cell's width, from 1e-9 to 1e9 once it is scaled");
    }
    return value;
  }

  private static double[] origin(Node node) {
    double[] origin =
        node.items("[x, y, yaw]").stream().mapToDouble(n -> n.decimal().doubleValue()).toArray();
    if (origin.length != 3 || Math.abs(origin[2]) > 4 * Math.PI) {
      throw node.place().error("the origin is [x, y, yaw], with the yaw in radians");
    }
    return origin;
  }
}
