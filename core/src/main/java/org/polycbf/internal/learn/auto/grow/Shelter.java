package org.polycbf.internal.learn.auto.grow;

import java.util.Comparator;
import java.util.List;
import org.polycbf.internal.number.Vectors;

/**
 * Proved pieces, as unit rows in the scaled states. A facet that lies well inside one of them may
 * hand the state over to it, and then need not be defended. The sides of the outer polytope are
 * left out, since all pieces keep those alike.
 */
public record Shelter(List<List<double[]>> pieces) {
  static final Shelter NONE = new Shelter(List.of());

  /**
   * How far inside to aim; half of it passes. The proof needs no depth, but a real loop sees that
   * it has crossed the facet a tick late.
   */
  public static final double DEPTH = 0.01;

  /** Returns how far a state is inside the piece that holds it best; negative outside them all. */
  public double depth(double[] state) {
    return depth(best(List.of(state)), List.of(state));
  }

  /** Returns the piece in which the worst of some states is deepest. */
  public List<double[]> best(List<double[]> states) {
    return pieces.stream()
        .max(Comparator.comparingDouble(rows -> depth(rows, states)))
        .orElseThrow();
  }

  static double depth(List<double[]> rows, List<double[]> states) {
    double least = 1;
    for (double[] row : rows) {
      for (double[] state : states) {
        least = Math.min(least, Vectors.height(row, state));
      }
    }
    return least;
  }
}
