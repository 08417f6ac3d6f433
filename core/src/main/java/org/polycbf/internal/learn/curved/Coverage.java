package org.polycbf.internal.learn.curved;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.measure.EvenPoints;
import org.polycbf.internal.measure.Membership;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;

/** Chooses among pieces the few that together hold the most starts, and then the most samples. */
final class Coverage {
  private static final int SAMPLES = 20_000;

  /** A piece, and which of the starts and samples it holds. */
  record Tile(Barrier piece, BitSet holds) {}

  private final int starts;
  private final List<double[]> states;

  Coverage(Model model) {
    starts = model.starts().size();
    EvenPoints points =
        new EvenPoints(model.states().stream().map(Range::enclosure).toArray(Interval[]::new));
    states =
        Stream.concat(model.starts().stream(), IntStream.range(0, SAMPLES).mapToObj(points::get))
            .toList();
  }

  Tile tile(Barrier piece) {
    Membership test = new Membership(piece);
    BitSet holds = new BitSet();
    IntStream.range(0, states.size()).filter(k -> test.holds(states.get(k))).forEach(holds::set);
    return new Tile(piece, holds);
  }

  /** Ranks a choice. */
  long score(List<Tile> tiles) {
    BitSet held = union(tiles);
    return held.cardinality() + (long) SAMPLES * held.get(0, starts).cardinality();
  }

  /**
   * Adds the best tile until there are so many, and swaps each for a better one while there is any.
   */
  List<Tile> choose(List<Tile> pool, List<Tile> first, int count) {
    List<Tile> chosen = new ArrayList<>(first.subList(0, Math.min(count, first.size())));
    for (long before = -1; score(chosen) > before; ) {
      before = score(chosen);
      while (chosen.size() < count && addBest(chosen, pool)) {
        // Each pass of the loop has added a tile.
      }
      for (Tile tile : List.copyOf(chosen)) {
        List<Tile> others = new ArrayList<>(chosen);
        others.remove(tile);
        addBest(others, pool);
        chosen = score(others) >= score(chosen) ? others : chosen;
      }
    }
    return chosen;
  }

  /**
   * Where there are starts, a tile must hold one or overlap the others, so that it can be reached.
   */
  private boolean addBest(List<Tile> chosen, List<Tile> pool) {
    BitSet held = union(chosen);
    held.set(0, starts);
    long least = score(chosen) + held.cardinality() / 2000;
    Optional<Tile> best =
        pool.stream()
            .filter(tile -> starts == 0 || chosen.isEmpty() || tile.holds.intersects(held))
            .max(Comparator.comparingLong(tile -> score(with(chosen, tile))))
            .filter(tile -> score(with(chosen, tile)) > least);
    best.ifPresent(chosen::add);
    return best.isPresent();
  }

  private static List<Tile> with(List<Tile> tiles, Tile more) {
    return Stream.concat(tiles.stream(), Stream.of(more)).toList();
  }

  private static BitSet union(List<Tile> tiles) {
    BitSet held = new BitSet();
    tiles.forEach(tile -> held.or(tile.holds));
    return held;
  }
}
