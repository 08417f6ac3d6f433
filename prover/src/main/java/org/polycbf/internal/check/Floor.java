package org.polycbf.internal.check;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * Shows that a function is nowhere negative on a finite box of many variables. It halves the box,
 * and goes straight to one end along any variable in which the function only rises or only falls.
 */
final class Floor {
  private static final int MOST_BOXES = 200_000;

  private final int[] axes;

  /** For each axis, whether the function has no jump along it. */
  private final boolean[] continuous;

  private final Tape value;

  /** The function, and then its slope along each axis. */
  private final Tape slopes;

  private final Interval[] box;

  private Floor(Expr function, Interval[] box) {
    this.box = box;
    axes = IntStream.range(0, box.length).filter(function::uses).toArray();
    value = Tape.of(function);
    List<Expr> jumps = value.nodes().stream().filter(Floor::isJump).toList();
    continuous = new boolean[axes.length];
    List<Expr> all = new ArrayList<>(List.of(function));
    for (int k = 0; k < axes.length; k++) {
      int axis = axes[k];
      continuous[k] = jumps.stream().noneMatch(jump -> jump.uses(axis));
      all.add(Calculus.derivative(function, axis));
    }
    slopes = new Tape(all);
  }

  private static boolean isJump(Expr node) {
    return !node.isConstant()
        && (node.op() == Op.SIGN || node.op() == Op.KINK || node.op() == Op.ATAN2);
  }

  /** Tells whether a function has an operation that may jump. */
  static boolean jumps(Expr function) {
    return Tape.of(function).nodes().stream().anyMatch(Floor::isJump);
  }

  /** Tells whether a function is shown to keep within the finite ends of a range. */
  static boolean isWithin(Expr value, Range range, Interval[] box, Deadline deadline) {
    return (range.low().value() == Double.NEGATIVE_INFINITY
            || holds(value.minus(range.low().expression()), box, deadline))
        && (range.high().value() == Double.POSITIVE_INFINITY
            || holds(range.high().expression().minus(value), box, deadline));
  }

  /** Tells whether a function is shown to be defined and not negative all over a box. */
  static boolean holds(Expr function, Interval[] box, Deadline deadline) {
    Floor floor = new Floor(function, box.clone());
    Deque<Interval[]> open = new ArrayDeque<>();
    open.push(floor.box);
    for (int work = 0; !open.isEmpty(); work++) {
      if (work > MOST_BOXES || deadline.passed() || !floor.settle(open.pop(), open)) {
        return false;
      }
    }
    return true;
  }

  /** Accepts a part, or puts smaller ones that decide it among the open. Else it returns false. */
  private boolean settle(Interval[] part, Deque<Interval[]> open) {
    List<Interval> enclosed = slopes.enclose(part);
    if (isShown(enclosed.get(0))) {
      return true;
    }
    Interval[] middle = part.clone();
    Interval[] face = part.clone();
    Interval change = Interval.ZERO;
    int widest = -1;
    double most = 0;
    for (int k = 0; k < axes.length; k++) {
      int axis = axes[k];
      if (part[axis].width() == 0) {
        continue;
      }
      Interval slope = enclosed.get(1 + k);
      boolean known = continuous[k] && enclosed.get(0).isFinite() && slope.isFinite();
      if (known && (slope.low() >= 0 || slope.high() <= 0)) {
        face[axis] = Interval.of(slope.low() >= 0 ? part[axis].low() : part[axis].high());
      }
      middle[axis] = Interval.of(part[axis].middle());
      change =
          known ? change.plus(slope.times(part[axis].minus(middle[axis]))) : Interval.UNDEFINED;
      double share = part[axis].width() / box[axis].width();
      double worth =
          known ? slope.magnitude() * part[axis].width() : share * enclosed.get(0).width();
      worth = Double.isFinite(worth) ? worth : share * 1e300;
      if (share > 1e-9 && worth > most) {
        most = worth;
        widest = axis;
      }
    }
    if (!Arrays.equals(face, part)) {
      open.push(face);
      return true;
    }
    Interval centre = value.enclose(middle).get(0);
    if (isShown(centre.plus(change))) {
      return true;
    }
    if (widest < 0 || !Surely.atMost(0, centre.high())) {
      return false;
    }
    Interval side = part[widest];
    for (Interval half :
        List.of(
            new Interval(side.low(), side.middle()), new Interval(side.middle(), side.high()))) {
      Interval[] smaller = part.clone();
      smaller[widest] = half;
      open.push(smaller);
    }
    return true;
  }

  private static boolean isShown(Interval values) {
    return values.isFinite() && Surely.atMost(0, values.low());
  }
}
