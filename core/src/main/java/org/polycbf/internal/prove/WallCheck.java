package org.polycbf.internal.prove;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Every state is on the allowed side of a wall: an affine lower bound holds at each vertex. */
final class WallCheck implements Check {
  private final Piece piece;
  private final Wall wall;
  private final Tape slack;
  private final Linearizer linearizer;
  private final Optional<Halfspace> plane;
  private final int[] axes;

  WallCheck(Piece piece, Wall wall) {
    this.piece = piece;
    this.wall = wall;
    int n = piece.model().stateCount();
    slack = Tape.of(wall.slack());
    linearizer = new Linearizer(List.of(wall.slack()));
    plane = Calculus.coefficients(wall.slack(), n).map(Halfspace::of);
    axes = Calculus.curvedVariables(List.of(wall.slack()), n);
  }

  @Override
  public Finding check(Polytope cell, Interval[] box) {
    AffineForm form = enclose(box);
    if (!form.isFinite()) {
      // Rounding in the box alone may have left the domain.
      form = enclose(cell.tightBounds());
    }
    double lowest = form.range().low();
    if (lowest > 0
        || (lowest >= 0 && !wall.obstacle())
        || (plane.isPresent() && clears(cell, plane.get()))) {
      return new Holds();
    }
    if (plane.isEmpty() && form.isFinite()) {
      double[] bound = form.lowerBound();
      if (Arrays.stream(bound).allMatch(Double::isFinite) && clears(cell, Halfspace.of(bound))) {
        return new Holds();
      }
    }
    Tape.Evaluator values = slack.evaluator();
    // Doubles cannot tell a corner on a plane from one just beyond it, so exact signs come first.
    Vertex worst =
        cell.corners().stream()
            .min(
                Comparator.comparingInt((Vertex corner) -> plane.map(corner::side).orElse(0))
                    .thenComparingDouble(corner -> orLowest(values.evaluate(corner.point()))))
            .orElseThrow();
    Optional<Proof> refuted = refute(cell, worst, form);
    if (refuted.isPresent()) {
      return new Fails(refuted.get());
    }
    return new Open(
        orLowest(values.evaluate(worst.point()) - form.looseness()),
        worst.point(),
        Cuts.best(piece.model(), box, axes, part -> enclose(part).looseness()),
        this);
  }

  /** A bound that is positive at some vertex is so throughout the interior, as an obstacle asks. */
  private boolean clears(Polytope cell, Halfspace bound) {
    return cell.corners().stream().allMatch(corner -> corner.side(bound) >= 0)
        && (!wall.obstacle() || cell.corners().stream().anyMatch(corner -> corner.side(bound) > 0));
  }

  private Optional<Proof> refute(Polytope cell, Vertex worst, AffineForm form) {
    if (wall.obstacle() && form.range().high() <= 0) {
      // The whole cell is in the obstacle, even if the slack is only zero there.
      return piece.refuteNear(
          Piece.inside(cell),
          state ->
              cell.rows().stream().allMatch(row -> row.height(state).signum() > 0)
                  ? Optional.of("the set is inside the region to avoid, " + wall.text())
                  : Optional.empty());
    }
    Optional<Proof> refuted = Optional.empty();
    for (Rational[] target : List.of(worst.exact(), Piece.exact(cell.centre()))) {
      if (refuted.isEmpty() && fault(target).isPresent()) {
        refuted = piece.refuteNear(target, this::fault);
      }
    }
    return refuted;
  }

  private Optional<String> fault(Rational[] state) {
    String line = (wall.obstacle() ? "the region to avoid, " : "the requirement ") + wall.text();
    return PointValues.of(List.of(wall.slack()), state)
        .map(values -> values.get(0))
        .filter(value -> value.above().signum() < 0)
        .map(
            value ->
                "the set %s %s, by %s"
                    .formatted(
                        wall.obstacle() ? "is inside" : "breaks",
                        line,
                        Decimals.text(value.above().negate(), 4)))
        .or(
            () ->
                PointValues.whyUndefined(List.of(wall.slack()), state)
                    .map(why -> "there is " + why + " in " + line));
  }

  private AffineForm enclose(Interval[] box) {
    return linearizer.enclose(box).get(0);
  }

  private static double orLowest(double value) {
    return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
  }

  @Override
  public String subject() {
    return wall.text();
  }
}
