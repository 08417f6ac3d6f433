package org.polycbf.internal.check;

import java.util.Arrays;
import java.util.Optional;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Interval;

/**
 * A claim's piece with its exact vertices. It has an interior. It is clipped to a box that reaches
 * beyond the state box, so it is the whole piece once {@link Containment} shows it to lie in that.
 */
public final class Piece {
  private final Claim claim;
  private final Polytope polytope;

  private Piece(Claim claim, Polytope polytope) {
    this.claim = claim;
    this.polytope = polytope;
  }

  /**
   * Lists the vertices. Returns nothing if the piece has no interior near the state box.
   *
   * @throws TooLargeException if there are too many, or many and no time
   */
  public static Optional<Piece> of(Claim claim, Deadline deadline) {
    Polytope polytope = claim.barrier().polytope(claim.model(), deadline);
    return polytope.isEmpty() ? Optional.empty() : Optional.of(new Piece(claim, polytope));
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
    Interval[] box = part.bounds();
    Arrays.setAll(box, i -> box[i].intersect(model().states().get(i).enclosure()));
    return box;
  }
}
