package org.polycbf.internal.learn.auto.region;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.region.MaxCoverage.Tile;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.number.Vectors;

/**
 * Covers the allowed set with a few overlapping convex regions. Each round finds many new regions
 * about states that are not yet covered, and a {@link MaxCoverage} chooses again from all so far.
 */
public final class Tiling {
  private static final int SAMPLES = 16_000;
  private static final int ROUNDS = 9;

  /** Every so many rounds, the chosen regions are grown toward what the others leave. */
  private static final int POLISH_EVERY = 3;

  /** What volume that is covered already is still worth, since overlaps let the system pass. */
  private static final double OVERLAP_WORTH = 0.1;

  private final LearningTask task;
  private final Regions regions;
  private final ScaledAllowedSet projected;
  private final SplittableRandom random;
  private final MaxCoverage cover;
  private final List<Tile> pool = new ArrayList<>();

  private Tiling(LearningTask task) {
    this.task = task;
    regions = new Regions(task);
    projected = regions.projected;
    random = new SplittableRandom(task.seed());
    cover = new MaxCoverage(projected.starts(), projected.evenSamples(SAMPLES));
  }

  /** Returns up to so many regions in all the states, for an allowed set that is not a polytope. */
  public static List<Polytope> of(LearningTask task, int count) {
    return new Tiling(task).run(count);
  }

  /** The same, followed by the other regions that were found on the way. */
  public static List<Polytope> withSpares(LearningTask task, int count, int spares) {
    Tiling tiling = new Tiling(task);
    List<Polytope> chosen = tiling.run(count);
    return Stream.concat(
            chosen.stream(),
            tiling.pool.stream()
                .filter(tile -> tile.size() > 0)
                .collect(
                    Collectors.toMap(Tile::holds, tile -> tile, (a, b) -> a, LinkedHashMap::new))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(tile -> -tile.size()))
                .limit(spares)
                .map(tile -> tiling.regions.lift(tile.polytope())))
        .toList();
  }

  private List<Polytope> run(int count) {
    List<Tile> chosen = List.of();
    for (int round = 1; round <= ROUNDS && !task.deadline().passed(); round++) {
      addRegions(chosen, 40 + 6 * count);
      chosen = cover.improve(chosen, pool, count);
      List<Tile> afresh = cover.improve(List.of(), pool, count);
      chosen = cover.uncovered(afresh).size() < cover.uncovered(chosen).size() ? afresh : chosen;
      if (round % POLISH_EVERY == 0) {
        List<Tile> now = chosen;
        pool.addAll(
            now.parallelStream()
                .flatMap(tile -> polish(tile, now).stream())
                .map(cover::tile)
                .toList());
        chosen = cover.improve(chosen, pool, count);
      }
    }
    return chosen.stream().map(tile -> regions.lift(tile.polytope())).toList();
  }

  private void addRegions(List<Tile> chosen, int tries) {
    List<double[]> open = cover.uncovered(chosen);
    List<double[]> seeds =
        new ArrayList<>(open.subList(0, Math.min(open.size(), projected.starts().size())));
    for (int k = 0; k < tries && !open.isEmpty(); k++) {
      // With starts, half the seeds are drawn toward the tiles, since the far ones cannot be
      // linked.
      int draws = k % 2 == 0 && !projected.starts().isEmpty() ? 12 : 1;
      seeds.add(
          random
              .ints(draws, 0, open.size())
              .mapToObj(open::get)
              .min(Comparator.comparingDouble(state -> distance(state, chosen)))
              .orElseThrow());
    }
    List<List<double[]>> holds = seeds.stream().map(seed -> List.of(seed)).toList();
    pool.addAll(
        new Iris(projected, 0.005)
            .about(holds, random.nextLong()).parallelStream().map(cover::tile).toList());
  }

  private double distance(double[] state, List<Tile> tiles) {
    if (tiles.isEmpty()) {
      return projected.starts().stream()
          .mapToDouble(start -> Vectors.norm(Vectors.plus(start, -1, state)))
          .min()
          .orElse(0);
    }
    return tiles.stream()
        .mapToDouble(tile -> Vectors.norm(Vectors.plus(tile.polytope().centre(), -1, state)))
        .min()
        .orElse(0);
  }

  private Optional<Polytope> polish(Tile tile, List<Tile> chosen) {
    List<Tile> others = chosen.stream().filter(other -> !other.equals(tile)).toList();
    return regions.polish(
        tile.polytope(),
        projected.withStartsIn(tile.polytope()).starts(),
        state ->
            others.stream().anyMatch(other -> Vectors.holds(other.rows(), state, 1e-3))
                ? OVERLAP_WORTH
                : 1);
  }
}
