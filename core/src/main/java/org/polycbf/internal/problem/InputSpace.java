package org.polycbf.internal.problem;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;

/**
 * The states and then the inputs, as an expression's variables.
 *
 * @param box the range of each
 * @param first the number of the first input
 */
record InputSpace(Interval[] box, int first) {
  private static final int MOST_CELLS = 1000;

  int end() {
    return box.length;
  }

  boolean hasInput(Expr expression) {
    return expression.uses(first, end());
  }

  boolean isAffine(Expr expression) {
    return Calculus.isAffine(expression, first, end());
  }

  /** Puts every input to zero. */
  Expr atRest(Expr expression) {
    return Calculus.substitute(List.of(expression), v -> v < first ? Expr.variable(v) : Expr.ZERO)
        .get(0);
  }

  Interval enclose(Expr expression) {
    return Tape.of(expression).enclose(box).get(0);
  }

  /** Tells whether that is shown all over the box. */
  boolean isNotNegative(Expr expression) {
    return isShown(expression, value -> value >= 0);
  }

  boolean isPositive(Expr expression) {
    return isShown(expression, value -> value > 0);
  }

  /** Halves the states' ranges in turn, since one enclosure of a table or polynomial is loose. */
  private boolean isShown(Expr expression, DoublePredicate highEnough) {
    int[] axes = IntStream.range(0, first).filter(expression::uses).toArray();
    Interval[] inputs = Arrays.copyOfRange(box, first, end());
    Linearizer linearizer = new Linearizer(List.of(expression));
    Deque<Cell> cells = new ArrayDeque<>(List.of(new Cell(Arrays.copyOf(box, first), 0)));
    for (int work = 0; !cells.isEmpty(); work++) {
      Cell cell = cells.remove();
      Interval range = linearizer.enclose(cell.states, inputs).get(0).range();
      if (highEnough.test(range.low())) {
        continue;
      }
      if (axes.length == 0
          || work > MOST_CELLS
          || (range.isDefined() && !highEnough.test(range.high()))) {
        return false;
      }
      cells.addAll(cell.halves(axes[cell.depth % axes.length]));
    }
    return true;
  }

  private record Cell(Interval[] states, int depth) {
    List<Cell> halves(int axis) {
      Interval[] lower = states.clone();
      Interval[] upper = states.clone();
      lower[axis] = new Interval(states[axis].low(), states[axis].middle());
      upper[axis] = new Interval(states[axis].middle(), states[axis].high());
      return List.of(new Cell(lower, depth + 1), new Cell(upper, depth + 1));
    }
  }
}
