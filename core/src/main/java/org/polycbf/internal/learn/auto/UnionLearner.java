package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.BestProvedSoFar.ProvedSet;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.region.MaxCoverage;
import org.polycbf.internal.learn.auto.region.MaxCoverage.Tile;
import org.polycbf.internal.learn.auto.region.Tiling;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.Union;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

/**
 * Learns a union of proved pieces, first one in each region of a {@link Tiling}. With curved
 * dynamics, one convex set may not fill even a convex region, so more pieces are then grown toward
 * the states that are left.
 */
record UnionLearner(Setup setup, int count, Progress progress) {
  private static final int SAMPLES = 20_000;
  private static final int TRIES = 8;

  /** A piece must add this share of the volume. */
  private static final double WORTHWHILE = 0.002;

  /** Returns the pieces, which are no worse than the best single one. */
  List<ProvedSet> around(ProvedSet single) {
    LearningTask task = setup.task();
    List<ProvedSet> done = new ArrayList<>();
    List<ProvedSet> tiles =
        task.allowed().isPolytope()
            ? List.of()
            : Tiling.of(task, count).parallelStream()
                .flatMap(region -> within(region).stream())
                .peek(tile -> keep(done, tile, single))
                .toList();
    List<ProvedSet> pieces = new ArrayList<>(choose(tiles, single, task.deadline()));
    keep(pieces);
    if (!task.plant().affine() && !task.plant().goesRound() && task.plant().n() <= 4) {
      extend(pieces);
    }
    return linked(pieces);
  }

  private List<ProvedSet> choose(List<ProvedSet> tiles, ProvedSet single, Deadline deadline) {
    List<ProvedSet> pieces = new ArrayList<>(tiles);
    if (held(pieces) < held(concat(pieces, single))) {
      pieces.add(0, single);
    }
    pieces = linked(pieces);
    pieces = pieces.subList(0, Math.min(count, pieces.size()));
    boolean worse =
        held(pieces) < single.candidate().startsHeld()
            || volume(pieces, deadline) <= single.candidate().volume();
    return worse ? List.of(single) : pieces;
  }

  private Optional<ProvedSet> within(Polytope region) {
    LearningTask task =
        setup.task().withAllowed(setup.task().allowed().within(region).withStartsIn(region));
    BestProvedSoFar bestProved = new BestProvedSoFar(setup.with(task), provedSet -> {});
    new Strategy(task, bestProved).run(List.of(), true);
    return bestProved.provedSet();
  }

  /**
   * Keeps, in order of reach, the pieces that overlaps lead to from a start. With no start, all.
   */
  private List<ProvedSet> linked(List<ProvedSet> pieces) {
    List<ProvedSet> reached =
        new ArrayList<>(pieces.stream().filter(piece -> held(List.of(piece)) > 0).toList());
    if (reached.isEmpty()) {
      return pieces;
    }
    List<ProvedSet> unlinked =
        new ArrayList<>(pieces.stream().filter(piece -> held(List.of(piece)) == 0).toList());
    for (int k = 0; k < reached.size(); k++) {
      Polytope from = reached.get(k).candidate().polytope();
      List<ProvedSet> met =
          unlinked.stream()
              .filter(
                  piece ->
                      !Polytopes.cut(from, Polytopes.rows(piece.candidate().polytope())).isEmpty())
              .toList();
      unlinked.removeAll(met);
      reached.addAll(met);
    }
    return reached;
  }

  /** Adds pieces, each grown from an existing one toward a state that none holds. */
  private void extend(List<ProvedSet> pieces) {
    LearningTask task = setup.task();
    MaxCoverage cover = new MaxCoverage(List.of(), task.allowed().evenSamples(SAMPLES));
    SplittableRandom random = new SplittableRandom(task.seed());
    for (int failures = 0; pieces.size() < count && failures < 2 && !task.deadline().passed(); ) {
      List<Tile> tiles =
          pieces.stream().map(piece -> cover.tile(piece.candidate().polytope())).toList();
      List<double[]> open = cover.uncovered(tiles);
      if (open.isEmpty()) {
        return;
      }
      List<Tile> grown =
          random.ints(TRIES, 0, open.size()).mapToObj(open::get).toList().parallelStream()
              .flatMap(target -> toward(target, tiles).stream())
              .map(cover::tile)
              .sorted(Comparator.comparingInt(tile -> cover.uncovered(concat(tiles, tile)).size()))
              .toList();
      BestProvedSoFar bestProved = new BestProvedSoFar(setup, provedSet -> {});
      for (Tile tile : grown) {
        int gain = open.size() - cover.uncovered(concat(tiles, tile)).size();
        if (gain < WORTHWHILE * MaxCoverage.union(tiles).cardinality()
            || bestProved.offer(Candidate.of(tile.polytope(), task.allowed().starts()))) {
          break;
        }
      }
      bestProved.provedSet().ifPresent(pieces::add);
      bestProved.provedSet().ifPresent(added -> keep(pieces));
      failures = bestProved.provedSet().isPresent() ? 0 : failures + 1;
    }
  }

  private Optional<Polytope> toward(double[] target, List<Tile> tiles) {
    LearningTask task = setup.task();
    Tile nearest =
        tiles.stream()
            .min(
                Comparator.comparingDouble(
                    tile -> Vectors.norm(Vectors.plus(tile.polytope().centre(), -1, target))))
            .orElseThrow();
    Grower grower =
        new Grower(
            task.withAllowed(task.allowed().withStarts(List.of(target))),
            nearest.polytope(),
            Grower.START_WEIGHT / 2);
    grower.grow(40, 2e-3);
    grower.merge(task.growthFacets());
    return grower.settle() ? Optional.of(grower.polytope()) : Optional.empty();
  }

  private long held(List<ProvedSet> pieces) {
    List<List<double[]>> sets =
        pieces.stream().map(piece -> Polytopes.rows(piece.candidate().polytope())).toList();
    return setup.task().allowed().starts().stream()
        .filter(start -> sets.stream().anyMatch(rows -> Polytopes.holds(rows, start)))
        .count();
  }

  /** Adds a tile to those that are done, and passes on the best that they make. */
  private synchronized void keep(List<ProvedSet> done, ProvedSet tile, ProvedSet single) {
    done.add(tile);
    keep(choose(done, single, () -> true));
  }

  /** Passes the union on as it stands, with a quick estimate of its volume. */
  private void keep(List<ProvedSet> pieces) {
    List<ProvedSet> union = linked(pieces);
    progress.keep(ProvedSet.found(union), setup.toUserVolume(volume(union, () -> true)));
  }

  private static double volume(List<ProvedSet> pieces, Deadline deadline) {
    return Union.volume(
        pieces.stream().map(piece -> new FactoredPolytope(piece.candidate().polytope())).toList(),
        deadline::passed);
  }

  private static <T> List<T> concat(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }
}
