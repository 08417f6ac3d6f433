package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Expressions at one exact state: exact where they are rational, and enclosed otherwise. */
final class PointValues {
  /** Two fractions that a value lies between. They may be beyond the doubles. */
  record Bounds(Rational below, Rational above) {}

  private PointValues() {}

  /** Returns the values, unless one is, or may be, undefined. */
  static Optional<List<Bounds>> of(List<Expr> expressions, Rational... state) {
    List<Bounds> values = new ArrayList<>();
    for (Expr value : at(expressions, state)) {
      if (value.op() == Op.NUMBER) {
        values.add(new Bounds(value.value(), value.value()));
        continue;
      }
      Interval range = enclose(value);
      if (!range.isFinite()) {
        return Optional.empty();
      }
      values.add(new Bounds(Rational.of(range.low()), Rational.of(range.high())));
    }
    return Optional.of(values);
  }

  /** Returns why one of the expressions is surely undefined at the state, if one is. */
  static Optional<String> whyUndefined(List<Expr> expressions, Rational[] state) {
    for (Expr node : new Tape(at(expressions, state)).nodes()) {
      String why =
          switch (node.op()) {
            case DIVIDE -> node.right().isZero() ? "a division by zero" : "";
            case LOG -> highest(node.left()) <= 0 ? "the log of a number that is not positive" : "";
            case SQRT -> highest(node.left()) < 0 ? "the square root of a negative number" : "";
            case ASIN, ACOS ->
                enclose(node.left()).abs().low() > 1 ? "asin or acos of a number beyond 1" : "";
            case REAL_POWER ->
                highest(node.left()) < 0 && isSurelyNotWhole(node.right())
                    ? "a real power of a negative number"
                    : "";
            default -> "";
          };
      if (!why.isEmpty()) {
        return Optional.of(why);
      }
    }
    return Optional.empty();
  }

  private static double highest(Expr constant) {
    return enclose(constant).high();
  }

  /** An exponent such as {@code sqrt(4)} is whole, though not by its form. */
  private static boolean isSurelyNotWhole(Expr exponent) {
    Interval range = enclose(exponent);
    return Math.ceil(range.low()) > range.high();
  }

  private static Interval enclose(Expr constant) {
    return Tape.of(constant).enclose().get(0);
  }

  private static List<Expr> at(List<Expr> expressions, Rational[] state) {
    return Calculus.substitute(expressions, variable -> Expr.number(state[variable]));
  }
}
