package org.polycbf.internal.measure;

import java.util.List;
import java.util.function.Predicate;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.number.Vectors;

/** Tests states in the box against one piece of any shape, in doubles. It is for one thread. */
public final class Membership {
  private final List<double[]> planes;
  private final Tape.Evaluator curves;
  private final double[] heights;
  private final Predicate<double[]> lifted;

  public Membership(Barrier piece) {
    planes = piece.halfspaces().stream().map(Halfspace::row).toList();
    List<Expr> rows = piece.curves().map(Curves::heights).orElse(List.of());
    curves = new Tape(rows).evaluator();
    heights = new double[rows.size()];
    lifted = piece.lifting().map(Membership::test).orElse(state -> true);
  }

  private static Predicate<double[]> test(Lifting lifting) {
    return LiftedSolid.of(lifting)
        .<Predicate<double[]>>map(solid -> solid::holds)
        .orElse(state -> false);
  }

  public boolean holds(double[] state) {
    if (!Vectors.holds(planes, state, 0)) {
      return false;
    }
    curves.evaluate(state, heights);
    for (double height : heights) {
      if (!(height >= 0)) {
        return false;
      }
    }
    return lifted.test(state);
  }
}
