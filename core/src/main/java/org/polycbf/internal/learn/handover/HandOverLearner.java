package org.polycbf.internal.learn.handover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.learn.auto.carve.Carver;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.grow.Shelter;
import org.polycbf.internal.learn.auto.region.MaxCoverage;
import org.polycbf.internal.learn.auto.region.MaxCoverage.Tile;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.learn.curved.CurvedPieces;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/**
 * Builds a union one piece at a time. Each is the one that adds most: a plain piece that is already
 * proved, or one that is grown from a {@link Funnels funnel} and hands over to those before it.
 */
public final class HandOverLearner {
  private static final int MOST_STATES = 4;
  private static final int FACETS = 160;
  private static final int SAMPLES = 20_000;

  /** For each piece, up to so many paths are followed to find so many seeds. */
  private static final int PATHS = 400;

  private static final int SEEDS = 12;
  private static final int ROUNDS = 3;
  private static final int ATTEMPTS = 3;
  private static final long EFFORT = 3_000_000;

  /** A piece must add this share of the volume. */
  private static final double WORTHWHILE = 0.002;

  private final Setup setup;
  private final LearningTask task;
  private final CurvedPieces curved;
  private final MaxCoverage cover;
  private final SplittableRandom random;
  private final List<Answer> answers = new ArrayList<>();
  private final List<Tile> tiles = new ArrayList<>();

  private HandOverLearner(Definition problem, Setup setup) {
    this.setup = setup;
    task = setup.task();
    curved = new CurvedPieces(problem);
    cover = new MaxCoverage(task.allowed().starts(), task.allowed().evenSamples(SAMPLES));
    random = new SplittableRandom(task.seed());
  }

  /** Passes on each union, as soon as it is proved, that is larger than some plain pieces. */
  public static void extend(
      Definition problem,
      Outcome.Found plain,
      Settings settings,
      Deadline deadline,
      Consumer<Outcome.Found> listener) {
    Model model = problem.model();
    if (settings.pieces() == 1
        || model.stateCount() > MOST_STATES
        || model.period().isPresent()
        || model.discrete()
        || !plain.answers().stream().allMatch(Answer.Proved.class::isInstance)) {
      return;
    }
    int facets = settings.facets() > 0 ? settings.facets() : FACETS;
    try {
      Setup.of(model, plain.answer().claim().alpha(), facets, settings.seed(), deadline)
          .map(setup -> new HandOverLearner(problem, setup.unwrapped()))
          .ifPresent(learner -> learner.run(plain.answers(), settings.pieces(), listener));
    } catch (TooLargeException e) {
      // The unions that were passed on stand.
    }
  }

  private record Piece(Answer answer, Tile tile) {}

  private void run(List<Answer> plain, int count, Consumer<Outcome.Found> listener) {
    List<Piece> spare = new ArrayList<>(plain.stream().map(this::piece).toList());
    long toBeat = worth(MaxCoverage.union(spare.stream().map(Piece::tile).toList()));
    for (int failures = 0; tiles.size() < count && failures < 2 && !task.deadline().passed(); ) {
      Optional<Piece> ready =
          spare.stream()
              .filter(piece -> isLinked(piece.tile))
              .max(Comparator.comparingLong(piece -> gain(piece.tile)));
      long least = (long) (WORTHWHILE * held().cardinality());
      long bar = Math.max(least, ready.map(piece -> gain(piece.tile)).orElse(0L));
      Optional<Piece> next =
          tiles.isEmpty()
              ? ready
              : grown(bar).or(() -> ready.filter(piece -> gain(piece.tile) > least));
      failures = next.isPresent() ? 0 : failures + 1;
      if (next.isPresent()) {
        spare.remove(next.get());
        answers.add(next.get().answer);
        tiles.add(next.get().tile);
        if (worth(held()) > toBeat) {
          listener.accept(new Outcome.Found(List.copyOf(answers)));
        }
      }
    }
  }

  private Piece piece(Answer answer) {
    List<double[]> rows = setup.scaled().rows(answer.claim().barrier());
    return new Piece(answer, cover.tile(Polytopes.cut(task.allowed().outer(), rows)));
  }

  private BitSet held() {
    return MaxCoverage.union(tiles);
  }

  /** The starts are the first samples, and each outweighs all the others. */
  private long worth(BitSet samples) {
    return samples.cardinality() + (long) SAMPLES * starts(samples);
  }

  private int starts(BitSet samples) {
    return samples.get(0, task.allowed().starts().size()).cardinality();
  }

  /** Once a start is held, a piece is of use only if it holds one or meets another piece. */
  private boolean isLinked(Tile tile) {
    return starts(held()) == 0 || starts(tile.holds()) > 0 || tile.holds().intersects(held());
  }

