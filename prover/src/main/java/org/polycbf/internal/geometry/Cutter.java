package org.polycbf.internal.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.polycbf.internal.number.Surely;

/**
 * The double description step: cuts a working copy of a polytope's graph by one halfspace after
 * another. See {@link Polytope} for the graph, and why a vertex on the plane counts as inside.
 */
final class Cutter {
  /** The most corners times dimensions. It keeps one polytope well within the heap. */
  private static final int CAPACITY =
      (int) Math.min(8_000_000, Runtime.getRuntime().maxMemory() / 256);

  /** The most work, in tests of a corner against a row: some seconds' worth. */
  private static final long BUDGET = 500_000_000;

  /** A polytope with fewer corners is finished whatever the time. */
  private static final int LARGE = 4096;

  private static final int WORK_BETWEEN_CHECKS = 1 << 18;

  private final BooleanSupplier outOfTime;
  private final int n;
  private final double[] scale;
  private final List<Halfspace> rows;
  private Vertex[] vertices;

  /** The corners' coordinates side by side, which is several times quicker to run through. */
  private double[] points;

  private int[] tight;
  private int[] next;
  private byte[] sides;
  private int count;
  private long work;
  private long nextCheck = WORK_BETWEEN_CHECKS;

  Cutter(Polytope from, BooleanSupplier outOfTime) {
    CancellablePool.check();
    this.outOfTime = outOfTime;
    n = from.dimension();
    scale = from.scale;
    rows = new ArrayList<>(from.rows());
    vertices = from.vertices.clone();
    tight = from.tight.clone();
    next = from.next.clone();
    count = vertices.length;
    sides = new byte[count];
    points = new double[count * n];
    for (int v = 0; v < count; v++) {
      System.arraycopy(vertices[v].near, 0, points, v * n, n);
    }
  }

  static int checkCount(long corners, int dimension) {
    if (corners > CAPACITY / dimension) {
      throw new TooLargeException("the set has more than " + CAPACITY / dimension + " vertices");
    }
    return (int) corners;
  }

  Polytope result() {
    return new Polytope(
        scale,
        List.copyOf(rows),
        Arrays.copyOf(vertices, count),
        Arrays.copyOf(tight, count * n),
        Arrays.copyOf(next, count * n));
  }

  void cut(Halfspace halfspace) {
    spend(count);
    rows.add(halfspace);
    double size = halfspace.size(scale);
    double doubt = Vertex.largestDoubt(n, size);
    boolean anyInside = false;
    int outside = 0;
    for (int v = 0; v < count; v++) {
      double height = halfspace.height(points, v * n);
      int side =
          Surely.less(doubt, height)
              ? 1
              : Surely.less(height, -doubt) ? -1 : vertices[v].side(halfspace, size);
      sides[v] = (byte) side;
      anyInside |= side > 0;
      outside += side < 0 ? 1 : 0;
    }
    if (outside == 0) {
      return;
    }
    if (!anyInside) {
      count = 0;
      return;
    }
    int[] lost = new int[outside];
    for (int v = 0, k = 0; v < count; v++) {
      if (sides[v] < 0) {
        lost[k++] = v;
      }
    }
    int firstNew = count;
    for (int out : lost) {
      for (int slot = 0; slot < n; slot++) {
        if (sides[next[out * n + slot]] >= 0) {
          splitEdge(out, slot, halfspace);
        }
      }
    }
    for (int out : lost) {
      for (int slot = 0; slot < n; slot++) {
        if (next[out * n + slot] >= firstNew) {
          link(out, slot, firstNew);
        }
      }
    }
    for (int k = outside - 1; k >= 0; k--) {
      remove(lost[k]);
    }
  }

  private void spend(int amount) {
    work += amount;
    if (work > BUDGET) {
      throw new TooLargeException("the set has too many rows and vertices to list");
    }
    if (work >= nextCheck) {
      nextCheck = work + WORK_BETWEEN_CHECKS;
      CancellablePool.check();
      if (count >= LARGE && outOfTime.getAsBoolean()) {
        throw new TooLargeException("time ran out while listing the set's vertices");
      }
    }
  }

  /** Puts a new corner on the edge from a lost corner to a kept one. */
  private void splitEdge(int out, int slot, Halfspace halfspace) {
    if (count == vertices.length) {
      int room = checkCount(count + 1L, n) * 3 / 2 + 8;
      vertices = Arrays.copyOf(vertices, room);
      points = Arrays.copyOf(points, room * n);
      tight = Arrays.copyOf(tight, room * n);
      next = Arrays.copyOf(next, room * n);
      sides = Arrays.copyOf(sides, room);
    }
    spend(4 * n);
    int in = next[out * n + slot];
    int added = count++;
    System.arraycopy(tight, out * n, tight, added * n, n);
    tight[added * n + slot] = rows.size() - 1;
    next[added * n + slot] = in;
    next[in * n + find(next, in, out)] = added;
    next[out * n + slot] = added;
    sides[added] = 0;
    if (sides[in] == 0) {
      vertices[added] = vertices[in];
    } else {
      Halfspace[] planes = new Halfspace[n];
      for (int k = 0; k < n; k++) {
        planes[k] = rows.get(tight[added * n + k]);
      }
      vertices[added] = Vertex.between(vertices[in], vertices[out], halfspace, planes);
    }
    System.arraycopy(vertices[added].near, 0, points, added * n, n);
  }

  /**
   * Joins a new corner to its neighbours in the new facet. Each lies across a two-dimensional face,
   * and is found by walking round that face through the lost corners.
   */
  private void link(int out, int slot, int firstNew) {
    int added = next[out * n + slot];
    for (int k = 0; k < n; k++) {
      if (k == slot) {
        continue;
      }
      int at = out;
      int keep = tight[out * n + slot];
      int ahead = next[out * n + k];
      while (ahead < firstNew) {
        int leave = keep;
        keep = tight[ahead * n + find(next, ahead, at)];
        at = ahead;
        ahead = next[at * n + find(tight, at, leave)];
      }
      next[added * n + k] = ahead;
    }
  }

  /** Fills a lost corner's place with the last corner, which must be a kept one or itself. */
  private void remove(int corner) {
    int last = --count;
    if (corner == last) {
      return;
    }
    vertices[corner] = vertices[last];
    System.arraycopy(points, last * n, points, corner * n, n);
    System.arraycopy(tight, last * n, tight, corner * n, n);
    System.arraycopy(next, last * n, next, corner * n, n);
    for (int slot = 0; slot < n; slot++) {
      int neighbour = next[corner * n + slot];
      next[neighbour * n + find(next, neighbour, last)] = corner;
    }
  }

  private int find(int[] table, int corner, int value) {
    for (int slot = 0; slot < n; slot++) {
      if (table[corner * n + slot] == value) {
        return slot;
      }
    }
    throw new IllegalStateException("the graph of a polytope is broken");
  }
}
