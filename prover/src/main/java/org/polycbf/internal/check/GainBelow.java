package org.polycbf.internal.check;

import java.util.Optional;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * A gain k with {@code alpha(h) >= k h} for every height in a piece. The condition with that gain
 * implies the condition with alpha, and needs no cuts along the rows.
 */
final class GainBelow {
  private static final double STEP = 0.995;

  private GainBelow() {}

  static Optional<Alpha> of(Piece piece, Alpha.Curve alpha) {
    double highest = 0;
    for (Halfspace row : piece.barrier().halfspaces()) {
      highest = Math.max(highest, RowBound.range(row, piece.polytope()).high());
    }
    Tape value = Tape.of(alpha.expression());
    if (!Surely.less(1e-200, highest)
        || !Surely.less(highest, 1e200)
        || !value.enclose(Interval.ZERO).get(0).isZero()) {
      return Optional.empty();
    }
    double gain = Double.POSITIVE_INFINITY;
    double top = highest;
    for (; top > 1e-4 * highest; top *= STEP) {
      Interval heights = new Interval(top * STEP, top);
      gain = Math.min(gain, value.enclose(heights).get(0).over(heights).low());
    }
    // Next to zero, the mean value theorem bounds the ratio by the slope.
    Interval rest = new Interval(0, top);
    gain =
        Math.min(
            gain, Tape.of(Calculus.derivative(alpha.expression(), 0)).enclose(rest).get(0).low());
    return Double.isFinite(gain) && gain > 0 && value.enclose(rest).get(0).isFinite()
        ? Optional.of(new Alpha.Gain(Constant.of(Rational.of(gain))))
        : Optional.empty();
  }
}
