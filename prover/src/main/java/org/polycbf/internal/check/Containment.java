package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * The first half of a claim: every state in the piece is allowed. Exact geometry decides the state
 * box and the boxes to avoid at once. Each wall and sensor has a rule that needs a search.
 */
public final class Containment {
  /** The share of a turn that a piece must leave out, unless it goes right round. */
  public static final double SEAM_GAP = 1e-6;

  private static final double HAIR = 1e-10;

  private final Piece piece;
  private final boolean inStateBox;
  private final List<Block> entered;
  private final List<WallRule> walls;
  private final List<SensorRule> sensors;

  public Containment(Piece piece) {
    this.piece = piece;
    Model model = piece.model();
    inStateBox = isInStateBox(piece);
    // A piece has an interior, so it enters an open box only if their common part has one too.
    List<Block> met =
        model.blocks().stream()
            .filter(block -> !inStateBox || !commonPart(piece, block).isEmpty())
            .toList();
    // A curved piece may keep out of a box that its hull enters.
    boolean curved = piece.barrier().curves().isPresent();
    entered = curved ? List.of() : met;
    walls =
        Stream.concat(model.walls().stream(), met.stream().filter(any -> curved).map(Block::asWall))
            .map(wall -> new WallRule(piece, wall))
            .toList();
    sensors = model.sensors().stream().map(sensor -> new SensorRule(piece, sensor)).toList();
  }

  boolean isShown() {
    return inStateBox
        && !piece.blurred
        && ambiguousAngle(piece).isEmpty()
        && entered.isEmpty()
        && walls.stream().allMatch(WallRule::isShown)
        && sensors.stream().allMatch(SensorRule::isShown);
  }

  Piece piece() {
    return piece;
  }

  /** Tells whether the piece is shown to lie in the state box. The other rules count on that. */
  public boolean isInStateBox() {
    return inStateBox;
  }

  /** The same for a piece alone. */
  public static boolean isInStateBox(Piece piece) {
    List<Vertex> corners = piece.polytope().corners();
    return boxSides(piece).stream()
        .allMatch(side -> corners.stream().allMatch(corner -> corner.side(side) >= 0));
  }

  /**
   * Returns the sides that a piece must keep within. Where the filter need not defend one, a row in
   * decimals may lie a hair beyond it; the claim is about the states in the box.
   */
  public static List<Halfspace> boxSides(Piece piece) {
    Model model = piece.model();
    int n = model.stateCount();
    List<Halfspace> sides = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Range range = model.states().get(i);
      Sides kind = model.sides().get(i);
      boolean round = piece.barrier().goesRound(model, i);
      Rational hair = Rational.of(HAIR * range.half());
      sides.add(
          Halfspace.above(
              n,
              i,
              round || kind.isOpen(false) ? range.low().below().minus(hair) : range.low().above()));
      sides.add(
          Halfspace.below(
              n,
              i,
              round || kind.isOpen(true) ? range.high().above().plus(hair) : range.high().below()));
    }
    return sides;
  }

  /**
   * Finds an angle in which a piece neither goes right round nor leaves a gap. The filter takes
   * each reading at the turn nearest the piece, which must be the turn that the true state is in.
   */
  public static Optional<Range> ambiguousAngle(Piece piece) {
    Model model = piece.model();
    Optional<double[]> errors = piece.barrier().estimate().map(Step.Estimate::sizes);
    return IntStream.range(0, model.stateCount())
        .filter(i -> model.sides().get(i) == Sides.WRAP && !piece.barrier().goesRound(model, i))
        .filter(
            i ->
                !Surely.less(
                    piece.polytope().bounds()[i].width() / 2 + errors.map(e -> e[i]).orElse(0.0),
                    (1 - SEAM_GAP) * model.states().get(i).half()))
        .mapToObj(model.states()::get)
        .findFirst();
  }

  /** Returns the boxes to avoid that the piece is not shown to keep out of. */
  public List<Block> entered() {
    return entered;
  }

  public List<WallRule> walls() {
    return walls;
  }

  public List<SensorRule> sensors() {
    return sensors;
  }

  /** Returns the part of a piece in a box to avoid, which is rounded outward. */
  public static Polytope commonPart(Piece piece, Block block) {
    return piece.polytope().cut(sides(block.sides(), false));
  }

  /** Returns the finite sides of a box, those that are not rational rounded inward or outward. */
  public static List<Halfspace> sides(List<Range> box, boolean inward) {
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
}
