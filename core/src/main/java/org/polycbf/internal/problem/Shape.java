package org.polycbf.internal.problem;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Spelling;

/** What kind of pieces a learner may give. */
public enum Shape {
  /** Plain polytopes. */
  PLANES,
  /** One quadratic row. */
  ELLIPSOID,
  /** Whatever is largest. */
  ANY;

  /** Returns the shape that a problem asks for, if it does. */
  public static Optional<Shape> of(Node.Table document) {
    return document.find("shape").map(Shape::read);
  }

  private static Shape read(Node node) {
    String word = node.text("planes, ellipsoid or any");
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "planes", "plane", "polytope", "polytopes" -> PLANES;
      case "ellipsoid", "ellipse" -> ELLIPSOID;
      case "any" -> ANY;
      default ->
          throw node.place()
              .error(Spelling.unknown("shape", word, List.of("planes", "ellipsoid", "any")));
    };
  }
}
