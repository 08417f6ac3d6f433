package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.expr.TaylorExpander;
import org.polycbf.internal.expr.TaylorForm;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/**
 * A goal on the whole unit ball, as {@code base - sum |size_k|}. For any positive t, {@code |g| <=
 * (g^2/t + t)/2}. So it is enough that, for some L that is not negative, the quadratic below
 *
 * <pre>  base - sum (size_k^2/t_k + t_k)/2 - L (1 - |s|^2)</pre>
 *
 * is positive everywhere. That is the S-procedure.
 */
public record BallBound(int dimension, TaylorForm base, List<TaylorForm> sizes) {
  /** L, and each t. */
  public record Offer(double multiplier, double[] touches) {}

  /** The share of the diagonal that pays for the rounding in a Cholesky factor. */
  private static final double SHIFT = 1e-11;

  /** An expression as {@code base - sum |size_k|}, or with {@code added} sizes too. */
  private record Parts(Expr base, List<Expr> taken, List<Expr> added) {
    Parts times(Rational weight) {
      Function<List<Expr>, List<Expr>> scaled =
          sizes -> sizes.stream().map(Expr.number(weight)::times).toList();
      boolean flips = weight.signum() < 0;
      return new Parts(
          Expr.number(weight).times(base),
          scaled.apply(flips ? added : taken),
          scaled.apply(flips ? taken : added));
    }

    Parts plus(Parts other) {
      return new Parts(
          base.plus(other.base),
          Stream.concat(taken.stream(), other.taken.stream()).toList(),
          Stream.concat(added.stream(), other.added.stream()).toList());
    }

    int count() {
      return taken.size() + added.size();
    }
  }

  private static final int MOST_SIZES = 200;

  public BallBound {
    sizes = List.copyOf(sizes);
  }

  /** Encloses some goals, given enclosures of their variables over the unit ball. */
  static List<BallBound> of(List<Expr> goals, TaylorForm[] variables) {
    List<Parts> parts = parts(goals);
    List<Expr> all = new ArrayList<>();
    for (Parts goal : parts) {
      all.add(goal.added.stream().map(size -> size.apply(Op.ABS)).reduce(goal.base, Expr::plus));
      all.addAll(goal.taken);
    }
    List<TaylorForm> forms = new TaylorExpander(all).compose(variables);
    List<BallBound> bounds = new ArrayList<>();
    int at = 0;
    for (Parts goal : parts) {
      int end = at + 1 + goal.taken.size();
      bounds.add(new BallBound(variables.length, forms.get(at), forms.subList(at + 1, end)));
      at = end;
    }
    return bounds;
  }

  private static List<Parts> parts(List<Expr> goals) {
    return new Tape(goals)
        .fold(
            new Algebra<Parts>() {
              @Override
              public Parts leaf(Expr node) {
                return new Parts(node, List.of(), List.of());
              }

              @Override
              public Parts apply(Expr node, Parts a, Parts b) {
                int count = a.count() + b.count();
                if (node.op() == Op.ABS && !node.isConstant()) {
                  return new Parts(Expr.ZERO, List.of(), List.of(node.left()));
                }
                return switch (count == 0 || count > MOST_SIZES ? Op.NUMBER : node.op()) {
                  case NEGATE -> a.times(Rational.ONE.negate());
                  case ADD -> a.plus(b);
                  case SUBTRACT -> a.plus(b.times(Rational.ONE.negate()));
                  case MULTIPLY ->
                      node.left().op() == Op.NUMBER
                          ? b.times(node.left().value())
                          : node.right().op() == Op.NUMBER
                              ? a.times(node.right().value())
                              : leaf(node);
                  default -> leaf(node);
                };
              }
            });
  }

  /** Tells whether the goal's enclosure alone shows it to be positive on the ball. */
  boolean isPlainlyPositive() {
    Interval range =
        sizes.stream().map(size -> size.range().abs()).reduce(base.range(), Interval::minus);
    return range.isFinite() && Surely.less(0, range.low());
  }

  /** Tells whether an offer shows it. */
  boolean isPositive(Offer offer) {
    double multiplier = offer.multiplier();
    double[] touches = offer.touches().clone();
    if (!Surely.atMost(0, multiplier)
        || touches.length != sizes.size()
        || !Arrays.stream(touches).allMatch(touch -> Surely.less(0, touch))) {
      return false;
    }
    TaylorForm lower = base;
    for (int k = 0; k < touches.length; k++) {
      Interval touch = Interval.of(touches[k]);
      TaylorForm above =
          sizes
              .get(k)
              .times(sizes.get(k))
              .times(TaylorForm.constant(Interval.ONE.over(touch)))
              .plus(touch);
      lower = lower.blend(1, above, -0.5);
    }
    return lower.isFinite() && isDefinite(matrix(lower, Interval.of(multiplier)));
  }

  /** Returns the quadratic's symmetric matrix, in the coordinates and then one. */
  private IntervalMatrix matrix(TaylorForm form, Interval multiplier) {
    int n = dimension;
    return IntervalMatrix.of(
        n + 1,
        (i, k) ->
            i != k
                ? Interval.of(Math.max(i, k) == n ? form.slope(Math.min(i, k)) : form.bend(i, k))
                    .times(0.5)
                : i < n
                    ? Interval.of(form.bend(i, i)).plus(multiplier)
                    : Interval.of(form.rest().low()).minus(multiplier));
  }

  /** It is, if for any R it is {@code R transpose(R)} plus a matrix whose diagonal dominates. */
  private static boolean isDefinite(IntervalMatrix matrix) {
    int size = matrix.entries().length;
    double shift = SHIFT * matrix.norm();
    double[][] root = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int k = 0; k <= i; k++) {
        root[i][k] = matrix.at(i, k).middle() - (i == k ? shift : 0);
      }
    }
    Vectors.cholesky(root);
    for (int i = 0; i < size; i++) {
      Interval excess = Interval.ZERO;
      for (int k = 0; k < size; k++) {
        Interval left = matrix.at(i, k);
        for (int j = 0; j <= Math.min(i, k); j++) {
          left = left.minus(Interval.of(root[i][j]).times(root[k][j]));
        }
        excess = i == k ? excess.plus(left) : excess.minus(left.abs());
      }
      if (!excess.isFinite() || !Surely.less(0, excess.low())) {
        return false;
      }
    }
    return true;
  }
}
