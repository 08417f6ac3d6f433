package org.polycbf.internal.learn.auto.region;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * Chooses among convex sets a few that together hold the most samples. Where there are starts, it
 * holds those first, and each set must be linked to one of them by good overlaps.
 */
public final class MaxCoverage {
  /** Two sets are linked if they share this much of the smaller. */
  private static final double OVERLAP = 0.03;

  /** A set, and the samples that it holds. */
  public record Tile(Polytope polytope, List<double[]> rows, BitSet holds, int size) {}

  /** The starts, and then states spread evenly over the allowed set. */
  private final List<double[]> samples;

  private final int starts;

  public MaxCoverage(List<double[]> starts, List<double[]> spread) {
    this.starts = starts.size();
    samples = new ArrayList<>(starts);
    samples.addAll(spread);
  }

  public Tile tile(Polytope polytope) {
    List<double[]> rows = Polytopes.rows(polytope);
    Interval first = polytope.bounds()[0];
    BitSet holds = new BitSet();
    for (int k = 0; k < samples.size(); k++) {
      double[] sample = samples.get(k);
      if (sample[0] >= first.low()
          && sample[0] <= first.high()
          && Vectors.holds(rows, sample, 1e-13)) {
        holds.set(k);
      }
    }
    return new Tile(polytope, rows, holds, holds.cardinality());
  }

  /** Returns the samples that no tile holds. */
  public List<double[]> uncovered(List<Tile> tiles) {
    BitSet held = union(tiles);
    return IntStream.range(0, samples.size())
        .filter(k -> !held.get(k))
        .mapToObj(samples::get)
        .toList();
  }

  /** Fills a choice up to a count, and then swaps each tile for the best one while that gains. */
  List<Tile> improve(List<Tile> given, List<Tile> pool, int count) {
    List<Tile> chosen = new ArrayList<>(given);
    for (long before = -1; score(union(chosen)) > before; ) {
      before = score(union(chosen));
      while (chosen.size() < count && addBest(chosen, pool)) {
        // Each pass of the loop has added a tile.
      }
      for (Tile tile : List.copyOf(chosen)) {
        List<Tile> others = new ArrayList<>(chosen);
        others.remove(tile);
        addBest(others, pool);
        if (isLinked(others) && score(union(others)) >= score(union(chosen))) {
          chosen = others;
        }
      }
    }
    return chosen;
  }

  /** Adds the tile that gains most and leaves all linked, if any gains a share worth a piece. */
  private boolean addBest(List<Tile> chosen, List<Tile> pool) {
    BitSet held = union(chosen);
    long[] gains =
        pool.stream()
            .mapToLong(
                tile -> {
                  BitSet fresh = (BitSet) tile.holds.clone();
                  fresh.andNot(held);
                  return score(fresh);
                })
            .toArray();
    long least = held.cardinality() / 2000;
    for (int k :
        IntStream.range(0, gains.length)
            .filter(k -> gains[k] > least)
            .boxed()
            .sorted(Comparator.comparingLong(k -> -gains[k]))
            .toList()) {
      Tile tile = pool.get(k);
      if (starts == 0 || holdsStart(tile) || tile.holds.intersects(held)) {
        chosen.add(tile);
        if (isLinked(chosen)) {
          return true;
        }
        chosen.remove(chosen.size() - 1);
      }
    }
    return false;
  }

  private boolean isLinked(List<Tile> tiles) {
    List<Tile> reached =
        new ArrayList<>(tiles.stream().filter(tile -> starts == 0 || holdsStart(tile)).toList());
    List<Tile> unlinked =
        new ArrayList<>(tiles.stream().filter(tile -> starts > 0 && !holdsStart(tile)).toList());
    for (int k = 0; k < reached.size(); k++) {
      Tile from = reached.get(k);
      List<Tile> met = unlinked.stream().filter(tile -> overlap(from, tile)).toList();
      unlinked.removeAll(met);
      reached.addAll(met);
    }
    return unlinked.isEmpty();
  }

  private boolean holdsStart(Tile tile) {
    return !tile.holds.get(0, starts).isEmpty();
  }

  private static boolean overlap(Tile a, Tile b) {
    if (!a.holds.intersects(b.holds)) {
      return false;
    }
    BitSet shared = (BitSet) a.holds.clone();
    shared.and(b.holds);
    return shared.cardinality() >= OVERLAP * Math.min(a.size, b.size);
  }

  private long score(BitSet held) {
    return held.cardinality() + (long) samples.size() * held.get(0, starts).cardinality();
  }

  public static BitSet union(List<Tile> tiles) {
    BitSet held = new BitSet();
    tiles.forEach(tile -> held.or(tile.holds));
    return held;
  }
}
