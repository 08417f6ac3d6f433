package org.polycbf.internal.problem;

import java.util.List;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;

/**
 * Straight lines through a table's points, level beyond its ends. It is written as a sum of hinges,
 * {@code y1 + sum (change of slope) max(x - xk, 0)}, whose enclosure is exact between two points.
 */
final class LookupTable {
  private static final int MOST_POINTS = 500;

  private LookupTable() {}

  /**
   * Returns the table's value at x.
   *
   * @throws ArithmeticException if the lists are no such table
   */
  static Expr at(Expr x, List<Expr> xs, List<Expr> ys) {
    int count = xs.size();
    Functions.require(
        count == ys.size(), "the lists of interp have " + count + " and " + ys.size() + " entries");
    Functions.require(
        count >= 2 && count <= MOST_POINTS, "interp takes from 2 to " + MOST_POINTS + " points");
    Functions.require(
        Stream.concat(xs.stream(), ys.stream()).allMatch(Expr::isConstant),
        "the lists of interp may name only parameters");
    Expr value = ys.get(0);
    Expr before = Expr.ZERO;
    for (int k = 0; k < count; k++) {
      Expr slope = Expr.ZERO;
      if (k + 1 < count) {
        Expr run = xs.get(k + 1).minus(xs.get(k));
        Functions.require(
            Constant.of(run).enclosure().low() > 0,
            "the first list of interp must rise, and does not after entry " + (k + 1));
        slope = ys.get(k + 1).minus(ys.get(k)).over(run);
      }
      value = value.plus(slope.minus(before).times(Expr.of(Op.MAX, x.minus(xs.get(k)), Expr.ZERO)));
      before = slope;
    }
    return value;
  }
}
