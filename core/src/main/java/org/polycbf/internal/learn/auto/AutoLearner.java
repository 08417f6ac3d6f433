package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.auto.Gate.Winner;
import org.polycbf.internal.learn.auto.task.Podium.Entry;
import org.polycbf.internal.learn.auto.task.Setup;
import org.polycbf.internal.learn.auto.task.Task;
import org.polycbf.internal.learn.auto.task.Terrain;
import org.polycbf.internal.learn.base.Outcome;
import org.polycbf.internal.learn.base.Progress;
import org.polycbf.internal.learn.base.Settings;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.search.Answer;

/**
 * Runs the {@link Strategy} with the prover as its {@link Gate}, and then adds more {@link Pieces}.
 */
public final class AutoLearner {
  /** The most facets in each of several pieces, when the user sets no budget. */
  private static final int UNION_FACETS = 160;

  private AutoLearner() {}

  /** Returns the best set that was proved by the deadline, or why there is none. */
  public static Outcome learn(
      Model model, Alpha alpha, Settings settings, Progress progress, Deadline deadline) {
    int facets =
        settings.facets() > 0
            ? settings.facets()
            : settings.pieces() > 1 ? UNION_FACETS : Setup.FACETS;
    return ByParts.of(model, alpha, settings, facets)
        .map(parts -> parts.learn(progress, deadline))
        .orElseGet(() -> whole(model, alpha, settings, facets, progress, deadline));
  }

  /** Learns a model as one, in pieces of at most so many facets. */
  static Outcome whole(
      Model model,
      Alpha alpha,
      Settings settings,
      int facets,
      Progress progress,
      Deadline deadline) {
    try {
      return Setup.of(model, alpha, facets, settings.seed(), deadline)
          .map(setup -> learn(setup, settings, progress))
          .orElseGet(() -> new Outcome.None(Diagnosis.unplanned(model)));
    } catch (TooLargeException e) {
      return new Outcome.None("there are too many states: " + e.getMessage() + ".");
    }
  }

  private static Outcome learn(Setup setup, Settings settings, Progress progress) {
    Task task = setup.task();
    if (task.terrain().room().isEmpty()) {
      return new Outcome.None("the walls leave the allowed set no interior.");
    }
    Gate gate = new Gate(setup, listener(setup, progress));
    Strategy strategy = new Strategy(task, gate);
    try {
      strategy.run(resume(setup, gate, settings.from()), true);
    } catch (TooLargeException e) {
      if (gate.winner().isEmpty()) {
        throw e;
      }
    }
    Optional<Winner> single = gate.winner();
    if (single.isEmpty()) {
      return new Outcome.None(
          Diagnosis.of(setup.model(), task, strategy.rests(), settings.facets()));
    }
    try {
      return Winner.found(
          settings.pieces() > 1
              ? new Pieces(setup, settings.pieces(), progress).around(single.get())
              : List.of(single.get()));
    } catch (TooLargeException e) {
      return Winner.found(List.of(single.get()));
    }
  }

  /** How much is left is not known, so each better set counts for a share of it. */
  private static Consumer<Winner> listener(Setup setup, Progress progress) {
    double[] remaining = {1};
    return winner -> {
      double volume = setup.toUserVolume(winner.entry().volume());
      progress.keep(Winner.found(List.of(winner)), volume);
      remaining[0] *= 0.8;
      progress.update(1 - remaining[0], volume);
    };
  }

  /** Offers earlier sets as they are, or else mended, and returns them to grow from. */
  private static List<Polytope> resume(Setup setup, Gate gate, List<Barrier> from) {
    Task task = setup.task();
    List<Polytope> sets = new ArrayList<>();
    for (Barrier barrier : from) {
      Polytope set = Terrain.cut(task.terrain().room(), setup.scaled().rows(barrier));
      if (!set.isEmpty()) {
        sets.add(set);
        Entry entry = Entry.of(set, task.terrain().starts());
        if (barrier.size() > task.budget().facets()
            || !(gate.offer(entry, setup.withStep(barrier)) instanceof Answer.Proved)) {
          gate.offer(entry);
        }
      }
    }
    return sets;
  }
}
