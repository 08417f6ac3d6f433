package org.polycbf.internal.measure;

import java.util.Arrays;
import org.polycbf.internal.geometry.Polytope;

/**
 * Finds the facets of a polytope's faces. A face is given as a row and then its corners, ascending.
 */
final class FacetSplitter {
  private final int n;
  private final int[] tight;

  /** For each row, the corners on it so far. All are zero between calls. */
  private final int[] counts;

  /** For each row, its place in the answer, or a negative number. */
  private final int[] places;

  private final int[] met;

  FacetSplitter(Polytope polytope) {
    n = polytope.dimension();
    tight = new int[polytope.corners().size() * n];
    Arrays.setAll(tight, k -> polytope.rowAt(k / n, k % n));
    counts = new int[polytope.rows().size()];
    places = new int[counts.length];
    met = new int[counts.length];
  }

  /**
   * Returns a face's facets by ascending row, but for those that hold the apex, if there is one.
   */
  int[][] facets(int[] face, int apex) {
    int rows = 0;
    for (int c = 1; c < face.length; c++) {
      for (int k = face[c] * n, end = k + n; k < end; k++) {
        if (counts[tight[k]]++ == 0) {
          met[rows++] = tight[k];
        }
      }
    }
    for (int slot = 0; apex >= 0 && slot < n; slot++) {
      counts[tight[apex * n + slot]] = 0;
    }
    Arrays.sort(met, 0, rows);
    int[][] facets = new int[apex < 0 ? rows : rows - n][];
    for (int k = 0, place = 0; k < rows; k++) {
      int row = met[k];
      places[row] = counts[row] == 0 ? -1 : place++;
      if (counts[row] > 0) {
        facets[places[row]] = new int[1 + counts[row]];
        facets[places[row]][0] = row;
      }
    }
    // Filling from the back brings each count to zero again.
    for (int c = face.length - 1; c > 0; c--) {
      for (int k = face[c] * n, end = k + n; k < end; k++) {
        if (places[tight[k]] >= 0) {
          facets[places[tight[k]]][counts[tight[k]]--] = face[c];
        }
      }
    }
    return facets;
  }
}
