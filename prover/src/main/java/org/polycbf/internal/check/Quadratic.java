package org.polycbf.internal.check;

import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.number.Rational;

/** Decides exactly, by completing squares, that a quadratic is nowhere negative. */
final class Quadratic {
  private static final int MOST_ATOMS = 200;

  private Quadratic() {}

  /**
   * Tells whether a form is at most quadratic in its atoms, and at least or strictly above zero for
   * all values of them.
   */
  static boolean isPositive(Polynomial form, boolean strictly) {
    int[] atoms = form.atoms();
    int n = atoms.length;
    if (n > MOST_ATOMS) {
      return false;
    }
    // The form is z.Q z, where z is the atoms and then one.
    Rational[][] q = new Rational[n + 1][n + 1];
    Arrays.stream(q).forEach(row -> Arrays.fill(row, Rational.ZERO));
    for (Map.Entry<Monomial, Rational> term : form.terms().entrySet()) {
      SortedMap<Integer, Integer> powers = term.getKey().powers();
      if (term.getKey().degree() > 2
          || powers.values().stream().anyMatch(exponent -> exponent < 0)) {
        return false;
      }
      int i = powers.isEmpty() ? n : Arrays.binarySearch(atoms, powers.firstKey());
      int k = term.getKey().degree() < 2 ? n : Arrays.binarySearch(atoms, powers.lastKey());
      q[i][k] = i == k ? term.getValue() : term.getValue().over(Rational.of(2));
    }
    // Only the upper triangle is kept.
    for (int p = 0; p < n; p++) {
      for (int i = p + 1; i <= n; i++) {
        if (q[p][p].signum() < 0 || (q[p][p].signum() == 0 && q[p][i].signum() != 0)) {
          return false;
        }
        Rational factor = q[p][i].signum() == 0 ? Rational.ZERO : q[p][i].over(q[p][p]);
        for (int k = i; k <= n && factor.signum() != 0; k++) {
          q[i][k] = q[i][k].minus(factor.times(q[p][k]));
        }
      }
    }
    return q[n][n].signum() >= (strictly ? 1 : 0);
  }
}
