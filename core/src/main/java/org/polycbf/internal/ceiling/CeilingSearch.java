package org.polycbf.internal.ceiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.polycbf.internal.learn.HardDeadline;
import org.polycbf.internal.measure.Estimate;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Part;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.RelaxedModel;

/**
 * Lowers a ceiling for as long as it is given. That of independent parts is the product of theirs.
 */
public final class CeilingSearch {
  /** The seconds that it has to wind up. */
  private static final double GRACE = 0.4;

  private final Model model;
  private final List<PartCeiling> parts = new ArrayList<>();

  /** For each part, the places of its states among all. */
  private final List<int[]> places = new ArrayList<>();

  private final DoubleConsumer lowered;
  private double lowest = Double.POSITIVE_INFINITY;

  private CeilingSearch(Model model, long seed, DoubleConsumer lowered) {
    this.model = model;
    this.lowered = lowered;
    int n = model.stateCount();
    // A part that crosses an open side ends the claim for the others too.

    for (Part part : model.hasOpenSide() ? List.<Part>of() : Part.of(model, List.of())) {
      List<Boolean> own =
          part.place(
              Collections.nCopies(part.model().stateCount(), true), Collections.nCopies(n, false));
      places.add(IntStream.range(0, n).filter(own::get).toArray());
      parts.add(new PartCeiling(part.model(), seed));
    }
    if (parts.isEmpty()) {
      places.add(IntStream.range(0, n).toArray());
      parts.add(new PartCeiling(model, seed));
    }
  }

  /**
   * Returns the ceiling when the deadline passes, or when nothing is left to gain.
   *
   * @param lowered hears each lower one, on any thread
   */
  public static Bound run(
      Definition problem, long seed, int threads, DoubleConsumer lowered, Deadline deadline) {
    CeilingSearch search = new CeilingSearch(RelaxedModel.of(problem), seed, lowered);
    return HardDeadline.await(threads, deadline, GRACE, () -> search.improve(deadline))
        .orElseGet(search::bound);
  }

  /** The part that has had least time goes next. */
  private Bound improve(Deadline deadline) {
    Map<PartCeiling, Long> spent = new LinkedHashMap<>();
    parts.forEach(part -> spent.put(part, 0L));
    while (!spent.isEmpty() && !deadline.passed() && lowest > 0) {
      PartCeiling part = Collections.min(spent.keySet(), Comparator.comparing(spent::get));
      long start = System.nanoTime();
      if (part.improve(deadline)) {
        spent.merge(part, System.nanoTime() - start, Long::sum);
      } else {
        spent.remove(part);
      }
      double volume = bound().volume();
      if (volume < lowest) {
        lowest = volume;
        lowered.accept(volume);
      }
    }
    return bound();
  }

  private Bound bound() {
    Interval volume = Interval.ONE;
    double variance = 0;
    boolean sampled = false;
    for (PartCeiling part : parts) {
      Estimate own = part.volume();
      volume = volume.times(own.volume());
      variance += own.error() * own.error();
      sampled |= part.isSampled();
    }
    return new Bound(
        volume.high(),
        sampled && volume.high() > 0
            ? OptionalDouble.of(volume.high() * Math.sqrt(variance))
            : OptionalDouble.empty(),
        this::isLost);
  }

  private boolean isLost(double[] given) {
    double[] state = AllowedSet.withinTurn(model, given);
    for (int i = 0; i < state.length; i++) {
      Range range = model.states().get(i);
      if (state[i] != range.clamp(state[i])) {
        return model.sides().get(i).isWall(state[i] > range.centre());
      }
    }
    return IntStream.range(0, parts.size())
        .anyMatch(
            k ->
                parts
                    .get(k)
                    .isLost(Arrays.stream(places.get(k)).mapToDouble(i -> state[i]).toArray()));
  }
}
