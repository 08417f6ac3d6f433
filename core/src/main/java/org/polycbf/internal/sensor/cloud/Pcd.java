package org.polycbf.internal.sensor.cloud;

import com.ning.compress.lzf.LZFException;
import com.ning.compress.lzf.impl.VanillaChunkDecoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.io.Words;

/** Reads the Point Cloud Library's format. Like that library, it does not apply the viewpoint. */
final class Pcd {
  static final List<String> KEYS =
      List.of(
          "VERSION",
          "FIELDS",
          "SIZE",
          "TYPE",
          "COUNT",
          "WIDTH",
          "HEIGHT",
          "VIEWPOINT",
          "POINTS",
          "DATA");

  private static final List<String> ENCODINGS = List.of("ascii", "binary", "binary_compressed");
  private static final int LONGEST_FIELD = 1 << 20;

  /** LZF's longest match turns 3 bytes into 264. */
  private static final int MOST_EXPANSION = 88;

  private record Line(List<String> values, Place place) {}

  /** The coordinate is 0, 1 or 2, or else -1. */
  private record Field(int coordinate, Scalar type, int count, boolean padding) {
    long bytes() {
      return (long) type.bytes() * count;
    }
  }

  private final Input input;
  private final Points points;
  private final Map<String, Line> header = new HashMap<>();
  private final List<Field> fields = new ArrayList<>();
  private final double[] point = new double[3];

  private Pcd(Input input, Points points) {
    this.input = input;
    this.points = points;
  }

  static void read(Input input, Points points) throws IOException {
    Pcd pcd = new Pcd(input, points);
    pcd.readHeader();
    pcd.readFields();
    long count = pcd.count();
    String encoding = pcd.values("DATA", 1).get(0).toLowerCase(Locale.ROOT);
    switch (encoding) {
      case "ascii" -> pcd.readText(count);
      case "binary" -> pcd.readBinary(count);
      case "binary_compressed" -> pcd.readCompressed(count);
      default -> throw input.error(Spelling.unknown("encoding", encoding, ENCODINGS));
    }
  }

  private void readHeader() {
    for (String line = input.line(); line != null; line = input.line()) {
      List<String> words = Words.of(line);
      String key = words.get(0).equals("COLUMNS") ? "FIELDS" : words.get(0);
      if (key.startsWith("#")) {
        continue;
      }
      if (!KEYS.contains(key)) {
        throw input.error(Spelling.unknown("header line", key, KEYS));
      }
      if (header.put(key, new Line(words.subList(1, words.size()), input.place())) != null) {
        throw input.error(key + " is given twice");
      }
      if (key.equals("DATA")) {
        return;
      }
    }
    throw input.error("the header ends with no DATA line");
  }

  private Line line(String key) {
    if (!header.containsKey(key)) {
      throw input.error("the header has no " + key + " line");
    }
    return Objects.requireNonNull(header.get(key));
  }

  private List<String> values(String key, int count) {
    Line line = line(key);
    if (line.values().size() != count) {
      throw line.place()
          .error(key + " has " + line.values().size() + " values, but needs " + count);
    }
    return line.values();
  }

  private void readFields() {
    List<String> names = line("FIELDS").values();
    int n = names.size();
    int[] coordinates = points.coordinates(names, line("FIELDS").place());
    List<String> sizes = values("SIZE", n);
    List<String> types = values("TYPE", n);
    for (int k = 0; k < n; k++) {
      String name = Place.quote(names.get(k));
      String type = types.get(k) + sizes.get(k);
      Scalar scalar =
          Scalar.named(type)
              .orElseThrow(
                  () ->
                      line("TYPE")
                          .place()
                          .error(name + " has the unknown TYPE and SIZE " + Place.quote(type)));
      long count =
          header.containsKey("COUNT")
              ? Words.count(values("COUNT", n).get(k), line("COUNT").place())
              : 1;
      if (count > LONGEST_FIELD || (coordinates[k] >= 0 && count != 1)) {
        throw line("COUNT").place().error(name + " cannot have a COUNT of " + count);
      }
      fields.add(new Field(coordinates[k], scalar, (int) count, names.get(k).equals("_")));
    }
  }

  private long number(String key) {
    return Words.count(values(key, 1).get(0), line(key).place());
  }

  private long count() {
    if (!header.containsKey("WIDTH")) {
      return number("POINTS");
    }
    double grid = (double) number("WIDTH") * (header.containsKey("HEIGHT") ? number("HEIGHT") : 1);
    if (header.containsKey("POINTS") && (double) number("POINTS") != grid) {
      throw line("POINTS").place().error("POINTS is not WIDTH times HEIGHT");
    }
    return (long) grid;
  }

  private void readText(long count) throws IOException {
    long width = fields.stream().mapToLong(Field::count).sum();
    input.checkHolds(2.0 * width * count, count + " points");
    for (long done = 0; done < count; done++) {
      String line = input.line();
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
