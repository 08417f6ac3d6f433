package org.polycbf.internal.prove;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;

/**
 * The parts of the claim that need only exact geometry. Each check returns its objection, if any.
 */
final class Containment {
  private Containment() {}

  /** Says why a piece has no interior near the state box: it is empty, flat or elsewhere. */
  static Proof explainEmpty(Model model, Barrier barrier) {
    int n = model.stateCount();
    List<Rational[]> rows =
        IntStream.range(0, barrier.size())
            .mapToObj(barrier::exactRow)
            .filter(row -> Arrays.stream(row).anyMatch(entry -> entry.signum() != 0))
            .toList();
    ExactProgram program = new ExactProgram(rows, n);
    Rational[] deepest = program.deepest(Piece.exact(new double[n]), Rational.ONE);
    int sign = program.margin(deepest).signum();
    if (sign <= 0) {
      return new Proof.Degenerate(
          sign < 0
              ? "the set is empty: no state has A x + b >= 0 in every row"
              : "the set has no interior: it lies in a hyperplane");
    }
    return Piece.refuteNear(model, barrier.halfspaces(), deepest, deepest, outsideBox(model))
        .orElseGet(() -> new Proof.Degenerate("the set has no interior in the state box"));
  }

  static Optional<Proof> checkStateBox(Piece piece) {
    Optional<Proof> doubt = Optional.empty();
    for (Halfspace side : sides(piece.model().states(), true)) {
      Optional<Vertex> beyond =
          piece.polytope().corners().stream()
              .filter(corner -> corner.side(side) < 0)
              .min(Comparator.comparingDouble(corner -> side.height(corner.point())));
      if (beyond.isPresent()) {
        Optional<Proof> refuted = piece.refuteNear(beyond.get().exact(), outsideBox(piece.model()));
        if (refuted.isPresent()) {
          return refuted;
        }
        doubt = tooClose(piece, beyond.get().point(), "the edge of the state box");
      }
    }
    return doubt;
  }

  /**
   * Limits that are within rounding of each other may be the wrong way round, and hold no input.
   */
  static Optional<Proof> checkInputs(Piece piece) {
    return piece.model().inputs().stream()
        .filter(range -> !range.low().isSurelyAtMost(range.high()))
        .findFirst()
        .map(
            range ->
                new Proof.Undecided(
                    piece.polytope().centre(),
                    "the limits of %s are too close to tell which is lower; write both the same way"
                        .formatted(range.name())));
  }

  /** A piece has an interior, so it enters an open box only if their common part has one too. */
  static Optional<Proof> checkBlock(Piece piece, Block block) {
    Polytope common = piece.polytope().cut(sides(block.sides(), false));
    if (common.isEmpty()) {
      return Optional.empty();
    }
    List<Halfspace> surely = sides(block.sides(), true);
    Piece.Fault fault =
        state ->
            surely.stream().allMatch(side -> side.height(state).signum() > 0)
                ? Optional.of("the set is inside the box to avoid, " + block.text())
                : Optional.empty();
    return piece
        .refuteNear(Piece.inside(common), fault)
        .or(() -> tooClose(piece, common.centre(), block.text()));
  }

  private static Piece.Fault outsideBox(Model model) {
    return state -> {
      for (int i = 0; i < state.length; i++) {
        Range range = model.states().get(i);
        if (state[i].compareTo(range.low().below()) < 0
            || state[i].compareTo(range.high().above()) > 0) {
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

  /** Returns the finite sides of a box, those that are not rational rounded inward or outward. */
  private static List<Halfspace> sides(List<Range> box, boolean inward) {
    List<Halfspace> sides = new ArrayList<>();
    for (int i = 0; i < box.size(); i++) {
      Range range = box.get(i);
      if (range.low().isFinite()) {
        sides.add(
            Halfspace.above(box.size(), i, inward ? range.low().above() : range.low().below()));
      }
      if (range.high().isFinite()) {
        sides.add(
            Halfspace.below(box.size(), i, inward ? range.high().below() : range.high().above()));
      }
    }
    return sides;
  }

  private static Optional<Proof> tooClose(Piece piece, double[] state, String what) {
    return Optional.of(
        new Proof.Undecided(
            state,
            "near %s the set is within rounding of %s; try moving it in a little"
                .formatted(piece.model().describe(state, 6), what)));
  }
}
