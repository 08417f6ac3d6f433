package org.polycbf.internal.measure;

import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.MarginSolver;

/** Finds the point that is farthest inside some rows, with no vertices listed. */
public final class Depth {
  private Depth() {}

  /** Takes unit rows, each a and then b, and looks within [-1, 1] on each axis. */
  public static double[] deepest(List<double[]> rows) {
    int n = rows.get(0).length - 1;
    double[] table = new double[rows.size() * (n + 1)];
    for (int r = 0; r < rows.size(); r++) {
      table[r * (n + 1)] = rows.get(r)[n];
      System.arraycopy(rows.get(r), 0, table, r * (n + 1) + 1, n);
    }
    double[] high = new double[n];
    Arrays.fill(high, 1);
    double[] point = new double[n];
    new MarginSolver(n).solve(table, rows.size(), Vectors.times(-1, high), high, 2, point);
    return point;
  }
}
