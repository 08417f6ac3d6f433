package org.polycbf.runtime.internal;

import java.util.Arrays;

/**
 * The vertex of a dual simplex method that maximises the last coordinate of {@code z}.
 *
 * <p>Each slot holds a constraint {@code normal . z >= level} with equality. Its edge, a column of
 * the normals' inverse, is the direction that loosens it alone, so its multiplier is minus the
 * edge's last coordinate. A slot marked {@link #REST} only parks a variable that nothing has yet
 * needed to move, which is how unbounded variables do without artificial limits.
 */
final class SimplexBasis {
  static final int REST = Integer.MIN_VALUE;

  /** Pivots below this, per unit of edge length, are taken for rounding error. */
  private static final double LEAST_PIVOT = 1e-13;

  /** How far a multiplier may turn negative, per unit of edge length, for a better pivot. */
  private static final double DUAL_SLACK = 1e-13;

  /** After a pivot below this, updating the edges loses too many digits. */
  private static final double SOUND_PIVOT = 1e-3;

  final double[] vertex;

  private final int size;
  private final int[] labels;
  private final double[][] normals;
  private final double[] levels;
  private final double[][] edges;
  private final double[] lengths;
  private final double[] pivots;

  /** Multipliers of a second objective, which breaks ties so that the method cannot cycle. */
  private final double[] tieBreak;

  private boolean stalled;
  private boolean fragile;

  SimplexBasis(int size) {
    this.size = size;
    vertex = new double[size];
    labels = new int[size];
    normals = new double[size][size];
    levels = new double[size];
    edges = new double[size][size];
    lengths = new double[size];
    pivots = new double[size];
    tieBreak = new double[size];
  }

  /** Starts a slot with {@code sign * z[slot] >= sign * value}. A solve starts every slot. */
  void start(int slot, int label, double sign, double value) {
    for (int j = 0; j < size; j++) {
      normals[slot][j] = j == slot ? sign : 0;
      edges[slot][j] = j == slot ? sign : 0;
    }
    labels[slot] = label;
    levels[slot] = sign * value;
    vertex[slot] = value;
    lengths[slot] = 1;
    stalled = false;
    fragile = false;
  }

  int label(int slot) {
    return labels[slot];
  }

  /** Returns a slot's multiplier, or zero if that is no more than rounding error. */
  double multiplier(int slot) {
    double multiplier = -edges[slot][size - 1];
    return multiplier > Rows.ROUNDING * lengths[slot] ? multiplier : 0;
  }

  /** Swaps in a violated constraint and moves the vertex. Returns false if it cannot. */
  boolean enter(int label, double[] normal, double level) {
    for (int k = 0; k < size; k++) {
      if (labels[k] == label) {
        return false;
      }
      pivots[k] = dot(normal, edges[k]);
    }
    int slot = leaving();
    if (slot < 0) {
      return false;
    }
    fragile |= Math.abs(pivots[slot]) < SOUND_PIVOT * lengths[slot];
    updateTieBreak(slot);
    labels[slot] = label;
    levels[slot] = level;
    System.arraycopy(normal, 0, normals[slot], 0, size);
    if (fragile) {
      invert();
    } else {
      eliminate(slot);
    }
    locate();
    return Rows.finite(vertex);
  }

  /** Harris's ratio test: of the slots whose multipliers vanish about first, the safest. */
  private int leaving() {
    double reach = Double.POSITIVE_INFINITY;
    for (int k = 0; k < size; k++) {
      double pivot = usablePivot(k);
      if (pivot > 0) {
        double ratio = (multiplier(k) + DUAL_SLACK * lengths[k]) / pivot;
        reach = ratio < reach ? ratio : reach;
      }
    }
    int slot = -1;
    double best = Double.POSITIVE_INFINITY;
    for (int k = 0; k < size; k++) {
      if (!stalled || !(tieBreak[k] > 0)) {
        tieBreak[k] = lengths[k];
      }
      double pivot = usablePivot(k);
      if (pivot > 0 && multiplier(k) <= reach * pivot) {
        // A parked variable never comes back, so freeing one is progress too.
        double ratio = (labels[k] == REST ? SOUND_PIVOT * lengths[k] : tieBreak[k]) / pivot;
        if (ratio < best) {
          best = ratio;
          slot = k;
        }
      }
    }
    return slot;
  }

  private double usablePivot(int slot) {
    double pivot = labels[slot] == REST ? Math.abs(pivots[slot]) : pivots[slot];
    return pivot > LEAST_PIVOT * lengths[slot] ? pivot : 0;
  }

  private void updateTieBreak(int slot) {
    stalled = labels[slot] != REST && multiplier(slot) <= DUAL_SLACK * lengths[slot];
    if (stalled) {
      double step = tieBreak[slot] / pivots[slot];
      for (int k = 0; k < size; k++) {
        tieBreak[k] -= step * pivots[k];
      }
      tieBreak[slot] = step;
    }
  }

  /** One Gauss-Jordan step, for the normal whose products with the edges are in pivots. */
  private void eliminate(int slot) {
    double[] own = edges[slot];
    double inverse = 1 / pivots[slot];
    for (int j = 0; j < size; j++) {
      own[j] *= inverse;
    }
    lengths[slot] *= Math.abs(inverse);
    for (int k = 0; k < size; k++) {
      double pivot = pivots[k];
      if (k != slot && pivot != 0) {
        double[] edge = edges[k];
        double length = 0;
        for (int j = 0; j < size; j++) {
          edge[j] -= pivot * own[j];
          length += Math.abs(edge[j]);
        }
        lengths[k] = length;
      }
    }
  }

  /** Computes the edges afresh, with partial pivoting. */
  private void invert() {
    for (int k = 0; k < size; k++) {
      Arrays.fill(edges[k], 0);
      edges[k][k] = 1;
      lengths[k] = 1;
    }
    for (int slot = 0; slot < size; slot++) {
      int best = slot;
      for (int k = 0; k < size; k++) {
        pivots[k] = dot(normals[slot], edges[k]);
        if (k > slot && Math.abs(pivots[k]) > Math.abs(pivots[best])) {
          best = k;
        }
      }
      double[] edge = edges[best];
      edges[best] = edges[slot];
      edges[slot] = edge;
      swap(pivots, slot, best);
      swap(lengths, slot, best);
      eliminate(slot);
    }
  }

  /** Solves for the vertex, then refines it, so that errors in the edges do not reach it. */
  private void locate() {
    Arrays.fill(vertex, 0);
    for (int pass = 0; pass < (fragile ? 3 : 2); pass++) {
      for (int k = 0; k < size; k++) {
        pivots[k] = pass == 0 ? levels[k] : levels[k] - dot(normals[k], vertex);
      }
      for (int k = 0; k < size; k++) {
        double[] edge = edges[k];
        double residual = pivots[k];
        for (int j = 0; j < size; j++) {
          vertex[j] += residual * edge[j];
        }
      }
    }
  }

  private double dot(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < size; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }

  private static void swap(double[] values, int i, int j) {
    double value = values[i];
    values[i] = values[j];
    values[j] = value;
  }
}
