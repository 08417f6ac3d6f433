package org.polycbf.internal.expr;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.number.Rational;

/** Symbolic operations on expressions. */
public final class Calculus {
  private static final Expr HALF = Expr.ONE.over(Expr.number(2));

  private Calculus() {}

  /**
   * Returns the partial derivatives. At a kink they take the mean of the two sides, and at a jump
   * they are undefined.
   */
  public static List<Expr> derivatives(List<Expr> expressions, int variable) {
    return new Tape(expressions)
        .fold(
            new Algebra<Expr>() {
              @Override
              public Expr leaf(Expr node) {
                return node.uses(variable) ? Expr.ONE : Expr.ZERO;
              }

              @Override
              public Expr apply(Expr node, Expr da, Expr db) {
                return da.isZero() && db.isZero() ? Expr.ZERO : chain(node, da, db);
              }
            });
  }

  public static Expr derivative(Expr expression, int variable) {
    return derivatives(List.of(expression), variable).get(0);
  }

  private static Expr chain(Expr node, Expr da, Expr db) {
    Expr a = node.left();
    Expr b = node.right();
    return switch (node.op()) {
      case NEGATE, ADD, SUBTRACT -> Expr.of(node.op(), da, db);
      case MULTIPLY -> scale(da, b).plus(scale(db, a));
      case DIVIDE -> da.minus(scale(db, node)).over(b);
      case POWER, REAL_POWER -> da.times(b.times(Expr.of(Op.POWER, a, b.minus(Expr.ONE))));
      case SIN -> da.times(a.apply(Op.COS));
      case COS -> da.times(a.apply(Op.SIN)).negate();
      case TAN -> da.times(Expr.ONE.plus(node.power(2)));
      case ATAN -> da.over(Expr.ONE.plus(a.power(2)));
      case TANH -> da.times(Expr.ONE.minus(node.power(2)));
      case EXP -> da.times(node);
      case LOG -> da.over(a);
      case SQRT -> da.times(HALF).over(node);
      case ABS -> da.times(a.apply(Op.KINK));
      case MAX -> da.plus(db).plus(da.minus(db).times(a.minus(b).apply(Op.KINK))).times(HALF);
      case MIN -> da.plus(db).minus(da.minus(db).times(a.minus(b).apply(Op.KINK))).times(HALF);
      case ASIN -> da.over(Expr.ONE.minus(a.power(2)).apply(Op.SQRT));
      case ACOS -> da.over(Expr.ONE.minus(a.power(2)).apply(Op.SQRT)).negate();
      case SIGN -> Expr.ZERO.over(a);
      case ATAN2 ->
          scale(da, b)
              .minus(scale(db, a))
              .over(a.power(2).plus(b.power(2)))
              .plus(Expr.ZERO.over(Expr.of(Op.MAX, a.apply(Op.ABS), b)));
      case KINK, NUMBER, PI, INFINITY, VARIABLE -> Expr.ZERO;
    };
  }

  private static Expr scale(Expr slope, Expr factor) {
    return slope.isZero() ? Expr.ZERO : slope.times(factor);
  }

  /** Replaces each variable by the expression given for its number. */
  public static List<Expr> substitute(List<Expr> expressions, IntFunction<Expr> replacement) {
    return new Tape(expressions)
        .fold(
            new Algebra<Expr>() {
              @Override
              public Expr leaf(Expr node) {
                return node.op() == Op.VARIABLE ? replacement.apply(node.index()) : node;
              }

              @Override
              public Expr apply(Expr node, Expr a, Expr b) {
                return Expr.of(node.op(), a, b);
              }
            });
  }

  /** Replaces every part that has the form of the target. */
  @SuppressWarnings("ReferenceEquality") // The tape has one node for each form.
  public static Expr replace(Expr expression, Expr target, Expr replacement) {
    // The target goes first, so that its own node stands for its form.
    return new Tape(List.of(target, expression))
        .fold(
            new Algebra<Expr>() {
              @Override
              public Expr leaf(Expr node) {
                return node == target ? replacement : node;
              }

              @Override
              public Expr apply(Expr node, Expr a, Expr b) {
                return node == target ? replacement : Expr.of(node.op(), a, b);
              }
            })
        .get(1);
  }

  /** Tells whether an expression has a function with a jump in it. */
  public static boolean mayJump(Expr expression) {
    return Tape.of(expression).nodes().stream()
        .anyMatch(node -> !node.isConstant() && (node.op() == Op.SIGN || node.op() == Op.ATAN2));
  }

  /**
   * Tells whether an expression is, by its form, affine in the variables from {@code from} up to
   * {@code to}, taken together. Its coefficients may depend on the others in any way.
   */
  public static boolean isAffine(Expr expression, int from, int to) {
    for (Expr node : Tape.of(expression).nodes()) {
      boolean affine =
          !node.uses(from, to)
              || switch (node.op()) {
                case VARIABLE, NEGATE, ADD, SUBTRACT -> true;
                case MULTIPLY -> !node.left().uses(from, to) || !node.right().uses(from, to);
                case DIVIDE -> !node.right().uses(from, to);
                default -> false;
              };
      if (!affine) {
        return false;
      }
    }
    return true;
  }

  /** Returns those of the first variables that enter some operation that is not affine. */
  public static int[] curvedVariables(List<Expr> expressions, int variables) {
    List<Expr> curved = new Tape(expressions).nodes().stream().filter(Calculus::bends).toList();
    return IntStream.range(0, variables)
        .filter(variable -> curved.stream().anyMatch(node -> node.uses(variable)))
        .toArray();
  }

  /** Tells whether a node's own operation is not affine. */
  public static boolean bends(Expr node) {
    return switch (node.op()) {
      case VARIABLE, NEGATE, ADD, SUBTRACT -> false;
      case MULTIPLY -> !node.left().isConstant() && !node.right().isConstant();
      case DIVIDE -> !node.right().isConstant();
      default -> true;
    };
  }

  /**
   * Returns the slope in each variable and then the constant, if the expression is affine with
   * rational coefficients, and so defined everywhere.
   */
  public static Optional<Rational[]> coefficients(Expr expression, int variables) {
    if (!isAffine(expression, 0, variables)) {
      return Optional.empty();
    }
    Rational[] result = new Rational[variables + 1];
    for (int k = 0; k <= variables; k++) {
      Expr term =
          k < variables
              ? derivative(expression, k)
              : substitute(List.of(expression), any -> Expr.ZERO).get(0);
      if (term.op() != Op.NUMBER) {
        return Optional.empty();
      }
      result[k] = term.value();
    }
    return Optional.of(result);
  }
}
