package org.polycbf.internal.check;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/**
 * Every state is on the allowed side of a wall: on each cell, an affine lower bound of the wall's
 * slack holds at every vertex.
 */
public final class WallRule {
  private final Wall wall;
  private final Cover cover;
  private final Arguments arguments;
  private final Linearizer linearizer;
  private final Optional<Halfspace> plane;
  private final Optional<WallRule> inStates;
  private final Optional<WallRule> onHull;

  WallRule(Piece piece, Wall wall) {
    this(piece, wall, true);
  }

  private WallRule(Piece piece, Wall wall, boolean rewritten) {
    int n = piece.model().stateCount();
    this.wall = wall;
    cover = new Cover(piece);
    arguments = new Arguments(wall.slack(), n, rewritten);
    inStates =
        arguments.size() > n ? Optional.of(new WallRule(piece, wall, false)) : Optional.empty();
    onHull = rewritten ? piece.hull().map(hull -> new WallRule(hull, wall)) : Optional.empty();
    linearizer = new Linearizer(List.of(arguments.expression()));
    plane = Calculus.coefficients(wall.slack(), n).map(Halfspace::of);
  }

  boolean isShown() {
    return cover.isClosed()
        || inStates.filter(WallRule::isShown).isPresent()
        || onHull.filter(WallRule::isShown).isPresent();
  }

  /**
   * Returns the same rule for all of a curved piece's hull, which shows it too, and with far fewer
   * cells.
   */
  public Optional<WallRule> onHull() {
    return onHull;
  }

  /**
   * Returns the same rule in the states alone, if this one has more {@link Arguments}. Either shows
   * the wall, and that one does better where the arguments nearly cancel.
   */
  public Optional<WallRule> inStates() {
    return inStates;
  }

  public Wall wall() {
    return wall;
  }

  /** Returns the slack exactly, if it is affine with rational coefficients. */
  public Optional<Halfspace> plane() {
    return plane;
  }

  /** Returns the first cell, which is the whole piece. */
  public Cell whole() {
    return cover.whole();
  }

  /**
   * Closes a cell with an interior if the rule holds on it. Otherwise it returns the enclosure of
   * the slack that fell short.
   */
  public Optional<AffineForm> check(Cell cell) {
    cover.requireOwn(cell);
    AffineForm form = enclose(arguments.over(cell.polytope(), cell.box()));
    if (!form.isFinite()) {
      // Rounding in the box alone may have left the domain.
      form = enclose(arguments.over(cell.polytope(), cell.polytope().tightBounds()));
    }
    if (!holds(cell.polytope(), form)) {
      return Optional.of(form);
    }
    cell.close();
    return Optional.empty();
  }

  /**
   * Closes a cell with an interior if the piece's rows imply the wall there. An obstacle also
   * forbids an open region where its slack is zero, so that must have a gradient.
   */
  public boolean close(Cell cell, Implication.Search search) {
    cover.requireOwn(cell);
    Region region = cell.region();
    boolean met =
        new Implication(region).holds(wall.slack(), search)
            && (!wall.obstacle() || Smoothness.isRegular(wall.slack(), region));
    if (met) {
      cell.close();
    }
    return met;
  }

  public Arguments arguments() {
    return arguments;
  }

  /** Encloses the slack over a box of all the variables of its {@link #arguments}. */
  public AffineForm enclose(Interval[] box) {
    return linearizer.enclose(box).get(0);
  }

  private boolean holds(Polytope cell, AffineForm form) {
    double lowest = form.range().low();
    if (wall.obstacle() ? Surely.less(0, lowest) : Surely.atMost(0, lowest)) {
      return true;
    }
    if (plane.isPresent()) {
      return clears(cell, plane.get());
    }
    return form.isFinite()
        && Vectors.isFinite(form.lowerBound())
        && clears(cell, arguments.inStates(Halfspace.of(form.lowerBound())));
  }

  /** A bound that is positive at some vertex is so throughout the interior, as an obstacle asks. */
  private boolean clears(Polytope cell, Halfspace bound) {
    return cell.corners().stream().allMatch(corner -> corner.side(bound) >= 0)
        && (!wall.obstacle() || cell.corners().stream().anyMatch(corner -> corner.side(bound) > 0));
  }
}
