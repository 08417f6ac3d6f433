package org.polycbf.internal.model;

import java.math.BigDecimal;
import java.util.List;
import org.polycbf.internal.number.Rational;

/**
 * The rows of {@code h = A x + b} for one piece, in the user's units, as the exact decimals that
 * files hold. Each row has its entries of A and then its entry of b.
 */
public record Barrier(List<List<BigDecimal>> rows) {
  public Barrier {
    rows = rows.stream().map(List::copyOf).toList();
  }

  public int size() {
    return rows.size();
  }

  public Rational[] exactRow(int row) {
    return rows.get(row).stream().map(Rational::of).toArray(Rational[]::new);
  }

  /** Returns A in the nearest doubles. */
  public double[][] a() {
    return rows.stream()
        .map(row -> row.stream().limit(row.size() - 1L).mapToDouble(BigDecimal::doubleValue))
        .map(row -> row.toArray())
        .toArray(double[][]::new);
  }

  /** Returns b in the nearest doubles. */
  public double[] b() {
    return rows.stream().mapToDouble(row -> row.get(row.size() - 1).doubleValue()).toArray();
  }
}
