package org.polycbf.internal.service;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.polycbf.internal.measure.CurvedSolid;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.LiftedSolid;
import org.polycbf.internal.measure.Sections;
import org.polycbf.internal.measure.Slab;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Interval;

/**
 * A result's set as polygons, piece by piece. It is costly to make, serves any plane, and is for
 * one thread.
 */
public final class SetGeometry {
  /**
   * A lifted piece, for a page that traces it. Its variables are the states and then the extra
   * ones, and a state is {@code centre + half * variable}.
   *
   * @param slabs each has a normal, and then the least and greatest product with it. The first ones
   *     are a finite box, one for each variable.
   */
  public record LiftedSlabs(double[] centre, double[] half, List<double[]> slabs) {}

  private final List<Solid> pieces;

  /** Leaves out the pieces that miss the state box. A problem alone has no pieces. */
  public SetGeometry(ProblemOrResult input) {
    this(input.result().stream().flatMap(SetGeometry::solids).toList());
  }

  private SetGeometry(List<Solid> pieces) {
    this.pieces = pieces;
  }

  private static Stream<Solid> solids(ResultHandle result) {
    return result.certificate().pieces().stream()
        .flatMap(piece -> solid(piece, result.problem().model()).stream());
  }

  private static Optional<Solid> solid(Barrier piece, Model model) {
    if (piece.lifting().isPresent()) {
      return LiftedSolid.of(piece.lifting().get()).map(Lifted::new);
    }
    return piece.curves().isPresent()
        ? Optional.of(new CurvedSolid(model, piece, Deadline.NEVER))
            .filter(solid -> solid.bounds().isPresent())
            .map(Curved::new)
        : Optional.of(FactoredPolytope.of(piece, model))
            .filter(solid -> !solid.isEmpty())
            .map(Plain::new);
  }

  /**
   * Returns a state deep in each piece, where one is found. Each is worked out when it is taken.
   */
  public static Stream<double[]> deepStates(ResultHandle result) {
    return solids(result).flatMap(piece -> piece.deepState().stream());
  }

  /** Returns, for each piece, the loops round where it meets a plane. */
  public List<List<Polygon>> slices(StatePlane plane) {
    return pieces.stream().map(piece -> piece.slice(plane)).toList();
  }

  /** Tells whether all projections are known, as those of polytopes and ellipsoids are. */
  public boolean hasProjections() {
    return pieces.stream()
        .allMatch(piece -> !(piece instanceof Curved curved) || curved.solid.isEllipsoid());
  }

  /**
   * Returns the pieces' projections on a plane: the points that lie in some parallel slice. One
   * that is not known gets a rectangle round it.
   */
  public List<List<Polygon>> projections(StatePlane plane) {
    return pieces.stream().map(piece -> List.of(piece.projection(plane))).toList();
  }

  /** Returns the lifted pieces. */
  public List<LiftedSlabs> lifted() {
    return pieces.stream()
        .filter(Lifted.class::isInstance)
        .map(piece -> ((Lifted) piece).slabs())
        .toList();
  }

  /** Returns the other pieces, whose projections are quick to find. */
  public SetGeometry withoutLifted() {
    return new SetGeometry(pieces.stream().filter(piece -> !(piece instanceof Lifted)).toList());
  }

  private interface Solid {
    List<Polygon> slice(StatePlane plane);

    Polygon projection(StatePlane plane);

    Optional<double[]> deepState();
  }

  private record Plain(FactoredPolytope solid) implements Solid {
    @Override
    public List<Polygon> slice(StatePlane plane) {
      return List.of(
          plane.isOverTime()
              ? projection(plane)
              : new Polygon(Sections.slice(solid, plane.across(), plane.up(), plane.at())));
    }

    @Override
    public Polygon projection(StatePlane plane) {
      if (plane.isOverTime()) {
        Interval ends = solid.range(plane.up());
        return Polygon.rectangle(0, ends.low(), plane.duration(), ends.high());
      }
      return new Polygon(Sections.projection(solid, plane.across(), plane.up()));
    }

    @Override
    public Optional<double[]> deepState() {
      return Optional.of(solid.centre());
    }
  }

  private record Lifted(LiftedSolid solid) implements Solid {
    LiftedSlabs slabs() {
      return new LiftedSlabs(
          solid.centre(), solid.halves(), solid.slabs().stream().map(Lifted::numbers).toList());
    }

    private static double[] numbers(Slab slab) {
      return DoubleStream.concat(
              Arrays.stream(slab.normal()), DoubleStream.of(slab.low(), slab.high()))
          .toArray();
    }

    @Override
    public List<Polygon> slice(StatePlane plane) {
      return List.of(
          plane.isOverTime()
              ? projection(plane)
              : new Polygon(solid.slice(plane.across(), plane.up(), plane.at())));
    }

    @Override
    public Polygon projection(StatePlane plane) {
      if (plane.isOverTime()) {
        Interval ends = solid.range(plane.up());
        return Polygon.rectangle(0, ends.low(), plane.duration(), ends.high());
      }
      return new Polygon(solid.projection(plane.across(), plane.up()));
    }

    @Override
    public Optional<double[]> deepState() {
      return Optional.of(solid.centre());
    }
  }

  private record Curved(CurvedSolid solid) implements Solid {
    @Override
    public List<Polygon> slice(StatePlane plane) {
      return solid
          .sliceBounds(plane.across(), plane.up(), plane.at())
          .map(box -> Contour.trace((x, y) -> solid.holds(plane.state(x, y)), plane.box(box)))
          .orElse(List.of());
    }

    @Override
    public Polygon projection(StatePlane plane) {
      StatePlane.Box box = plane.box(solid.bounds().orElseThrow());
      return (plane.isOverTime()
              ? Optional.<List<double[]>>empty()
              : solid.projection(plane.across(), plane.up()))
          .map(Polygon::new)
          .orElse(
              Polygon.rectangle(box.x(), box.y(), box.x() + box.width(), box.y() + box.height()));
    }

    @Override
    public Optional<double[]> deepState() {
      return solid.deepState();
    }
  }
}
