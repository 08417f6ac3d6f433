package org.polycbf.internal.sensor.cloud;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import org.polycbf.internal.io.Failures;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.TextFile;

/**
 * Reads KITTI's clouds: x, y, z and intensity in little-endian floats, and from nuScenes a fifth,
 * the ring. There is no header, so the values must bear the layout out. In any other layout,
 * coordinates would fall where the intensities should be.
 */
final class Kitti {
  private static final double FARTHEST = 1e7;
  private static final double NEAREST = 1e-30;
  private static final double BRIGHTEST = 65_535;

  private Kitti() {}

  /** Tells whether a file is called .bin, and does not start as text does. */
  static boolean mayBe(Path path) {
    if (!endsWith(path, ".bin")) {
      return false;
    }
    try (InputStream in = TextFile.open(path)) {
      byte[] start = in.readNBytes(16);
      return IntStream.range(0, start.length)
          .anyMatch(k -> start[k] < ' ' && !Character.isWhitespace(start[k]));
    } catch (IOException e) {
      throw Failures.unreadable(path, e);
    }
  }

  static void read(Path path, CloudInput input, Points points) throws IOException {
    int floats = endsWith(path, ".pcd.bin") ? 5 : 4;
    int bytes = Float.BYTES * floats;
    if (input.size() % bytes != 0) {
      throw Place.of(path.toString())
          .error(notKitti(floats, "its size is no multiple of " + bytes));
    }
    input.beginBinary(ByteOrder.LITTLE_ENDIAN);
    double[] point = new double[3];
    boolean allWhole = true;
    boolean bright = false;
    for (long left = input.size() / bytes; left > 0; left--) {
      for (int i = 0; i < floats; i++) {
        double value = input.read(Scalar.FLOAT32);
        if (!(i < 3 ? isCoordinate(value) : isIntensity(value))) {
          throw input.error(
              notKitti(floats, (float) value + (i < 3 ? " is no coordinate" : " is no intensity")));
        }
        if (i < 3) {
          point[i] = value;
          allWhole &= value == Math.rint(value);
        } else {
          bright |= value > 1;
        }
      }
      points.add(point);
    }
    if (bright && allWhole && floats == 4) {
      throw Place.of(path.toString())
          .error(notKitti(floats, "its intensities are above 1, and could be coordinates"));
    }
  }

  private static boolean isCoordinate(double value) {
    double size = Math.abs(value);
    return size == 0 || !Double.isFinite(size) || (size > NEAREST && size < FARTHEST);
  }

  /** KITTI's are from 0 to 1. Other sets in its layout keep the sensor's whole numbers. */
  private static boolean isIntensity(double value) {
    return Double.isNaN(value)
        || (value >= 0 && (value <= 1 || (value <= BRIGHTEST && value == Math.rint(value))));
  }

  private static String notKitti(int floats, String cause) {
    return "this is not a cloud of %s little-endian floats a point, as %s writes: %s; save it as PCD or PLY"
        .formatted(floats, floats == 4 ? "KITTI" : "nuScenes", cause);
  }

  private static boolean endsWith(Path path, String suffix) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(suffix);
  }
}
