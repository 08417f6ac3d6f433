package org.polycbf.internal.sensor.cloud;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.io.Words;

/**
 * The header of a PCD file. As in the Point Cloud Library, it needs only the fields, the number of
 * points and DATA, and a field is one float of four bytes unless it says otherwise.
 */
final class PcdHeader {
  private static final List<String> KEYS =
      Words.of("VERSION FIELDS SIZE TYPE COUNT WIDTH HEIGHT VIEWPOINT POINTS DATA");
  private static final List<String> UNUSED = List.of("VERSION", "VIEWPOINT");
  private static final int LONGEST_FIELD = 1 << 20;

  /**
   * @param coordinate 0, 1 or 2, or else -1
   * @param type that of a coordinate; other fields are only skipped
   */
  record Field(int coordinate, Scalar type, int size, int count, boolean padding) {
    long bytes() {
      return (long) size * count;
    }
  }

  private record HeaderLine(List<String> values, Place place) {}

  private final CloudInput input;
  private final Points points;
  private final Map<String, HeaderLine> lines = new HashMap<>();

  /** Reads up to and including the DATA line. */
  PcdHeader(CloudInput input, Points points) {
    this.input = input;
    this.points = points;
    while (!lines.containsKey("DATA")) {
      String line = input.line();
      if (line == null) {
        throw input.error("the header ends with no DATA line");
      }
      if (line.stripLeading().startsWith("#")) {
        points.noteRemark(line, input.place());
      } else {
        take(Words.of(line));
      }
    }
  }

  /** Tells whether a file's first word is one of a header's. */
  static boolean startsWith(String word) {
    return KEYS.contains(word) || word.equals("COLUMNS") || word.matches("VERSION[:.0-9]++");
  }

  private void take(List<String> words) {
    // The library goes by how a word starts, so that it reads "FIELDS:" too.
    String word = words.get(0).startsWith("COLUMNS") ? "FIELDS" : words.get(0);
    String key =
        KEYS.stream()
            .filter(word::startsWith)
            .findFirst()
            .orElseThrow(() -> input.error(Spelling.unknown("header line", word, KEYS)));
    List<String> values = words.stream().skip(1).takeWhile(w -> !w.startsWith("#")).toList();
    HeaderLine before = lines.put(key, new HeaderLine(values, input.place()));
    if (before != null && !before.values().equals(values) && !UNUSED.contains(key)) {
      throw input.error(key + " is given twice");
    }
  }

  String encoding() {
    return line("DATA").values().stream().findFirst().orElse("").toLowerCase(Locale.ROOT);
  }

  List<Field> fields() {
    List<String> names = line("FIELDS").values();
    int[] coordinates = points.coordinates(names, line("FIELDS").place());
    List<Field> fields = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      String name = Place.quote(names.get(k));
      long size = whole("SIZE", k, 4);
      long count = whole("COUNT", k, 1);
      if (size < 1 || size > Double.BYTES) {
        throw line("SIZE").place().error(name + " cannot have a SIZE of " + size);
      }
      if (count > LONGEST_FIELD || (coordinates[k] >= 0 && count != 1)) {
        throw line("COUNT").place().error(name + " cannot have a COUNT of " + count);
      }
      Scalar type = coordinates[k] >= 0 ? type(name, k, size) : Scalar.UINT8;
      fields.add(
          new Field(coordinates[k], type, (int) size, (int) count, names.get(k).equals("_")));
    }
    return fields;
  }

  private Scalar type(String name, int field, long size) {
    String letter = value("TYPE", field).orElse("F").toUpperCase(Locale.ROOT);
    String type = letter.substring(0, Math.min(1, letter.length())) + size;
    return Scalar.named(type)
        .orElseThrow(
            () ->
                line(lines.containsKey("TYPE") ? "TYPE" : "SIZE")
                    .place()
                    .error(name + " has the unknown TYPE and SIZE " + Place.quote(type)));
  }

  /** Returns the number of points. A width or a height of zero is one that was not set. */
  long count() {
    long width = number("WIDTH").orElse(0L);
    long height = Math.max(1, number("HEIGHT").orElse(1L));
    if (width == 0 && (height == 1 || !lines.containsKey("WIDTH"))) {
      return number("POINTS").orElseThrow(() -> input.error("the header has no POINTS line"));
    }
    double grid = (double) width * height;
    if (number("POINTS").filter(points -> (double) points != grid).isPresent()) {
      throw line("POINTS").place().error("POINTS is not WIDTH times HEIGHT");
    }
    return (long) grid;
  }

  private Optional<Long> number(String key) {
    return Optional.ofNullable(lines.get(key))
        .map(line -> Words.count(values(key, 1).get(0), line.place()));
  }

  private long whole(String key, int field, long usual) {
    return value(key, field).map(word -> Words.count(word, line(key).place())).orElse(usual);
  }

  private Optional<String> value(String key, int field) {
    return lines.containsKey(key)
        ? Optional.of(values(key, line("FIELDS").values().size()).get(field))
        : Optional.empty();
  }

  private HeaderLine line(String key) {
    if (!lines.containsKey(key)) {
      throw input.error("the header has no " + key + " line");
    }
    return Objects.requireNonNull(lines.get(key));
  }

  private List<String> values(String key, int count) {
    HeaderLine line = line(key);
    if (line.values().size() != count) {
      throw line.place()
          .error(key + " has " + line.values().size() + " values, but needs " + count);
    }
    return line.values();
  }
}
