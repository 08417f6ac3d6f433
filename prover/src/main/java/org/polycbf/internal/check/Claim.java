package org.polycbf.internal.check;

import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;

/**
 * What is to be proved of one piece: that it is allowed, and that a filter can keep the state in
 * it. docs/mathematics.md says it in full.
 *
 * @param model the system, its limits and its allowed set
 * @param barrier the piece's rows, and its step condition if there is a period
 * @param alpha how fast a row may fall
 */
public record Claim(Model model, Barrier barrier, Alpha alpha) {
  /**
   * Refuses, with an {@link IllegalArgumentException}, a claim of a form that the rules do not
   * cover.
   */
  public Claim {
    int n = model.stateCount();
    int first = n + model.inputCount();
    require(model.rates().size() == n, "a rate for each state");
    for (Expr rate : model.rates()) {
      require(
          Calculus.isAffine(rate, n, first)
              && IntStream.range(first, first + model.disturbances().size())
                  .allMatch(v -> Calculus.isAffine(rate, v, v + 1)),
          "rates that are affine in the inputs, and in each disturbance");
    }
    require(
        model.period().isPresent() || model.feedback().isIdeal(),
        "a period for its noise or delay");
    require(
        barrier.rows().stream().allMatch(row -> row.size() == n + 1), "rows that fit its states");
    List<Expr> atZero = Calculus.substitute(List.of(alpha.expression()), h -> Expr.ZERO);
    require(new Tape(atZero).enclose().get(0).isZero(), "an alpha that is zero at zero");
  }

  private static void require(boolean met, String what) {
    if (!met) {
      throw new IllegalArgumentException("a claim needs " + what);
    }
  }
}
