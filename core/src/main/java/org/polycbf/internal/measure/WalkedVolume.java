package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Groups;
import org.polycbf.internal.number.Vectors;

/**
 * The volume of a union in many states. Each piece's polytope is a product of factors, of which the
 * small ones are measured exactly and the others by walks. Walks also give the share of it that is
 * within the piece's curved rows, and in no earlier piece.
 */
public final class WalkedVolume {
  /** With more axes in one factor, its vertices are slow to list. */
  private static final int MOST_LISTED = 12;

  private static final int POINTS_PER_WALK = 1500;

  /** Some of the axes, and the rows that name them, for the state box scaled to [-1, 1]. */
  private record Factor(int[] axes, List<double[]> rows) {}

  private WalkedVolume() {}

  /** Tells whether the vertices of each factor of a piece are worth trying to list. */
  public static boolean isNarrow(Model model, Barrier piece) {
    return factors(model, piece).stream().allMatch(factor -> factor.axes.length <= MOST_LISTED);
  }

  /** Past the deadline, it takes few samples. */
  public static Estimate of(Model model, List<Barrier> pieces, Deadline deadline) {
    Estimate total = Estimate.exact(0);
    for (int k = 0; k < pieces.size(); k++) {
      Membership own = new Membership(pieces.get(k));
      List<Membership> earlier = pieces.subList(0, k).stream().map(Membership::new).toList();
      Optional<Predicate<double[]>> counts =
          k == 0 && pieces.get(k).curves().isEmpty()
              ? Optional.empty()
              : Optional.of(
                  state ->
                      own.holds(state) && earlier.stream().noneMatch(other -> other.holds(state)));
      total = total.plus(part(model, pieces.get(k), counts, true, deadline));
    }
    return total;
  }

  /**
   * Measures the states of a polytope that pass a test, where its rows may be far too many to list
   * vertices.
   */
  public static Estimate where(
      Model model, Barrier polytope, Predicate<double[]> test, Deadline deadline) {
    return part(model, polytope, Optional.of(test), false, deadline);
  }

  private static Estimate part(
      Model model,
      Barrier piece,
      Optional<Predicate<double[]>> counts,
      boolean listing,
      Deadline deadline) {
    boolean whole = counts.isEmpty();
    List<Factor> factors = factors(model, piece);
    List<RoundedPolytope> solids = new ArrayList<>();
    Estimate volume =
        Estimate.exact(model.states().stream().mapToDouble(Range::half).reduce(1, (a, b) -> a * b));
    for (Factor factor : factors) {
      Optional<Estimate> listed =
          listing || factor.axes.length <= 2 ? listed(factor, deadline) : Optional.empty();
      if (listed.isEmpty() || !whole) {
        Optional<RoundedPolytope> solid = RoundedPolytope.of(factor.rows, factor.axes[0], deadline);
        if (solid.isEmpty()) {
          return Estimate.exact(0);
        }
        solids.add(solid.get());
      }
      volume = volume.times(listed.orElseGet(() -> solids.get(solids.size() - 1).volume(deadline)));
    }
    if (whole) {
      return volume;
    }

    double[] hits = new double[RoundedPolytope.WALKS];
    double[] state = new double[model.stateCount()];
    int points = 0;
    for (;
        points < POINTS_PER_WALK && (points < POINTS_PER_WALK / 10 || !deadline.passed());
        points++) {
      for (int walk = 0; walk < hits.length; walk++) {
        for (int f = 0; f < factors.size(); f++) {
          double[] point = solids.get(f).next(walk);
          for (int i = 0; i < point.length; i++) {
            Range range = model.states().get(factors.get(f).axes[i]);
            state[factors.get(f).axes[i]] = range.centre() + range.half() * point[i];
          }
        }
        hits[walk] += counts.get().test(state) ? 1 : 0;
      }
    }
    return volume.times(Estimate.mean(Vectors.times(1.0 / points, hits)));
  }

  private static Optional<Estimate> listed(Factor factor, Deadline deadline) {
    if (factor.axes.length > MOST_LISTED) {
      return Optional.empty();
    }
    double[] high = new double[factor.axes.length];
    Arrays.fill(high, 1);
    try {
      Polytope polytope =
          Polytope.box(Vectors.times(-1, high), high)
              .cut(factor.rows.stream().map(Halfspace::of).toList(), deadline::passed);
      return Optional.of(polytope.isEmpty() ? Estimate.exact(0) : Volume.estimate(polytope));
    } catch (TooLargeException e) {
      return Optional.empty();
    }
  }

  private static List<Factor> factors(Model model, Barrier piece) {
    int n = model.stateCount();
    double[] centre = model.states().stream().mapToDouble(Range::centre).toArray();
    List<double[]> rows = new ArrayList<>();
    for (Halfspace side : piece.halfspaces()) {
      double[] row = side.row();
      Arrays.setAll(row, i -> i < n ? row[i] * model.states().get(i).half() : side.height(centre));
      rows.add(Vectors.times(1 / (Vectors.norm(Arrays.copyOf(row, n)) + 1e-150), row));
    }
    for (int side = 0; side < 2 * n; side++) {
      double[] row = new double[n + 1];
      row[side / 2] = 1 - 2 * (side % 2);
      row[n] = 1;
      rows.add(row);
    }
    Groups groups = new Groups(n);
    rows.forEach(row -> groups.tie(i -> row[i] != 0));
    return groups.list().stream()
        .map(
            axes ->
                new Factor(
                    axes,
                    rows.stream()
                        .filter(
                            row ->
                                IntStream.range(0, n)
                                    .allMatch(
                                        i -> row[i] == 0 || Arrays.binarySearch(axes, i) >= 0))
                        .map(
                            row ->
                                IntStream.concat(Arrays.stream(axes), IntStream.of(n))
                                    .mapToDouble(i -> row[i])
                                    .toArray())
                        .toList()))
        .toList();
  }
}
