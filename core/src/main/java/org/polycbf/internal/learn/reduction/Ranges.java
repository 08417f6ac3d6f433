package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;

/**
 * The numbers that a search for a reduction varies.
 *
 * @param box of the states
 * @param shares of each input, below rest and then above, as parts of what it could have alone
 */
record Ranges(List<Interval> box, List<Double> shares, Kind kind) {
  /** What becomes of the driven rates. */
  enum Kind {
    /** Each is a simple input. */
    CANCELLED,
    /**
     * The part that is linear in its own group, as a spring's pull is, stays in the simple model.
     */
    LEANING,
    /** Each is a simple input, and the filter keeps it within that input's range. */
    LIMITED
  }

  private static final double FIRST_SHARE = 0.3;

  /** The least part of its range that a state keeps beyond a start. */
  private static final double CLEARANCE = 0.02;

  /** Returns the whole box, and even shares. */
  static Ranges whole(Decomposition parts) {
    return new Ranges(
        parts.model.states().stream()
            .map(r -> new Interval(r.low().value(), r.high().value()))
            .toList(),
        Collections.nCopies(2 * parts.p, FIRST_SHARE),
        Kind.CANCELLED);
  }

  /**
   * Returns these with some sides moved out from rest by a factor, as far as the model's box and
   * its starts allow.
   *
   * @param sides twice a state's or an input's number for its low side, and one more for its high
   */
  Ranges scaled(Decomposition parts, List<Integer> sides, double factor) {
    List<Interval> moved = new ArrayList<>(box);
    List<Double> divided = new ArrayList<>(shares);
    for (int side : sides) {
      int i = side / 2;
      if (i >= parts.n) {
        divided.set(side - 2 * parts.n, shares.get(side - 2 * parts.n) * factor);
        continue;
      }
      Range range = parts.model.states().get(i);
      double rest = parts.trim.state()[i];
      int way = side % 2 == 0 ? -1 : 1;
      double reach = factor * Math.abs((way < 0 ? box.get(i).low() : box.get(i).high()) - rest);
      for (double[] start : parts.model.starts()) {
        reach = Math.max(reach, way * (start[i] - rest) * (1 + CLEARANCE));
      }
      double end = range.clamp(rest + way * reach);
      moved.set(
          i,
          way < 0 ? new Interval(end, moved.get(i).high()) : new Interval(moved.get(i).low(), end));
    }
    return new Ranges(moved, divided, kind);
  }

  Ranges as(Kind other) {
    return new Ranges(box, shares, other);
  }
}
