package org.polycbf.internal.expr;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Encloses expressions as {@link TaylorForm}s. Where they are smooth, the remainder shrinks with
 * the cube of the domain, and for a quadratic it is only rounding. Threads may share it.
 */
public final class TaylorExpander {
  private static final Expr X = Expr.variable(0);
  private static final Smooth RECIPROCAL = Smooth.of(Expr.ONE.over(X));

  /** A function of one variable that has three derivatives wherever the last is defined. */
  private record Smooth(Tape firstTwo, Tape third) {
    static Smooth of(Expr function) {
      Expr slope = Calculus.derivative(function, 0);
      Expr bend = Calculus.derivative(slope, 0);
      return new Smooth(
          new Tape(List.of(function, slope, bend)),
          new Tape(List.of(function, Calculus.derivative(bend, 0))));
    }

    /** Taylor's theorem about the middle of the argument's range, with Lagrange's remainder. */
    TaylorForm at(TaylorForm argument) {
      Interval middle = Interval.of(argument.range().middle());
      List<Interval> at = firstTwo.enclose(middle);
      List<Interval> over = third.enclose(argument.range());
      TaylorForm change = argument.plus(middle.negate());
      Interval remainder = over.get(1).times(change.range().power(3)).over(Interval.of(6));
      TaylorForm series =
          change
              .times(change.times(TaylorForm.constant(at.get(2).times(0.5))).plus(at.get(1)))
              .plus(at.get(0).plus(remainder));
      return series.isFinite() && series.rest().width() <= over.get(0).width()
          ? series.within(over.get(0))
          : TaylorForm.constant(over.get(0));
    }
  }

  private final Tape tape;
  private final IdentityHashMap<Expr, Smooth> functions = new IdentityHashMap<>();

  public TaylorExpander(List<Expr> expressions) {
    tape = new Tape(expressions);
    for (Expr node : tape.nodes()) {
      switch (node.op()) {
        case SIN, COS, TAN, ASIN, ACOS, ATAN, TANH, EXP, LOG, SQRT, POWER, REAL_POWER -> {
          if (!isSquare(node)) {
            functions.put(node, Smooth.of(Expr.of(node.op(), X, node.right())));
          }
        }
        default -> {}
      }
    }
  }

  private static boolean isSquare(Expr node) {
    return node.op() == Op.POWER && node.right().value().equals(Rational.of(2));
  }

  /** Returns how many steps one call takes. */
  public int size() {
    return tape.nodes().size();
  }

  /** Encloses each expression, given enclosures of its variables over one domain. */
  public List<TaylorForm> compose(TaylorForm... variables) {
    return tape.fold(
        new Algebra<TaylorForm>() {
          @Override
          public TaylorForm leaf(Expr node) {
            return node.op() == Op.VARIABLE
                ? variables[node.index()]
                : TaylorForm.constant(Tape.enclosure(node, new Interval[0]));
          }

          @Override
          public TaylorForm apply(Expr node, TaylorForm a, TaylorForm b) {
            if (!node.isConstant() && a.isFinite() && b.isFinite()) {
              TaylorForm form = expand(node, a, b);
              if (form.isFinite()) {
                return form;
              }
            }
            return TaylorForm.constant(node.op().apply(a.range(), b.range()));
          }
        });
  }

  private TaylorForm expand(Expr node, TaylorForm a, TaylorForm b) {
    return switch (node.op()) {
      case NEGATE -> a.blend(-1, a, 0);
      case ADD -> a.blend(1, b, 1);
      case SUBTRACT -> a.blend(1, b, -1);
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.times(RECIPROCAL.at(b));
      case ABS -> abs(a);
      case MAX ->
          a.blend(0.5, b, 0.5)
              .blend(1, abs(a.blend(1, b, -1)), 0.5)
              .within(a.range().max(b.range()));
      case MIN ->
          a.blend(0.5, b, 0.5)
              .blend(1, abs(a.blend(1, b, -1)), -0.5)
              .within(a.range().min(b.range()));
      case SIGN, KINK, ATAN2 -> TaylorForm.constant(node.op().apply(a.range(), b.range()));
      default ->
          isSquare(node)
              ? a.times(a).within(a.range().power(2))
              : Objects.requireNonNull(functions.get(node)).at(a);
    };
  }

  /** For a slope s in [-1, 1], {@code |a| - sa} is convex and not negative. */
  private static TaylorForm abs(TaylorForm a) {
    Interval low = Interval.of(a.range().low());
    Interval high = Interval.of(a.range().high());
    double chord = (high.low() + low.low()) / a.range().width();
    double slope = low.low() >= 0 ? 1 : high.low() <= 0 ? -1 : Math.max(-1, Math.min(1, chord));
    Interval ends = low.abs().minus(low.times(slope)).hull(high.abs().minus(high.times(slope)));
    return a.blend(slope, a, 0).plus(ends.hull(Interval.ZERO)).within(a.range().abs());
  }
}
