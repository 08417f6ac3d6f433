package org.polycbf.internal.learn.auto.space;

import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.number.Vectors;

/** Converts between exact polytopes and rows of doubles. */
public final class Polytopes {
  private Polytopes() {}

  public static Polytope box(int n) {
    return box(n, 1);
  }

  public static Polytope box(int n, double half) {
    double[] high = new double[n];
    Arrays.fill(high, half);
    return Polytope.box(Vectors.times(-1, high), high);
  }

  public static Polytope cut(Polytope polytope, List<double[]> rows) {
    return polytope.cut(rows.stream().map(Halfspace::of).toList());
  }

  /** Returns the rows that bound a polytope. */
  public static List<double[]> rows(Polytope polytope) {
    return Arrays.stream(Facets.touching(polytope))
        .mapToObj(r -> polytope.rows().get(r).row())
        .toList();
  }

  /** Tells whether a state meets every row, up to rounding. */
  public static boolean holds(List<double[]> rows, double[] state) {
    return Vectors.holds(rows, state, 1e-13);
  }
}
