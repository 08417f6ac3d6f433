package org.polycbf.internal.learn.reduction;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.NormalForm;
import org.polycbf.internal.expr.Polynomial;
import org.polycbf.internal.number.Groups;

/**
 * Solves linear equations whose entries are polynomials, by Bareiss's method, with no fractions.
 */
final class Elimination {
  private static final int MOST_TERMS = 300_000;

  private Elimination() {}

  /**
   * Returns the unknowns that make each row's sum zero.
   *
   * @param rows each with an entry for every unknown, and then one that multiplies none
   * @throws ArithmeticException if they are singular, or the answer is too long
   */
  static List<Expr> solve(NormalForm forms, Polynomial[][] rows) {
    int size = rows.length;
    Groups blocks = new Groups(size);
    Arrays.stream(rows).forEach(row -> blocks.tie(k -> !row[k].isZero()));
    Expr[] unknowns = new Expr[size];
    for (int[] block : blocks.list()) {
      Polynomial[][] own =
          Arrays.stream(rows)
              .filter(row -> Arrays.stream(block).anyMatch(k -> !row[k].isZero()))
              .map(
                  row ->
                      IntStream.concat(Arrays.stream(block), IntStream.of(size))
                          .mapToObj(k -> row[k])
                          .toArray(Polynomial[]::new))
              .toArray(Polynomial[][]::new);
      if (own.length != block.length) {
        throw new ArithmeticException("singular");
      }
      diagonalise(own);
      for (int k = 0; k < block.length; k++) {
        Polynomial above = Polynomial.ZERO.minus(own[k][block.length]);
        Polynomial below = own[k][k];
        unknowns[block[k]] =
            above
                .quotient(below)
                .map(forms::expression)
                .orElseGet(() -> forms.expression(above).over(forms.expression(below)));
      }
    }
    return List.of(unknowns);
  }

  private static void diagonalise(Polynomial[][] rows) {
    Polynomial before = Polynomial.ONE;
    for (int k = 0; k < rows.length; k++) {
      int column = k;
      int pivot =
          IntStream.range(k, rows.length)
              .filter(r -> !rows[r][column].isZero())
              .boxed()
              .min(Comparator.comparingInt(r -> rows[r][column].terms().size()))
              .orElseThrow(() -> new ArithmeticException("singular"));
      Collections.swap(Arrays.asList(rows), k, pivot);
      for (int r = 0; r < rows.length; r++) {
        Polynomial factor = rows[r][k];
        for (int c = 0; r != k && c < rows[r].length; c++) {
          rows[r][c] =
              product(rows[k][k], rows[r][c])
                  .minus(product(factor, rows[k][c]))
                  .quotient(before)
                  .orElseThrow(() -> new ArithmeticException("too long"));
        }
      }
      before = rows[k][k];
    }
  }

  private static Polynomial product(Polynomial a, Polynomial b) {
    if ((long) a.terms().size() * b.terms().size() > MOST_TERMS) {
      throw new ArithmeticException("too long");
    }
    return a.times(b);
  }
}
