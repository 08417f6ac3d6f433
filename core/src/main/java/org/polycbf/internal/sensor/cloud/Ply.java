package org.polycbf.internal.sensor.cloud;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.io.Words;

/** Reads the vertices of a PLY file. Other elements are only checked to be there. */
final class Ply {
  private static final List<String> KEYS =
      List.of("format", "comment", "obj_info", "element", "property", "end_header");
  private static final List<String> FORMATS =
      List.of("ascii", "binary_little_endian", "binary_big_endian");

  /** A number, or a list of them if there is a type for its length. */
  private record Property(String name, Scalar type, @Nullable Scalar length) {}

  private record Element(String name, long count, List<Property> properties, Place place) {
    boolean isVertex() {
      return name.equals("vertex");
    }
  }

  private final CloudInput input;
  private final List<Element> elements = new ArrayList<>();
  private final double[] point = new double[3];
  private String format = "";

  private Ply(CloudInput input) {
    this.input = input;
  }

  static void read(CloudInput input, Points points) throws IOException {
    Ply ply = new Ply(input);
    ply.readHeader(points);
    ply.readBody(points);
  }

  private void readHeader(Points points) {
    for (String line = input.line(); line != null; line = input.line()) {
      List<String> words = Words.of(line);
      switch (words.get(0)) {
        case "ply" -> {}
        case "comment", "obj_info" -> points.noteRemark(line, input.place());
        case "format" -> {
          format = shaped(words, "format ENCODING VERSION").get(1);
          if (!FORMATS.contains(format)) {
            throw input.error(Spelling.unknown("format", format, FORMATS));
          }
        }
        case "element" -> {
          long count = Words.count(shaped(words, "element NAME COUNT").get(2), input.place());
          elements.add(new Element(words.get(1), count, new ArrayList<>(), input.place()));
        }
        case "property" -> {
          if (elements.isEmpty()) {
            throw input.error("a property comes before any element");
          }
          elements.get(elements.size() - 1).properties().add(property(words));
        }
        case "end_header" -> {
          return;
        }
        default -> throw input.error(Spelling.unknown("header line", words.get(0), KEYS));
      }
    }
    throw input.error("the header ends with no end_header line");
  }

  private List<String> shaped(List<String> words, String shape) {
    if (words.size() != Words.of(shape).size()) {
      throw input.error(
          "expected '" + shape + "', but found " + Place.quote(String.join(" ", words)));
    }
    return words;
  }

  private Property property(List<String> words) {
    if (words.indexOf("list") == 1) {
      shaped(words, "property list TYPE TYPE NAME");
      return new Property(words.get(4), type(words.get(3)), type(words.get(2)));
    }
    return new Property(shaped(words, "property TYPE NAME").get(2), type(words.get(1)), null);
  }

  private Scalar type(String name) {
    return Scalar.named(name).orElseThrow(() -> input.error("unknown type " + Place.quote(name)));
  }

  private void readBody(Points points) throws IOException {
    if (format.isEmpty() || elements.stream().noneMatch(Element::isVertex)) {
      throw input.error("the header has no " + (format.isEmpty() ? "format" : "vertex element"));
    }
    boolean text = format.equals("ascii");
    if (!text) {
      input.beginBinary(format.contains("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }
    elements.removeIf(element -> element.properties().isEmpty() && !element.isVertex());
    double least = 0;
    for (Element element : elements) {
      for (Property p : element.properties()) {
        least +=
            (double) element.count()
                * (text ? 2 : (p.length() == null ? p.type() : p.length()).bytes());
      }
      input.checkHolds(least, element.count() + " of the element " + Place.quote(element.name()));
    }
    for (Element element : elements) {
      int[] coordinates = coordinates(element, points);
      if (element.name().equals("face") && element.count() > 0) {
        points.noteFaces();
      }
      for (long row = 0; row < element.count(); row++) {
        if (text) {
          readText(element, coordinates);
        } else {
          readBinary(element, coordinates);
        }
        if (element.isVertex()) {
          points.add(point);
        }
      }
    }
    input.checkEnded();
  }

  private static int[] coordinates(Element element, Points points) {
    List<String> names =
        element.properties().stream()
            .map(p -> p.length() == null ? p.name() : "list " + p.name())
            .toList();
    if (element.isVertex()) {
      return points.coordinates(names, element.place());
    }
    int[] none = new int[names.size()];
    Arrays.fill(none, -1);
    return none;
  }

  private void readText(Element element, int[] coordinates) {
    String line = input.line();
    if (line == null) {
      throw input.error(
          "the header promises "
              + element.count()
              + " of the element "
              + Place.quote(element.name())
              + ", but the file ends here");
    }
    List<String> words = Words.of(line);
    long at = 0;
    for (int k = 0; k < coordinates.length; k++, at++) {
      if (at >= words.size()) {
        continue;
      }
      if (element.properties().get(k).length() != null) {
        at += Words.count(words.get((int) at), input.place());
      } else if (coordinates[k] >= 0) {
        point[coordinates[k]] = Words.number(words.get((int) at), input.place());
      }
    }
    if (at != words.size()) {
      throw input.error("expected " + at + " values, but found " + words.size());
    }
  }

  private void readBinary(Element element, int[] coordinates) throws IOException {
    for (int k = 0; k < coordinates.length; k++) {
      Property property = element.properties().get(k);
      if (coordinates[k] >= 0) {
        point[coordinates[k]] = input.read(property.type());
        continue;
      }
      double length = property.length() == null ? 1 : input.read(property.length());
      if (!(length >= 0)) {
        throw input.error("the list " + Place.quote(property.name()) + " has a negative length");
      }
      input.skip((long) (length * property.type().bytes()));
    }
  }
}
