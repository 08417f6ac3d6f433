package org.polycbf.internal.search;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.polycbf.internal.check.Cell;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.number.Rational;

/** Cuts cells at kinks, so that algebra sees one side of each. */
final class Kinks {
  private static final int MOST = 3;

  private Kinks() {}

  /**
   * Returns the planes on which one state alone puts an abs or its slope at zero, if they are few.
   */
  static List<Halfspace> planes(List<Expr> expressions, int n) {
    Set<List<Rational>> planes = new LinkedHashSet<>();
    new Tape(expressions)
        .nodes().stream()
            .filter(
                node ->
                    (node.op() == Op.ABS || node.op() == Op.KINK)
                        && !node.uses(n, Integer.MAX_VALUE))
            .flatMap(node -> Calculus.coefficients(node.left(), n).stream())
            .forEach(
                plane -> {
                  List<Rational> slopes =
                      Arrays.stream(plane, 0, n).filter(slope -> slope.signum() != 0).toList();
                  if (slopes.size() == 1) {
                    planes.add(
                        Arrays.stream(plane).map(entry -> entry.over(slopes.get(0))).toList());
                  }
                });
    return planes.size() > MOST
        ? List.of()
        : planes.stream().map(plane -> Halfspace.of(plane.toArray(Rational[]::new))).toList();
  }

  /** Returns the parts that have an interior. */
  static List<Cell> split(List<Cell> cells, List<Halfspace> planes) {
    List<Cell> parts = cells;
    for (Halfspace plane : planes) {
      parts =
          parts.stream()
              .flatMap(cell -> cell.split(plane).stream())
              .filter(cell -> !cell.polytope().isEmpty())
              .toList();
    }
    return parts;
  }
}
