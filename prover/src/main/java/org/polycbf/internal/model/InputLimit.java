package org.polycbf.internal.model;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.number.Rational;

/**
 * A limit on the inputs together, which may depend on the state: no row's sum of weights times
 * quantities may be negative. For {@code abs(u - v) <= 3} the quantities are {@code u - v} and 3,
 * and the rows are (-1, 1) and (1, 1).
 *
 * @param quantities expressions of the states and inputs, affine in the inputs
 * @param rows each with a weight for every quantity
 * @param text the line as the user wrote it
 */
public record InputLimit(List<Expr> quantities, List<List<Rational>> rows, String text) {
  public InputLimit {
    quantities = List.copyOf(quantities);
    rows = rows.stream().map(List::copyOf).toList();
  }

  /** Tells whether it names a variable from {@code from} up to, but without, {@code to}. */
  public boolean uses(int from, int to) {
    return quantities.stream().anyMatch(quantity -> quantity.uses(from, to));
  }

  /** Replaces each variable by the expression given for its number. */
  public InputLimit substitute(IntFunction<Expr> replacement) {
    return new InputLimit(Calculus.substitute(quantities, replacement), rows, text);
  }

  /** Returns a row's sum of weights times some quantities. */
  public static Expr weigh(List<Rational> row, List<Expr> quantities) {
    return IntStream.range(0, row.size())
        .mapToObj(q -> Expr.number(row.get(q)).times(quantities.get(q)))
        .reduce(Expr.ZERO, Expr::plus);
  }
}
