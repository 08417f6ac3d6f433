package org.polycbf.internal.result;

import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.runtime.internal.CurvedTerms;

/** One piece's {@link CurvedTerms} as expressions. A plain piece has none. Threads may share it. */
public final class CurvedFormulas {
  static final CurvedFormulas PLAIN = new CurvedFormulas(List.of(), List.of());

  private final List<Expr> heights;
  private final List<Expr> guards;
  private final StraightLine heightSteps;
  private final StraightLine guardSteps;

  CurvedFormulas(List<Expr> heights, List<Expr> guards) {
    this.heights = List.copyOf(heights);
    this.guards = List.copyOf(guards);
    heightSteps = new StraightLine(heights);
    guardSteps = new StraightLine(guards);
  }

  public List<Expr> heights() {
    return heights;
  }

  public List<Expr> guards() {
    return guards;
  }

  /** Returns those of all the pieces over doubles, for one thread. */
  static CurvedTerms evaluator(List<CurvedFormulas> pieces) {
    CurvedFormulas[] each = pieces.toArray(CurvedFormulas[]::new);
    double[][] heights =
        pieces.stream().map(p -> p.heightSteps.newValues()).toArray(double[][]::new);
    double[][] guards = pieces.stream().map(p -> p.guardSteps.newValues()).toArray(double[][]::new);
    return new CurvedTerms() {
      @Override
      public void heights(int piece, double[] state, double[] terms) {
        each[piece].heightSteps.evaluate(state, heights[piece], terms);
      }

      @Override
      public void guards(int piece, double[] state, double[] terms) {
        each[piece].guardSteps.evaluate(state, guards[piece], terms);
      }
    };
  }
}
