package org.polycbf.internal.sensor.grid;

import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.polycbf.BadInputException;
import org.polycbf.internal.io.Place;

/**
 * Reads an image's own samples with Java's decoders. {@code getRGB} would apply a gamma, and turn
 * unknown grey to free.
 */
final class Bitmap {
  private Bitmap() {}

  /**
   * @param format its name in {@link ImageIO}
   * @param pixelsPerByte the most that the file can hold, however well they are packed
   */
  static void read(Path path, String format, double pixelsPerByte, Picture.Sink sink)
      throws IOException {
    BufferedImage image = decode(path, format, pixelsPerByte);
    ColorModel colours = image.getColorModel();
    int[] samples = new int[image.getRaster().getNumBands()];
    if (!isPlain(colours, samples.length)) {
      throw Place.of(path.toString())
          .error("its samples are not grey or RGB whole numbers of up to 16 bits; save it as PNG");
    }
    int[] bits = colours.getComponentSize();
    int most = Arrays.stream(bits).max().orElseThrow();
    boolean hiddenAlpha = format.equals("bmp") && hasFourPlainBytes(path);
    int[] packed = new int[1];
    Picture.Pixel pixel = new Picture.Pixel();
    pixel.full = colours instanceof IndexColorModel ? 255 : (1 << most) - 1;
    for (int y = 0; y < image.getHeight(); y++) {
      for (int x = 0; x < image.getWidth(); x++) {
        image.getRaster().getPixel(x, y, samples);
        if (colours instanceof IndexColorModel palette) {
          pixel.red = palette.getRed(samples[0]);
          pixel.green = palette.getGreen(samples[0]);
          pixel.blue = palette.getBlue(samples[0]);
          pixel.alpha = palette.hasAlpha() ? palette.getAlpha(samples[0]) : -1;
        } else {
          // Channels may differ in depth, as the 5, 6 and 5 bits of a BMP do.
          for (int k = 0; k < samples.length; k++) {
            samples[k] = (int) ((long) samples[k] * pixel.full / ((1 << bits[k]) - 1));
          }
          pixel.set(samples);
          if (hiddenAlpha) {
            image.getRaster().getDataElements(x, y, packed);
            pixel.alpha = packed[0] >>> 24;
          }
        }
        sink.accept(x, image.getHeight() - 1 - y, pixel);
      }
    }
  }

  /** In a BMP of 32 bits with no masks, Nav2 takes the fourth byte for alpha, and Java does not. */
  private static boolean hasFourPlainBytes(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      ByteBuffer header =
          ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(34), 34)).order(ByteOrder.LITTLE_ENDIAN);
      return header.getInt(14) >= 40 && header.getShort(28) == 32 && header.getInt(30) == 0;
    }
  }

  private static boolean isPlain(ColorModel colours, int bands) {
    int space = colours.getColorSpace().getType();
    int type = colours.getTransferType();
    return colours instanceof IndexColorModel
        ? bands == 1
        : (space == ColorSpace.TYPE_GRAY || space == ColorSpace.TYPE_RGB)
            && bands == colours.getNumComponents()
            && bands <= 4
            && type != DataBuffer.TYPE_SHORT
            && Arrays.stream(colours.getComponentSize()).allMatch(bits -> bits >= 1 && bits <= 16);
  }

  private static BufferedImage decode(Path path, String format, double pixelsPerByte) {
    Place place = Place.of(path.toString());
    String it = "this " + format.toUpperCase(Locale.ROOT);
    ImageReader reader = ImageIO.getImageReadersByFormatName(format).next();
    List<String> warnings = new ArrayList<>();
    // JPEG's decoder only warns of missing data, and makes the pixels up.
    if (format.equals("jpeg")) {
      reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    }
    try (ImageInputStream stream = new FileImageInputStream(path.toFile())) {
      reader.setInput(stream, true, true);
      double room = pixelsPerByte * Files.size(path);
      Picture.checkSize(reader.getWidth(0), reader.getHeight(0), room, place);
      BufferedImage image = reader.read(0);
      if (!warnings.isEmpty()) {
        throw new IOException(warnings.get(0));
      }
      return image;
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The decoders meet bad data with exceptions of any kind.
      throw place.error(
          e.getCause() instanceof OutOfMemoryError
              ? it + " is too large for the memory that Java was given"
              : it
                  + " is damaged or cut short, or of a kind that Java cannot read: "
                  + e.getMessage(),
          e);
    } finally {
      reader.dispose();
    }
  }
}
