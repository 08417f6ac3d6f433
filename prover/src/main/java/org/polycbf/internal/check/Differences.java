package org.polycbf.internal.check;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * Encloses the {@link Change} of rates that may have no slope, as at the foot of a root or at a
 * jump. It goes one operation at a time, so that only those without a slope add to the rest.
 * docs/mathematics.md has the rules.
 */
final class Differences {
  /** The values of an expression on a box, and its change between two states there. */
  private record Term(Interval values, Interval[] slopes, Interval rest) {}

  /**
   * Writes {@code sign(e) g(e)} as {@code g(max(e, 0)) - g(min(e, 0)) + sign(e) g(0)}, which shows
   * that a signed root has no jump, and which way it goes.
   */
  private static final class BySides implements Algebra<Expr> {
    @Override
    public Expr leaf(Expr node) {
      return node;
    }

    @Override
    public Expr apply(Expr node, Expr a, Expr b) {
      if (node.op() != Op.MULTIPLY || (a.op() != Op.KINK && b.op() != Op.KINK)) {
        return Expr.of(node.op(), a, b);
      }
      Expr sign = a.op() == Op.KINK ? a : b;
      Expr g = a.op() == Op.KINK ? b : a;
      Expr e = sign.left();
      return Calculus.replace(g, e, Expr.of(Op.MAX, e, Expr.ZERO))
          .minus(Calculus.replace(g, e, Expr.of(Op.MIN, e, Expr.ZERO)))
          .plus(sign.times(Calculus.replace(g, e, Expr.ZERO)));
    }
  }

  private final int n;
  private final Tape tape;
  private final boolean hasRoot;

  /** The derivatives of each operation by its two operands. */
  private final IdentityHashMap<Expr, Tape> partials = new IdentityHashMap<>();

  /** Takes one rate per state. */
  Differences(List<Expr> rates) {
    n = rates.size();
    tape = new Tape(new Tape(rates).fold(new BySides()));
    List<Expr> moving = tape.nodes().stream().filter(this::moves).toList();
    hasRoot = moving.stream().anyMatch(Differences::isRoot);
    for (Expr node : moving) {
      Expr second = node.right().isConstant() ? node.right() : Expr.variable(1);
      Expr alone = Expr.of(node.op(), Expr.variable(0), second);
      partials.put(
          node, new Tape(List.of(Calculus.derivative(alone, 0), Calculus.derivative(alone, 1))));
    }
  }

  private boolean moves(Expr node) {
    return node.op().arity() > 0 && node.uses(0, n);
  }

  /** Tells whether an operation is a power between 0 and 1, and so rises ever more slowly. */
  private static boolean isRoot(Expr node) {
    if (node.op() != Op.REAL_POWER) {
      return node.op() == Op.SQRT;
    }
    Interval exponent = Tape.of(node.right()).enclose().get(0);
    return Surely.less(0, exponent.low()) && Surely.less(exponent.high(), 1);
  }

  /**
   * Returns the change within a box, unless the Jacobian there does as well. It is not finite where
   * a rate is not.
   *
   * @param box the states, and then the other variables
   * @param apart holds {@code y - x}
   */
  Optional<Change> beyond(IntervalMatrix jacobian, Interval[] box, Interval[] apart) {
    if (!hasRoot && Double.isFinite(jacobian.norm())) {
      return Optional.empty();
    }
    List<Term> terms =
        tape.fold(
            new Algebra<Term>() {
              @Override
              public Term leaf(Expr node) {
                Interval[] slopes = new Interval[n];
                Arrays.setAll(slopes, k -> node.uses(k) ? Interval.ONE : Interval.ZERO);
                return new Term(Tape.enclosure(node, box), slopes, Interval.ZERO);
              }

              @Override
              public Term apply(Expr node, Term a, Term b) {
                return term(node, a, b, apart);
              }
            });
    return Optional.of(
        new Change(
            IntervalMatrix.of(n, (i, k) -> terms.get(i).slopes[k]),
            terms.stream().map(Term::rest).toArray(Interval[]::new)));
  }

  private Term term(Expr node, Term a, Term b, Interval[] apart) {
    Interval values = node.op().apply(a.values, b.values);
    if (!values.isFinite()) {
      return flat(Interval.UNDEFINED, Interval.UNDEFINED);
    }
    if (!moves(node)) {
      return flat(values, Interval.ZERO);
    }
    Interval span = values.minus(values);
    if (isRoot(node)) {
      // A root changes most over a step where it is lowest.
      Interval foot = Interval.of(a.values.low());
      Interval step = IntervalMatrix.dot(a.slopes, apart).plus(a.rest);
      Interval rise = gain(node, foot, step.high(), b.values);
      Interval fall = gain(node, foot, -step.low(), b.values);
      return flat(values, rise.hull(fall.negate()).hull(Interval.ZERO).intersect(span));
    }
    List<Interval> by = Objects.requireNonNull(partials.get(node)).enclose(a.values, b.values);
    // The slope of a kink ignores its jump.
    if (node.op() == Op.KINK || !by.stream().allMatch(Interval::isFinite)) {
      return flat(values, span);
    }
    Interval[] slopes = new Interval[n];
    Arrays.setAll(slopes, k -> by.get(0).times(a.slopes[k]).plus(by.get(1).times(b.slopes[k])));
    return new Term(values, slopes, by.get(0).times(a.rest).plus(by.get(1).times(b.rest)));
  }

  private static Interval gain(Expr root, Interval foot, double step, Interval exponent) {
    Interval top = foot.plus(Interval.of(Math.max(0, step)));
    return root.op().apply(top, exponent).minus(root.op().apply(foot, exponent));
  }

  private Term flat(Interval values, Interval rest) {
    Interval[] slopes = new Interval[n];
    Arrays.fill(slopes, Interval.ZERO);
    return new Term(values, slopes, rest);
  }

  /** Joins two enclosures of the same numbers, either of which may be unknown. */
  static Interval[] tighter(Interval[] a, Interval[] b) {
    Interval[] both = new Interval[a.length];
    Arrays.setAll(
        both, i -> !a[i].isDefined() ? b[i] : !b[i].isDefined() ? a[i] : a[i].intersect(b[i]));
    return both;
  }
}
