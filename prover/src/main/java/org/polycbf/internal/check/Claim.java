package org.polycbf.internal.check;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.AffineSystem;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Rational;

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
    require(model.sides().size() == n, "sides for each state");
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
    for (Curves curves : barrier.curves().stream().toList()) {
      boolean sampled = model.period().isPresent() || model.discrete();
      require(
          barrier.step().isEmpty()
              && curves.law().size() == model.inputCount()
              && curves.inputs().size() == (sampled ? model.inputCount() : 0)
              && Stream.concat(curves.rows().stream(), curves.law().stream())
                  .noneMatch(formula -> formula.value().uses(n, Integer.MAX_VALUE)),
          "curved rows and a law in its states, and with a period a range for each input");
    }
    for (Lifting lifting : barrier.lifting().stream().toList()) {
      require(
          barrier.curves().isEmpty() && lifting.fits(model, barrier.step()),
          "lifted rows, a law and multipliers that fit each other");
      require(
          alpha instanceof Alpha.Gain && AffineSystem.lacks(model).isEmpty(),
          "a gain and an affine model, since its piece is lifted");
    }
    require(
        barrier.isPlain() || (barrier.reduction().isEmpty() && barrier.rateLimits().isEmpty()),
        "a plain piece for a reduction, or for limits on the rates");
    for (InputLimit limit : model.limits()) {
      require(
          !limit.uses(first, Integer.MAX_VALUE)
              && limit.quantities().stream().allMatch(q -> Calculus.isAffine(q, n, first))
              && limit.rows().stream().allMatch(row -> row.size() == limit.quantities().size()),
          "limits that are affine in the inputs");
      require(
          !model.feedback().hasDelay() || !limit.uses(0, n),
          "limits that name no state, since it has a delay");
    }
    require(
        IntStream.range(0, n).allMatch(i -> model.sides().get(i) != Sides.WRAP || model.repeats(i)),
        "a model that repeats with each turn of an angle");
    require(
        !model.discrete()
            || (model.period().isEmpty()
                && alpha instanceof Alpha.Gain gain
                && gain.gain().isSurelyAtMost(Constant.of(Rational.ONE))),
        "no period and a gain of at most one, since its time is discrete");
    require(!Calculus.mayJump(alpha.expression()), "an alpha with no jump");
    List<Expr> atZero = Calculus.substitute(List.of(alpha.expression()), h -> Expr.ZERO);
    require(new Tape(atZero).enclose().get(0).isZero(), "an alpha that is zero at zero");
  }

  private static void require(boolean met, String what) {
    if (!met) {
      throw new IllegalArgumentException("a claim needs " + what);
    }
  }
}
