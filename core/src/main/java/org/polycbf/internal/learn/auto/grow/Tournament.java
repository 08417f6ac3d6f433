package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.task.Equilibria.Rest;
import org.polycbf.internal.learn.auto.task.Podium;
import org.polycbf.internal.learn.auto.task.Podium.Entry;
import org.polycbf.internal.learn.auto.task.Task;

/**
 * Grows several sets side by side, since growing finds only local optima. Each round gives them
 * more facets and drops the worse half, until more facets buy almost nothing.
 */
public final class Tournament {
  private static final int MOST_ROUNDS = 12;
  private static final double WORTHWHILE = 0.002;

  /** Before the end, a set is proved only if it is this much larger: a time limit may come. */
  private static final double EARLY_PROOF = 1.05;

  /** A grower after a round, and how much log volume the round gave it. */
  private record Runner(
      Grower grower, Entry entry, boolean settled, double progress, int idleRounds) {}

  private Tournament() {}

  /** Returns sets to grow from: two shapes about each equilibrium. */
  public static List<Polytope> seeds(Task task, List<Rest> rests) {
    return rests.parallelStream()
        .flatMap(
            rest ->
                Stream.of(0.3, 10.0).flatMap(thrift -> Seeds.about(task, rest, thrift).stream()))
        .toList();
  }

  /** Runs the rounds, with the task's starts pulling by this force. */
  public static void run(Task task, List<Polytope> entrants, double force, Podium podium) {
    List<Runner> runners =
        entrants.parallelStream()
            .map(polytope -> first(task, Grower.roughly(task, polytope, force)))
            .toList();
    List<Grower> growers = runners.stream().map(Runner::grower).toList();
    List<Entry> unoffered = new ArrayList<>();
    for (int round = 0; !runners.isEmpty() && !task.deadline().passed(); round++) {
      runners = runners.stream().sorted(order(force > 0)).toList();
      runners.stream().filter(Runner::settled).map(Runner::entry).forEach(unoffered::add);
      offerBest(unoffered, EARLY_PROOF, podium);
      long work = growers.stream().mapToLong(Grower::work).sum();
      if (round == MOST_ROUNDS || (round > 0 && work > task.growthWork())) {
        break;
      }
      Optional<Entry> best = podium.best();
      runners =
          distinct(runners).stream()
              .filter(runner -> hasProspects(runner, best, force > 0))
              .limit(Math.max(2, (runners.size() + 1) / 2))
              .toList()
              .parallelStream()
              .map(runner -> next(task, runner))
              .toList();
    }
    offerBest(unoffered, 1, podium);
  }

  /** Offers the best entries until one stands, if they beat the podium by this factor in volume. */
  private static void offerBest(List<Entry> entries, double factor, Podium podium) {
    entries.sort(Entry.MERIT.reversed());
    for (int tries = 0; tries < 3 && !entries.isEmpty(); tries++) {
      Entry entry = entries.get(0);
      Entry discounted =
          new Entry(entry.polytope(), entry.startsHeld(), entry.volume() / factor, entry.facets());
      if (!discounted.beats(podium.best()) || podium.offer(entries.remove(0))) {
        return;
      }
    }
  }

  private static Comparator<Runner> order(boolean byStarts) {
    return Comparator.comparing(Runner::settled)
        .thenComparingInt(runner -> byStarts ? runner.entry.startsHeld() : 0)
        .thenComparingDouble(runner -> runner.entry.volume())
        .reversed();
  }

  /** Drops those that seem to have reached the same set as a better one. */
  private static List<Runner> distinct(List<Runner> runners) {
    List<Runner> kept = new ArrayList<>();
    for (Runner runner : runners) {
      if (kept.stream()
          .noneMatch(
              other ->
                  other.entry.facets() == runner.entry.facets()
                      && Math.abs(other.entry.volume() / runner.entry.volume() - 1) < 1e-4)) {
        kept.add(runner);
      }
    }
    return kept;
  }

  private static boolean hasProspects(Runner runner, Optional<Entry> best, boolean byStarts) {
    if (runner.idleRounds >= 2) {
      return false;
    }
    return best.isEmpty()
        || (byStarts && runner.entry.startsHeld() > best.get().startsHeld())
        || Math.log(best.get().volume() / runner.entry.volume()) < 3 * runner.progress + 0.01;
  }

  private static Runner first(Task task, Grower grower) {
    grower.merge(task.growthFacets());
    grower.grow(80, 2e-3);
    return finish(task, grower, Optional.empty());
  }

  private static Runner next(Task task, Runner runner) {
    Grower grower = runner.grower;
    boolean roomy = 2 * grower.polytope().corners().size() <= task.budget().corners();
    grower.split(Math.min(task.growthFacets(), roomy ? 4 + grower.facets() * 8 / 5 : 0));
    grower.grow(30, 5e-4);
    return finish(task, grower, Optional.of(runner));
  }

  private static Runner finish(Task task, Grower grower, Optional<Runner> before) {
    grower.merge(task.growthFacets());
    boolean settled = grower.settle();
    for (int k = 0; k < 3 && !settled && before.isEmpty() && task.plant().n() <= 4; k++) {
      grower.shrink(0.7);
      settled = grower.settle();
    }
    Entry entry = Entry.of(grower.polytope(), task.terrain().starts());
    double progress =
        before.map(runner -> Math.log(entry.volume() / runner.entry.volume())).orElse(1.0);
    // A set with all its facets gets one more round at most.
    int idle =
        (progress < WORTHWHILE * Math.max(1, 3 * (task.plant().n() - 2)) || !settled ? 1 : 0)
            + (entry.facets() > 0.9 * task.growthFacets() ? 1 : 0);
    return new Runner(
        grower,
        entry,
        settled,
        Math.max(0, progress),
        before.map(Runner::idleRounds).orElse(0) + idle);
  }
}
