package org.polycbf.internal.learn.auto.space;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Some of n states, in order. */
public record Axes(int n, int[] indices) {
  public int size() {
    return indices.length;
  }

  public boolean has(int axis) {
    return Arrays.binarySearch(indices, axis) >= 0;
  }

  public double[] pick(double[] state) {
    return Arrays.stream(indices).mapToDouble(i -> state[i]).toArray();
  }

  /** Returns a whole state with these values on the axes, and those of the base elsewhere. */
  public double[] lift(double[] values, double[] base) {
    double[] state = base.clone();
    for (int k = 0; k < indices.length; k++) {
      state[indices[k]] = values[k];
    }
    return state;
  }

  public double[] pickRow(double[] row) {
    double[] picked = Arrays.copyOf(pick(row), size() + 1);
    picked[size()] = row[n];
    return picked;
  }

  public double[] liftRow(double[] row) {
    double[] lifted = lift(row, new double[n + 1]);
    lifted[n] = row[size()];
    return lifted;
  }

  /** Tells whether a row involves no other state. */
  public boolean spans(double[] row) {
    return IntStream.range(0, n).allMatch(i -> row[i] == 0 || has(i));
  }
}
