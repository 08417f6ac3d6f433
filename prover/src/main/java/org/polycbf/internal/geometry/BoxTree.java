package org.polycbf.internal.geometry;

import java.util.Arrays;

/** Many boxes of one size, which may be zero, in a tree of bounding boxes. Threads may share it. */
public final class BoxTree {
  /** Looks at a bounding box, or at one of the boxes themselves. The arrays are reused. */
  public interface Visitor {
    /** Returns whether to look inside a bounding box. For a single box the answer is ignored. */
    boolean visit(double[] low, double[] high, boolean single);
  }

  private static final int LEAF = 8;

  private final int dimension;
  private final int count;
  private final double[] centres;
  private final double[] half;

  /** Per node, numbered as in a heap: the least and then the greatest centre. */
  private final double[] bounds;

  /**
   * Builds the tree in O(count log count).
   *
   * @param centres finite coordinates, box after box; the tree takes the array over and reorders it
   * @param half half the width of every box along each axis
   */
  public BoxTree(double[] centres, int count, double[] half) {
    this.centres = centres;
    this.count = count;
    this.half = half.clone();
    dimension = half.length;
    int nodes = 2;
    for (int size = count; size > LEAF; size -= size / 2) {
      nodes *= 2;
    }
    bounds = new double[nodes * 2 * dimension];
    build(1, 0, count);
  }

  /** Returns half the width of every box along each axis. */
  public double[] half() {
    return half.clone();
  }

  /** Visits the tree from the top. Of two halves, the one nearer to a point comes first. */
  public void walk(double[] near, Visitor visitor) {
    if (count > 0) {
      walk(1, 0, count, near, new double[dimension], new double[dimension], visitor);
    }
  }

  private void walk(
      int node, int from, int to, double[] near, double[] low, double[] high, Visitor visitor) {
    for (int i = 0; i < dimension; i++) {
      low[i] = bounds[2 * node * dimension + i] - half[i];
      high[i] = bounds[(2 * node + 1) * dimension + i] + half[i];
    }
    if (!visitor.visit(low, high, false)) {
      return;
    }
    if (to - from <= LEAF) {
      for (int box = from; box < to; box++) {
        for (int i = 0; i < dimension; i++) {
          low[i] = centres[box * dimension + i] - half[i];
          high[i] = centres[box * dimension + i] + half[i];
        }
        visitor.visit(low, high, true);
      }
      return;
    }
    int middle = from + (to - from) / 2;
    int axis = widest(node);
    boolean upperFirst = near[axis] > bounds[(4 * node + 1) * dimension + axis];
    for (int turn = 0; turn < 2; turn++) {
      if (upperFirst == (turn == 0)) {
        walk(2 * node + 1, middle, to, near, low, high, visitor);
      } else {
        walk(2 * node, from, middle, near, low, high, visitor);
      }
    }
  }

  private void build(int node, int from, int to) {
    int at = 2 * node * dimension;
    Arrays.fill(bounds, at, at + dimension, Double.POSITIVE_INFINITY);
    Arrays.fill(bounds, at + dimension, at + 2 * dimension, Double.NEGATIVE_INFINITY);
    for (int box = from; box < to; box++) {
      for (int i = 0; i < dimension; i++) {
        bounds[at + i] = Math.min(bounds[at + i], centres[box * dimension + i]);
        bounds[at + dimension + i] =
            Math.max(bounds[at + dimension + i], centres[box * dimension + i]);
      }
    }
    if (to - from > LEAF) {
      int middle = from + (to - from) / 2;
      select(widest(node), from, to - 1, middle);
      build(2 * node, from, middle);
      build(2 * node + 1, middle, to);
    }
  }

  private int widest(int node) {
    int at = 2 * node * dimension;
    int best = 0;
    for (int i = 1; i < dimension; i++) {
      if (bounds[at + dimension + i] - bounds[at + i]
          > bounds[at + dimension + best] - bounds[at + best]) {
        best = i;
      }
    }
    return best;
  }

  /** Hoare's selection. The pivot's place is scrambled, since sensors give points in order. */
  private void select(int axis, int first, int last, int rank) {
    while (first < last) {
      long scrambled = (first * 0x9E3779B97F4A7C15L + last * 0xC2B2AE3D27D4EB4FL) >>> 33;
      double pivot = centres[(first + (int) (scrambled % (last - first + 1))) * dimension + axis];
      int left = first;
      int right = last;
      while (left <= right) {
        while (centres[left * dimension + axis] < pivot) {
          left++;
        }
        while (centres[right * dimension + axis] > pivot) {
          right--;
        }
        if (left <= right) {
          swap(left++, right--);
        }
      }
      last = rank <= right ? right : last;
      first = rank >= left ? left : rank <= right ? first : last;
    }
  }

  private void swap(int a, int b) {
    for (int i = 0; i < dimension; i++) {
      double kept = centres[a * dimension + i];
      centres[a * dimension + i] = centres[b * dimension + i];
      centres[b * dimension + i] = kept;
    }
  }
}
