package org.polycbf.internal.smt;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;

/**
 * Looks for an open region where a slack is zero, as in {@code max(x, 0) <= 0}. An obstacle forbids
 * such a region though its slack is not negative there.
 *
 * <p>Between its kinks a slack is a rational function, which is then zero everywhere. So it is
 * enough to see, at any one point, every value that some choice of a side at each kink gives. A
 * root counts as a kink, with either sign.
 */
final class ZeroRegionCheck implements Algebra<Set<Interval>> {
  private static final int MOST_VALUES = 100_000;

  private ZeroRegionCheck() {}

  /** Returns false only if there is no such region. */
  static boolean isPossible(Expr slack) {
    return Tape.of(slack).fold(new ZeroRegionCheck()).get(0).stream()
        .anyMatch(ZeroRegionCheck::mayBeZero);
  }

  private static boolean mayBeZero(Interval value) {
    return !(value.low() > 0 || value.high() < 0);
  }

  @Override
  public Set<Interval> leaf(Expr node) {
    return Set.of(
        node.op() == Op.VARIABLE
            ? Interval.of(StrictMath.sin(1.0 + node.index()))
            : node.value().enclosure());
  }

  @Override
  public Set<Interval> apply(Expr node, Set<Interval> left, Set<Interval> right) {
    Op op = node.op();
    Set<Interval> values = new HashSet<>();
    if (op == Op.ABS || op == Op.MIN || op == Op.MAX) {
      values.addAll(left);
      right.forEach(value -> values.add(op == Op.ABS ? value.negate() : value));
    } else if (op == Op.SIGN) {
      boolean flat = left.stream().anyMatch(ZeroRegionCheck::mayBeZero);
      values.addAll(flat ? Set.of(Interval.UNDEFINED) : Set.of(Interval.ONE, Interval.of(-1)));
    } else if (op == Op.SQRT) {
      left.forEach(value -> values.addAll(List.of(value.sqrt(), value.sqrt().negate())));
    } else if (op.arity() == 1) {
      left.forEach(value -> values.add(op.apply(value, value)));
    } else if ((long) left.size() * right.size() <= MOST_VALUES) {
      left.forEach(a -> right.forEach(b -> values.add(op.apply(a, b))));
    }
    return values.isEmpty() || values.size() > MOST_VALUES ? Set.of(Interval.UNDEFINED) : values;
  }
}
