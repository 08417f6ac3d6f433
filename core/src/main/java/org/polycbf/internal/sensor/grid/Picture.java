package org.polycbf.internal.sensor.grid;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.Place;

/** The image of a map, as the samples that its file stores. */
final class Picture {
  private static final long MOST_PIXELS = 1 << 28;

  /** Takes each pixel once. Rows count from the bottom. The pixel is reused. */
  interface Sink {
    void accept(int column, int row, Pixel pixel);
  }

  /** Samples from 0 to {@code full}. Alpha is negative if the image has none. */
  static final class Pixel {
    int red;
    int green;
    int blue;
    int alpha = -1;
    int full = 255;

    void grey(int value) {
      red = value;
      green = value;
      blue = value;
    }
  }

  private Picture() {}

  /** Reads a PGM or a PNG, whatever the file is called. */
  static void read(Path path, Sink sink) {
    Place place = Place.of(path.toString());
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      int first = in.read();
      int second = in.read();
      if (first == 'P' && (second == '2' || second == '5')) {
        new Pgm(in, second == '5', place).read(Files.size(path), sink);
      } else if (first == 0x89 && second == 'P') {
        Png.read(path, sink);
      } else {
        throw place.error("this is neither a PGM (P2 or P5) nor a PNG image");
      }
    } catch (IOException e) {
      throw Failures.unreadable(path, e);
    }
  }

  /** Refuses a size that is more than the file has room for, or than is reasonable. */
  static void checkSize(int columns, int rows, double room, Place place) {
    long pixels = (long) columns * rows;
    String promise = "the header promises " + columns + " x " + rows + " pixels";
    if (pixels > room) {
      throw place.error(promise + ", which is more than the file holds");
    }
    if (pixels > MOST_PIXELS || pixels == 0) {
      throw place.error(promise + ", but a map has from 1 to " + MOST_PIXELS);
    }
  }
}
