package org.polycbf.internal.prove;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Rational;

/** Expressions at one exact state: exact where they are rational, and enclosed otherwise. */
final class PointValues {
  private PointValues() {}

  /** Returns the values, unless one is, or may be, undefined. */
  static Optional<List<Constant>> of(List<Expr> expressions, Rational... state) {
    try {
      return Optional.of(at(expressions, state).stream().map(Constant::of).toList());
    } catch (ArithmeticException undefined) {
      return Optional.empty();
    }
  }

  /** Returns why one of the expressions is surely undefined at the state, if one is. */
  static Optional<String> whyUndefined(List<Expr> expressions, Rational[] state) {
    for (Expr node : new Tape(at(expressions, state)).nodes()) {
      String why =
          switch (node.op()) {
            case DIVIDE -> node.right().isZero() ? "a division by zero" : "";
            case LOG -> highest(node.left()) <= 0 ? "the log of a number that is not positive" : "";
            case SQRT -> highest(node.left()) < 0 ? "the square root of a negative number" : "";
            case REAL_POWER -> highest(node.left()) < 0 ? "a real power of a negative number" : "";
            default -> "";
          };
      if (!why.isEmpty()) {
        return Optional.of(why);
      }
    }
    return Optional.empty();
  }

  private static double highest(Expr constant) {
    return Tape.of(constant).enclose().get(0).high();
  }

  private static List<Expr> at(List<Expr> expressions, Rational[] state) {
    return Calculus.substitute(expressions, variable -> Expr.number(state[variable]));
  }
}
