package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Rational;

/**
 * A function that is quadratic and convex in the inputs, as {@code sum terms^2 + rest}.
 *
 * @param terms each affine in the inputs
 * @param rest names no input
 */
record SumOfSquares(List<Expr> terms, Expr rest) {
  /** More than any limit can use. Definitions that double could otherwise fill the memory. */
  private static final int MOST_TERMS = 64;

  /** Takes it as it is written, unless completing the squares gives fewer. */
  static Optional<SumOfSquares> of(Expr function, InputSpace space) {
    Optional<SumOfSquares> written = written(function, Expr.ONE, space);
    int count = written.map(squares -> squares.terms.size()).orElse(Integer.MAX_VALUE);
    return count < 2
        ? written
        : completed(function, space)
            .filter(squares -> squares.terms.size() < count)
            .or(() -> written);
  }

  private static Optional<SumOfSquares> written(Expr node, Expr factor, InputSpace space) {
    if (!space.hasInput(node)) {
      return Optional.of(new SumOfSquares(List.of(), factor.times(node)));
    }
    if (node.op().arity() == 0) {
      return Optional.empty();
    }
    Expr a = node.left();
    Expr b = node.right();
    boolean square =
        node.op() == Op.POWER
            ? b.value().equals(Rational.of(2))
            : node.op() == Op.MULTIPLY && Tape.same(a, b);
    if (square) {
      Expr base = a.op() == Op.ABS ? a.left() : a;
      if (base.op() == Op.SQRT) {
        return written(base.left(), Expr.ONE, space)
            .filter(inner -> space.isNotNegative(inner.rest))
            .flatMap(defined -> written(base.left(), factor, space));
      }
      // A reading just outside the state box must not leave the root without a value.
      Expr size =
          factor.isConstant() || isSquare(factor) ? factor : Expr.of(Op.MAX, factor, Expr.ZERO);
      return space.isAffine(base) && space.isNotNegative(factor)
          ? Optional.of(new SumOfSquares(List.of(root(size).times(base)), Expr.ZERO))
          : Optional.empty();
    }
    return switch (node.op()) {
      case NEGATE -> written(a, factor.negate(), space);
      case ADD, SUBTRACT ->
          written(a, factor, space)
              .flatMap(
                  first ->
                      written(b, node.op() == Op.ADD ? factor : factor.negate(), space)
                          .map(first::plus))
              .filter(sum -> sum.terms.size() <= MOST_TERMS);
      case MULTIPLY ->
          !space.hasInput(a)
              ? written(b, factor.times(a), space)
              : space.hasInput(b) ? Optional.empty() : written(a, factor.times(b), space);
      case DIVIDE -> space.hasInput(b) ? Optional.empty() : written(a, factor.over(b), space);
      default -> Optional.empty();
    };
  }

  /**
   * Takes out one input after another: with slope g and curvature h, its square is {@code g^2 /
   * 2h}.
   */
  private static Optional<SumOfSquares> completed(Expr function, InputSpace space) {
    List<Expr> terms = new ArrayList<>();
    Expr rest = function;
    for (int v = space.first(); v < space.end(); v++) {
      Expr slope = Calculus.derivative(rest, v);
      if (!space.isAffine(slope)) {
        return Optional.empty();
      }
      Expr curvature = Calculus.derivative(slope, v);
      if (space.isPositive(curvature)) {
        terms.add(slope.over(root(curvature.plus(curvature))));
        rest = rest.minus(slope.power(2).over(curvature.plus(curvature)));
      } else if (!space.atRest(slope).isZero()
          || IntStream.range(v, space.end())
              .anyMatch(other -> !Calculus.derivative(slope, other).isZero())) {
        return Optional.empty();
      }
    }
    return Optional.of(new SumOfSquares(terms, space.atRest(rest)));
  }

  private SumOfSquares plus(SumOfSquares other) {
    return new SumOfSquares(
        Stream.concat(terms.stream(), other.terms.stream()).toList(), rest.plus(other.rest));
  }

  /** Returns the square root, as a fraction if it is one. */
  static Expr root(Expr square) {
    if (square.op() == Op.NUMBER && square.value().signum() >= 0) {
      Rational root =
          Rational.of(square.value().numerator().sqrt(), square.value().denominator().sqrt());
      if (root.power(2).equals(square.value())) {
        return Expr.number(root);
      }
    }
    return isSquare(square) ? square.left().apply(Op.ABS) : square.apply(Op.SQRT);
  }

  private static boolean isSquare(Expr node) {
    return node.op() == Op.POWER && node.right().value().equals(Rational.of(2));
  }
}
