package org.polycbf.runtime.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** One piece {@code h = A x + b >= 0}: how deep a state lies in it, and its condition there. */
final class PieceRows {
  private static final double HUGE = 1e200;

  private final int facets;

  /** A by columns, so that the long loops run over facets and can be vectorised. */
  private final double[][] columns;

  private final double[] offsets;

  /** What brings each row to unit length in the state box scaled to [-1, 1]. */
  private final double[] scales;

  private final double[] heights;
  private final double[] pulls;
  private final double[] sums;

  PieceRows(FilterData.Piece piece, double[] halfWidth) {
    facets = piece.b().length;
    columns = new double[halfWidth.length][facets];
    offsets = piece.b().clone();
    scales = new double[facets];
    heights = new double[facets];
    pulls = new double[facets];
    sums = new double[facets];
    for (int r = 0; r < facets; r++) {
      double length = 0;
      for (int i = 0; i < halfWidth.length; i++) {
        columns[i][r] = piece.a()[r][i];
        length = Math.hypot(length, columns[i][r] * halfWidth[i]);
      }
      scales[r] = length > 0 ? 1 / length : 1;
    }
  }

  int facets() {
    return facets;
  }

  /** Returns the least scaled row at a finite state, and keeps h for {@link #writeCondition}. */
  double locate(double[] state) {
    System.arraycopy(offsets, 0, heights, 0, facets);
    addProduct(state, 0, 1, heights);
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < facets; r++) {
      double depth = heights[r] * scales[r];
      if (!(depth >= least)) {
        // Only a state so far out that the sum overflows gives NaN.
        least = Double.isNaN(depth) ? Double.NEGATIVE_INFINITY : depth;
      }
    }
    return least;
  }

  /**
   * Writes {@code A (f + g u) + alpha(h)} at the state last located, as one scaled row {@code c + G
   * u} for each corner and facet.
   *
   * @param terms the model there, as {@link Dynamics#evaluate} gives it
   * @return false if some number in the rows is not finite
   */
  boolean writeCondition(
      double[] terms, int corners, int inputs, DoubleUnaryOperator alpha, double[] rows) {
    for (int r = 0; r < facets; r++) {
      // A steep alpha may overflow deep inside the set, where the row is simply met.
      double pull = alpha.applyAsDouble(heights[r]);
      pulls[r] = pull > HUGE ? HUGE : pull;
    }
    int stride = 1 + inputs;
    boolean finite = true;
    for (int corner = 0; corner < corners; corner++) {
      for (int j = 0; j < stride; j++) {
        if (j == 0) {
          System.arraycopy(pulls, 0, sums, 0, facets);
        } else {
          Arrays.fill(sums, 0);
        }
        addProduct(terms, corner * columns.length * stride + j, stride, sums);
        int first = corner * facets * stride + j;
        for (int r = 0; r < facets; r++) {
          double entry = sums[r] * scales[r];
          rows[first + r * stride] = entry;
          if (!Double.isFinite(entry)) {
            finite = false;
          }
        }
      }
    }
    return finite;
  }

  /** Adds to total the product of A and the vector at first, first + stride, and so on. */
  private void addProduct(double[] vector, int first, int stride, double[] total) {
    for (int i = 0; i < columns.length; i++) {
      double factor = vector[first + i * stride];
      if (factor != 0) {
        double[] column = columns[i];
        for (int r = 0; r < total.length; r++) {
          total[r] += column[r] * factor;
        }
      }
    }
  }
}
