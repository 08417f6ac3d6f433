package org.polycbf.internal.learn.paper;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.internal.learn.paper.PaperStep.Ending;
import org.polycbf.internal.learn.paper.PaperStep.Iterate;
import org.polycbf.internal.learn.paper.PaperStep.NoSolution;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.run.Progress;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.internal.search.Answer;

/** Algorithm 1 of Liang and Lo, with each set checked by the prover. */
public final class PaperLearner {
  /** Steps that run side by side. It is fixed, so that the threads do not change the answer. */
  private static final int BATCH = 8;

  /**
   * So many steps after the last proof, the samples probably hold a state that no input can keep
   * allowed, as all later ones will. Feedback then stops, or if nothing is proved yet, goes to one
   * step of a batch.
   */
  private static final int PATIENCE = 24;

  /** How near the edge of the allowed set a sample may be: the paper samples the interior. */
  private static final double INTERIOR = 1e-9;

  private static final int ORIGIN_TRIALS = 20_000;

  /** Proved is best, and then undecided, which may yet be true. Of equals, the larger. */
  private static final Comparator<Iterate> BETTER =
      Comparator.comparing(Iterate::isProved)
          .thenComparing(iterate -> iterate.answer() instanceof Answer.Undecided)
          .thenComparingDouble(Iterate::volume);

  private final Set<NoSolution> misses = EnumSet.noneOf(NoSolution.class);
  private @Nullable Iterate best;
  private int lastSuccess;
  private double keptVolume;

  private PaperLearner() {}

  /**
   * Learns a set that holds the model's first start. Parallel work runs in the caller's pool.
   *
   * @param samples about how many allowed states the grid has; positive
   * @return the largest iterate that is proved by the deadline; failing that, one that is undecided
   *     or refuted; failing that, the likely cause
   * @throws BadInputException if the model has a period, or OR-Tools cannot run on this platform
   */
  public static Outcome learn(
      Model model, Alpha alpha, int samples, Progress progress, Deadline deadline) {
    if (model.period().isPresent()) {
      throw new BadInputException(
          "the paper's method is in continuous time, so it cannot take a period; use the method auto");
    }
    AllowedSet allowed = new AllowedSet(model);
    ScaledModel scaled = new ScaledModel(model);
    double[] start = model.starts().stream().findFirst().orElseGet(() -> origin(model, scaled));
    if (!allowed.contains(start)) {
      return new Outcome.None(
          model.starts().isEmpty()
              ? "no allowed state was found to search from; give a start"
              : "the start " + model.describe(start, 6) + " is not an allowed state");
    }
    SampleGrid grid =
        SampleGrid.search(
            scaled.toScaled(start),
            state -> allowed.clearance(scaled.toUser(state)) > INTERIOR,
            samples,
            deadline);
    LinearProgram.load();
    PaperLearner learner = new PaperLearner();
    learner.search(new PaperStep(model, alpha, grid, deadline), progress);
    return learner.best != null
        ? new Outcome.Found(learner.best.answer())
        : new Outcome.None(learner.cause(model.describe(start, 6), deadline));
  }

  private void search(PaperStep step, Progress progress) {
    int size = step.grid().size();
    for (int done = 0; done < size && !step.deadline().passed(); done += BATCH) {
      int first = done + 1;
      int last = Math.min(size, done + BATCH);
      double toBeat = provedVolume();
      boolean hopeful = done - lastSuccess < PATIENCE;
      List<Ending> endings =
          IntStream.rangeClosed(first, last)
              .parallel()
              .mapToObj(
                  count -> step.run(count, toBeat, hopeful || (toBeat == 0 && count == first)))
              .peek(ending -> keep(ending, progress))
              .toList();
      endings.forEach(ending -> record(ending, last));
      progress.update((double) last / size, provedVolume());
    }
  }

  /** Passes a proved set on without waiting for the rest of its batch. */
  private synchronized void keep(Ending ending, Progress progress) {
    if (ending instanceof Iterate iterate && iterate.isProved() && iterate.volume() > keptVolume) {
      keptVolume = iterate.volume();
      progress.keep(new Outcome.Found(iterate.answer()), keptVolume);
    }
  }

  private void record(Ending ending, int count) {
    if (ending instanceof Iterate iterate) {
      if (best == null || BETTER.compare(iterate, best) > 0) {
        best = iterate;
      }
      lastSuccess = iterate.isProved() ? count : lastSuccess;
    } else if (ending instanceof NoSolution miss) {
      misses.add(miss);
    }
  }

  private double provedVolume() {
    return best != null && best.isProved() ? best.volume() : 0;
  }

  private String cause(String start, Deadline deadline) {
    if (deadline.passed()) {
      return "time ran out before the paper's method had a set to prove";
    }
    if (misses.contains(NoSolution.INFEASIBLE)) {
      return "the paper's program was not feasible for any hull of samples around "
          + start
          + ". The inputs may be too weak to hold the system there; try a start nearer an"
          + " equilibrium, a larger alpha, or more samples";
    }
    return misses.contains(NoSolution.TOO_LARGE)
        ? "the hulls of the samples have too many vertices in this many states"
        : "the samples that can be reached from " + start + " have a flat hull; try more samples";
  }

  /**
   * Returns the box's centre if it is well inside the allowed set, and else a state that is. The
   * answer is not allowed only if no state that was tried is.
   */
  private static double[] origin(Model model, ScaledModel scaled) {
    AllowedSet allowed = new AllowedSet(model);
    Random random = new Random(0);
    double[] origin = scaled.toUser(new double[model.stateCount()]);
    double clearance = allowed.clearance(origin);
    if (clearance > INTERIOR) {
      return origin;
    }
    for (int trial = 0; trial < ORIGIN_TRIALS; trial++) {
      double[] state = scaled.toUser(random.doubles(origin.length).map(x -> 2 * x - 1).toArray());
      double room = allowed.clearance(state);
      if (room > clearance) {
        origin = state;
        clearance = room;
      }
    }
    return origin;
  }
}
