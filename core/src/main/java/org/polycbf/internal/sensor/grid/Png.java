package org.polycbf.internal.sensor.grid;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.polycbf.internal.io.Place;

/** Reads a PNG, once its checksums are found to hold. */
final class Png {
  /** Deflate cannot pack more bytes than this into one. */
  private static final double BEST_RATIO = 1032;

  // The types of chunk: IHDR, tRNS and IEND.
  private static final int HEADER = 0x49484452;
  private static final int TRANSPARENT = 0x74524E53;
  private static final int END = 0x49454E44;

  /** How many bytes of a chunk are of use here. */
  private static final int START = 10;

  private Png() {}

  static void read(Path path, Picture.Sink sink) throws IOException {
    Place place = Place.of(path.toString());
    Map<Integer, byte[]> chunks = chunks(path, place);
    byte[] header = chunks.getOrDefault(HEADER, new byte[START]);
    int depth = header[8];
    int type = header[9];
    int bits = Math.max(1, depth * channels(type));
    byte[] key = chunks.get(TRANSPARENT);
    Picture.Sink pixels =
        key != null && type == 0 && bits < Byte.SIZE ? keyed(key[1], bits, sink) : sink;
    Bitmap.read(path, "png", BEST_RATIO * Byte.SIZE / bits, pixels);
  }

  /** Java's decoder widens greys of under 8 bits, and then misses the one that is transparent. */
  private static Picture.Sink keyed(int grey, int bits, Picture.Sink sink) {
    return (column, row, pixel) -> {
      pixel.alpha = pixel.red * ((1 << bits) - 1) == grey * pixel.full ? 0 : pixel.full;
      sink.accept(column, row, pixel);
    };
  }

  /**
   * Returns how the chunks of use start. Java's decoder checks no sums, so a damaged file could
   * pass for another map.
   */
  private static Map<Integer, byte[]> chunks(Path path, Place place) throws IOException {
    Map<Integer, byte[]> starts = new HashMap<>();
    CRC32 sum = new CRC32();
    try (DataInputStream in = new DataInputStream(new CheckedInputStream(open(path), sum))) {
      in.readLong();
      byte[] data = new byte[8192];
      for (int type = 0; type != END; ) {
        long left = Integer.toUnsignedLong(in.readInt());
        sum.reset();
        type = in.readInt();
        for (; left > 0; left -= data.length) {
          in.readFully(data, 0, (int) Math.min(left, data.length));
        }
        if ((int) sum.getValue() != in.readInt()) {
          throw place.error("this PNG is damaged: a checksum does not match");
        }
        if (type == HEADER || type == TRANSPARENT) {
          starts.putIfAbsent(type, Arrays.copyOf(data, START));
        }
      }
    } catch (EOFException e) {
      throw place.error("this PNG is damaged or cut short", e);
    }
    return starts;
  }

  private static InputStream open(Path path) throws IOException {
    return new BufferedInputStream(Files.newInputStream(path));
  }

  private static int channels(int type) {
    return switch (type) {
      case 2 -> 3;
      case 4 -> 2;
      case 6 -> 4;
      default -> 1;
    };
  }
}
