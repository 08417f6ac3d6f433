package org.polycbf.internal.check;

import java.util.List;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.number.Surely;

/**
 * Checks in doubles, with their rounding errors, that a change of input meets a cell's bounds at
 * one vertex after another. Give each thread its own, for speed.
 */
public final class VertexCheck {
  private final CellBounds bounds;
  private final List<Vertex> corners;
  private final double[] change;
  private final double[] floors;

  /** The rows that some change within the limits might break at this corner. */
  private final int[] pressing;

  private int count;
  private int corner = -1;

  VertexCheck(CellBounds bounds) {
    this.bounds = bounds;
    corners = bounds.polytope.corners();
    change = new double[bounds.reference().size()];
    floors = new double[bounds.rows.length];
    pressing = new int[bounds.rows.length];
  }

  /** Turns to a corner of the cell, and returns how many rows press there. */
  public synchronized int select(int index) {
    Vertex vertex = corners.get(index);
    corner = index;
    count = 0;
    for (int r = 0; r < floors.length; r++) {
      floors[r] = bounds.floor(r, vertex);
      if (bounds.isPressing(r, floors[r])) {
        pressing[count++] = r;
      }
    }
    return count;
  }

  /** Accepts a change for the corner if it is within the limits and meets every row. */
  public synchronized boolean offer(double[] offered) {
    System.arraycopy(offered, 0, change, 0, change.length);
    if (!bounds.reference().allows(change)) {
      return false;
    }
    for (int k = 0; k < count; k++) {
      if (!Surely.less(0, lowest(k, change))) {
        return false;
      }
    }
    bounds.served[corner] = true;
    return true;
  }

  /** Returns a number that is positive only if the k-th pressing row's bound is, at a change. */
  public double lowest(int k, double[] at) {
    RowBound row = row(k);
    double sum = floor(k);
    double size = Math.abs(sum);
    for (int j = 0; j < at.length; j++) {
      double term = at[j] * (at[j] > 0 ? row.gain(j).low() : row.gain(j).high());
      sum += term;
      size += Math.abs(term);
    }
    return sum - ((at.length + 2) * 0x1p-52 * size + 1e-290);
  }

  /** Returns the k-th pressing row. */
  public RowBound row(int k) {
    return bounds.rows[pressing[k]];
  }

  /** Returns at most its bound with no change. */
  public double floor(int k) {
    return floors[pressing[k]];
  }

  /** Returns at least how far a change can move it. */
  public double swing(int k) {
    return bounds.swings[pressing[k]];
  }
}
