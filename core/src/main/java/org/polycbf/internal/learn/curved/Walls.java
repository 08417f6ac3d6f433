package org.polycbf.internal.learn.curved;

import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;

/** A model's walls as rows that a curved piece can keep. */
final class Walls {
  private Walls() {}

  /** Returns the rows of a hull that the filter must keep. */
  static List<Expr> of(Model model, Barrier hull) {
    boolean[] defended = hull.defended(model);
    return IntStream.range(0, hull.size()).filter(r -> defended[r]).mapToObj(hull::height).toList();
  }

  /** Returns the user's own inequalities. */
  static List<Expr> own(Model model) {
    return model.walls().stream()
        .flatMap(wall -> split(wall.slack()).stream())
        .map(Walls::squared)
        .toList();
  }

  /** A distance has no slope at its centre, and its square has. */
  private static Expr squared(Expr row) {
    if (row.op() != Op.SUBTRACT) {
      return row;
    }
    boolean outside = row.left().op() == Op.SQRT;
    Expr root = outside ? row.left() : row.right();
    Expr radius = outside ? row.right() : row.left();
    if (root.op() != Op.SQRT || radius.op() != Op.NUMBER || radius.value().signum() <= 0) {
      return row;
    }
    return outside ? root.left().minus(radius.power(2)) : radius.power(2).minus(root.left());
  }

  /**
   * Returns rows that are all not negative just where this one is not, with no min or abs on top.
   */
  static List<Expr> split(Expr row) {
    if (row.op().arity() == 0) {
      return List.of(row);
    }
    Expr a = row.left();
    Expr b = row.right();
    List<Expr> parts =
        switch (row.op()) {
          case MIN -> List.of(a, b);
          case NEGATE -> a.op() == Op.SUBTRACT ? List.of(a.right().minus(a.left())) : List.of();
          case SUBTRACT ->
              b.op() == Op.ABS
                  ? List.of(a.minus(b.left()), a.plus(b.left()))
                  : b.op() == Op.MAX
                      ? List.of(a.minus(b.left()), a.minus(b.right()))
                      : a.op() == Op.MIN
                          ? List.of(a.left().minus(b), a.right().minus(b))
                          : List.of();
          default -> List.of();
        };
    return parts.isEmpty()
        ? List.of(row)
        : parts.stream().flatMap(part -> split(part).stream()).toList();
  }
}
