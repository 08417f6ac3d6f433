package org.polycbf.internal.expr;

import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** A real number given by an expression with no variables, or an infinite limit. */
public final class Constant {
  private final Expr expression;
  private final double value;
  private final Interval enclosure;

  private Constant(Expr expression, double value, Interval enclosure) {
    this.expression = expression;
    this.value = value;
    this.enclosure = enclosure;
  }

  /**
   * Evaluates an expression with no variables.
   *
   * @throws ArithmeticException if it is undefined or beyond the doubles, or uses {@code inf} and
   *     is not infinite
   */
  public static Constant of(Expr expression) {
    Tape tape = Tape.of(expression);
    double value = tape.evaluator().evaluate(new double[0]);
    if (tape.nodes().contains(Expr.INFINITY)) {
      if (!Double.isInfinite(value)) {
        throw new ArithmeticException("inf can only stand for a missing limit");
      }
      return new Constant(expression, value, Interval.of(value));
    }
    Interval enclosure = tape.enclose().get(0);
    if (!enclosure.isFinite() || !Double.isFinite(value)) {
      throw new ArithmeticException("it is undefined or too large");
    }
    return new Constant(expression, value, enclosure);
  }

  public static Constant of(Rational value) {
    return of(Expr.number(value));
  }

  public Expr expression() {
    return expression;
  }

  /** Returns the value in doubles: the nearest one, if it is rational. */
  public double value() {
    return value;
  }

  public Interval enclosure() {
    return enclosure;
  }

  public boolean isFinite() {
    return Double.isFinite(value);
  }

  public boolean isRational() {
    return expression.op() == Op.NUMBER;
  }

  /** Tells whether this is shown not to be above the other. Rounding may leave that open. */
  public boolean isSurelyAtMost(Constant other) {
    if (!isFinite() || !other.isFinite()) {
      return value < other.value;
    }
    return above().compareTo(other.below()) <= 0 || Tape.same(expression, other.expression);
  }

  /** Returns a fraction that is not above this finite number, and equal to it if it is rational. */
  public Rational below() {
    return isRational() ? expression.value() : Rational.of(enclosure.low());
  }

  /** Returns a fraction that is not below this finite number, and equal to it if it is rational. */
  public Rational above() {
    return isRational() ? expression.value() : Rational.of(enclosure.high());
  }
}
