package org.polycbf.internal.problem;

import java.util.List;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;

/**
 * Where the inputs stand among an expression's variables: after the states, and up to {@code end}.
 *
 * @param box the states' ranges
 */
record InputSpace(Interval[] box, int end) {
  int first() {
    return box.length;
  }

  boolean hasInput(Expr expression) {
    return expression.uses(first(), end);
  }

  boolean isAffine(Expr expression) {
    return Calculus.isAffine(expression, first(), end);
  }

  /** Puts every input to zero. */
  Expr atRest(Expr expression) {
    return Calculus.substitute(List.of(expression), v -> v < first() ? Expr.variable(v) : Expr.ZERO)
        .get(0);
  }

  /** Encloses, over the state box, an expression that names no input. */
  Interval enclose(Expr expression) {
    return Tape.of(expression).enclose(box).get(0);
  }
}
