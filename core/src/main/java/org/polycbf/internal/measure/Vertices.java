package org.polycbf.internal.measure;

import java.util.List;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Rational;

/** A polytope's vertices, each once. It works exactly, and so is not quick. */
public final class Vertices {
  private Vertices() {}

  /** Returns them in the nearest doubles. */
  public static List<double[]> of(Polytope polytope) {
    return exact(polytope).stream()
        .map(point -> point.stream().mapToDouble(Rational::doubleValue).toArray())
        .toList();
  }

  static List<List<Rational>> exact(Polytope polytope) {
    return polytope.corners().stream().distinct().map(v -> List.of(v.exact())).distinct().toList();
  }
}
