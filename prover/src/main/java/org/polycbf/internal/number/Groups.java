package org.polycbf.internal.number;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Sorts a few indices into groups. Each is alone until it is tied to others. */
public final class Groups {
  /** The least index in each index's group. */
  private final int[] labels;

  public Groups(int count) {
    labels = IntStream.range(0, count).toArray();
  }

  /** Returns the indices that {@link #tie} would put in one group, in order. */
  public int[] reach(IntPredicate members) {
    boolean[] touched = new boolean[labels.length];
    IntStream.range(0, labels.length).filter(members).forEach(i -> touched[labels[i]] = true);
    return IntStream.range(0, labels.length).filter(i -> touched[labels[i]]).toArray();
  }

  /** Joins the groups of all the members. */
  public void tie(IntPredicate members) {
    int[] joined = reach(members);
    Arrays.stream(joined).forEach(i -> labels[i] = joined[0]);
  }

  /** Returns each group's indices in order, and the groups in the order of their first. */
  public List<int[]> list() {
    return Arrays.stream(labels).distinct().mapToObj(first -> reach(i -> i == first)).toList();
  }
}
