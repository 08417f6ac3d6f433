package org.polycbf.internal.learn.curved;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.curved.Coverage.Tile;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/**
 * Learns curved pieces from {@link Manoeuvre}s. Each makes rows of the walls: of the user's own, or
 * of those of a convex free region. The pieces that cover most go to the prover, and those that it
 * rejects give way to the next best.
 */
public final class CurvedLearner {
  private static final long EFFORT = 1_000_000;

  /**
   * After so many pieces of one kind have failed, and none has been proved, that kind is given up.
   */
  private static final int MOST_FAILURES = 2;

  /**
   * The pieces of one manoeuvre, with the user's own curved walls or with regions that avoid them.
   */
  private record Kind(Manoeuvre manoeuvre, boolean ownWalls) {}

  private final Model model;
  private final Alpha alpha;
  private final Settings settings;
  private final Deadline deadline;
  private final CurvedPieces pieces;
  private final Coverage coverage;
  private final List<Expr> curvedWalls;
  private final Map<Boolean, List<Barrier>> regions = new HashMap<>();
  private final Map<Tile, Kind> pool = new LinkedHashMap<>();
  private final Map<Tile, Answer> proved = new LinkedHashMap<>();
  private final List<Tile> first = new ArrayList<>();

  private CurvedLearner(Definition problem, Alpha alpha, Settings settings, Deadline deadline) {
    model = problem.model();
    this.alpha = alpha;
    this.settings = settings;
    this.deadline = deadline;
    pieces = new CurvedPieces(problem);
    coverage = new Coverage(model);
    curvedWalls =
        Walls.own(model).stream()
            .filter(wall -> Calculus.coefficients(wall, model.stateCount()).isEmpty())
            .toList();
  }

  /** Returns the best set that was proved by the deadline, if there is one. */
  public static Optional<Outcome.Found> learn(
      Definition problem, Alpha alpha, Settings settings, Deadline deadline) {
    try {
      return new CurvedLearner(problem, alpha, settings, deadline).learn();
    } catch (TooLargeException | ArithmeticException e) {
      return Optional.empty();
    }
  }

  private Optional<Outcome.Found> learn() {
    Motion motion = new Motion(model);
    List<Expr> sides = Walls.of(model, SideRows.box(model));
    List<Expr> walls = Stream.concat(sides.stream(), Walls.own(model).stream()).toList();
    List<List<Manoeuvre>> families =
        List.of(
            List.of(new Manoeuvre(motion.rest(), List::of, true)),
            Braking.of(motion, walls, alpha.function().applyAsDouble(1)),
            Circling.of(motion, sides));
    List<Tile> best = List.of();
    for (List<Manoeuvre> family : families) {
      // What cannot keep even the bare box is not worth finding regions for.
      List<Manoeuvre> able =
          family.stream()
              .filter(
                  manoeuvre ->
                      piece(SideRows.box(model), List.of(), manoeuvre)
                          .filter(this::seemsKept)
                          .isPresent())
              .toList();
      List<Manoeuvre> curving =
          family.stream()
              .filter(Manoeuvre::takesCurves)
              .filter(
                  manoeuvre ->
                      !curvedWalls.isEmpty()
                          && piece(SideRows.box(model), curvedWalls, manoeuvre)
                              .filter(this::seemsKept)
                              .isPresent())
              .toList();
      curving.forEach(manoeuvre -> offer(new Kind(manoeuvre, true)));
      best = select();
      if (best.isEmpty()) {
        able.forEach(manoeuvre -> offer(new Kind(manoeuvre, false)));
        best = select();
      }
      if (!best.isEmpty()) {
        return Optional.of(
            new Outcome.Found(
                best.stream().map(tile -> Objects.requireNonNull(proved.get(tile))).toList()));
      }
    }
    return Optional.empty();
  }

  private void offer(Kind kind) {
    List<Barrier> hulls =
        regions.computeIfAbsent(
            kind.ownWalls,
            own ->
                FreeRegions.of(
                    own ? withFlatWalls() : model, settings.pieces(), settings.seed(), deadline));
    List<Tile> tiles =
        hulls.stream()
            .flatMap(
                hull ->
                    piece(hull, kind.ownWalls ? curvedWalls : List.of(), kind.manoeuvre).stream())
            .filter(
                piece ->
                    settings.facets() == 0
                        || piece.curves().orElseThrow().rows().size() <= settings.facets())
            .toList()
            .parallelStream()
            .map(coverage::tile)
            .toList();
    tiles.forEach(tile -> pool.put(tile, kind));
    // The regions that were chosen together come first, and are a good choice to improve on.
    List<Tile> together = tiles.subList(0, Math.min(settings.pieces(), tiles.size()));
    if (coverage.score(together) > coverage.score(first)) {
      first.clear();
      first.addAll(together);
    }
  }

  private Model withFlatWalls() {
    return model.withWalls(
        Walls.own(model).stream()
            .filter(wall -> Calculus.coefficients(wall, model.stateCount()).isPresent())
            .map(wall -> new Wall(wall, false, ""))
            .toList());
  }

  private Optional<Barrier> piece(Barrier hull, List<Expr> curved, Manoeuvre manoeuvre) {
    List<List<Expr>> rows =
        Stream.concat(Walls.of(model, hull).stream(), curved.stream())
            .map(manoeuvre.rows())
            .toList();
    return rows.stream().anyMatch(List::isEmpty)
        ? Optional.empty()
        : Optional.of(
            pieces.of(hull.rows(), rows.stream().flatMap(List::stream).toList(), manoeuvre.law()));
  }

  private boolean seemsKept(Barrier piece) {
    return !deadline.passed() && SampledCondition.holds(model, piece, alpha);
  }

  private Answer prove(Barrier piece) {
    return SampledCondition.margin(model, piece, alpha) > 1e-7
        ? Prover.prove(model, piece, alpha, deadline, EFFORT)
        : Prover.proveByLaw(model, piece, alpha, deadline, EFFORT);
  }

  /** Returns the best choice from the pool of which every piece is proved. */
  private List<Tile> select() {
    Map<Kind, Integer> failures = new HashMap<>();
    while (!deadline.passed()) {
      first.retainAll(pool.keySet());
      List<Tile> candidates = List.copyOf(pool.keySet());
      List<Tile> chosen =
          Stream.of(first, List.<Tile>of())
              .map(start -> coverage.choose(candidates, start, settings.pieces()))
              .max(Comparator.comparingLong(coverage::score))
              .orElseThrow();
      List<Tile> open = chosen.stream().filter(tile -> !proved.containsKey(tile)).toList();
      if (open.isEmpty()) {
        return chosen;
      }
      List<Answer> answers = open.parallelStream().map(tile -> prove(tile.piece())).toList();
      IntStream.range(0, open.size())
          .filter(k -> answers.get(k) instanceof Answer.Proved)
          .forEach(k -> proved.put(open.get(k), answers.get(k)));
      for (Tile tile : open) {
        Kind kind = pool.get(tile);
        if (kind != null && !proved.containsKey(tile)) {
          pool.remove(tile);
          if (failures.merge(kind, 1, Integer::sum) >= MOST_FAILURES
              && proved.keySet().stream().map(pool::get).noneMatch(kind::equals)) {
            pool.values().removeIf(kind::equals);
          }
        }
      }
    }
    return coverage.choose(List.copyOf(proved.keySet()), List.of(), settings.pieces());
  }
}
