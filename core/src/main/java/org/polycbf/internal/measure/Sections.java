package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Views of a polytope in the plane of two axes, as a polygon's vertices in anticlockwise order. */
public final class Sections {
  private Sections() {}

  /** Returns the slice where each other axis has its value in {@code at}. It may be empty. */
  public static List<double[]> slice(FactoredPolytope solid, int xAxis, int yAxis, double[] at) {
    Rational[] origin = new Rational[at.length];
    for (int i = 0; i < at.length; i++) {
      origin[i] = i == xAxis || i == yAxis ? Rational.ZERO : Rational.of(at[i]);
    }
    List<Halfspace> lines = new ArrayList<>();
    for (Halfspace row : solid.rows) {
      Rational[] exact = row.exact();
      lines.add(Halfspace.of(new Rational[] {exact[xAxis], exact[yAxis], row.height(origin)}));
    }
    return polygon(solid, xAxis, yAxis, lines);
  }

  /** Returns the projection: the points that lie in some slice. */
  public static List<double[]> projection(FactoredPolytope solid, int xAxis, int yAxis) {
    FactoredPolytope.Factor factor = solid.factor(xAxis);
    int x = factor.place(xAxis);
    int y = factor.place(yAxis);
    if (y < 0) {
      return polygon(solid, xAxis, yAxis, List.of());
    }
    List<double[]> shadows =
        factor.polytope().corners().stream()
            .map(v -> new double[] {v.coordinate(x), v.coordinate(y)})
            .toList();
    List<Halfspace> lines = Hull.facets(shadows);
    return lines.isEmpty() ? List.of() : polygon(solid, xAxis, yAxis, lines);
  }

  private static List<double[]> polygon(
      FactoredPolytope solid, int xAxis, int yAxis, List<Halfspace> lines) {
    if (solid.isEmpty()) {
      return List.of();
    }
    Interval x = solid.bounds(xAxis);
    Interval y = solid.bounds(yAxis);
    Polytope polygon = Polytope.box(x, y).cut(lines);
    double[] centre = polygon.centre();
    return Vertices.of(polygon).stream()
        .sorted(
            Comparator.comparingDouble(
                p -> Math.atan2((p[1] - centre[1]) / y.width(), (p[0] - centre[0]) / x.width())))
        .toList();
  }
}
