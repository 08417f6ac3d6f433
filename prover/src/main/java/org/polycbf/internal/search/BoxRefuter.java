package org.polycbf.internal.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.Containment;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;

/**
 * Says why exact geometry did not show a piece to be in the state box, or out of a box to avoid.
 */
final class BoxRefuter {
  private BoxRefuter() {}

  /** Says why a piece has no interior near the state box: it is empty, flat or elsewhere. */
  static Answer explainEmpty(Claim claim) {
    Model model = claim.model();
    Barrier barrier = claim.barrier();
    int n = model.stateCount();
    List<Rational[]> rows =
        IntStream.range(0, barrier.size())
            .mapToObj(barrier::exactRow)
            .filter(row -> Arrays.stream(row).anyMatch(entry -> entry.signum() != 0))
            .toList();
    ExactProgram program = new ExactProgram(rows, n);
    Rational[] deepest = program.deepest(Counterexamples.exact(new double[n]), Rational.ONE);
    int sign = program.margin(deepest).signum();
    if (sign <= 0) {
      return new Answer.Degenerate(
          claim,
          sign < 0
              ? "the set is empty: no state has A x + b >= 0 in every row"
              : "the set has no interior: it lies in a hyperplane");
    }
    return Counterexamples.near(claim, deepest, deepest, outsideBox(model))
        .orElseGet(() -> new Answer.Degenerate(claim, "the set has no interior in the state box"));
  }

  /** Takes a piece with a vertex that is not surely in the state box. */
  static Answer outsideStateBox(Piece piece) {
    Optional<Answer> doubt = Optional.empty();
    for (Halfspace side : Containment.boxSides(piece)) {
      Optional<Vertex> beyond =
          piece.polytope().corners().stream()
              .filter(corner -> corner.side(side) < 0)
              .min(Comparator.comparingDouble(corner -> side.height(corner.point())));
      if (beyond.isPresent()) {
        Optional<Answer> refuted =
            Counterexamples.near(piece, beyond.get().exact(), outsideBox(piece.model()));
        if (refuted.isPresent()) {
          return refuted.get();
        }
        doubt = Optional.of(beyondSide(piece, side, beyond.get().point()));
      }
    }
    return doubt.orElseThrow();
  }

  private static Answer beyondSide(Piece piece, Halfspace side, double[] state) {
    double[] row = side.row();
    int axis = IntStream.range(0, state.length).filter(i -> row[i] != 0).findFirst().orElseThrow();
    return piece.model().sides().get(axis).isWall(row[axis] < 0)
        ? tooClose(piece, state, "the edge of the state box")
        : new Answer.Undecided(
            piece.claim(),
            state,
            "the set reaches past the range of %s, where nothing is proved; cut it off there, or move the range"
                .formatted(piece.model().states().get(axis).name()));
  }

  /** Takes a box to avoid that the piece is not shown to keep out of. */
  static Answer insideBlock(Piece piece, Block block) {
    Polytope common = Containment.commonPart(piece, block);
    List<Halfspace> surely = Containment.sides(block.sides(), true);
    Counterexamples.Fault fault =
        state ->
            surely.stream().allMatch(side -> side.height(state).signum() > 0)
                ? Optional.of("the set is inside the box to avoid, " + block.text())
                : Optional.empty();
    return Counterexamples.near(piece, Counterexamples.inside(common), fault)
        .orElseGet(() -> tooClose(piece, common.centre(), block.text()));
  }

  private static Counterexamples.Fault outsideBox(Model model) {
    return state -> {
      for (int i = 0; i < state.length; i++) {
        Range range = model.states().get(i);
        Sides sides = model.sides().get(i);
        if ((sides.isWall(false) && state[i].compareTo(range.low().below()) < 0)
            || (sides.isWall(true) && state[i].compareTo(range.high().above()) > 0)) {
          return Optional.of(
              "the set leaves the state box: %s must be in [%s, %s]"
                  .formatted(
                      range.name(),
                      Decimals.text(range.low().value()),
                      Decimals.text(range.high().value())));
        }
      }
      return Optional.empty();
    };
  }

  private static Answer tooClose(Piece piece, double[] state, String what) {
    return new Answer.Undecided(
        piece.claim(),
        state,
        "near %s the set is within rounding of %s; try moving it in a little"
            .formatted(piece.model().describe(state, 6), what));
  }
}
