package org.polycbf.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;

/**
 * A box whose interior is not allowed.
 *
 * @param sides one range per state, in order; infinite for a state that the user left out
 * @param text the box as the user wrote it
 */
public record Block(List<Range> sides, String text) {
  public Block {
    sides = List.copyOf(sides);
  }

  /** A state is outside an open box if it is on or beyond some side. */
  public Wall asWall() {
    List<Expr> beyond = new ArrayList<>();
    for (int i = 0; i < sides.size(); i++) {
      Range side = sides.get(i);
      if (side.low().isFinite()) {
        beyond.add(side.low().expression().minus(Expr.variable(i)));
      }
      if (side.high().isFinite()) {
        beyond.add(Expr.variable(i).minus(side.high().expression()));
      }
    }
    return new Wall(
        beyond.stream().reduce((a, b) -> Expr.of(Op.MAX, a, b)).orElse(Expr.ONE.negate()),
        true,
        text);
  }
}
