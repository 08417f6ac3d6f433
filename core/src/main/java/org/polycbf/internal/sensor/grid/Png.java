package org.polycbf.internal.sensor.grid;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.polycbf.internal.io.Place;

/** Reads a PNG's own samples. {@code getRGB} would apply a gamma, and turn unknown grey to free. */
final class Png {
  /** Deflate cannot pack more bytes than this into one. */
  private static final double BEST_RATIO = 1032;

  /** The type of the last chunk, IEND. */
  private static final int END = 0x49454E44;

  private Png() {}

  static void read(Path path, Picture.Sink sink) throws IOException {
    Place place = Place.of(path.toString());
    checkSums(path, place);
    BufferedImage image = decode(path, place);
    ColorModel colours = image.getColorModel();
    int bands = image.getRaster().getNumBands();
    int[] samples = new int[bands];
    Picture.Pixel pixel = new Picture.Pixel();
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        image.getRaster().getPixel(x, y, samples);
        if (colours instanceof IndexColorModel palette) {
          pixel.red = palette.getRed(samples[0]);
          pixel.green = palette.getGreen(samples[0]);
          pixel.blue = palette.getBlue(samples[0]);
          pixel.alpha = palette.hasAlpha() ? palette.getAlpha(samples[0]) : -1;
        } else {
          pixel.full = (1 << colours.getComponentSize(0)) - 1;
          pixel.red = samples[0];
          pixel.green = samples[bands < 3 ? 0 : 1];
          pixel.blue = samples[bands < 3 ? 0 : 2];
          pixel.alpha = colours.hasAlpha() ? samples[bands - 1] : -1;
        }
        sink.accept(x, image.getHeight() - 1 - y, pixel);
      }
    }
  }

  /** Java's decoder checks none, so a damaged file could pass for another map. */
  private static void checkSums(Path path, Place place) throws IOException {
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
      }
    } catch (EOFException e) {
      throw place.error("this PNG is damaged or cut short", e);
    }
  }

  private static InputStream open(Path path) throws IOException {
    return new BufferedInputStream(Files.newInputStream(path));
  }

  private static BufferedImage decode(Path path, Place place) {
    ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
    try (InputStream in = open(path);
        ImageInputStream stream = new MemoryCacheImageInputStream(in)) {
      in.mark(32);
      int bits = bitsPerPixel(in.readNBytes(26));
      in.reset();
      reader.setInput(stream, true, true);
      double room = BEST_RATIO * Byte.SIZE * Files.size(path) / bits;
      Picture.checkSize(reader.getWidth(0), reader.getHeight(0), room, place);
      return reader.read(0);
    } catch (IOException e) {
      throw place.error(
          e.getCause() instanceof OutOfMemoryError
              ? "this PNG is too large for the memory that Java was given"
              : "this PNG is damaged or cut short: " + e.getMessage(),
          e);
    } finally {
      reader.dispose();
    }
  }

  private static int bitsPerPixel(byte[] header) {
    if (header.length < 26) {
      return 1;
    }
    int channels =
        switch (header[25]) {
          case 2 -> 3;
          case 4 -> 2;
          case 6 -> 4;
          default -> 1;
        };
    return Math.max(1, header[24] * channels);
  }
}
