package org.polycbf.internal.search;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Chooses where to halve a cell. A poor choice costs time, never soundness. */
final class Cuts {
  /**
   * Cells are not cut finer than this, relative to the state box or to their distance from zero.
   */
  private static final double FINEST = 1e-11;

  private Cuts() {}

  /** Halves the axis that lowers the loss most, or the widest one if none lowers it much. */
  static Optional<Halfspace> best(
      Model model, Interval[] box, int[] axes, ToDoubleFunction<Interval[]> loss) {
    return best(axis -> model.states().get(axis).half(), box, axes, loss);
  }

  /** The same for any variables, given the half-width of each. */
  static Optional<Halfspace> best(
      IntToDoubleFunction unit, Interval[] box, int[] axes, ToDoubleFunction<Interval[]> loss) {
    int best = -1;
    int widest = -1;
    double least = axes.length > 1 ? 0.95 * loss.applyAsDouble(box) : 0;
    double mostWidth = 0;
    for (int axis : axes) {
      Interval side = box[axis];
      double half = unit.applyAsDouble(axis);
      if (!canHalve(side, half)) {
        continue;
      }
      if (side.width() / half > mostWidth) {
        mostWidth = side.width() / half;
        widest = axis;
      }
      double after = axes.length > 1 ? meanLoss(box, axis, loss) : 0;
      if (after < least) {
        least = after;
        best = axis;
      }
    }
    int axis = best >= 0 ? best : widest;
    return axis < 0
        ? Optional.empty()
        : Optional.of(Halfspace.above(box.length, axis, middle(box[axis])));
  }

  static boolean canHalve(Interval side, double unit) {
    return side.isFinite() && side.width() > FINEST * Math.max(unit, 1e-3 * side.magnitude());
  }

  /** Returns a number near the middle with few bits, which keeps exact arithmetic short. */
  static Rational middle(Interval side) {
    double step = Math.scalb(1.0, Math.getExponent(side.width()) - 5);
    return Rational.of(Math.rint(side.middle() / step) * step);
  }

  private static double meanLoss(Interval[] box, int axis, ToDoubleFunction<Interval[]> loss) {
    Interval[] part = box.clone();
    part[axis] = new Interval(box[axis].low(), box[axis].middle());
    double lower = loss.applyAsDouble(part);
    part[axis] = new Interval(box[axis].middle(), box[axis].high());
    return (lower + loss.applyAsDouble(part)) / 2;
  }
}
