package org.polycbf.internal.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.internal.check.Arguments;
import org.polycbf.internal.check.Cell;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.check.WallRule;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Where a wall's rule does not hold on a cell, looks for a state beyond the wall, or for a cut. */
final class WallSearch implements CellSearch {
  private final Piece piece;
  private final WallRule rule;
  private final Wall wall;
  private final Tape slack;
  private final Arguments arguments;
  private final int[] axes;

  /** The half-width of each variable of the arguments. */
  private final double[] units;

  WallSearch(Piece piece, WallRule rule) {
    this.piece = piece;
    this.rule = rule;
    wall = rule.wall();
    slack = Tape.of(wall.slack());
    arguments = rule.arguments();
    axes = Calculus.curvedVariables(List.of(arguments.expression()), arguments.size());
    Interval[] whole = arguments.over(piece.polytope(), piece.polytope().bounds());
    List<Range> states = piece.model().states();
    units = new double[whole.length];
    Arrays.setAll(units, v -> v < states.size() ? states.get(v).half() : whole[v].width() / 2);
  }

  /**
   * Tells whether a wall holds at the vertices of a piece's polytope, and at some states between.
   */
  static boolean seemsToHold(Piece piece, WallRule rule) {
    Tape.Evaluator slack = Tape.of(rule.wall().slack()).evaluator();
    List<double[]> inside =
        SetPoints.of(new Barrier(piece.barrier().rows()), piece.polytope().bounds()).sample(400);
    return Stream.concat(piece.polytope().corners().stream().map(Vertex::point), inside.stream())
        .allMatch(state -> slack.evaluate(state) > 0);
  }

  @Override
  public Finding examine(Cell cell) {
    return rule.check(cell)
        .map(form -> open(cell.polytope(), cell.box(), form))
        .orElseGet(Closed::new);
  }

  private Finding open(Polytope cell, Interval[] box, AffineForm form) {
    Tape.Evaluator values = slack.evaluator();
    // Doubles cannot tell a corner on a plane from one just beyond it, so exact signs come first.
    Vertex worst =
        cell.corners().stream()
            .min(
                Comparator.comparingInt((Vertex corner) -> rule.plane().map(corner::side).orElse(0))
                    .thenComparingDouble(corner -> orLowest(values.evaluate(corner.point()))))
            .orElseThrow();
    Optional<Answer> refuted = refute(cell, worst, form);
    if (refuted.isPresent()) {
      return new Fails(refuted.get());
    }
    return new Open(
        orLowest(values.evaluate(worst.point()) - form.looseness()),
        worst.point(),
        Cuts.best(
                v -> units[v],
                arguments.over(cell, box),
                axes,
                part -> rule.enclose(part).looseness())
            .map(arguments::inStates),
        this);
  }

  private Optional<Answer> refute(Polytope cell, Vertex worst, AffineForm form) {
    if (wall.obstacle() && form.range().high() <= 0) {
      // The whole cell is in the obstacle, even if the slack is only zero there.
      return Counterexamples.near(
          piece,
          Counterexamples.inside(cell),
          state ->
              cell.rows().stream().allMatch(row -> row.height(state).signum() > 0)
                  ? Optional.of("the set is inside the region to avoid, " + wall.text())
                  : Optional.empty());
    }
    Optional<Answer> refuted = Optional.empty();
    for (Rational[] target : List.of(worst.exact(), Counterexamples.exact(cell.centre()))) {
      if (refuted.isEmpty() && fault(target).isPresent()) {
        refuted = Counterexamples.near(piece, target, this::fault);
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

  private static double orLowest(double value) {
    return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
  }

  @Override
  public String subject() {
    return wall.text();
  }
}
