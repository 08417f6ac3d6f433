package org.polycbf.internal.measure;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Interval;

/** The volume of a union with curved pieces, from points spread over the box around their hulls. */
public final class SampledVolume {
  private static final int SAMPLES = 1 << 18;

  private SampledVolume() {}

  public static double of(Model model, List<Barrier> pieces) {
    List<Interval[]> boxes =
        pieces.stream()
            .map(piece -> piece.polytope(model))
            .filter(hull -> !hull.isEmpty())
            .map(Polytope::bounds)
            .toList();
    Interval[] box = new Interval[model.stateCount()];
    Arrays.setAll(
        box,
        i ->
            boxes.stream()
                .map(one -> one[i])
                .reduce(Interval::hull)
                .orElse(Interval.UNDEFINED)
                .intersect(model.states().get(i).enclosure()));
    List<Membership> tests = pieces.stream().map(Membership::new).toList();
    long inside =
        IntStream.range(0, SAMPLES)
            .mapToObj(new EvenPoints(box)::get)
            .filter(state -> tests.stream().anyMatch(test -> test.holds(state)))
            .count();
    return Arrays.stream(box)
        .mapToDouble(Interval::width)
        .reduce((double) inside / SAMPLES, (a, b) -> a * b);
  }
}
