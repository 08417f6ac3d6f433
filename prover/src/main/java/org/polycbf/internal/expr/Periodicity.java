package org.polycbf.internal.expr;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.number.Rational;

/**
 * Shows by its form that an expression repeats when one variable gains a turn. It follows the gain
 * through sums and constant factors, exactly, until a sine, cosine or tangent swallows it.
 */
public final class Periodicity {
  /** A sum of whole powers of pi, as a map from each exponent to its coefficient, none zero. */
  private record PiSum(Map<Integer, Rational> terms) {
    static final PiSum ZERO = new PiSum(Map.of());

    PiSum plus(Rational factor, int exponent, PiSum other) {
      Map<Integer, Rational> sum = new HashMap<>(terms);
      other.terms.forEach((k, c) -> sum.merge(k + exponent, factor.times(c), Rational::plus));
      sum.values().removeIf(c -> c.signum() == 0);
      return new PiSum(sum);
    }

    boolean isMultipleOf(int pis) {
      return terms.entrySet().stream()
          .allMatch(t -> t.getKey() == 1 && t.getValue().over(Rational.of(pis)).isInteger());
    }
  }

  /** A node's value if that is a known constant, and what it gains with a turn if that is. */
  private record Facts(@Nullable PiSum value, @Nullable PiSum gain) {}

  private static final PiSum ONE = new PiSum(Map.of(0, Rational.ONE));

  private Periodicity() {}

  /** Tells whether every expression is shown to repeat when the variable gains a constant turn. */
  public static boolean repeats(List<Expr> expressions, int variable, Expr turn) {
    PiSum gain = Tape.of(turn).fold(new Rules(variable, null)).get(0).value;
    return new Tape(expressions)
        .fold(new Rules(variable, gain)).stream().allMatch(facts -> PiSum.ZERO.equals(facts.gain));
  }

  private record Rules(int variable, @Nullable PiSum turn) implements Algebra<Facts> {
    @Override
    public Facts leaf(Expr node) {
      return switch (node.op()) {
        case NUMBER -> new Facts(PiSum.ZERO.plus(node.value(), 0, ONE), PiSum.ZERO);
        case PI -> new Facts(PiSum.ZERO.plus(Rational.ONE, 1, ONE), PiSum.ZERO);
        default -> new Facts(null, node.uses(variable) ? turn : PiSum.ZERO);
      };
    }

    @Override
    public Facts apply(Expr node, Facts a, Facts b) {
      Op op = node.op();
      if (PiSum.ZERO.equals(a.gain) && PiSum.ZERO.equals(b.gain)) {
        return new Facts(arithmetic(op, a.value, b.value), PiSum.ZERO);
      }
      return new Facts(
          null,
          switch (op) {
            case NEGATE, ADD, SUBTRACT -> arithmetic(op, a.gain, b.gain);
            case MULTIPLY ->
                a.value != null ? arithmetic(op, a.value, b.gain) : arithmetic(op, a.gain, b.value);
            case DIVIDE -> arithmetic(op, a.gain, b.value);
            case SIN, COS, TAN ->
                a.gain != null && a.gain.isMultipleOf(op == Op.TAN ? 1 : 2) ? PiSum.ZERO : null;
            default -> null;
          });
    }
  }

  /** Returns null where the answer is not such a sum, or is a long one. */
  private static @Nullable PiSum arithmetic(Op op, @Nullable PiSum a, @Nullable PiSum b) {
    if (a == null || b == null || isLong(a) || isLong(b)) {
      return null;
    }
    if (op == Op.MULTIPLY || (op == Op.DIVIDE && b.terms.size() == 1)) {
      PiSum product = PiSum.ZERO;
      for (Map.Entry<Integer, Rational> term : b.terms.entrySet()) {
        product =
            op == Op.MULTIPLY
                ? product.plus(term.getValue(), term.getKey(), a)
                : product.plus(Rational.ONE.over(term.getValue()), -term.getKey(), a);
      }
      return product;
    }
    return switch (op) {
      case NEGATE -> PiSum.ZERO.plus(Rational.of(-1), 0, a);
      case ADD -> a.plus(Rational.ONE, 0, b);
      case SUBTRACT -> a.plus(Rational.of(-1), 0, b);
      default -> null;
    };
  }

  private static boolean isLong(PiSum sum) {
    return sum.terms.entrySet().stream()
        .anyMatch(t -> Math.abs(t.getKey()) > 8 || t.getValue().bits() > 10_000);
  }
}
