package org.polycbf.internal.check;

import java.util.Arrays;
import org.polycbf.internal.number.Interval;

/** A square matrix of intervals. */
record IntervalMatrix(Interval[][] entries) {
  /** Gives the entry at a row and a column. */
  interface Entries {
    Interval at(int row, int column);
  }

  static IntervalMatrix of(int n, Entries source) {
    Interval[][] entries = new Interval[n][n];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        entries[i][k] = source.at(i, k);
      }
    }
    return new IntervalMatrix(entries);
  }

  static IntervalMatrix diagonal(int n, Interval value) {
    return of(n, (i, k) -> i == k ? value : Interval.ZERO);
  }

  Interval at(int row, int column) {
    return entries[row][column];
  }

  IntervalMatrix plus(IntervalMatrix other) {
    return of(entries.length, (i, k) -> at(i, k).plus(other.at(i, k)));
  }

  IntervalMatrix hull(IntervalMatrix other) {
    return of(entries.length, (i, k) -> at(i, k).hull(other.at(i, k)));
  }

  IntervalMatrix sizes() {
    return of(entries.length, (i, k) -> at(i, k).abs());
  }

  IntervalMatrix times(Interval factor) {
    return of(entries.length, (i, k) -> at(i, k).times(factor));
  }

  IntervalMatrix times(IntervalMatrix other) {
    return of(
        entries.length,
        (i, k) -> {
          Interval sum = Interval.ZERO;
          for (int j = 0; j < entries.length; j++) {
            sum = sum.plus(at(i, j).times(other.at(j, k)));
          }
          return sum;
        });
  }

  Interval[] times(Interval[] vector) {
    return Arrays.stream(entries).map(row -> dot(row, vector)).toArray(Interval[]::new);
  }

  /** Returns about the entries, row after row. */
  double[] middles() {
    return Arrays.stream(entries).flatMap(Arrays::stream).mapToDouble(Interval::middle).toArray();
  }

  /** Returns the sum of products, over the length of the second. */
  static Interval dot(Interval[] a, Interval[] b) {
    Interval sum = Interval.ZERO;
    for (int i = 0; i < b.length; i++) {
      sum = sum.plus(a[i].times(b[i]));
    }
    return sum;
  }

  /** Bounds the largest sum of magnitudes in a row. */
  double norm() {
    Interval[] unit = new Interval[entries.length];
    Arrays.fill(unit, new Interval(-1, 1));
    return Arrays.stream(times(unit)).mapToDouble(Interval::magnitude).max().orElse(0);
  }
}
