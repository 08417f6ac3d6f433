package org.polycbf.internal.expr;

import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.number.Rational;

/**
 * An immutable node of an expression graph, whose variables are numbered.
 *
 * <p>Rational constants fold exactly. No simplification widens the domain: {@code 0*log(x)} stays
 * undefined where x is negative.
 */
public final class Expr {
  public static final Expr ZERO = number(Rational.ZERO);
  public static final Expr ONE = number(Rational.ONE);
  public static final Expr PI = new Expr(Op.PI, null, null, null, -1);
  public static final Expr INFINITY = new Expr(Op.INFINITY, null, null, null, -1);

  /** The largest whole exponent. */
  private static final int MAX_EXPONENT = 1000;

  /** Longer constants stay unfolded, so that a tower of powers cannot fill the memory. */
  private static final int MAX_BITS = 20_000;

  private final Op op;
  private final @Nullable Expr left;
  private final @Nullable Expr right;
  private final @Nullable Rational value;
  private final int index;
  private final BitSet variables = new BitSet();
  private final boolean total;

  private Expr(
      Op op, @Nullable Expr left, @Nullable Expr right, @Nullable Rational value, int index) {
    this.op = op;
    this.left = left;
    this.right = right;
    this.value = value;
    this.index = index;
    if (index >= 0) {
      variables.set(index);
    }
    boolean everywhere =
        switch (op) {
          case INFINITY, TAN, ASIN, ACOS, LOG, SQRT, DIVIDE, REAL_POWER -> false;
          default -> true;
        };
    if (left != null && right != null) {
      variables.or(left.variables);
      variables.or(right.variables);
      everywhere &= left.total && right.total;
    }
    this.total = everywhere;
  }

  public static Expr number(Rational value) {
    return new Expr(Op.NUMBER, null, null, value, -1);
  }

  public static Expr number(long value) {
    return number(Rational.of(value));
  }

  public static Expr variable(int index) {
    return new Expr(Op.VARIABLE, null, null, null, index);
  }

  /**
   * Applies an operation that has operands. One with a single operand ignores {@code b}. Either
   * kind of power takes any exponent.
   *
   * @throws ArithmeticException if a whole exponent is beyond 1000 in size
   */
  public static Expr of(Op op, Expr a, Expr b) {
    Expr second = op.arity() == 1 ? a : b;
    if (op == Op.POWER || op == Op.REAL_POWER) {
      return a.power(b);
    }
    Rational folded = a.value == null || second.value == null ? null : fold(op, a, second);
    if (folded != null && folded.bits() <= MAX_BITS) {
      return number(folded);
    }
    Expr simpler = simplify(op, a, second);
    return simpler != null ? simpler : new Expr(op, a, second, null, -1);
  }

  private static @Nullable Rational fold(Op op, Expr left, Expr right) {
    Rational a = left.value();
    Rational b = right.value();
    return switch (op) {
      case NEGATE -> a.negate();
      case ABS -> a.abs();
      case SIGN, KINK -> Rational.of(a.signum());
      case ADD -> a.plus(b);
      case SUBTRACT -> a.minus(b);
      case MULTIPLY -> a.times(b);
      case DIVIDE -> b.signum() == 0 ? null : a.over(b);
      case MIN -> a.min(b);
      case MAX -> a.max(b);
      case SIN, TAN, ASIN, ATAN, TANH, SQRT -> a.signum() == 0 ? a : null;
      case COS, EXP -> a.signum() == 0 ? Rational.ONE : null;
      default -> null;
    };
  }

  private static @Nullable Expr simplify(Op op, Expr a, Expr b) {
    return switch (op) {
      case NEGATE -> a.op == Op.NEGATE ? a.left() : null;
      case ADD -> a.isZero() ? b : b.isZero() ? a : null;
      case SUBTRACT -> b.isZero() ? a : a.isZero() ? b.negate() : null;
      case MULTIPLY -> {
        if ((a.isZero() && b.total) || (b.isZero() && a.total)) {
          yield ZERO;
        }
        yield Rational.ONE.equals(a.value) ? b : Rational.ONE.equals(b.value) ? a : null;
      }
      case DIVIDE ->
          b.value == null || b.isZero() || b.value.bits() > MAX_BITS ? null : a.times(ONE.over(b));
      default -> null;
    };
  }

  private Expr power(Expr exponent) {
    if (!exponent.isConstant()) {
      return exponent.times(apply(Op.LOG)).apply(Op.EXP);
    }
    if (exponent.value == null || !exponent.value.isInteger()) {
      return new Expr(Op.REAL_POWER, this, exponent, null, -1);
    }
    if (exponent.value.abs().compareTo(Rational.of(MAX_EXPONENT)) > 0) {
      throw new ArithmeticException("an exponent is larger than " + MAX_EXPONENT);
    }
    return power(exponent.value.numerator().intValueExact());
  }

  public Expr power(int exponent) {
    if (exponent <= 1) {
      return exponent == 1
          ? this
          : exponent == 0 ? times(ZERO).plus(ONE) : ONE.over(power(-exponent));
    }
    return value != null && (long) value.bits() * exponent <= MAX_BITS
        ? number(value.power(exponent))
        : new Expr(Op.POWER, this, number(exponent), null, -1);
  }

  /** Applies an operation with one operand. */
  public Expr apply(Op function) {
    return of(function, this, this);
  }

  public Expr negate() {
    return apply(Op.NEGATE);
  }

  public Expr plus(Expr other) {
    return of(Op.ADD, this, other);
  }

  public Expr minus(Expr other) {
    return of(Op.SUBTRACT, this, other);
  }

  public Expr times(Expr other) {
    return of(Op.MULTIPLY, this, other);
  }

  public Expr over(Expr other) {
    return of(Op.DIVIDE, this, other);
  }

  public Op op() {
    return op;
  }

  public Expr left() {
    return Objects.requireNonNull(left);
  }

  /** Returns the second operand, or the first again if there is only one. */
  public Expr right() {
    return Objects.requireNonNull(right);
  }

  /** Returns the value of a {@link Op#NUMBER}. */
  public Rational value() {
    return Objects.requireNonNull(value);
  }

  /** Returns the number of a {@link Op#VARIABLE}. */
  public int index() {
    return index;
  }

  public boolean isZero() {
    return value != null && value.signum() == 0;
  }

  public boolean isConstant() {
    return variables.isEmpty();
  }

  public boolean uses(int variable) {
    return variables.get(variable);
  }

  /** Tells whether this uses a variable from {@code from} up to, but without, {@code to}. */
  public boolean uses(int from, int to) {
    int first = variables.nextSetBit(from);
    return first >= 0 && first < to;
  }
}
