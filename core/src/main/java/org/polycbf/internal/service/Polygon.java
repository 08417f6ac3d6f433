package org.polycbf.internal.service;

import java.util.List;

/** A closed path in a {@link StatePlane}. It has no vertices where a set misses the plane. */
public record Polygon(List<double[]> vertices) {
  static Polygon rectangle(double x, double y, double right, double top) {
    return new Polygon(
        List.of(
            new double[] {x, y},
            new double[] {right, y},
            new double[] {right, top},
            new double[] {x, top}));
  }
}
