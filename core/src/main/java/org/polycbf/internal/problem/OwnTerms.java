package org.polycbf.internal.problem;

import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;

/**
 * Gathers the terms of each sum that name one variable alone, so that {@code -k*v + a*u + b*u^2}
 * takes u through the one function {@code a*u + b*u^2}.
 */
record OwnTerms(int variable) implements Algebra<OwnTerms.Sum> {
  record Sum(Expr own, Expr rest) {
    Expr whole() {
      return rest.plus(own);
    }
  }

  static Expr gather(Expr expression, int variable) {
    return Tape.of(expression).fold(new OwnTerms(variable)).get(0).whole();
  }

  @Override
  public Sum leaf(Expr node) {
    boolean alone =
        node.uses(variable)
            && !node.uses(0, variable)
            && !node.uses(variable + 1, Integer.MAX_VALUE);
    return alone ? new Sum(node, Expr.ZERO) : new Sum(Expr.ZERO, node);
  }

  @Override
  public Sum apply(Expr node, Sum a, Sum b) {
    Op op = node.op();
    if (!node.uses(variable)) {
      return leaf(node);
    }
    return op == Op.ADD || op == Op.SUBTRACT || op == Op.NEGATE
        ? new Sum(Expr.of(op, a.own, b.own), Expr.of(op, a.rest, b.rest))
        : leaf(Expr.of(op, a.whole(), b.whole()));
  }
}
