package org.polycbf.internal.measure;

/**
 * Upper triangles whose rows' squares add up to those of all the rows put into them. Rotating rows
 * in keeps the digits that adding up their squares would lose, as a thin set's rows need.
 */
public final class Triangle {
  private Triangle() {}

  /** Puts in a row, which is used up. */
  public static void absorb(double[][] triangle, double[] row) {
    for (int k = 0; k < row.length; k++) {
      double[] kept = triangle[k];
      double length = Math.sqrt(kept[k] * kept[k] + row[k] * row[k]);
      if (row[k] != 0 && length > 0) {
        double cos = kept[k] / length;
        double sin = row[k] / length;
        for (int v = k; v < row.length; v++) {
          double before = kept[v];
          kept[v] = cos * before + sin * row[v];
          row[v] = cos * row[v] - sin * before;
        }
      }
    }
  }
}
