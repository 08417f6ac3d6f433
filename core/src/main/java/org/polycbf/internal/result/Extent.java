package org.polycbf.internal.result;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.AllowedSet;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;

/** How much of its problem a proved set covers. These are figures to read, and no claim. */
public final class Extent {
  private static final int MOST_SAMPLES = 1 << 20;
  private static final int ENOUGH_HITS = 1 << 14;
  private static final int FEWEST_HITS = 200;

  /** Nearer to zero than so many half-widths, a vertex is off it only by rounding. */
  private static final double ZERO = 1e-12;

  private Extent() {}

  /**
   * Returns the set's share of the allowed set's volume, at most 1. That volume is exact for a box,
   * and else sampled. It is absent if the allowed set is too small a part of the box to sample.
   */
  public static OptionalDouble share(Certificate result) {
    Model model = result.problem().model();
    double share = result.volume() / allowedPart(model);
    for (Range state : model.states()) {
      share /= 2 * state.half();
    }
    return share > 0 ? OptionalDouble.of(Math.min(1, share)) : OptionalDouble.empty();
  }

  /** Returns the least and the greatest value of each state in the set. */
  public static List<Interval> ranges(Certificate result) {
    Model model = result.problem().model();
    List<Vertex> corners =
        result.pieces().stream().flatMap(p -> p.polytope(model).corners().stream()).toList();
    return IntStream.range(0, model.stateCount())
        .mapToObj(i -> range(corners, i, model.states().get(i)))
        .toList();
  }

  private static Interval range(List<Vertex> corners, int axis, Range state) {
    return corners.stream()
        .map(corner -> state.clamp(corner.coordinate(axis)))
        .map(value -> Interval.of(Math.abs(value) < ZERO * state.half() ? 0 : value))
        .reduce(Interval::hull)
        .orElse(Interval.UNDEFINED);
  }

  /** Returns the part of the state box that is allowed, or NaN. */
  private static double allowedPart(Model model) {
    if (model.walls().isEmpty() && model.blocks().isEmpty()) {
      return 1;
    }
    AllowedSet allowed = new AllowedSet(model);
    SobolSequenceGenerator points = new SobolSequenceGenerator(model.stateCount());
    // The shift keeps the points off the round numbers where walls tend to be.
    double[] shift = new Random(0).doubles(model.stateCount()).toArray();
    double[] state = new double[shift.length];
    int samples = 0;
    int hits = 0;
    for (; samples < MOST_SAMPLES && hits < ENOUGH_HITS; samples++) {
      double[] point = points.nextVector();
      Arrays.setAll(state, i -> along(model.states().get(i), (point[i] + shift[i]) % 1));
      hits += allowed.contains(state) ? 1 : 0;
    }
    return hits < FEWEST_HITS ? Double.NaN : (double) hits / samples;
  }

  private static double along(Range range, double part) {
    return range.centre() + (2 * part - 1) * range.half();
  }
}
