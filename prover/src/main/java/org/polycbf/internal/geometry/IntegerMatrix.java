package org.polycbf.internal.geometry;

import java.math.BigInteger;
import java.util.Arrays;
import org.polycbf.internal.number.Rational;

/** Exact linear algebra on rows of whole numbers. */
public final class IntegerMatrix {
  private IntegerMatrix() {}

  /** Returns the smallest positive multiple of a row that is whole. */
  public static BigInteger[] clearDenominators(Rational[] row) {
    BigInteger multiple = BigInteger.ONE;
    for (Rational entry : row) {
      multiple = multiple.divide(multiple.gcd(entry.denominator())).multiply(entry.denominator());
    }
    BigInteger[] whole = new BigInteger[row.length];
    for (int i = 0; i < row.length; i++) {
      whole[i] = row[i].numerator().multiply(multiple.divide(row[i].denominator()));
    }
    return lowestTerms(whole);
  }

  /** Divides a row by its greatest common divisor. */
  public static BigInteger[] lowestTerms(BigInteger[] row) {
    BigInteger common = Arrays.stream(row).reduce(BigInteger.ZERO, BigInteger::gcd);
    return common.signum() == 0
        ? row
        : Arrays.stream(row).map(entry -> entry.divide(common)).toArray(BigInteger[]::new);
  }

  /**
   * Returns where n independent planes {@code a.x + b = 0} meet, as n numerators and then their
   * positive denominator. It uses Bareiss's elimination, in which every division is exact.
   */
  static BigInteger[] meet(BigInteger[][] planes) {
    int n = planes.length;
    BigInteger[][] rows =
        Arrays.stream(planes).map(BigInteger[]::clone).toArray(BigInteger[][]::new);
    BigInteger previous = BigInteger.ONE;
    for (int k = 0; k < n; k++) {
      int best = -1;
      for (int r = k; r < n; r++) {
        if (rows[r][k].signum() != 0
            && (best < 0 || rows[r][k].bitLength() < rows[best][k].bitLength())) {
          best = r;
        }
      }
      BigInteger[] pivot = rows[best];
      rows[best] = rows[k];
      rows[k] = pivot;
      for (int r = k + 1; r < n; r++) {
        for (int c = k + 1; c <= n; c++) {
          rows[r][c] =
              rows[r][c]
                  .multiply(pivot[k])
                  .subtract(rows[r][k].multiply(pivot[c]))
                  .divide(previous);
        }
      }
      previous = pivot[k];
    }
    BigInteger[] point = new BigInteger[n + 1];
    point[n] = previous.abs();
    for (int k = n - 1; k >= 0; k--) {
      point[k] = dot(rows[k], point, k + 1).negate().divide(rows[k][k]);
    }
    return point;
  }

  /** Returns the sum of products from an index on. */
  static BigInteger dot(BigInteger[] a, BigInteger[] b, int from) {
    BigInteger sum = BigInteger.ZERO;
    for (int i = from; i < a.length; i++) {
      sum = sum.add(a[i].multiply(b[i]));
    }
    return sum;
  }
}
