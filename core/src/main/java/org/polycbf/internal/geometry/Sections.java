package org.polycbf.internal.geometry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Views of a polytope in the plane of two axes, as a polygon's vertices in anticlockwise order. */
public final class Sections {
  private Sections() {}

  /** Returns the slice where each other axis has its value in {@code at}. It may be empty. */
  public static List<double[]> slice(Polytope polytope, int xAxis, int yAxis, double[] at) {
    Rational[] origin = new Rational[at.length];
    for (int i = 0; i < at.length; i++) {
      origin[i] = i == xAxis || i == yAxis ? Rational.ZERO : Rational.of(at[i]);
    }
    List<Halfspace> lines = new ArrayList<>();
    for (Halfspace row : polytope.rows()) {
      Rational[] exact = row.exact();
      lines.add(Halfspace.of(new Rational[] {exact[xAxis], exact[yAxis], row.height(origin)}));
    }
    return polygon(polytope, xAxis, yAxis, lines);
  }

  /** Returns the shadow: the points that lie in some slice. */
  public static List<double[]> projection(Polytope polytope, int xAxis, int yAxis) {
    List<double[]> shadows =
        polytope.corners().stream().map(v -> new double[] {v.near[xAxis], v.near[yAxis]}).toList();
    List<Halfspace> lines = Hull.facets(shadows);
    return lines.isEmpty() ? List.of() : polygon(polytope, xAxis, yAxis, lines);
  }

  private static List<double[]> polygon(
      Polytope polytope, int xAxis, int yAxis, List<Halfspace> lines) {
    if (polytope.isEmpty()) {
      return List.of();
    }
    Interval[] bounds = polytope.bounds();
    Interval x = bounds[xAxis];
    Interval y = bounds[yAxis];
    Polytope polygon =
        Polytope.box(new double[] {x.low(), y.low()}, new double[] {x.high(), y.high()}).cut(lines);
    double[] centre = polygon.centre();
    return polygon.vertices().stream()
        .sorted(
            Comparator.comparingDouble(
                p -> Math.atan2((p[1] - centre[1]) / y.width(), (p[0] - centre[0]) / x.width())))
        .toList();
  }
}
