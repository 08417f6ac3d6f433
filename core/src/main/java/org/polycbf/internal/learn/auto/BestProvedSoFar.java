package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.candidate.BestSoFar;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.carve.Carver;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.setup.Setup;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/**
 * Keeps the best set that the prover accepts. A set that it rejects is repaired near the failing
 * state and tried again.
 */
final class BestProvedSoFar implements BestSoFar {
  private static final int ATTEMPTS = 8;

  /** A set, and the proof of the rows that stand for it. */
  record ProvedSet(Candidate candidate, Answer.Proved proved) {
    static Outcome.Found found(List<ProvedSet> pieces) {
      return new Outcome.Found(pieces.stream().<Answer>map(ProvedSet::proved).toList());
    }

    Barrier barrier() {
      return proved.claim().barrier();
    }
  }

  private final Setup setup;
  private final LearningTask task;
  private final Consumer<ProvedSet> listener;
  private Optional<ProvedSet> provedSet = Optional.empty();

  /** The listener hears of each new best set. */
  BestProvedSoFar(Setup setup, Consumer<ProvedSet> listener) {
    this.setup = setup;
    this.listener = listener;
    task = setup.task();
  }

  @Override
  public boolean offer(Candidate candidate) {
    List<double[]> hints = new ArrayList<>();
    LearningTask repair = task;
    Optional<Candidate> next = Optional.of(candidate);
    for (int attempt = 0;
        attempt < ATTEMPTS && next.isPresent() && !task.deadline().passed();
        attempt++) {
      Polytope polytope = next.get().polytope();
      Barrier barrier = setup.barrier(polytope);
      if (barrier.size() > task.budget().facets()) {
        return false;
      }
      Answer answer = offer(next.get(), barrier);
      if (answer instanceof Answer.Refuted refuted) {
        hints.add(setup.scaled().toScaled(refuted.point()));
      } else if (answer instanceof Answer.Undecided undecided
          && repair.marginPolicy().share() < 50 * task.marginPolicy().share()) {
        hints.add(setup.scaled().toScaled(undecided.state()));
        repair = repair.looser(10);
      } else {
        return answer instanceof Answer.Proved;
      }
      next =
          mend(repair, polytope, hints)
              .map(mended -> Candidate.of(mended, task.allowed().starts()));
    }
    return false;
  }

  /** Proves a set as these very rows, and keeps it if it is the best. */
  Answer offer(Candidate candidate, Barrier barrier) {

    long effort =
        Math.min(Prover.FULL_EFFORT, 1_500_000 + 300L * candidate.polytope().corners().size());
    Answer answer = Prover.prove(setup.model(), barrier, setup.alpha(), task.deadline(), effort);

    if (answer instanceof Answer.Proved proved) {
      keep(new ProvedSet(candidate, proved));
    }
    return answer;
  }

  private synchronized void keep(ProvedSet found) {
    if (found.candidate.beats(best())) {
      provedSet = Optional.of(found);
      listener.accept(found);
    }
  }

  @Override
  public Optional<Candidate> best() {
    return provedSet().map(ProvedSet::candidate);
  }

  synchronized Optional<ProvedSet> provedSet() {
    return provedSet;
  }

  private static Optional<Polytope> mend(
      LearningTask task, Polytope polytope, List<double[]> hints) {
    if (task.plant().n() <= 4
        && !task.plant().goesRound()
        && Facets.touching(polytope).length <= task.growthFacets()) {
      Grower grower =
          new Grower(
              task.withAllowed(task.allowed().withStartsIn(polytope)),
              polytope,
              Grower.START_WEIGHT);
      return grower.mend(hints) ? Optional.of(grower.polytope()) : Optional.empty();
    }
    Carver carver = new Carver(task, task.gain(), task.allowed().clearOf(polytope, hints), hints);
    return carver.carve() == Carver.End.SETTLED ? Optional.of(carver.polytope()) : Optional.empty();
  }
}
