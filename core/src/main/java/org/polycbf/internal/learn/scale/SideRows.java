package org.polycbf.internal.learn.scale;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Rational;

/** Rows that lie on the sides of the state box. */
public final class SideRows {
  private static final int DIGITS = 24;

  private SideRows() {}

  /**
   * Returns the offset that puts a row on a side: exactly, or else just inside a wall and just
   * beyond a side that need not be defended.
   */
  static BigDecimal offset(Model model, int axis, BigDecimal slope) {
    boolean high = slope.signum() < 0;
    boolean wall = model.sides().get(axis).isWall(high);
    Range range = model.states().get(axis);
    Constant end = high ? range.high() : range.low();
    Rational offset = Rational.of(slope).times(high == wall ? end.below() : end.above()).negate();
    return new BigDecimal(offset.numerator())
        .divide(
            new BigDecimal(offset.denominator()),
            new MathContext(DIGITS, wall ? RoundingMode.FLOOR : RoundingMode.CEILING));
  }

  /**
   * Cuts a user's piece off at the open sides, and at the seam of each angle that it goes right
   * round.
   */
  public static Barrier complete(Model model, Barrier given) {
    int n = model.stateCount();
    List<List<BigDecimal>> rows = new ArrayList<>(given.rows());
    for (int side = 0; side < 2 * n; side++) {
      int axis = side / 2;
      boolean high = side % 2 == 1;
      if (model.sides().get(axis).isOpen(high) || given.goesRound(model, axis)) {
        List<BigDecimal> row = of(model, axis, high);
        if (given.rows().stream().noneMatch(other -> implies(other, row, axis))) {
          rows.add(row);
        }
      }
    }
    return new Barrier(rows, given.step());
  }

  /** Returns the row on one side of the box; see {@link #offset}. */
  public static List<BigDecimal> of(Model model, int axis, boolean high) {
    int n = model.stateCount();
    List<BigDecimal> row = new ArrayList<>(Collections.nCopies(n + 1, BigDecimal.ZERO));
    row.set(axis, BigDecimal.valueOf(high ? -1 : 1));
    row.set(n, offset(model, axis, row.get(axis)).stripTrailingZeros());
    return row;
  }

  /** Returns the whole box. */
  public static Barrier box(Model model) {
    return new Barrier(
        IntStream.range(0, 2 * model.stateCount())
            .mapToObj(side -> of(model, side / 2, side % 2 == 1))
            .toList());
  }

  private static boolean implies(List<BigDecimal> row, List<BigDecimal> side, int axis) {
    int n = row.size() - 1;
    return IntStream.range(0, n).allMatch(i -> row.get(i).signum() == side.get(i).signum())
        && row.get(n).compareTo(side.get(n).multiply(row.get(axis).abs())) <= 0;
  }
}
