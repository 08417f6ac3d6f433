package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.candidate.BestSoFar;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.setup.LearningTask;

/**
 * Grows several sets side by side, since growing finds only local optima. Each round gives them
 * more facets and drops the worse half, until more facets buy almost nothing.
 */
public final class MultiSeedGrowth {

  private static final int MOST_ROUNDS = 12;
  private static final double WORTHWHILE = 0.002;

  /** With this many facets in four states, a set has taken its shape. */
  private static final int SHAPED = 24;

  /** Before the end, a set is proved only if it is this much larger: a time limit may come. */
  private static final double EARLY_PROOF = 1.1;

  /** A grower after a round, and how much log volume the round gave it. */
  private record SeedRun(
      Grower grower, Candidate candidate, boolean settled, double progress, int idleRounds) {}

  private MultiSeedGrowth() {}

  /** Returns sets to grow from: two shapes about each equilibrium. */
  public static List<Polytope> seeds(LearningTask task, List<Equilibrium> equilibria) {
    return equilibria.parallelStream()
        .flatMap(
            equilibrium ->
                Stream.of(0.3, 10.0)
                    .flatMap(
                        inputWeight -> SeedSets.about(task, equilibrium, inputWeight).stream()))
        .toList();
  }

  /** Runs the rounds, with this penalty on the distance to the task's starts. */
  public static void run(
      LearningTask task, List<Polytope> initialSets, double startWeight, BestSoFar bestSoFar) {
    List<SeedRun> runs =
        initialSets.parallelStream()
            .map(polytope -> first(task, Hardening.of(task, polytope, startWeight)))
            .toList();
    List<Grower> growers = runs.stream().map(SeedRun::grower).toList();
    List<Candidate> unoffered = new ArrayList<>();
    for (int round = 0; !runs.isEmpty() && !task.deadline().passed(); round++) {
      runs = runs.stream().sorted(order(startWeight > 0)).toList();
      runs.stream().filter(SeedRun::settled).map(SeedRun::candidate).forEach(unoffered::add);
      offerBest(unoffered, EARLY_PROOF, bestSoFar);
      long work = growers.stream().mapToLong(Grower::work).sum();
      if (round == MOST_ROUNDS || (round > 0 && work > task.growthWork())) {
        break;
      }
      Optional<Candidate> best = bestSoFar.best();
      runs =
          distinct(runs).stream()
              .filter(run -> hasProspects(run, best, startWeight > 0))
              .limit(survivors(task, runs))
              .toList()
              .parallelStream()
              .map(run -> next(task, run))
              .toList();
    }
    offerBest(unoffered, 1, bestSoFar);
  }

  /**
   * Offers the best candidates until one is accepted, if they beat the best so far by this factor
   * in volume.
   */
  private static void offerBest(List<Candidate> candidates, double factor, BestSoFar bestSoFar) {
    candidates.sort(Candidate.MERIT.reversed());
    for (int tries = 0; tries < 3 && !candidates.isEmpty(); tries++) {
      Candidate candidate = candidates.get(0);
      Candidate discounted =
          new Candidate(
              candidate.polytope(),
              candidate.startsHeld(),
              candidate.volume() / factor,
              candidate.facets());
      if (!discounted.beats(bestSoFar.best()) || bestSoFar.offer(candidates.remove(0))) {
        return;
      }
    }
  }

  /**
   * In four states a step is costly, and more facets buy more volume than more steps or seeds do.
   * With more states still, the facets run out within a round or two.
   */
  private static boolean isCostly(LearningTask task) {
    return task.plant().n() == 4
        && task.allowed().isPolytope()
        && task.allowed().starts().isEmpty();
  }

  /** Returns how many of some ranked runs go on. */
  private static int survivors(LearningTask task, List<SeedRun> runs) {
    SeedRun leader = runs.get(0);
    return isCostly(task) && leader.settled && leader.candidate.facets() >= SHAPED
        ? 1
        : Math.max(2, (runs.size() + 1) / 2);
  }

  private static Comparator<SeedRun> order(boolean byStarts) {
    return Comparator.comparing(SeedRun::settled)
        .thenComparingInt(run -> byStarts ? run.candidate.startsHeld() : 0)
        .thenComparingDouble(run -> run.candidate.volume())
        .reversed();
  }

  /** Drops those that seem to have reached the same set as a better one. */
  private static List<SeedRun> distinct(List<SeedRun> runs) {
    List<SeedRun> kept = new ArrayList<>();
    for (SeedRun run : runs) {
      if (kept.stream()
          .noneMatch(
              other ->
                  other.candidate.facets() == run.candidate.facets()
                      && Math.abs(other.candidate.volume() / run.candidate.volume() - 1) < 1e-4)) {
        kept.add(run);
      }
    }
    return kept;
  }

  private static boolean hasProspects(SeedRun run, Optional<Candidate> best, boolean byStarts) {
    if (run.idleRounds >= 2) {
      return false;
    }
    return best.isEmpty()
        || (byStarts && run.candidate.startsHeld() > best.get().startsHeld())
        || Math.log(best.get().volume() / run.candidate.volume()) < 3 * run.progress + 0.01;
  }

  private static SeedRun first(LearningTask task, Grower grower) {
    grower.merge(task.growthFacets());
    grower.grow(80, 2e-3);
    return finish(task, grower, Optional.empty());
  }

  private static SeedRun next(LearningTask task, SeedRun run) {
    Grower grower = run.grower;
    boolean belowBudget = 2 * grower.polytope().corners().size() <= task.budget().corners();
    int facets = 4 + grower.facets() * (isCostly(task) ? 10 : 8) / 5;
    grower.split(Math.min(task.growthFacets(), belowBudget ? facets : 0));

    grower.grow(isCostly(task) ? 12 : 30, isCostly(task) ? 1e-3 : 5e-4);
    return finish(task, grower, Optional.of(run));
  }

  private static SeedRun finish(LearningTask task, Grower grower, Optional<SeedRun> before) {
    // Under disturbances, facets that buy no volume themselves are often what the others rest on.
    if (grower.facets() > task.growthFacets() || !(isCostly(task) && task.plant().isDisturbed())) {
      grower.merge(task.growthFacets());
    }

    boolean settled = grower.settle();
    for (int k = 0; k < 3 && !settled && before.isEmpty() && task.plant().n() <= 4; k++) {
      grower.shrink(0.7);
      settled = grower.settle();
    }
    Candidate candidate = Candidate.of(grower.polytope(), task.allowed().starts());

    double progress =
        before.map(run -> Math.log(candidate.volume() / run.candidate.volume())).orElse(1.0);
    // A set with all its facets gets one more round at most.
    int idle =
        (progress < WORTHWHILE * Math.max(1, 3 * (task.plant().n() - 2)) || !settled ? 1 : 0)
            + (candidate.facets() > 0.9 * task.growthFacets() ? 1 : 0);
    return new SeedRun(
        grower,
        candidate,
        settled,
        Math.max(0, progress),
        before.map(SeedRun::idleRounds).orElse(0) + idle);
  }
}
