package org.polycbf.internal.problem;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.number.Elementary;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Lines above a convex power {@code |q|^p}, where q is affine in inputs with finite ranges. The
 * knots crowd toward zero, so that a chord gives up the same share of q at every size.
 */
final class Chords {
  private static final double SHARE = 0.008;

  /** The knot next to zero, as a share of the largest q. */
  private static final double NEAREST = 1e-3;

  private static final int HIGHEST_POWER = 16;

  private Chords() {}

  /** Returns lines whose largest is at least the power, each as a sum of weighted quantities. */
  static Optional<List<Map<Expr, Rational>>> above(Expr power, InputSpace space) {
    Expr base = power.left();
    Expr q = base.op() == Op.ABS ? base.left() : base;
    Interval exponent = space.enclose(power.right());
    Interval range = space.enclose(q);
    boolean even = power.op() == Op.POWER && exponent.low() % 2 == 0;
    // A reading outside the state box would take a q that names a state past the last knot.
    if (!space.isAffine(q)
        || q.uses(0, space.first())
        || !(exponent.low() > 1 && exponent.high() <= HIGHEST_POWER)
        || !(range.magnitude() > 1e-15 && range.magnitude() < 1e15)
        || !(even || space.isNotNegative(base))) {
      return Optional.empty();
    }
    // A chord from t to r t gives up about (p - 1) log(r)^2 / 8 of q.
    double ratio = StrictMath.exp(Math.sqrt(8 * SHARE / Math.max(1, exponent.high() - 1)));
    List<Map<Expr, Rational>> lines = new ArrayList<>();
    Rational from = Rational.ZERO;
    Rational before = Rational.ZERO;
    for (double size = NEAREST * range.magnitude();
        from.enclosure().low() < range.magnitude();
        size *= ratio) {
      Rational to = roundUp(size, 4);
      Rational value = roundUp(Elementary.power(to.enclosure(), exponent).high(), 8);
      Rational slope = value.minus(before).over(to.minus(from));
      for (int sign : new int[] {1, -1}) {
        if (from.enclosure().low() < (sign > 0 ? range.high() : -range.low())) {
          Map<Expr, Rational> line = new LinkedHashMap<>();
          line.put(q, slope.times(Rational.of(sign)));
          line.put(Expr.ONE, before.minus(slope.times(from)));
          lines.add(line);
        }
      }
      from = to;
      before = value;
    }
    return Optional.of(lines);
  }

  private static Rational roundUp(double value, int digits) {
    return Rational.of(new BigDecimal(value).round(new MathContext(digits, RoundingMode.UP)));
  }
}
