package org.polycbf.internal.check.ceiling;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/** Narrows the inputs' ranges by the limits on them together, over a box of states. */
final class InputBox {
  /** Many more rows are a polygon, whose sides each say little about one input. */
  private static final int MOST_ROWS = 64;

  private final int n;
  private final Interval[] ranges;

  /** For each row, its value at no input and then its slope in each. */
  private final Tape terms;

  private final int rows;

  InputBox(Model model) {
    n = model.stateCount();
    ranges = model.inputs().stream().map(Range::outward).toArray(Interval[]::new);
    List<Expr> all = new ArrayList<>();
    for (InputLimit limit : model.limits()) {
      for (List<Rational> row :
          limit.rows().size() <= MOST_ROWS ? limit.rows() : List.<List<Rational>>of()) {
        Expr slack = InputLimit.weigh(row, limit.quantities());
        if (Calculus.isAffine(slack, n, Integer.MAX_VALUE)) {
          all.add(slack);
          IntStream.range(0, ranges.length)
              .forEach(j -> all.add(Calculus.derivative(slack, n + j)));
        }
      }
    }
    rows = all.size() / (ranges.length + 1);
    terms = new Tape(Calculus.substitute(all, v -> v < n ? Expr.variable(v) : Expr.ZERO));
  }

  /** Returns ranges that hold every input that is within the limits at some state of a box. */
  Interval[] over(Interval[] states) {
    Interval[] inputs = ranges.clone();
    List<Interval> values = rows == 0 ? List.of() : terms.enclose(states);
    for (int row = 0; row < rows; row++) {
      int at = row * (inputs.length + 1);
      for (int j = 0; j < inputs.length; j++) {
        Interval others = values.get(at);
        for (int k = 0; k < inputs.length; k++) {
          others = k == j ? others : others.plus(values.get(at + 1 + k).times(inputs[k]));
        }
        Interval slope = values.get(at + 1 + j);
        Interval end = Interval.of(-others.high()).over(slope);
        if (Double.isFinite(others.high()) && end.isFinite()) {
          Interval kept =
              inputs[j].intersect(
                  Surely.less(0, slope.low())
                      ? new Interval(end.low(), Double.POSITIVE_INFINITY)
                      : new Interval(Double.NEGATIVE_INFINITY, end.high()));
          inputs[j] = kept.isDefined() ? kept : inputs[j];
        }
      }
    }
    return inputs;
  }
}
