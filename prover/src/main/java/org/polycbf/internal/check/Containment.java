package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;

/**
 * The first half of a claim: every state in the piece is allowed. Exact geometry decides the state
 * box and the boxes to avoid at once. Each wall and sensor has a rule that needs a search.
 */
public final class Containment {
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
    entered =
        model.blocks().stream()
            .filter(block -> !inStateBox || !commonPart(piece, block).isEmpty())
            .toList();
    walls = model.walls().stream().map(wall -> new WallRule(piece, wall)).toList();
    sensors = model.sensors().stream().map(sensor -> new SensorRule(piece, sensor)).toList();
  }

  boolean isShown() {
    return inStateBox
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
    return sides(piece.model().states(), true).stream()
        .allMatch(side -> corners.stream().allMatch(corner -> corner.side(side) >= 0));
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
