package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.auto.BestProvedSoFar.ProvedSet;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.candidate.BestSoFar;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.learn.period.SharedStages;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.measure.Volume;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.search.Answer;

/**
 * Runs the {@link Strategy} with the prover as its {@link BestProvedSoFar}, and then adds more
 * {@link UnionLearner}.
 */
public final class AutoLearner {
  /** The most facets in each of several pieces, when the user sets no budget. */
  private static final int UNION_FACETS = 160;

  private AutoLearner() {}

  /** Returns the best set that was proved by the deadline, or why there is none. */
  public static Outcome learn(
      Model model, Alpha alpha, Settings settings, Progress progress, Deadline deadline) {
    return PartsLearner.of(model, alpha, settings)
        .map(parts -> parts.learn(progress, deadline))
        .orElseGet(
            () ->
                whole(
                    model,
                    alpha,
                    settings,
                    facets(settings),
                    SharedStages.FREE,
                    progress,
                    deadline));
  }

  /** Returns the most facets that a piece may have. */
  static int facets(Settings settings) {
    return settings.facets() > 0
        ? settings.facets()
        : settings.pieces() > 1 ? UNION_FACETS : Setup.FACETS;
  }

  /** Returns the best set for a task by the learners' own judgement, for the caller to prove. */
  public static Optional<Polytope> unproved(LearningTask task) {
    BestSoFar best = new BestSoFar.Unproved();
    if (!task.allowed().outer().isEmpty()) {
      new Strategy(task, best).run(List.of(), true);
    }
    return best.best().map(Candidate::polytope);
  }

  /** Learns a model as one, in pieces of at most so many facets. */
  static Outcome whole(
      Model model,
      Alpha alpha,
      Settings settings,
      int facets,
      SharedStages shared,
      Progress progress,
      Deadline deadline) {
    try {
      return Setup.of(model, alpha, facets, settings.seed(), shared, deadline)
          .map(
              setup ->
                  setup.task().plant().goesRound()
                      ? roundOrNot(setup, settings, progress)
                      : learn(setup, settings, progress))
          .orElseGet(() -> new Outcome.None(Diagnosis.unplanned(model)));
    } catch (TooLargeException e) {
      return new Outcome.None("there are too many states: " + e.getMessage() + ".");
    }
  }

  /**
   * Learns a set that goes right round the angles and, unless that is nearly all, one that does
   * not.
   */
  private static Outcome roundOrNot(Setup setup, Settings settings, Progress progress) {
    Progress rising = progress.rising();
    double[] most = {0};
    Progress keeping =
        rising.keeping(
            (best, volume) -> {
              if (volume >= most[0]) {
                most[0] = volume;
                progress.keep(best, volume);
              }
            });
    Outcome round = learn(setup, settings, keeping);
    double first = most[0];
    ScaledAllowedSet allowed = setup.task().allowed();
    boolean angled =
        Arrays.stream(allowed.axes().indices())
            .anyMatch(i -> setup.model().sides().get(i) == Sides.WRAP);
    if (round instanceof Outcome.Found
        && !angled
        && (!allowed.isPolytope()
            || first > 0.9 * setup.toUserVolume(Volume.of(allowed.outer())))) {
      return round;
    }
    Outcome cut = learn(setup.unwrapped(), settings, keeping);
    return round instanceof Outcome.Found && most[0] == first ? round : cut;
  }

  private static Outcome learn(Setup setup, Settings settings, Progress progress) {
    LearningTask task = setup.task();
    if (task.allowed().outer().isEmpty()) {
      return new Outcome.None("the walls leave the allowed set no interior.");
    }
    BestProvedSoFar bestProved = new BestProvedSoFar(setup, listener(setup, progress));
    Strategy strategy = new Strategy(task, bestProved);
    try {
      strategy.run(resume(setup, bestProved, settings.from()), true);
    } catch (TooLargeException e) {
      if (bestProved.provedSet().isEmpty()) {
        throw e;
      }
    }
    Optional<ProvedSet> single = bestProved.provedSet();
    if (single.isEmpty()) {
      return new Outcome.None(
          Diagnosis.of(setup.model(), task, strategy.equilibria(), settings.facets()));
    }
    try {
      return ProvedSet.found(
          settings.pieces() > 1
              ? new UnionLearner(setup, settings.pieces(), progress).around(single.get())
              : List.of(single.get()));
    } catch (TooLargeException e) {
      return ProvedSet.found(List.of(single.get()));
    }
  }

  /** How much is left is not known, so each better set counts for a share of it. */
  private static Consumer<ProvedSet> listener(Setup setup, Progress progress) {
    double[] remaining = {1};
    return provedSet -> {
      double volume = setup.toUserVolume(provedSet.candidate().volume());
      progress.keep(ProvedSet.found(List.of(provedSet)), volume);
      remaining[0] *= 0.8;
      progress.update(1 - remaining[0], volume);
    };
  }

  /** Offers earlier sets as they are, or else mended, and returns them to grow from. */
  private static List<Polytope> resume(
      Setup setup, BestProvedSoFar bestProved, List<Barrier> from) {
    LearningTask task = setup.task();
    List<Polytope> sets = new ArrayList<>();
    for (Barrier barrier : from) {
      Polytope set = Polytopes.cut(task.allowed().outer(), setup.scaled().rows(barrier));
      if (!set.isEmpty()) {
        sets.add(set);
        Candidate candidate = Candidate.of(set, task.allowed().starts());
        Barrier bare = new Barrier(barrier.rows());
        if (barrier.size() > task.budget().facets()
            || !(bestProved.offer(candidate, setup.withStep(bare)) instanceof Answer.Proved)) {
          bestProved.offer(candidate);
        }
      }
    }
    return sets;
  }
}
