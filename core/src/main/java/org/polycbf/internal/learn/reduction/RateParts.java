package org.polycbf.internal.learn.reduction;

import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * A rate as {@code own + factor * scaled + rest}. Its variables are those of a {@link
 * CancellingLaw}'s rates.
 *
 * @param own the terms that name only the state's own group, which the simple model keeps
 * @param factor what another group's input multiplies some terms by, as thrust does tilt. Taken as
 *     an added error instead, it would use up all the authority. Zero if there is none.
 */
record RateParts(Expr own, Expr factor, Expr scaled, Expr rest) {
  /**
   * Splits a rate.
   *
   * @param isOwn tells the variables of its group
   * @param p how many inputs follow the n states
   * @param trim a value for each variable, at rest
   */
  static RateParts of(Expr rate, Interval[] box, IntPredicate isOwn, int n, int p, double[] trim) {
    NormalForm forms = new NormalForm(box);
    Polynomial whole = forms.of(rate);
    IntPredicate isForeign =
        atom ->
            CancellingLaw.jumps(forms.atom(atom))
                || IntStream.range(0, box.length)
                    .filter(forms.atom(atom)::uses)
                    .anyMatch(isOwn.negate());
    for (int atom : whole.atoms()) {
      Expr input = forms.atom(atom);
      if (input.op() != Op.VARIABLE || !input.uses(n, n + p) || isOwn.test(input.index())) {
        continue;
      }
      Polynomial scaled =
          whole.by(other -> other == atom).getOrDefault(Monomial.of(atom), Polynomial.ZERO);
      Expr slope = forms.expression(scaled);
      if (IntStream.range(0, n).filter(isOwn).noneMatch(slope::uses) || slope.uses(n, box.length)) {
        continue;
      }
      Polynomial factor = cofactor(whole, scaled);
      Expr size = forms.expression(factor);
      if (!size.uses(n + p, box.length)
          && !CancellingLaw.jumps(size.times(slope))
          && Math.abs(Tape.of(size).evaluator().evaluate(trim)) > 1e-6) {
        return split(forms, whole.minus(factor.times(scaled)), isForeign, size, slope);
      }
    }
    return split(forms, whole, isForeign, Expr.ZERO, Expr.ZERO);
  }

  private static RateParts split(
      NormalForm forms, Polynomial form, IntPredicate isForeign, Expr factor, Expr scaled) {
    Polynomial own = form.by(isForeign).getOrDefault(Monomial.ONE, Polynomial.ZERO);
    return new RateParts(forms.expression(own), factor, scaled, forms.expression(form.minus(own)));
  }

  /** Returns the sum of the terms whose product with a form is all there in the whole. */
  private static Polynomial cofactor(Polynomial whole, Polynomial form) {
    Map.Entry<Monomial, Rational> first = form.terms().entrySet().iterator().next();
    return whole.terms().entrySet().stream()
        .map(
            term ->
                Polynomial.of(
                    term.getKey().times(first.getKey(), -1),
                    term.getValue().over(first.getValue())))
        .filter(
            share ->
                share.terms().keySet().stream()
                    .allMatch(m -> m.powers().values().stream().allMatch(e -> e > 0)))
        .filter(share -> whole.terms().entrySet().containsAll(share.times(form).terms().entrySet()))
        .reduce(Polynomial.ZERO, Polynomial::plus);
  }
}
