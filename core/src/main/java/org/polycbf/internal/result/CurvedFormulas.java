package org.polycbf.internal.result;

import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.runtime.internal.CurvedTerms;

/** One piece's {@link CurvedTerms} as expressions. A plain piece has none. Threads may share it. */
public final class CurvedFormulas {
  static final CurvedFormulas PLAIN = new CurvedFormulas(List.of(), List.of());

  private final List<Expr> heights;
  private final List<Expr> guards;
  private final Tape heightTape;
  private final Tape guardTape;

  CurvedFormulas(List<Expr> heights, List<Expr> guards) {
    this.heights = List.copyOf(heights);
    this.guards = List.copyOf(guards);
    heightTape = new Tape(heights);
    guardTape = new Tape(guards);
  }

  public List<Expr> heights() {
    return heights;
  }

  public List<Expr> guards() {
    return guards;
  }

  /** Returns those of all the pieces over doubles, for one thread. */
  static CurvedTerms evaluator(List<CurvedFormulas> pieces) {
    Tape.Evaluator[] heights =
        pieces.stream().map(piece -> piece.heightTape.evaluator()).toArray(Tape.Evaluator[]::new);
    Tape.Evaluator[] guards =
        pieces.stream().map(piece -> piece.guardTape.evaluator()).toArray(Tape.Evaluator[]::new);
    return new CurvedTerms() {
      @Override
      public void heights(int piece, double[] state, double[] terms) {
        heights[piece].evaluate(state, terms);
      }

      @Override
      public void guards(int piece, double[] state, double[] terms) {
        guards[piece].evaluate(state, terms);
      }
    };
  }
}
