package org.polycbf.internal.problem;

import java.util.LinkedHashMap;
import java.util.Map;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Rational;

/**
 * Collects like terms exactly, so that {@code (x + 1e17) - 1e17} becomes {@code x}. Products of
 * variables are not multiplied out. The result has the same value, and is defined at the same
 * places.
 */
public final class LikeTerms implements Algebra<Map<Expr, Rational>> {
  /** Beyond so many terms, or bits in a coefficient, a sum is left as one term. */
  private static final int MOST_TERMS = 200;

  private static final int MOST_BITS = 5000;

  private final double[] origin;

  private LikeTerms(double[] origin) {
    this.origin = origin;
  }

  /**
   * Collects them with the first variables measured from a finite origin. From 400, {@code 4e8 -
   * 1e6*x} becomes {@code -1e6*(x - 400)}.
   */
  public static Expr collect(Expr expression, double[] origin) {
    return sum(Tape.of(expression).fold(new LikeTerms(origin)).get(0));
  }

  /** A sum maps each term, known by its identity, to its coefficient. */
  @Override
  public Map<Expr, Rational> leaf(Expr node) {
    if (node.op() == Op.VARIABLE && node.index() < origin.length) {
      Rational from = Rational.of(origin[node.index()]);
      return add(term(node.minus(Expr.number(from))), from, term(Expr.ONE));
    }
    return term(node);
  }

  private static Map<Expr, Rational> term(Expr node) {
    return node.op() == Op.NUMBER ? Map.of(Expr.ONE, node.value()) : Map.of(node, Rational.ONE);
  }

  @Override
  public Map<Expr, Rational> apply(Expr node, Map<Expr, Rational> a, Map<Expr, Rational> b) {
    Rational minus = Rational.ONE.negate();
    Map<Expr, Rational> terms =
        switch (node.op()) {
          case NEGATE -> add(Map.of(), minus, a);
          case ADD -> add(a, Rational.ONE, b);
          case SUBTRACT -> add(a, minus, b);
          default -> product(node, a, b);
        };
    boolean large =
        terms.size() > MOST_TERMS || terms.values().stream().anyMatch(c -> c.bits() > MOST_BITS);
    return large ? term(sum(terms)) : terms;
  }

  private static Map<Expr, Rational> product(
      Expr node, Map<Expr, Rational> a, Map<Expr, Rational> b) {
    Op op = node.op();
    Expr left = sum(a);
    // An exponent that came out whole would allow a negative base.
    Expr right = op == Op.REAL_POWER ? node.right() : sum(b);
    if (op == Op.MULTIPLY && left.op() == Op.NUMBER) {
      return add(Map.of(), left.value(), b);
    }
    if (op == Op.MULTIPLY && right.op() == Op.NUMBER) {
      return add(Map.of(), right.value(), a);
    }
    return term(Expr.of(op, left, right));
  }

  private static Map<Expr, Rational> add(
      Map<Expr, Rational> a, Rational factor, Map<Expr, Rational> b) {
    Map<Expr, Rational> total = new LinkedHashMap<>(a);
    b.forEach((term, size) -> total.merge(term, factor.times(size), Rational::plus));
    return total;
  }

  /** A term with a coefficient of zero stays if it could be undefined. */
  private static Expr sum(Map<Expr, Rational> terms) {
    return terms.entrySet().stream()
        .map(term -> Expr.number(term.getValue()).times(term.getKey()))
        .reduce(Expr.ZERO, Expr::plus);
  }
}
