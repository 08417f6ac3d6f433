package org.polycbf.internal.learn.auto;

import org.polycbf.internal.learn.base.StepPlan;
import org.polycbf.internal.learn.base.Progress;
import org.polycbf.internal.model.Range;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.base.Outcome;
import org.polycbf.internal.learn.base.ScaledModel;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.prove.Proof;
import org.polycbf.internal.prove.Prover;

/** Lets only proved sets onto the podium. Where the prover finds fault, it mends and asks again. */
final class Gate implements Podium {
  private static final int ATTEMPTS = 8;

  private final Model model;
  private final Alpha alpha;
  private final double rowScale;
  private final Task task;
  private final ScaledModel scaled;
  private final Optional<StepPlan> plan;
  private final Progress progress;
  private double remaining = 1;
  private final Podium proved = new Podium.Trusting();
  private Optional<Outcome.Found> winner = Optional.empty();

  /**
   * Makes a gate for a model.
   *
   * @param rowScale the length of each scaled row, where alpha is not a gain
   * @param plan where the model has a period
   */
  Gate(Model model, Alpha alpha, double rowScale, Optional<StepPlan> plan, Task task, Progress progress) {
    this.model = model;
    this.alpha = alpha;
    this.rowScale = rowScale;
    this.task = task;
    this.plan = plan;
    this.progress = progress;
    scaled = new ScaledModel(model);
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
      if (polytope.facets().length > task.budget().facets()) {
        return false;
      }
      Proof proof = offer(next.get(), barrier(polytope));
      if (proof instanceof Proof.Refuted refuted) {
        hints.add(
            scaled.toScaled(
                refuted.state().stream().mapToDouble(BigDecimal::doubleValue).toArray()));
      } else if (proof instanceof Proof.Undecided undecided
          && repair.leeway().share() < 50 * task.leeway().share()) {
        hints.add(scaled.toScaled(undecided.state()));
        repair = repair.looser(10);
      } else {
        return proof instanceof Proof.Proved;
      }
      next = mend(repair, polytope, hints).map(mended -> Entry.of(mended, task.terrain().starts()));
    }
    return false;
  }

  /** Proves a set as these very rows, and keeps it if it is the best. */
  Proof offer(Entry entry, Barrier rows) {
    Barrier bare = new Barrier(rows.rows());
    Barrier barrier = plan.map(p -> p.attach(bare)).orElse(bare);
    long effort =
        Math.min(Prover.FULL_EFFORT, 1_500_000 + 300L * entry.polytope().corners().size());
    Proof proof = Prover.prove(model, barrier, alpha, task.deadline(), effort);
    if (proof instanceof Proof.Proved) {
      record(entry, new Outcome.Found(barrier, proof));
    }
    return proof;
  }

  private synchronized void record(Entry entry, Outcome.Found found) {
    if (entry.beats(proved.best())) {
      proved.offer(entry);
      winner = Optional.of(found);
      // How much is left is not known, so each better set counts for a share of it.
      remaining *= 0.8;
      double unit = model.states().stream().mapToDouble(Range::half).reduce(1, (a, b) -> a * b);
      progress.update(1 - remaining, unit * entry.volume());
    }
  }

  @Override
  public Optional<Entry> best() {
    return proved.best();
  }

  synchronized Optional<Outcome.Found> winner() {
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

  /**
   * With a gain the scale of a row is free, so its largest entry in the user's units is made one.
   */
  private Barrier barrier(Polytope polytope) {
    int n = model.stateCount();
    List<double[]> rows = new ArrayList<>();
    for (int facet : polytope.facets()) {
      double[] row = polytope.rows().get(facet).row();
      double size =
          alpha instanceof Alpha.Gain ? 0 : Vectors.norm(Arrays.copyOf(row, n)) / rowScale;
      for (int i = 0; i < n && alpha instanceof Alpha.Gain; i++) {
        size = Math.max(size, Math.abs(row[i]) / model.states().get(i).half());
      }
      rows.add(Vectors.times(1 / size, row));
    }
    return scaled.barrier(rows);
  }
}
