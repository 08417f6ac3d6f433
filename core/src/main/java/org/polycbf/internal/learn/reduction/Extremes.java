package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;

/**
 * Estimates the least and greatest values of an expression on a box, by searching along its axes.
 */
final class Extremes {
  private static final int DRAWS = 64;
  private static final int STARTS = 5;
  private static final int LEVELS = 6;

  private record Draw(double[] point, double cost) {}

  private final Tape.Evaluator function;
  private final Interval[] box;
  private final int[] axes;

  Extremes(Expr expression, Interval[] box) {
    function = Tape.of(expression).evaluator();
    this.box = box;
    axes = IntStream.range(0, box.length).filter(expression::uses).toArray();
  }

  double at(double[] point) {
    return function.evaluate(point);
  }

  /** It is not finite if the expression was seen to be undefined. */
  Interval range() {
    return new Interval(at(lowest(1)), at(lowest(-1)));
  }

  /** Returns where the expression times a sign is least, or undefined. */
  double[] lowest(int sign) {
    return lowest(sign, valleys(sign));
  }

  /** The same, but only near some points, such as where it was least in a box much like this. */
  double[] lowest(int sign, List<double[]> starts) {
    return starts.stream()
        .map(start -> descend(start.clone(), sign, LEVELS, 1, 1, 0.3, 0.1, 0.03))
        .min(Comparator.comparingDouble(Draw::cost))
        .orElseThrow()
        .point;
  }

  /** Returns the point of this box that lies as a point does in another box. */
  double[] like(double[] point, Interval[] other) {
    double[] own = Arrays.stream(box).mapToDouble(Interval::middle).toArray();
    for (int axis : axes) {
      own[axis] =
          other[axis].width() > 0
              ? along(axis, (point[axis] - other[axis].low()) / other[axis].width())
              : own[axis];
    }
    return own;
  }

  /** Returns a few points where the expression times a sign is low, the lowest first. */
  private List<double[]> valleys(int sign) {
    SplittableRandom random = new SplittableRandom(0);
    List<Draw> draws = new ArrayList<>();
    for (int k = 0; k < DRAWS; k++) {
      double[] point = Arrays.stream(box).mapToDouble(Interval::middle).toArray();
      for (int axis : axes) {
        point[axis] = along(axis, k % 4 == 0 ? random.nextDouble() : random.nextInt(2));
      }
      // The best draws as they fall often share one valley, so each first goes some way down its
      // own.
      draws.add(descend(point, sign, 3, 1));
    }
    return draws.stream()
        .sorted(Comparator.comparingDouble(Draw::cost))
        .limit(STARTS)
        .map(Draw::point)
        .toList();
  }

  /** Sweeps each axis in so many steps, over one share of its width after another. */
  private Draw descend(double[] point, int sign, int levels, double... reaches) {
    double best = cost(point, sign);
    for (double reach : reaches) {
      for (int axis : axes) {
        double kept = point[axis];
        double from = reach == 1 ? 0 : (kept - box[axis].low()) / box[axis].width() - reach / 2;
        for (int level = 0; level <= levels && box[axis].width() > 0; level++) {
          point[axis] = along(axis, from + reach * level / levels);
          double cost = cost(point, sign);
          if (cost < best) {
            best = cost;
            kept = point[axis];
          }
        }
        point[axis] = kept;
      }
    }
    return new Draw(point, best);
  }

  private double along(int axis, double share) {
    return share >= 1 ? box[axis].high() : box[axis].low() + Math.max(0, share) * box[axis].width();
  }

  private double cost(double[] point, int sign) {
    double value = sign * at(point);
    return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
  }
}
