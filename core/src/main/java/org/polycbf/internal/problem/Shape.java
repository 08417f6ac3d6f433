package org.polycbf.internal.problem;

import java.util.Arrays;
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
    List<String> words =
        Arrays.stream(values()).map(shape -> shape.name().toLowerCase(Locale.ROOT)).toList();
    return document
        .find("shape")
        .map(
            node -> {
              String word = node.text("planes, ellipsoid or any");
              if (!words.contains(word)) {
                throw node.place().error(Spelling.unknown("shape", word, words));
              }
              return values()[words.indexOf(word)];
            });
  }
}
