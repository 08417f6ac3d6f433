package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.number.Rational;

/**
 * Checks in fractions that a change of input meets a cell's bounds at one vertex, where the margin
 * is too small for doubles. A change is the rise and then the fall of each input in turn. A row has
 * a slope for each of those, and then its constant.
 */
public final class ExactVertexCheck {
  private final CellBounds bounds;
  private final int corner;
  private final List<Rational[]> rows = new ArrayList<>();
  private final List<Rational[]> limits;

  ExactVertexCheck(CellBounds bounds, int corner) {
    this.bounds = bounds;
    this.corner = corner;
    Vertex vertex = bounds.polytope.corners().get(corner);
    Rational[] state = vertex.exact();
    for (int r = 0; r < bounds.rows.length; r++) {
      if (bounds.isPressing(r, bounds.floor(r, vertex))) {
        rows.add(bounds.rows[r].exactAt(state, bounds.condition, bounds.reference()));
      }
    }
    limits = bounds.reference().exactLimits();
  }

  /** Accepts a change for the corner if no row and no limit is negative at it. */
  public boolean offer(Rational[] offered) {
    Rational[] change = Arrays.copyOf(offered, 2 * bounds.reference().size());
    boolean met =
        Stream.concat(rows.stream(), limits.stream())
            .allMatch(row -> Halfspace.height(row, change).signum() >= 0);
    if (met) {
      bounds.served[corner] = true;
    }
    return met;
  }

  public List<Rational[]> rows() {
    return rows.stream().map(Rational[]::clone).toList();
  }

  public List<Rational[]> limits() {
    return limits.stream().map(Rational[]::clone).toList();
  }
}
