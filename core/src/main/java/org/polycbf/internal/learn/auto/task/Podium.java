package org.polycbf.internal.learn.auto.task;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.measure.Volume;
import org.polycbf.internal.number.Vectors;

/** Keeps the best set offered. The order of the offers does not matter, so threads may race. */
public interface Podium {
  /** A set and its merits. */
  record Entry(Polytope polytope, int startsHeld, double volume, int facets) {
    /** Twice the facets must buy this much log volume. */
    private static final double FACET_PRICE = 0.003;

    public static final Comparator<Entry> MERIT =
        Comparator.comparingInt(Entry::startsHeld)
            .thenComparingDouble(
                entry ->
                    Math.log(entry.volume) - FACET_PRICE * Math.log(entry.facets) / Math.log(2))
            .thenComparingInt(
                entry ->
                    Terrain.rows(entry.polytope).stream()
                        .map(Arrays::hashCode)
                        .toList()
                        .hashCode());

    public static Entry of(Polytope polytope, List<double[]> starts) {
      List<double[]> rows = Terrain.rows(polytope);
      long held = starts.stream().filter(start -> holds(rows, start)).count();
      return new Entry(polytope, (int) held, Volume.of(polytope), rows.size());
    }

    public static boolean holds(List<double[]> rows, double[] state) {
      return Vectors.holds(rows, state, 1e-13);
    }

    public boolean beats(Optional<Entry> other) {
      return other.isEmpty() || MERIT.compare(this, other.get()) > 0;
    }
  }

  /** Takes a set that its learner believes to be safe, and tells whether it or a repair stood. */
  boolean offer(Entry entry);

  Optional<Entry> best();

  /** Takes each learner at its word. */
  final class Trusting implements Podium {
    private Optional<Entry> best = Optional.empty();

    @Override
    public synchronized boolean offer(Entry entry) {
      best = entry.beats(best) ? Optional.of(entry) : best;
      return true;
    }

    @Override
    public synchronized Optional<Entry> best() {
      return best;
    }
  }
}
