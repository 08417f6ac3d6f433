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
  /** Takes it as it is written, and failing that completes the squares. */
  static Optional<SumOfSquares> of(Expr function, InputSpace space) {
    return written(function, Expr.ONE, space).or(() -> completed(function, space));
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
      return space.isAffine(base) && space.enclose(factor).low() >= 0
          ? Optional.of(new SumOfSquares(List.of(root(factor).times(base)), Expr.ZERO))
          : Optional.empty();
    }
    return switch (node.op()) {
      case NEGATE -> written(a, factor.negate(), space);
      case ADD, SUBTRACT ->
          written(a, factor, space)
              .flatMap(
                  first ->
                      written(b, node.op() == Op.ADD ? factor : factor.negate(), space)
                          .map(first::plus));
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
      Expr curvature = Calculus.derivative(slope, v);
      if (!space.isAffine(slope)) {
        return Optional.empty();
      }
      if (space.enclose(curvature).low() > 0) {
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
    return square.op() == Op.POWER && square.right().value().equals(Rational.of(2))
        ? square.left().apply(Op.ABS)
        : square.apply(Op.SQRT);
  }
}
