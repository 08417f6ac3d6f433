package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Rational;

/**
 * An input that the dynamics take only through one monotone function, such as {@code tan(steer)}.
 * The function's value then stands in for the input, so that the rates are affine in it.
 *
 * @param variable the input's number in expressions
 * @param function an expression of that variable alone
 * @param rises whether it rises over the input's range, or else falls
 */
record InputFunction(int variable, Expr function, boolean rises) {
  /**
   * A part of a rate, as {@code factor * own}.
   *
   * @param own a function of the input alone, or one
   * @param inside the functions whose place the input has taken in the factor
   */
  private record Product(Expr factor, Expr own, List<Expr> inside) {}

  /**
   * Returns the distinct functions through which a rate takes an input. Constant factors are no
   * part of them.
   */
  static List<Expr> in(List<Expr> rates, int variable) {
    List<Expr> found = new ArrayList<>();
    new Tape(rates)
        .fold(new Factoring(variable))
        .forEach(rate -> found.addAll(Factoring.functions(rate)));
    return distinct(found);
  }

  /**
   * Returns a rate that takes the input only through this function, with its value as the input.
   */
  Expr replaceInRate(Expr rate) {
    Factoring factoring = new Factoring(variable);
    return factoring.whole(Tape.of(rate).fold(factoring).get(0));
  }

  /** The same for a limit, unless that takes the input in another way too. */
  Optional<Expr> replaceInLimit(Expr slack) {
    Expr value = Expr.variable(variable);
    if (!Calculus.replace(slack, function, Expr.PI).uses(variable)) {
      return Optional.of(Calculus.replace(slack, function, value));
    }
    return in(List.of(slack), variable).stream().allMatch(other -> Tape.same(other, function))
        ? Optional.of(replaceInRate(slack))
        : Optional.empty();
  }

  /**
   * Returns a slack in the function's value that means the same as planes in this input alone,
   * unless one of them is neither an upper nor a lower bound at every state.
   */
  Optional<Expr> bounds(InputLimit planes, Range range, InputSpace space) {
    List<Expr> slacks = new ArrayList<>();
    for (List<Rational> row : planes.rows()) {
      Expr plane =
          IntStream.range(0, row.size())
              .mapToObj(k -> Expr.number(row.get(k)).times(planes.quantities().get(k)))
              .reduce(Expr.ZERO, Expr::plus);
      Expr slope = Calculus.derivative(plane, variable);
      boolean lower = space.isPositive(slope);
      if (slope.isZero()) {
        slacks.add(space.atRest(plane));
      } else if (lower || space.isPositive(slope.negate())) {
        slacks.add(bound(space.atRest(plane).negate().over(slope), lower, range));
      } else {
        return Optional.empty();
      }
    }
    return slacks.stream().reduce((a, b) -> Expr.of(Op.MIN, a, b));
  }

  /** The function is known only over the range. A bound past its far end must leave no input. */
  private Expr bound(Expr bound, boolean lower, Range range) {
    Expr low = range.low().expression();
    Expr high = range.high().expression();
    Expr above =
        Expr.variable(variable).minus(at(Expr.of(Op.MIN, Expr.of(Op.MAX, bound, low), high)));
    Expr past = Expr.of(Op.MAX, lower ? bound.minus(high) : low.minus(bound), Expr.ZERO);
    return (lower == rises ? above : above.negate()).minus(past);
  }

  /** Returns the function at a value, which may be a variable. */
  Expr at(Expr input) {
    return Calculus.substitute(List.of(function), any -> input).get(0);
  }

  private static List<Expr> distinct(List<Expr> functions) {
    List<Expr> kept = new ArrayList<>();
    for (Expr function : functions) {
      // Two are enough to refuse.
      if (kept.size() < 2 && kept.stream().noneMatch(other -> Tape.same(other, function))) {
        kept.add(function);
      }
    }
    return kept;
  }

  /**
   * Gathers the input's factors in each product, so that {@code k*w*v*w} has the function {@code
   * w*w}.
   */
  private record Factoring(int variable) implements Algebra<Product> {
    @Override
    public Product leaf(Expr node) {
      return node.uses(variable)
          ? new Product(Expr.ONE, node, List.of())
          : new Product(node, Expr.ONE, List.of());
    }

    @Override
    public Product apply(Expr node, Product a, Product b) {
      Op op = node.op();
      if (!node.uses(variable)) {
        return leaf(node);
      }
      boolean alone = !node.uses(0, variable) && !node.uses(variable + 1, Integer.MAX_VALUE);
      boolean scaling = op == Op.MULTIPLY || op == Op.DIVIDE;
      if (scaling && a.inside.isEmpty() && b.inside.isEmpty()) {
        return new Product(Expr.of(op, a.factor, b.factor), Expr.of(op, a.own, b.own), List.of());
      }
      if (op == Op.NEGATE) {
        return new Product(a.factor.negate(), a.own, a.inside);
      }
      boolean affine =
          switch (op) {
            case ADD, SUBTRACT, MULTIPLY -> node.left().isConstant() || node.right().isConstant();
            case DIVIDE -> node.right().isConstant();
            default -> false;
          };
      if (alone && !affine) {
        return leaf(node);
      }
      return new Product(
          Expr.of(op, whole(a), op == Op.REAL_POWER ? node.right() : whole(b)),
          Expr.ONE,
          distinct(Stream.of(a, b).flatMap(part -> functions(part).stream()).toList()));
    }

    Expr whole(Product part) {
      return part.own.isConstant() ? part.factor : part.factor.times(Expr.variable(variable));
    }

    static List<Expr> functions(Product part) {
      return part.own.isConstant() ? part.inside : List.of(part.own);
    }
  }
}
