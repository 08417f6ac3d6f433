package org.polycbf.internal.sensor.grid;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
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

    /** Takes a grey or three colours, and then perhaps an alpha. */
    void set(int[] samples) {
      red = samples[0];
      green = samples[samples.length < 3 ? 0 : 1];
      blue = samples[samples.length < 3 ? 0 : 2];
      alpha = samples.length % 2 == 0 ? samples[samples.length - 1] : -1;
    }
  }

  private Picture() {}

  /** Reads an image in any of the formats, whatever the file is called. */
  static void read(Path path, Sink sink) {
    Place place = Place.of(path.toString());
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      String mark = new String(in.readNBytes(2), StandardCharsets.ISO_8859_1);
      switch (mark) {
        case "P1", "P2", "P3", "P4", "P5", "P6", "P7" ->
            new Netpbm(in, mark.charAt(1) - '0', place).read(Files.size(path), sink);
        case "\211P" -> Png.read(path, sink);
        case "BM" -> Bitmap.read(path, "bmp", MOST_PIXELS, sink);
        case "GI" -> Bitmap.read(path, "gif", MOST_PIXELS, sink);
        case "II", "MM" -> Bitmap.read(path, "tiff", MOST_PIXELS, sink);
        case "\377\330" -> Bitmap.read(path, "jpeg", MOST_PIXELS, sink);
        default ->
            throw place.error(
                "this is not a PGM, PBM, PPM, PAM, PNG, BMP, GIF, TIFF or JPEG image");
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
