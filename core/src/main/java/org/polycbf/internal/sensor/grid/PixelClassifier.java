package org.polycbf.internal.sensor.grid;

import java.util.List;
import java.util.Locale;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;

/** What a map's pixels mean. A cell is free only if both ROS 1 and Nav2 would read it so. */
record PixelClassifier(Mode mode, boolean negate, double freeBelow, double occupiedAbove) {
  enum Mode {
    TRINARY,
    SCALE,
    RAW
  }

  enum CellState {
    FREE,
    OCCUPIED,
    UNKNOWN
  }

  static PixelClassifier of(Node.Table map) {
    Mode mode = map.find("mode").map(PixelClassifier::mode).orElse(Mode.TRINARY);
    boolean negate = flag(map.get("negate"));
    if (mode == Mode.RAW && negate) {
      throw map.get("negate")
          .place()
          .error("in raw mode ROS 1 obeys negate and Nav2 ignores it; save the map with negate: 0");
    }
    return new PixelClassifier(
        mode, negate, fraction(map.get("free_thresh")), fraction(map.get("occupied_thresh")));
  }

  CellState classify(Picture.Pixel pixel) {
    if (pixel.alpha >= 0 && pixel.alpha < pixel.full) {
      return CellState.UNKNOWN;
    }
    long sum = (long) pixel.red + pixel.green + pixel.blue;
    if (mode == Mode.RAW) {
      return sum == 0
          ? CellState.FREE
          : 255 * sum == 300L * pixel.full ? CellState.OCCUPIED : CellState.UNKNOWN;
    }
    // ROS 1 takes the mean of the channels, in trinary mode with alpha. Nav2 takes their luma.
    long luma = 299L * pixel.red + 587L * pixel.green + 114L * pixel.blue;
    double chance = Math.max(chance(sum, 3L * pixel.full), chance(luma, 1000L * pixel.full));
    if (mode == Mode.TRINARY && pixel.alpha >= 0) {
      chance = Math.max(chance, chance(sum + pixel.alpha, 4L * pixel.full));
    }
    return chance >= occupiedAbove
        ? CellState.OCCUPIED
        : chance < freeBelow ? CellState.FREE : CellState.UNKNOWN;
  }

  /** One division of whole numbers, so that a chance equal to a threshold compares as equal. */
  private double chance(long brightness, long full) {
    return (double) (negate ? brightness : full - brightness) / full;
  }

  private static Mode mode(Node node) {
    List<String> known = List.of("trinary", "scale", "raw");
    String name = node.text("a mode").toLowerCase(Locale.ROOT);
    if (!known.contains(name)) {
      throw node.place().error(Spelling.unknown("mode", name, known));
    }
    return Mode.valueOf(name.toUpperCase(Locale.ROOT));
  }

  private static boolean flag(Node node) {
    String text = node.text("0 or 1");
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "0", "false", "no", "n", "off" -> false;
      case "1", "true", "yes", "y", "on" -> true;
      default ->
          throw node.place().error("negate is 0, 1, true or false, not " + Place.quote(text));
    };
  }

  private static double fraction(Node node) {
    double value = node.decimal().doubleValue();
    if (value < 0 || value > 1) {
      throw node.place().error("a threshold is from 0 to 1, not " + node.text("a number"));
    }
    return value;
  }
}
