package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.Gate.Winner;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.region.Cover;
import org.polycbf.internal.learn.auto.region.Cover.Tile;
import org.polycbf.internal.learn.auto.region.Tiling;
import org.polycbf.internal.learn.auto.task.Podium.Entry;
import org.polycbf.internal.learn.auto.task.Setup;
import org.polycbf.internal.learn.auto.task.Task;
import org.polycbf.internal.learn.auto.task.Terrain;
import org.polycbf.internal.learn.base.Progress;
import org.polycbf.internal.measure.Solid;
import org.polycbf.internal.measure.Union;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

/**
 * A union of proved pieces: one in each region of a {@link Tiling}, and then, since curved dynamics
 * can make even a convex room hold more than one convex set does, pieces drawn toward what is left.
 */
record Pieces(Setup setup, int count, Progress progress) {
  private static final int SAMPLES = 20_000;
  private static final int TRIES = 8;

  /** A piece must add this share of the volume. */
  private static final double WORTHWHILE = 0.002;

  /** Returns the pieces, which are no worse than the best single one. */
  List<Winner> around(Winner single) {
    Task task = setup.task();
    List<Winner> done = new ArrayList<>();
    List<Winner> tiles =
        task.terrain().isFlat()
            ? List.of()
            : Tiling.of(task, count).parallelStream()
                .flatMap(region -> within(region).stream())
                .peek(tile -> keep(done, tile, single))
                .toList();
    List<Winner> pieces = new ArrayList<>(choose(tiles, single, task.deadline()));
    keep(pieces);
    if (!task.plant().affine() && task.plant().n() <= 4) {
      extend(pieces);
    }
    return linked(pieces);
  }

  private List<Winner> choose(List<Winner> tiles, Winner single, Deadline deadline) {
    List<Winner> pieces = new ArrayList<>(tiles);
    if (held(pieces) < held(concat(pieces, single))) {
      pieces.add(0, single);
    }
    pieces = linked(pieces);
    pieces = pieces.subList(0, Math.min(count, pieces.size()));
    boolean worse =
        held(pieces) < single.entry().startsHeld()
            || volume(pieces, deadline) <= single.entry().volume();
    return worse ? List.of(single) : pieces;
  }

  private Optional<Winner> within(Polytope region) {
    Task task = setup.task().on(setup.task().terrain().within(region).heldBy(region));
    Gate gate = new Gate(setup.with(task), winner -> {});
    new Strategy(task, gate).run(List.of(), true);
    return gate.winner();
  }

  /**
   * Keeps, in order of reach, the pieces that overlaps lead to from a start. With no start, all.
   */
  private List<Winner> linked(List<Winner> pieces) {
    List<Winner> reached =
        new ArrayList<>(pieces.stream().filter(piece -> held(List.of(piece)) > 0).toList());
    if (reached.isEmpty()) {
      return pieces;
    }
    List<Winner> rest =
        new ArrayList<>(pieces.stream().filter(piece -> held(List.of(piece)) == 0).toList());
    for (int k = 0; k < reached.size(); k++) {
      Polytope from = reached.get(k).entry().polytope();
      List<Winner> met =
          rest.stream()
              .filter(piece -> !Terrain.cut(from, Terrain.rows(piece.entry().polytope())).isEmpty())
              .toList();
      rest.removeAll(met);
      reached.addAll(met);
    }
    return reached;
  }

  /** Adds pieces, each grown from one there is while a state outside them all pulls at it. */
  private void extend(List<Winner> pieces) {
    Task task = setup.task();
    Cover cover = new Cover(List.of(), task.terrain().spread(SAMPLES));
    SplittableRandom random = new SplittableRandom(task.seed());
    for (int failures = 0; pieces.size() < count && failures < 2 && !task.deadline().passed(); ) {
      List<Tile> tiles =
          pieces.stream().map(piece -> cover.tile(piece.entry().polytope())).toList();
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
      Gate gate = new Gate(setup, winner -> {});
      for (Tile tile : grown) {
        int gain = open.size() - cover.uncovered(concat(tiles, tile)).size();
        if (gain < WORTHWHILE * Cover.union(tiles).cardinality()
            || gate.offer(Entry.of(tile.polytope(), task.terrain().starts()))) {
          break;
        }
      }
      gate.winner().ifPresent(pieces::add);
      gate.winner().ifPresent(added -> keep(pieces));
      failures = gate.winner().isPresent() ? 0 : failures + 1;
    }
  }

  private Optional<Polytope> toward(double[] target, List<Tile> tiles) {
    Task task = setup.task();
    Tile nearest =
        tiles.stream()
            .min(
                Comparator.comparingDouble(
                    tile -> Vectors.norm(Vectors.plus(tile.polytope().centre(), -1, target))))
            .orElseThrow();
    Grower grower =
        new Grower(
            task.on(task.terrain().holding(List.of(target))), nearest.polytope(), Grower.FIRM / 2);
    grower.grow(40, 2e-3);
    grower.merge(task.growthFacets());
    return grower.settle() ? Optional.of(grower.polytope()) : Optional.empty();
  }

  private long held(List<Winner> pieces) {
    List<List<double[]>> sets =
        pieces.stream().map(piece -> Terrain.rows(piece.entry().polytope())).toList();
    return setup.task().terrain().starts().stream()
        .filter(start -> sets.stream().anyMatch(rows -> Entry.holds(rows, start)))
        .count();
  }

  /** Adds a tile to those that are done, and passes on the best that they make. */
  private synchronized void keep(List<Winner> done, Winner tile, Winner single) {
    done.add(tile);
    keep(choose(done, single, () -> true));
  }

  /** Passes the union on as it stands, with a quick estimate of its volume. */
  private void keep(List<Winner> pieces) {
    List<Winner> union = linked(pieces);
    progress.keep(Winner.found(union), setup.toUserVolume(volume(union, () -> true)));
  }

  private static double volume(List<Winner> pieces, Deadline deadline) {
    return Union.volume(
        pieces.stream().map(piece -> new Solid(piece.entry().polytope())).toList(),
        deadline::passed);
  }

  private static <T> List<T> concat(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }
}
