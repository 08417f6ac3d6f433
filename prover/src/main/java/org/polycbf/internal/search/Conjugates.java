package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.polycbf.internal.check.Implication;
import org.polycbf.internal.check.Region;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.number.Rational;

/**
 * Suggests how a distance and its square imply each other: {@code (d - r)(d + r) = d^2 - r^2},
 * where either the goal or a row has the root.
 */
final class Conjugates {
  private Conjugates() {}

  static List<Implication.Offer> offers(Expr expression, Region region) {
    NormalForm forms = new NormalForm(region.box());
    Polynomial goal = forms.of(expression);
    List<Implication.Offer> offers = new ArrayList<>();
    for (int r = 0; r < region.rows().size(); r++) {
      Polynomial row = forms.of(region.rows().get(r));
      Polynomial scale = conjugate(forms, goal);
      Polynomial multiplier = conjugate(forms, row);
      if (scale.equals(Polynomial.ONE) && multiplier.equals(Polynomial.ONE)) {
        continue;
      }
      Polynomial wanted = forms.withoutSquaredRoots(goal.times(scale));
      Polynomial given = forms.withoutSquaredRoots(row.times(multiplier));
      Optional<Rational> ratio =
          given.terms().entrySet().stream()
              .filter(term -> term.getKey().degree() > 0)
              .findFirst()
              .map(
                  term ->
                      wanted
                          .terms()
                          .getOrDefault(term.getKey(), Rational.ZERO)
                          .over(term.getValue()))
              .filter(
                  share ->
                      share.signum() > 0 && wanted.minus(given.times(share)).atoms().length == 0);
      if (ratio.isPresent()) {
        offers.add(
            new Implication.Offer(
                forms.expression(scale),
                Map.of(r, forms.expression(multiplier.times(ratio.get())))));
      }
    }
    return offers;
  }

  /** Returns {@code d + r} for {@code d - r} or {@code r - d}, and one for any other form. */
  private static Polynomial conjugate(NormalForm forms, Polynomial form) {
    int[] atoms = form.atoms();
    if (atoms.length != 1 || forms.atom(atoms[0]).op() != Op.SQRT) {
      return Polynomial.ONE;
    }
    Map<Polynomial.Monomial, Rational> sizes = new LinkedHashMap<>(form.terms());
    sizes.replaceAll((product, coefficient) -> coefficient.abs());
    return new Polynomial(sizes);
  }
}
