package org.polycbf.internal.model;

import java.math.BigDecimal;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** A named quantity and its closed range, in the user's units. */
public record Range(String name, Constant low, Constant high) {
  public static Range of(String name, BigDecimal low, BigDecimal high) {
    return new Range(name, Constant.of(Rational.of(low)), Constant.of(Rational.of(high)));
  }

  /** Returns the middle of a finite range. */
  public double centre() {
    return low.value() / 2 + high.value() / 2;
  }

  /** Returns half the width, which is infinite if a limit is. */
  public double half() {
    return high.value() / 2 - low.value() / 2;
  }

  /** Returns the exact middle of a finite range. */
  public Expr middle() {
    return low.expression().plus(high.expression()).over(Expr.number(2));
  }

  /** Returns the exact width of a finite range. */
  public Expr width() {
    return high.expression().minus(low.expression());
  }

  /** Returns doubles that surely hold the range. */
  public Interval enclosure() {
    return low.enclosure().hull(high.enclosure());
  }

  /** Rounds each finite end outward, and keeps an infinite one. */
  public Interval outward() {
    return new Interval(
        low.isFinite() ? low.enclosure().low() : low.value(),
        high.isFinite() ? high.enclosure().high() : high.value());
  }

  /** Returns the value in the range that is nearest to the one given. */
  public double clamp(double value) {
    return Math.max(low.value(), Math.min(high.value(), value));
  }
}
