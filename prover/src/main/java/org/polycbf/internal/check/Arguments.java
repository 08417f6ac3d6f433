package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * An expression of the states in which each affine function of several of them that enters a curved
 * operation, such as the {@code x1 - x2} of a distance, is one more variable. Over a polytope that
 * variable has a much narrower range than over the box around it.
 */
public final class Arguments {
  private final int n;

  /** What each variable after the states stands for: its slopes, and then its constant. */
  private final List<Rational[]> rows = new ArrayList<>();

  private final Expr expression;

  /** Takes an expression of n states. Unless it is to be {@code rewritten}, it stays as it is. */
  Arguments(Expr given, int n, boolean rewritten) {
    this.n = n;
    expression = rewritten ? rewrite(given) : given;
  }

  private Expr rewrite(Expr given) {
    return Tape.of(given)
        .fold(
            new Algebra<Expr>() {
              @Override
              public Expr leaf(Expr node) {
                return node;
              }

              @Override
              public Expr apply(Expr node, Expr a, Expr b) {
                return Calculus.bends(node)
                    ? Expr.of(node.op(), named(a), named(b))
                    : Expr.of(node.op(), a, b);
              }
            })
        .get(0);
  }

  private Expr named(Expr operand) {
    boolean several =
        IntStream.range(0, n).filter(operand::uses).count() > 1
            && !operand.uses(n, Integer.MAX_VALUE);
    Optional<Rational[]> row = several ? Calculus.coefficients(operand, n) : Optional.empty();
    if (row.isEmpty()) {
      return operand;
    }
    int k = 0;
    while (k < rows.size() && !Arrays.equals(rows.get(k), row.get())) {
      k++;
    }
    if (k == rows.size()) {
      rows.add(row.get());
    }
    return Expr.variable(n + k);
  }

  public Expr expression() {
    return expression;
  }

  /** Returns the number of variables, the states included. */
  public int size() {
    return n + rows.size();
  }

  /** Encloses every variable over a polytope, given a box around it. */
  public Interval[] over(Polytope cell, Interval[] box) {
    Interval[] all = Arrays.copyOf(box, size());
    for (int k = 0; k < rows.size(); k++) {
      Interval[] row = Rational.enclose(rows.get(k));
      Interval atCorners =
          cell.corners().stream()
              .map(corner -> IntervalMatrix.dot(row, enclose(corner)))
              .reduce(Interval::hull)
              .orElseThrow();
      all[n + k] = atCorners.intersect(IntervalMatrix.dot(row, box)).plus(row[n]);
    }
    return all;
  }

  private Interval[] enclose(Vertex corner) {
    Interval[] point = new Interval[n];
    Arrays.setAll(
        point,
        i ->
            Interval.of(corner.coordinate(i))
                .plus(new Interval(-corner.radius(i), corner.radius(i))));
    return point;
  }

  /** Writes a halfspace of all the variables in the states alone, exactly. */
  public Halfspace inStates(Halfspace halfspace) {
    if (rows.isEmpty()) {
      return halfspace;
    }
    Rational[] given = halfspace.exact();
    Rational[] row = Arrays.copyOf(given, n + 1);
    row[n] = given[size()];
    for (int k = 0; k < rows.size(); k++) {
      for (int i = 0; i <= n; i++) {
        row[i] = row[i].plus(given[n + k].times(rows.get(k)[i]));
      }
    }
    return Halfspace.of(row);
  }
}
