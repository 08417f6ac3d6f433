package org.polycbf.internal.check;

import java.util.Arrays;
import org.polycbf.internal.number.Interval;

/**
 * How the rates differ between two nearby states x and y, under one input and disturbance: {@code
 * F(y) - F(x)} lies in {@code slopes (y - x) + rest}.
 */
public final class Change {
  final IntervalMatrix slopes;
  final Interval[] rest;

  Change(IntervalMatrix slopes, Interval[] rest) {
    this.slopes = slopes;
    this.rest = rest;
  }

  /** By the mean value theorem, a Jacobian leaves no rest. */
  static Change of(IntervalMatrix jacobian) {
    Interval[] rest = new Interval[jacobian.entries().length];
    Arrays.fill(rest, Interval.ZERO);
    return new Change(jacobian, rest);
  }

  public Interval slope(int rate, int state) {
    return slopes.at(rate, state);
  }

  public Interval rest(int rate) {
    return rest[rate];
  }

  public boolean isFinite() {
    return Double.isFinite(slopes.norm()) && Arrays.stream(rest).allMatch(Interval::isFinite);
  }
}
