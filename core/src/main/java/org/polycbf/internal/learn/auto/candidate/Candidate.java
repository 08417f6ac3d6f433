package org.polycbf.internal.learn.auto.candidate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.measure.Volume;

/**
 * A set that a learner found. Candidates rank by the starts that they hold, and then by volume,
 * less a small price for facets.
 */
public record Candidate(Polytope polytope, int startsHeld, double volume, int facets) {
  /** Twice the facets must buy this much log volume. */
  private static final double FACET_PRICE = 0.003;

  public static final Comparator<Candidate> MERIT =
      Comparator.comparingInt(Candidate::startsHeld)
          .thenComparingDouble(
              candidate ->
                  Math.log(candidate.volume)
                      - FACET_PRICE * Math.log(candidate.facets) / Math.log(2))
          .thenComparingInt(
              candidate ->
                  Polytopes.rows(candidate.polytope).stream()
                      .map(Arrays::hashCode)
                      .toList()
                      .hashCode());

  public static Candidate of(Polytope polytope, List<double[]> starts) {
    List<double[]> rows = Polytopes.rows(polytope);
    long held = starts.stream().filter(start -> Polytopes.holds(rows, start)).count();
    return new Candidate(polytope, (int) held, Volume.of(polytope), rows.size());
  }

  public boolean beats(Optional<Candidate> other) {
    return other.isEmpty() || MERIT.compare(this, other.get()) > 0;
  }
}
