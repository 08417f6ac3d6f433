package org.polycbf.internal.problem;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.number.Elementary;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * Tells whether a function of one variable is continuous and strictly monotone over a range. Its
 * slope may vanish, or have no value, at a few points.
 */
final class Monotonicity {
  /** The share of the range within which such a point is taken to lie. */
  private static final double POINT = 1e-7;

  private static final int MOST_POINTS = 64;
  private static final int MOST_CELLS = 20_000;

  private Monotonicity() {}

  /** Returns 1 if it rises, -1 if it falls, and 0 if neither is shown. The variable is number 0. */
  static int direction(Expr function, Interval range) {
    return direction(function, range, (value, slope) -> {});
  }

  /**
   * Encloses the values of a function that has a direction, around the points at which it might
   * still turn back. Only these can lie beyond its values at the ends.
   */
  static Optional<Interval> doubtfulValues(Expr function, Interval range) {
    List<Interval> values = new ArrayList<>();
    int direction = direction(function, range);
    direction(
        function,
        range,
        (value, slope) -> {
          if (!Surely.atMost(0, slope.times(direction).low())) {
            values.add(value);
          }
        });
    return values.stream().reduce(Interval::hull);
  }

  /** Tells a listener of the value and the slope around each of the few points. */
  private static int direction(
      Expr function, Interval range, BiConsumer<Interval, Interval> aroundPoint) {
    Linearizer linearizer = new Linearizer(List.of(function, Calculus.derivative(function, 0)));
    Deque<Interval> cells = new ArrayDeque<>(List.of(range));
    Interval signs = Interval.ZERO;
    for (int work = 0, points = 0; !cells.isEmpty(); work++) {
      Interval cell = cells.pop();
      List<AffineForm> forms = linearizer.enclose(new Interval[] {cell});
      boolean defined = forms.get(0).isFinite();
      Interval slope = forms.get(1).range();
      if (defined && (slope.low() > 0 || slope.high() < 0)) {
        signs = signs.hull(Elementary.sign(slope));
      } else if (cell.width() > POINT * range.width() && work < MOST_CELLS) {
        cells.push(new Interval(cell.low(), cell.middle()));
        cells.push(new Interval(cell.middle(), cell.high()));
      } else if (!defined
          || Calculus.mayJump(function)
          || ++points > MOST_POINTS
          || work >= MOST_CELLS) {
        return 0;
      } else {
        aroundPoint.accept(forms.get(0).range(), slope);
      }
    }
    return (int) (signs.low() + signs.high());
  }
}
