package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.measure.Measure;
import org.polycbf.internal.number.Vectors;

/**
 * A growing set at one moment: the outer polytope's fixed rows and then the facets that move,
 * numbered as in the polytope, each of unit length in the set's {@link EllipsoidFrame}. In a {@link
 * OriginSymmetry mirrored} set the facets' images come last, and move with them.
 */
final class FacetLayout {
  final Polytope polytope;
  final EllipsoidFrame frame;
  final List<MovingFacet> facets;
  final int fixed;
  final int[] touching;
  final boolean mirrored;
  private final List<double[]> fixedRows;

  /**
   * Takes what {@link #cut} gave for the facets, which must not be empty, and its measure. It
   * rescales their rows.
   */
  FacetLayout(Polytope polytope, Measure measure, List<MovingFacet> facets, boolean mirrored) {
    this.mirrored = mirrored;
    this.polytope = polytope;
    this.facets = new ArrayList<>(facets);
    frame = new EllipsoidFrame(polytope, measure);
    fixed = polytope.rows().size() - copies() * facets.size();
    touching = Facets.touching(polytope);
    fixedRows =
        polytope.rows().subList(0, fixed).stream().map(row -> frame.unit(row.row())).toList();
    facets.forEach(facet -> facet.row = frame.unit(facet.row));
  }

  /** Returns a polytope that was cut from the outer one, with its other rows free to move. */
  static FacetLayout of(ScaledAllowedSet allowed, Polytope polytope) {
    return of(allowed.outer(), allowed.freeRows(polytope), false);
  }

  /**
   * The same, with one half of the polytope, which must hold the origin, mirrored onto the other.
   */
  static FacetLayout mirrored(ScaledAllowedSet allowed, Polytope polytope) {
    List<double[]> half =
        allowed.freeRows(polytope).stream()
            .filter(row -> OriginSymmetry.leads(row, polytope.dimension()))
            .toList();
    return of(allowed.outer(), half, true);
  }

  static FacetLayout of(Polytope outer, List<double[]> rows, boolean mirrored) {
    List<MovingFacet> facets =
        rows.stream().map(row -> new MovingFacet(row, MovingFacet.FIRST_STEP)).toList();
    Polytope polytope = cut(outer, facets, mirrored);
    return new FacetLayout(polytope, new Measure(polytope), facets, mirrored);
  }

  static Polytope cut(Polytope outer, List<MovingFacet> facets, boolean mirrored) {
    List<double[]> rows = new ArrayList<>();
    facets.forEach(facet -> rows.add(facet.row));
    if (mirrored) {
      facets.forEach(facet -> rows.add(OriginSymmetry.image(facet.row)));
    }
    return Polytopes.cut(outer, rows);
  }

  /** Returns how many rows a facet makes. */
  int copies() {
    return mirrored ? 2 : 1;
  }

  /** Tells whether a row is the image of a facet. */
  boolean isImage(int index) {
    return index >= fixed + facets.size();
  }

  /** Tells whether a row stands for itself and its image, if it has one. */
  boolean leads(int index) {
    return index < fixed
        ? !mirrored || OriginSymmetry.leads(row(index), polytope.dimension())
        : !isImage(index);
  }

  /** Returns the index in {@link #facets} of the one that moves a row which is not fixed. */
  int mover(int index) {
    return (index - fixed) % facets.size();
  }

  boolean handsOver(int index) {
    return index >= fixed && facets.get(mover(index)).handsOver;
  }

  double[] row(int index) {
    if (index < fixed) {
      return fixedRows.get(index);
    }
    double[] row = facets.get(mover(index)).row;
    return isImage(index) ? OriginSymmetry.image(row) : row;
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
  List<MovingFacet> activeFacets() {
    return Arrays.stream(touching)
        .filter(r -> r >= fixed && !isImage(r))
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
