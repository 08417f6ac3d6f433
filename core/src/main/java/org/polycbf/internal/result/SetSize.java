package org.polycbf.internal.result;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.measure.CurvedSolid;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.LiftedSolid;
import org.polycbf.internal.measure.WalkedVolume;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.AllowedSet;

/**
 * A proved set's share of the allowed set, and its range in each state. These are figures to
 * report, and no part of the claim.
 */
public final class SetSize {
  private static final int MOST_SAMPLES = 1 << 20;
  private static final int ENOUGH_HITS = 1 << 14;
  private static final int FEWEST_HITS = 200;

  /** Nearer to zero than so many half-widths, a vertex is off it only by rounding. */
  private static final double ZERO = 1e-12;

  private SetSize() {}

  /**
   * Returns the set's share of the allowed set's volume, at most 1. That volume is exact for a box,
   * and else sampled. It is absent if the allowed set is too small a part of the box to sample.
   */
  public static OptionalDouble share(Certificate result) {
    Model model = result.problem().model();
    Interval[] box = allowedBounds(model);
    double share = result.volume() / allowedPart(model, box);
    for (Interval side : box) {
      share /= side.width();
    }
    return share > 0 ? OptionalDouble.of(Math.min(1, share)) : OptionalDouble.empty();
  }

  /**
   * Returns the least and the greatest value of each state in the set. Past the deadline, a piece
   * with many vertices gets fewer digits. For a curved piece they are bounds, which may lie a
   * little beyond.
   */
  public static List<Interval> ranges(Certificate result, Deadline deadline) {
    Model model = result.problem().model();
    List<List<Interval>> pieces =
        result.pieces().stream()
            .map(p -> ranges(model, p, deadline))
            .filter(p -> !p.isEmpty())
            .toList();
    return IntStream.range(0, model.stateCount())
        .mapToObj(i -> range(pieces, i, model.states().get(i)))
        .toList();
  }

  private static List<Interval> ranges(Model model, Barrier piece, Deadline deadline) {
    if (piece.lifting().isPresent()) {
      return LiftedSolid.of(piece.lifting().get())
          .map(solid -> solid.ranges(deadline))
          .orElse(List.of());
    }
    if (piece.curves().isPresent()) {
      return new CurvedSolid(model, piece, deadline).ranges(deadline);
    }
    if (!WalkedVolume.isNarrow(model, piece)) {
      return RangeBisection.ranges(model, piece);
    }
    try {
      FactoredPolytope solid = FactoredPolytope.of(piece, model, deadline);
      return IntStream.range(0, solid.isEmpty() ? 0 : model.stateCount())
          .mapToObj(solid::range)
          .toList();
    } catch (TooLargeException e) {
      return RangeBisection.ranges(model, piece);
    }
  }

  private static Interval range(List<List<Interval>> pieces, int axis, Range state) {
    return pieces.stream()
        .map(piece -> piece.get(axis))
        .flatMap(range -> Stream.of(range.low(), range.high()))
        .map(state::clamp)
        .map(value -> Interval.of(Math.abs(value) < ZERO * state.half() ? 0 : value))
        .reduce(Interval::hull)
        .orElse(Interval.UNDEFINED);
  }

  /** Returns the state box, cut to what each map or scan covers, which may be far less. */
  private static Interval[] allowedBounds(Model model) {
    Interval[] box = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    for (Sensor sensor : model.sensors()) {
      Sensed sensed = sensor.sensed();
      if (sensed.isGrid()) {
        sensed
            .boxes()
            .walk(
                sensed.origin(),
                (low, high, single) -> {
                  cut(box, sensed, low, high);
                  return false;
                });
      }
    }
    return box;
  }

  /** Cuts a box of states to the bounds of a box in a sensor's frame. */
  private static void cut(Interval[] box, Sensed sensed, double[] low, double[] high) {
    // The frame turns only in its first two axes, so four corners give the bounds.
    double[] lowTurned = low.clone();
    double[] highTurned = high.clone();
    lowTurned[0] = high[0];
    highTurned[0] = low[0];
    List<double[]> corners =
        Stream.of(low, high, lowTurned, highTurned).map(sensed::toAxes).toList();
    for (int i = 0; i < low.length; i++) {
      DoubleSummaryStatistics ends = new DoubleSummaryStatistics();
      for (double[] corner : corners) {
        ends.accept(sensed.origin()[i] + corner[i]);
      }
      Interval side = box[sensed.axes()[i]];
      box[sensed.axes()[i]] =
          new Interval(Math.max(side.low(), ends.getMin()), Math.min(side.high(), ends.getMax()));
    }
  }

  /** Returns the part of a box that is allowed, or NaN. */
  private static double allowedPart(Model model, Interval[] box) {
    if (model.walls().isEmpty() && model.blocks().isEmpty() && model.sensors().isEmpty()) {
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
      Arrays.setAll(state, i -> box[i].low() + box[i].width() * ((point[i] + shift[i]) % 1));
      hits += allowed.contains(state) ? 1 : 0;
    }
    return hits < FEWEST_HITS ? Double.NaN : (double) hits / samples;
  }
}
