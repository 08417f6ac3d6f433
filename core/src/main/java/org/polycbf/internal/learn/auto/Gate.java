package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.carve.Carver;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.task.Podium;
import org.polycbf.internal.learn.auto.task.Setup;
import org.polycbf.internal.learn.auto.task.Task;
import org.polycbf.internal.learn.base.Outcome;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/** Lets only proved sets onto the podium. Where the prover finds fault, it mends and asks again. */
final class Gate implements Podium {
  private static final int ATTEMPTS = 8;

  /** A set, and the proof of the rows that stand for it. */
  record Winner(Entry entry, Answer.Proved proved) {
    static Outcome.Found found(List<Winner> pieces) {
      return new Outcome.Found(pieces.stream().<Answer>map(Winner::proved).toList());
    }

    Barrier barrier() {
      return proved.claim().barrier();
    }
  }

  private final Setup setup;
  private final Task task;
  private final Consumer<Winner> listener;
  private Optional<Winner> winner = Optional.empty();

  /** The listener hears of each new best set. */
  Gate(Setup setup, Consumer<Winner> listener) {
    this.setup = setup;
    this.listener = listener;
    task = setup.task();
  }

  @Override
  public boolean offer(Entry entry) {
    List<double[]> hints = new ArrayList<>();
    Task repair = task;
    Optional<Entry> next = Optional.of(entry);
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
          && repair.leeway().share() < 50 * task.leeway().share()) {
        hints.add(setup.scaled().toScaled(undecided.state()));
        repair = repair.looser(10);
      } else {
        return answer instanceof Answer.Proved;
      }
      next = mend(repair, polytope, hints).map(mended -> Entry.of(mended, task.terrain().starts()));
    }
    return false;
  }

  /** Proves a set as these very rows, and keeps it if it is the best. */
  Answer offer(Entry entry, Barrier barrier) {
    long effort =
        Math.min(Prover.FULL_EFFORT, 1_500_000 + 300L * entry.polytope().corners().size());
    Answer answer = Prover.prove(setup.model(), barrier, setup.alpha(), task.deadline(), effort);
    if (answer instanceof Answer.Proved proved) {
      keep(new Winner(entry, proved));
    }
    return answer;
  }

  private synchronized void keep(Winner candidate) {
    if (candidate.entry.beats(best())) {
      winner = Optional.of(candidate);
      listener.accept(candidate);
    }
  }

  @Override
  public Optional<Entry> best() {
    return winner().map(Winner::entry);
  }

  synchronized Optional<Winner> winner() {
    return winner;
  }

  private static Optional<Polytope> mend(Task task, Polytope polytope, List<double[]> hints) {
    if (task.plant().n() <= 4 && polytope.touchingRows().length <= task.growthFacets()) {
      Grower grower = new Grower(task.on(task.terrain().heldBy(polytope)), polytope, Grower.FIRM);
      return grower.mend(hints) ? Optional.of(grower.polytope()) : Optional.empty();
    }
    Carver carver = new Carver(task, task.gain(), task.terrain().clearOf(polytope, hints), hints);
    return carver.carve() == Carver.End.SETTLED ? Optional.of(carver.polytope()) : Optional.empty();
  }
}
