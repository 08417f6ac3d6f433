package org.polycbf.internal.measure;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.geometry.IntegerMatrix;

/** The exact rank of rows of whole numbers. */
final class Rank {
  private Rank() {}

  /** Tells whether the rows have at least this rank. It reads no more of them than it needs. */
  static boolean reaches(Iterable<BigInteger[]> rows, int rank) {
    List<BigInteger[]> independent = new ArrayList<>();
    for (BigInteger[] given : rows) {
      BigInteger[] row = given.clone();
      for (BigInteger[] earlier : independent) {
        int lead = lead(earlier);
        BigInteger factor = row[lead];
        for (int c = 0; c < row.length; c++) {
          row[c] = row[c].multiply(earlier[lead]).subtract(earlier[c].multiply(factor));
        }
      }
      if (lead(row) < row.length) {
        independent.add(IntegerMatrix.lowestTerms(row));
      }
      if (independent.size() >= rank) {
        return true;
      }
    }
    return false;
  }

  private static int lead(BigInteger[] row) {
    int column = 0;
    while (column < row.length && row[column].signum() == 0) {
      column++;
    }
    return column;
  }
}
