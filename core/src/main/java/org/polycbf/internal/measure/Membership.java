package org.polycbf.internal.measure;

import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.number.Vectors;

/** Tests states in the box against one piece of any shape, in doubles. It is for one thread. */
public final class Membership {
  private final List<double[]> planes;
  private final Tape.Evaluator curves;
  private final double[] heights;

  public Membership(Barrier piece) {
    planes = piece.halfspaces().stream().map(Halfspace::row).toList();
    List<Expr> rows = piece.curves().map(Curves::heights).orElse(List.of());
    curves = new Tape(rows).evaluator();
    heights = new double[rows.size()];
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
    return true;
  }
}
