package org.polycbf.internal.smt;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;

/**
 * The worst that the disturbances, and each {@code sign} at zero, can do to a row. A row is affine
 * in each of them, so one whose slope names no other costs that slope's size times half its range.
 * The others are put at each end in turn.
 */
final class Uncertainty {
  /** With so few, the solver does better with their ends. */
  private static final int FEW = 3;

  private record Ends(Expr low, Expr high) {}

  private final int first;
  private final List<Ends> ranges = new ArrayList<>();
  private final List<Expr> rates;

  Uncertainty(Model model) {
    first = model.stateCount() + model.inputCount();
    model
        .disturbances()
        .forEach(d -> ranges.add(new Ends(d.low().expression(), d.high().expression())));
    rates = new ArrayList<>(model.rates());
    for (Expr node : new Tape(model.rates()).nodes()) {
      if (node.op() == Op.SIGN && !node.isConstant()) {
        addSign(node);
      }
    }
  }

  private void addSign(Expr sign) {
    int variable = first + ranges.size();
    rates.replaceAll(rate -> Calculus.replace(rate, sign, Expr.variable(variable)));
    if (!rates.stream().allMatch(rate -> Calculus.isAffine(rate, variable, variable + 1))) {
      throw Script.cannot("sign inside another function");
    }
    Expr side = sign.left().apply(Op.KINK);
    Expr atZero = Expr.ONE.minus(side.apply(Op.ABS));
    ranges.add(new Ends(side.minus(atZero), side.plus(atZero)));
  }

  /** Returns the rates, in which each sign is one more variable. */
  List<Expr> rates() {
    return rates;
  }

  /** Returns expressions of the states and inputs whose least is the least of the row. */
  List<Expr> worst(Expr row) {
    int end = first + ranges.size();
    Expr cost = Expr.ZERO;
    List<Expr> cases = List.of(row);
    for (int v = first; v < end; v++) {
      if (!row.uses(v)) {
        continue;
      }
      Ends ends = ranges.get(v - first);
      Expr slope = Calculus.derivative(row, v);
      if (ranges.size() > FEW && !slope.uses(first, end)) {
        Expr half = ends.high.minus(ends.low).over(Expr.number(2));
        cost = cost.plus(slope.apply(Op.ABS).times(half));
        cases = at(cases, v, ends.low.plus(half));
      } else {
        cases =
            Stream.concat(at(cases, v, ends.low).stream(), at(cases, v, ends.high).stream())
                .toList();
      }
    }
    Expr total = cost;
    return cases.stream().map(value -> value.minus(total)).toList();
  }

  private static List<Expr> at(List<Expr> cases, int variable, Expr value) {
    return Calculus.substitute(cases, v -> v == variable ? value : Expr.variable(v));
  }
}
