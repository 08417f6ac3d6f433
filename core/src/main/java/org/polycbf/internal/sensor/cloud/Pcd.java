package org.polycbf.internal.sensor.cloud;

import com.ning.compress.lzf.LZFException;
import com.ning.compress.lzf.impl.VanillaChunkDecoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.io.Words;
import org.polycbf.internal.sensor.cloud.PcdHeader.Field;

/** Reads the Point Cloud Library's format. Like that library, it does not apply the viewpoint. */
final class Pcd {
  private static final List<String> ENCODINGS = List.of("ascii", "binary", "binary_compressed");

  /** LZF's longest match turns 3 bytes into 264. */
  private static final int MOST_EXPANSION = 88;

  private final CloudInput input;
  private final Points points;
  private final List<Field> fields;
  private final double[] point = new double[3];

  private Pcd(CloudInput input, Points points, List<Field> fields) {
    this.input = input;
    this.points = points;
    this.fields = fields;
  }

  static void read(CloudInput input, Points points) throws IOException {
    PcdHeader header = new PcdHeader(input, points);
    Pcd pcd = new Pcd(input, points, header.fields());
    long count = header.count();
    String encoding = header.encoding();
    switch (encoding) {
      case "ascii" -> pcd.readText(count);
      case "binary" -> pcd.readBinary(count);
      case "binary_compressed" -> pcd.readCompressed(count);
      default -> throw input.error(Spelling.unknown("encoding", encoding, ENCODINGS));
    }
  }

  private void readText(long count) throws IOException {
    long width = fields.stream().mapToLong(Field::count).sum();
    input.checkHolds(2.0 * width * count, count + " points");
    for (long done = 0; done < count; done++) {
      String line = input.line();
      while (line != null && line.startsWith("#")) {
        line = input.line();
      }
      if (line == null) {
        throw input.error(
            "the header promises " + count + " points, but the file ends after " + done);
      }
      List<String> words = Words.of(line);
      if (words.size() != width) {
        throw input.error("expected " + width + " values, but found " + words.size());
      }
      int at = 0;
      for (Field field : fields) {
        if (field.coordinate() >= 0) {
          point[field.coordinate()] = Words.number(words.get(at), input.place());
        }
        at += field.count();
      }
      points.add(point);
    }
    input.checkEnded();
  }

  private void readBinary(long count) throws IOException {
    input.beginBinary(ByteOrder.LITTLE_ENDIAN);
    input.checkHolds(
        (double) bytes(fields) * count, count + " points of " + bytes(fields) + " bytes");
    for (long done = 0; done < count; done++) {
      for (Field field : fields) {
        if (field.coordinate() >= 0) {
          point[field.coordinate()] = input.read(field.type());
        } else {
          input.skip(field.bytes());
        }
      }
      points.add(point);
    }
    input.checkEnded();
  }

  private void readCompressed(long count) throws IOException {
    if (count == 0) {
      return;
    }
    input.beginBinary(ByteOrder.LITTLE_ENDIAN);
    long packed = (long) input.read(Scalar.UINT32);
    long unpacked = (long) input.read(Scalar.UINT32);
    // The Point Cloud Library leaves padding out of compressed data; other writers keep it.
    boolean padded = (double) bytes(fields) * count == (double) unpacked;
    List<Field> stored = fields.stream().filter(field -> padded || !field.padding()).toList();
    input.checkHolds((double) packed, packed + " compressed bytes");
    if ((double) bytes(stored) * count != (double) unpacked || unpacked > packed * MOST_EXPANSION) {
      throw input.error(
          "the header promises "
              + count
              + " points of "
              + bytes(stored)
              + " bytes, but the data is "
              + packed
              + " bytes that claim to unpack to "
              + unpacked);
    }
    ByteBuffer data = unpack(packed, unpacked);
    for (int index = 0; index < count; index++) {
      long start = 0;
      for (Field field : stored) {
        if (field.coordinate() >= 0) {
          point[field.coordinate()] = field.type().get(data, (int) (start + index * field.bytes()));
        }
        start += count * field.bytes();
      }
      points.add(point);
    }
  }

  private ByteBuffer unpack(long packed, long unpacked) throws IOException {
    Place place = input.place();
    if (packed + unpacked > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 2)) {
      throw place.error(
          "unpacking " + unpacked + " bytes needs too much memory; save it as binary");
    }
    byte[] from = input.read((int) packed);
    byte[] to = new byte[(int) unpacked];
    try {
      // The library's other decoder goes round Java's checks on arrays.
      new VanillaChunkDecoder().decodeChunk(from, 0, from.length, to, 0, to.length);
    } catch (LZFException | IndexOutOfBoundsException e) {
      throw place.error("the compressed data is damaged", e);
    }
    return ByteBuffer.wrap(to).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static long bytes(List<Field> fields) {
    return fields.stream().mapToLong(Field::bytes).sum();
  }
}