  private long gain(Tile tile) {
    BitSet fresh = (BitSet) tile.holds().clone();
    fresh.andNot(held());
    return worth(fresh);
  }

  /** A grower, its set once settled, and the samples that this adds. */
  private record Run(Grower grower, Polytope polytope, long gain) {}

  /** Grows many seeds, and in each round gives the better half more facets. */
  private Optional<Piece> grown(long bar) {
    List<double[]> open = cover.uncovered(tiles);
    if (open.isEmpty()) {
      return Optional.empty();
    }
    Shelter shelter = new Shelter(tiles.stream().map(this::ownRows).toList());
    if (shelter.pieces().contains(List.of())) {
      return Optional.empty();
    }
    int seeds = task.plant().n() < MOST_STATES ? SEEDS : SEEDS / 3;
    Funnels funnels = new Funnels(task, shelter);
    List<Grower> growers =
        IntStream.concat(
                IntStream.range(
                    0, Math.min(seeds / 2, task.allowed().starts().size() - starts(held()))),
                random.ints(PATHS, 0, open.size()))
            .mapToObj(open::get)
            .flatMap(state -> funnels.from(state).stream())
            .limit(seeds)
            .map(rows -> Grower.handingOver(task, rows, shelter))
            .toList();
    List<Run> runs = List.of();
    for (int round = 0; round < ROUNDS; round++) {
      runs =
          growers.parallelStream()
              .map(this::advance)
              .sorted(Comparator.comparingLong(run -> -run.gain))
              .toList();
      growers = runs.stream().limit(Math.max(2, runs.size() / 2)).map(Run::grower).toList();
    }
    return runs.stream()
        .filter(run -> run.gain > bar)
        .flatMap(run -> prove(run.grower, run.polytope).stream())
        .filter(piece -> gain(piece.tile) > bar)
        .findFirst();
  }

  private Run advance(Grower grower) {
    grower.split(Math.min(task.growthFacets(), 4 + grower.facets() * 8 / 5));
    grower.grow(60, 2e-3);
    grower.merge(task.growthFacets());
    Optional<Polytope> polytope = grower.settle() ? Optional.of(grower.polytope()) : carved(grower);
    return new Run(
        grower,
        polytope.orElse(grower.polytope()),
        polytope.map(cover::tile).map(this::gain).orElse(0L));
  }

  /** Cuts off what growing could not settle. The facets that hand over only get smaller. */
  private Optional<Polytope> carved(Grower grower) {
    Carver carver = new Carver(task, task.gain(), grower.polytope(), List.of());
    return carver.carve(grower::handsOver) == Carver.End.SETTLED
        ? Optional.of(carver.polytope())
        : Optional.empty();
  }

  /** Returns a piece's unit rows, but for the sides of the outer polytope. */
  private List<double[]> ownRows(Tile tile) {
    int n = task.plant().n();
    List<Vertex> corners = task.allowed().outer().corners();
    return tile.rows().stream()
        .map(row -> Vectors.times(1 / Vectors.norm(Arrays.copyOf(row, n)), row))
        .filter(
            row -> corners.stream().anyMatch(corner -> Vectors.height(row, corner.point()) < -1e-9))
        .toList();
  }

  private Optional<Piece> prove(Grower grower, Polytope settled) {
    Polytope polytope = settled;
    for (int attempt = 0; attempt < ATTEMPTS && !task.deadline().passed(); attempt++) {
      Claim claim = new Claim(setup.model(), barrier(grower, polytope), setup.alpha());
      Answer answer = Prover.proveAfter(answers, claim, task.deadline(), EFFORT);
      if (answer instanceof Answer.Proved) {
        return Optional.of(new Piece(answer, cover.tile(polytope)));
      }
      if (!(answer instanceof Answer.Refuted refuted
          && grower.mend(List.of(setup.scaled().toScaled(refuted.point()))))) {
        break;
      }
      polytope = grower.polytope();
    }
    return Optional.empty();
  }

  /** Returns the polytope as a hull, with the facets that do not hand over as its rows. */
  private Barrier barrier(Grower grower, Polytope polytope) {
    Barrier hull = setup.barrier(polytope);
    int[] facets = Facets.of(polytope);
    boolean[] defended = hull.defended(setup.model());
    List<Expr> rows =
        IntStream.range(0, facets.length)
            .filter(r -> defended[r] && !grower.handsOver(facets[r]))
            .mapToObj(hull::height)
            .toList();
    return curved.of(hull.rows(), rows, Collections.nCopies(setup.model().inputCount(), Expr.ZERO));
  }
}
