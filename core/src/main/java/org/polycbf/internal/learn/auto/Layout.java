package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Vectors;

/**
 * A growing set at one moment: the room's fixed rows and then the facets that move, numbered as in
 * the polytope, each of unit length in the set's {@link Frame}.
 */
final class Layout {
  final Polytope polytope;
  final Frame frame;
  final List<Facet> facets;
  final int fixed;
  final int[] touching;
  private final List<double[]> fixedRows;

  /** Takes the room cut by the facets, which must not be empty. It rescales their rows. */
  Layout(Polytope polytope, List<Facet> facets) {
    this.polytope = polytope;
    this.facets = new ArrayList<>(facets);
    frame = new Frame(polytope);
    fixed = polytope.rows().size() - facets.size();
    touching = polytope.touchingRows();
    fixedRows =
        polytope.rows().subList(0, fixed).stream().map(row -> frame.unit(row.row())).toList();
    facets.forEach(facet -> facet.row = frame.unit(facet.row));
  }

  double[] row(int index) {
    return index < fixed ? fixedRows.get(index) : facets.get(index - fixed).row;
  }

  double[] normal(int index) {
    return frame.normal(row(index));
  }

  List<double[]> touchingRows() {
    return Arrays.stream(touching).mapToObj(this::row).toList();
  }

  double volume() {
    return frame.measure.volume();
  }

  /** Returns the derivative of the log volume by a row's shift. */
  double area(int index) {
    if (index >= polytope.rows().size()) {
      return 0;
    }
    double length = Vectors.norm(frame.normal(polytope.rows().get(index).row()));
    return frame.measure.area(index) * length / volume();
  }

  /** Returns the facets that bound the set. */
  List<Facet> activeFacets() {
    return Arrays.stream(touching)
        .filter(r -> r >= fixed)
        .mapToObj(r -> facets.get(r - fixed))
        .toList();
  }

  /** Returns the corners on a row. */
  List<double[]> corners(int index) {
    List<double[]> points = new ArrayList<>();
    var corners = polytope.corners();
    for (int v = 0; v < corners.size(); v++) {
      for (int slot = 0; slot < polytope.dimension(); slot++) {
        if (polytope.rowAt(v, slot) == index) {
          points.add(corners.get(v).point());
        }
      }
    }
    return points;
  }
}
