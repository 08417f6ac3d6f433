package org.polycbf.internal.measure;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.IntegerMatrix;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Rational;

/** The exact convex hull of points: its facets are the vertices of the polar polytope. */
public final class Hull {
  private Hull() {}

  /** Returns each facet of the hull once, or none if the points all lie in one hyperplane. */
  public static List<Halfspace> facets(List<double[]> points) {
    if (points.isEmpty()) {
      return List.of();
    }
    int n = points.get(0).length;
    List<List<Rational>> exact =
        points.stream()
            .map(p -> Arrays.stream(p).mapToObj(Rational::of).toList())
            .distinct()
            .toList();
    Rational[] centre = new Rational[n];
    Rational count = Rational.of(exact.size());
    Arrays.setAll(
        centre,
        i -> exact.stream().map(p -> p.get(i)).reduce(Rational.ZERO, Rational::plus).over(count));
    List<Halfspace> polar = new ArrayList<>();
    double[] reach = new double[n];
    for (List<Rational> point : exact) {
      Rational[] row = new Rational[n + 1];
      Arrays.setAll(row, i -> i < n ? centre[i].minus(point.get(i)) : Rational.ONE);
      polar.add(Halfspace.of(row));
      Arrays.setAll(reach, i -> Math.max(reach[i], Math.abs(row[i].doubleValue())));
    }
    Iterable<BigInteger[]> rows =
        () -> polar.stream().map(row -> IntegerMatrix.clearDenominators(row.exact())).iterator();
    if (!Rank.reaches(rows, n + 1)) {
      return List.of();
    }
    return Vertices.exact(bounded(polar, reach)).stream().map(y -> facet(y, centre)).toList();
  }

  /** Cuts the polar from ever larger boxes, until the box plays no part. */
  private static Polytope bounded(List<Halfspace> polar, double[] reach) {
    for (double factor = 64; ; factor *= 4096) {
      double size = factor;
      double[] high = Arrays.stream(reach).map(r -> size / r).toArray();
      Polytope polytope = Polytope.box(Arrays.stream(high).map(h -> -h).toArray(), high).cut(polar);
      if (Arrays.stream(Facets.touching(polytope)).allMatch(row -> row >= 2 * reach.length)) {
        return polytope;
      }
    }
  }

  /** Returns {@code 1 - y.(x - centre) >= 0}. */
  private static Halfspace facet(List<Rational> y, Rational[] centre) {
    Rational[] row = new Rational[centre.length + 1];
    row[centre.length] = Rational.ONE;
    for (int i = 0; i < centre.length; i++) {
      row[i] = y.get(i).negate();
      row[centre.length] = row[centre.length].plus(y.get(i).times(centre[i]));
    }
    return Halfspace.of(row);
  }
}
