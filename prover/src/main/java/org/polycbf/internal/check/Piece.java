package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/**
 * A claim's piece, or a curved one's hull, with its exact vertices. It has an interior. It is
 * clipped to a box that reaches beyond the state box, so it is the whole piece once {@link
 * Containment} shows it to lie in that.
 */
public final class Piece {
  private final Claim claim;
  private final Polytope polytope;

  /**
   * The states that the claim is about lie in this box, and have none of these curved rows
   * negative.
   */
  private final Interval[] box;

  private final List<Expr> curves;

  /** Minus each curved row. */
  private final Linearizer depths;

  /** Whether it stands for more than the claim's states, and so can give no proof. */
  final boolean blurred;

  private Piece(
      Claim claim, Polytope polytope, Interval[] box, List<Expr> curves, boolean blurred) {
    this.blurred = blurred;
    this.claim = claim;
    this.polytope = polytope;
    this.box = box;
    this.curves = curves;
    depths = new Linearizer(curves.stream().map(Expr::negate).toList());
  }

  /**
   * Lists the vertices. Returns nothing if the piece has no interior near the state box.
   *
   * @throws TooLargeException if there are too many, or many and no time
   */
  public static Optional<Piece> of(Claim claim, Deadline deadline) {
    if (claim.barrier().lifting().isPresent()) {
      throw new IllegalArgumentException("a lifted piece has no list of vertices");
    }
    Polytope polytope = claim.barrier().polytope(claim.model(), deadline);
    return polytope.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Piece(
                claim,
                polytope,
                claim.model().states().stream().map(Range::enclosure).toArray(Interval[]::new),
                claim.barrier().curves().map(Curves::heights).orElse(List.of()),
                false));
  }

  public Claim claim() {
    return claim;
  }

  public Model model() {
    return claim.model();
  }

  public Barrier barrier() {
    return claim.barrier();
  }

  public Polytope polytope() {
    return polytope;
  }

  /** Returns a box around a part of the piece, given that the piece is in the state box. */
  Interval[] bounds(Polytope part) {
    Interval[] bounds = part.bounds();
    Arrays.setAll(bounds, i -> bounds[i].intersect(box[i]));
    return bounds;
  }

  /** Returns the states of the piece in a part of its polytope, with no rounding along the axes. */
  public Region region(Polytope part) {
    Interval[] bounds = bounds(part);
    // The rows of a plain piece hold on it; those of a hull need not hold at an estimate.
    List<Expr> rows =
        barrier().curves().isPresent()
            ? curves
            : IntStream.range(0, barrier().size()).mapToObj(barrier()::height).toList();
    return new Region(Region.box(part.rows(), bounds), rows);
  }

  /** Returns the whole polytope as a piece, if curved rows take something from it. */
  Optional<Piece> hull() {
    return curves.isEmpty()
        ? Optional.empty()
        : Optional.of(new Piece(claim, polytope, box, List.of(), true));
  }

  /** Returns what stands for all the estimates of its states: a box, and rows that hold at each. */
  Piece blurred(Interval[] around, List<Expr> rows) {
    return new Piece(claim, Polytope.box(around), around, rows, true);
  }

  /**
   * Cuts off what a plane above each curved row shows to be outside the piece. The plane is
   * strictly above, so a part that holds a state of the piece keeps an interior.
   */
  Polytope trim(Polytope part) {
    if (curves.isEmpty() || part.isEmpty()) {
      return part;
    }
    List<Halfspace> cuts = new ArrayList<>();
    for (AffineForm depth : depths.enclose(bounds(part))) {
      double[] plane = new double[part.dimension() + 1];
      if (Surely.less(0, depth.range().low())) {
        plane[part.dimension()] = -1;
        return part.cut(Halfspace.of(plane));
      }
      if (depth.isFinite() && depth.range().high() > 0) {
        plane = Vectors.times(-1, depth.lowerBound());
        plane[part.dimension()] =
            Math.nextUp(plane[part.dimension()] + 1e-14 * depth.range().magnitude());
        if (Vectors.isFinite(plane)) {
          cuts.add(Halfspace.of(plane));
        }
      }
    }
    return part.cut(cuts);
  }
}
