package org.polycbf.internal.service;

import java.util.List;
import java.util.stream.Stream;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.Sections;
import org.polycbf.internal.number.Interval;

/** A result's set as polygons, one for each piece. It is costly to make, and serves any plane. */
public final class SetGeometry {
  private final List<FactoredPolytope> pieces;

  /** Leaves out the pieces that miss the state box. A problem alone has no pieces. */
  public SetGeometry(ProblemOrResult input) {
    pieces =
        input.result().stream()
            .flatMap(SetGeometry::polytopes)
            .filter(piece -> !piece.isEmpty())
            .toList();
  }

  static Stream<FactoredPolytope> polytopes(ResultHandle result) {
    return result.certificate().pieces().stream()
        .map(piece -> FactoredPolytope.of(piece, result.problem().model()));
  }

  /** Returns where the pieces meet a plane. */
  public List<Polygon> slices(StatePlane plane) {
    return pieces.stream().map(piece -> slice(piece, plane)).toList();
  }

  /** Returns the pieces' projections on a plane: the points that lie in some parallel slice. */
  public List<Polygon> projections(StatePlane plane) {
    return plane.isOverTime()
        ? slices(plane)
        : pieces.stream()
            .map(piece -> new Polygon(Sections.projection(piece, plane.across(), plane.up())))
            .toList();
  }

  /** Returns the projections, which with up to two states are the exact slices. */
  public List<Polygon> outlines(StatePlane plane) {
    return plane.at().length > 2 ? projections(plane) : slices(plane);
  }

  private static Polygon slice(FactoredPolytope piece, StatePlane plane) {
    if (plane.isOverTime()) {
      Interval ends = piece.range(plane.up());
      return Polygon.rectangle(0, ends.low(), plane.duration(), ends.high());
    }
    return new Polygon(Sections.slice(piece, plane.across(), plane.up(), plane.at()));
  }
}
