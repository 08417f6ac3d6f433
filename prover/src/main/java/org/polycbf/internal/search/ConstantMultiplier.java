package org.polycbf.internal.search;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;

/**
 * Finds, in doubles, a number L that is not negative and makes {@code goal - L row} positive for
 * all values of its atoms, where both are at most quadratic. Such L form an interval, and a point
 * at which one fails tells on which side of it they lie.
 */
final class ConstantMultiplier {
  private static final int MOST_TRIES = 100;

  private ConstantMultiplier() {}

  static Optional<Rational> of(Polynomial goal, Polynomial row) {
    int[] atoms = row.atoms();
    if (row.terms().keySet().stream().noneMatch(product -> product.degree() == 2)
        || !isQuadratic(row, atoms)
        || !isQuadratic(goal, atoms)) {
      return Optional.empty();
    }
    double[][] g = matrix(goal, atoms);
    double[][] h = matrix(row, atoms);
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double trial = 1;
    for (int k = 0; k < MOST_TRIES && low < high && Double.isFinite(trial); k++) {
      Optional<double[]> fault = fault(g, trial, h);
      if (fault.isEmpty()) {
        return Optional.of(Rational.of(Decimals.of(trial)));
      }
      double[] z = fault.get();
      double height = Vectors.dot(z, Vectors.times(h, z));
      double bound = Vectors.dot(z, Vectors.times(g, z)) / height;
      if (height < 0) {
        low = Math.max(trial, bound);
      } else {
        high = Math.min(trial, bound);
      }
      trial = Double.isInfinite(high) ? 2 * low : (low + high) / 2;
    }
    return Optional.empty();
  }

  private static boolean isQuadratic(Polynomial form, int[] atoms) {
    return form.terms().keySet().stream()
        .allMatch(
            product ->
                product.degree() <= 2
                    && product.powers().entrySet().stream()
                        .allMatch(
                            power ->
                                power.getValue() > 0
                                    && Arrays.binarySearch(atoms, power.getKey()) >= 0));
  }

  /** Returns the symmetric matrix of a form, in its atoms and then one. */
  private static double[][] matrix(Polynomial form, int[] atoms) {
    int n = atoms.length;
    double[][] matrix = new double[n + 1][n + 1];
    for (Map.Entry<Monomial, Rational> term : form.terms().entrySet()) {
      Monomial product = term.getKey();
      int i = product.degree() < 1 ? n : Arrays.binarySearch(atoms, product.powers().firstKey());
      int k = product.degree() < 2 ? n : Arrays.binarySearch(atoms, product.powers().lastKey());
      matrix[i][k] += term.getValue().doubleValue() / 2;
      matrix[k][i] += term.getValue().doubleValue() / 2;
    }
    return matrix;
  }

  /**
   * Completes squares in {@code g - multiplier h}, and returns where it is not clearly positive.
   */
  private static Optional<double[]> fault(double[][] g, double multiplier, double[][] h) {
    int size = g.length;
    double[][] rest = new double[size][];
    Arrays.setAll(rest, i -> Vectors.plus(g[i], -multiplier, h[i]));
    double[][] basis = new double[size][size];
    for (int p = 0; p < size; p++) {
      basis[p][p] = 1;
      if (!(rest[p][p] > 1e-13 * (Math.abs(g[p][p]) + multiplier * Math.abs(h[p][p])))) {
        return Optional.of(basis[p]);
      }
      for (int i = p + 1; i < size; i++) {
        double factor = -rest[i][p] / rest[p][p];
        Vectors.add(rest[i], factor, rest[p]);
        Vectors.add(basis[i], factor, basis[p]);
      }
    }
    return Optional.empty();
  }
}
