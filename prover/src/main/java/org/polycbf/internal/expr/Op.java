package org.polycbf.internal.expr;

import org.polycbf.internal.number.Elementary;
import org.polycbf.internal.number.Interval;

/** What a node of an expression does, over doubles and over intervals. */
public enum Op {
  NUMBER(0),
  PI(0),
  INFINITY(0),
  VARIABLE(0),
  NEGATE(1),
  SIN(1),
  COS(1),
  TAN(1),
  ATAN(1),
  TANH(1),
  EXP(1),
  LOG(1),
  SQRT(1),
  ABS(1),
  ASIN(1),
  ACOS(1),
  /** It jumps at zero, where its enclosure holds everything from -1 to 1. */
  SIGN(1),
  /** The slope of abs: a sign that is zero at zero. Derivatives ignore its jump. */
  KINK(1),
  /** It jumps along the negative x axis. The first operand is y. */
  ATAN2(2),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  /** The exponent is a whole number from 2 up. */
  POWER(2),
  /** The exponent is a constant that is not a whole number. */
  REAL_POWER(2),
  MIN(2),
  MAX(2);

  private final int arity;

  Op(int arity) {
    this.arity = arity;
  }

  public int arity() {
    return arity;
  }

  /** Applies an operation that has operands. One with a single operand ignores {@code b}. */
  public double apply(double a, double b) {
    return switch (this) {
      case NEGATE -> -a;
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ATAN -> Math.atan(a);
      case TANH -> Math.tanh(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SQRT -> Math.sqrt(a);
      case ABS -> Math.abs(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case SIGN, KINK -> Math.signum(a);
      case ATAN2 -> Math.atan2(a, b);
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> b == 2 ? a * a : b == 3 ? a * a * a : Math.pow(a, b);
      case REAL_POWER -> Math.pow(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case NUMBER, PI, INFINITY, VARIABLE -> throw new IllegalStateException(name());
    };
  }

  /** The same over intervals. */
  public Interval apply(Interval a, Interval b) {
    return switch (this) {
      case NEGATE -> a.negate();
      case SIN -> Elementary.sin(a);
      case COS -> Elementary.cos(a);
      case TAN -> Elementary.tan(a);
      case ATAN -> Elementary.atan(a);
      case TANH -> Elementary.tanh(a);
      case EXP -> Elementary.exp(a);
      case LOG -> Elementary.log(a);
      case SQRT -> a.sqrt();
      case ABS -> a.abs();
      case ASIN -> Elementary.asin(a);
      case ACOS -> Elementary.acos(a);
      case SIGN -> Elementary.sign(a);
      case KINK -> new Interval(Math.signum(a.low()), Math.signum(a.high()));
      case ATAN2 -> Elementary.atan2(a, b);
      case ADD -> a.plus(b);
      case SUBTRACT -> a.minus(b);
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.over(b);
      case POWER -> a.power((int) b.low());
      case REAL_POWER -> Elementary.power(a, b);
      case MIN -> a.min(b);
      case MAX -> a.max(b);
      case NUMBER, PI, INFINITY, VARIABLE -> throw new IllegalStateException(name());
    };
  }
}
