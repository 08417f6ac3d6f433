package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Polynomial.Monomial;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.expr.TaylorForm;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/** Finds coordinates in which the states where a quadratic is not negative lie in the unit ball. */
public final class Ball {
  private Ball() {}

  /**
   * Returns each state as an affine function of such coordinates, or nothing unless the row's set
   * is an ellipsoid with an interior. Squares are completed exactly, from the last state down, to
   * give {@code top - sum weight_k y_k^2}, where y_k is state k plus a function of those before it.
   */
  public static Optional<List<Expr>> states(Expr row, int n) {
    Optional<Rational[][]> matrix =
        n > TaylorForm.MOST_VARIABLES ? Optional.empty() : matrix(row, n);
    if (matrix.isEmpty()) {
      return Optional.empty();
    }
    Rational[][] q = matrix.get();
    for (int p = n; p > 0; p--) {
      if (q[p][p].signum() >= 0) {
        return Optional.empty();
      }
      for (int i = 0; i < p; i++) {
        Rational factor = q[p][i].over(q[p][p]);
        for (int k = 0; k <= i; k++) {
          q[i][k] = q[i][k].minus(factor.times(q[p][k]));
        }
      }
    }
    if (q[0][0].signum() <= 0) {
      return Optional.empty();
    }
    // Row p of the map gives state p - 1 from one and the coordinates. Row 0 gives one.
    Rational[][] map = zeros(n + 1);
    map[0][0] = Rational.ONE;
    List<Expr> states = new ArrayList<>();
    for (int p = 1; p <= n; p++) {
      Interval reach = q[0][0].over(q[p][p].negate()).enclosure().sqrt();
      if (!reach.isFinite()) {
        return Optional.empty();
      }
      map[p][p] = Rational.of(reach.high());
      for (int i = 0; i < p; i++) {
        Rational factor = q[p][i].over(q[p][p]);
        for (int k = 0; k <= i; k++) {
          map[p][k] = map[p][k].minus(factor.times(map[i][k]));
        }
      }
      Expr state = Expr.number(map[p][0]);
      for (int k = 1; k <= p; k++) {
        state = state.plus(Expr.number(map[p][k]).times(Expr.variable(k - 1)));
      }
      states.add(state);
    }
    return Optional.of(states);
  }

  /** Returns the lower half of Q, if the row is {@code z.Q z}, where z is one and the states. */
  private static Optional<Rational[][]> matrix(Expr row, int n) {
    // Nothing may cancel that is not defined everywhere.
    if (!IntStream.range(0, n).allMatch(row::uses)
        || !Tape.of(row).nodes().stream().allMatch(Ball::isPolynomial)) {
      return Optional.empty();
    }
    Interval[] anywhere = new Interval[n];
    Arrays.fill(anywhere, new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    NormalForm forms = new NormalForm(anywhere);
    Rational[][] q = zeros(n + 1);
    for (Map.Entry<Monomial, Rational> term : forms.of(row).terms().entrySet()) {
      List<Integer> places = new ArrayList<>(List.of(0, 0));
      for (Map.Entry<Integer, Integer> power : term.getKey().powers().entrySet()) {
        Expr atom = forms.atom(power.getKey());
        if (atom.op() != Op.VARIABLE || power.getValue() < 0 || term.getKey().degree() > 2) {
          return Optional.empty();
        }
        places.addAll(Collections.nCopies(power.getValue(), atom.index() + 1));
      }
      places.sort(Comparator.reverseOrder());
      int i = places.get(0);
      int k = places.get(1);
      q[i][k] = q[i][k].plus(i == k ? term.getValue() : term.getValue().over(Rational.of(2)));
    }
    return Optional.of(q);
  }

  private static boolean isPolynomial(Expr node) {
    return switch (node.op()) {
      case NUMBER, VARIABLE, NEGATE, ADD, SUBTRACT, MULTIPLY -> true;
      case POWER -> node.right().value().signum() > 0;
      case DIVIDE -> node.right().op() == Op.NUMBER && !node.right().isZero();
      default -> false;
    };
  }

  private static Rational[][] zeros(int size) {
    Rational[][] matrix = new Rational[size][size];
    Arrays.stream(matrix).forEach(row -> Arrays.fill(row, Rational.ZERO));
    return matrix;
  }
}
