package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.auto.Equilibria.Rest;
import org.polycbf.internal.learn.auto.Podium.Entry;
import org.polycbf.internal.learn.base.Outcome;
import org.polycbf.internal.learn.base.Progress;
import org.polycbf.internal.learn.base.ScaledModel;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.prove.Proof;

/** Sets a model up for the {@link Strategy}, with the prover as its {@link Gate}. */
public final class AutoLearner {
  /** The most facets when the user sets no budget. A filter then takes a few microseconds. */
  private static final int FACETS = 400;

  /** The most corners. With curved dynamics the prover visits each many times over. */
  private static final int AFFINE_CORNERS = 60_000;

  private static final int CURVED_CORNERS = 12_000;

  private AutoLearner() {}

  /**
   * Returns the best set that was proved by the deadline, or why there is none.
   *
   * @param facets the most rows, or 0 for no budget
   * @param from earlier sets in the same states, to start from
   */
  public static Outcome learn(
      Model model,
      Alpha alpha,
      int facets,
      List<Barrier> from,
      long seed,
      Progress progress,
      Deadline deadline) {
    int n = model.stateCount();
    Slope slope = Slope.of(model, alpha);
    Plant plant = Plant.of(model, slope.gain());
    Task.Leeway leeway = new Task.Leeway(n <= 2 ? 2e-4 : n == 3 ? 2e-3 : 1e-2, 0.5, slope.loss());
    int corners = Math.max(plant.affine() ? AFFINE_CORNERS : CURVED_CORNERS, 16 << Math.min(n, 16));
    Task.Budget budget = new Task.Budget(facets > 0 ? facets : FACETS, corners);
    double unit = model.states().stream().mapToDouble(Range::half).reduce(1, (a, b) -> a * b);
    Task task;
    try {
      task = new Task(plant, slope.gain(), leeway, Terrain.of(model), budget, seed, deadline);
    } catch (TooLargeException e) {
      return new Outcome.None("there are too many states: " + e.getMessage() + ".");
    }
    if (task.terrain().room().isEmpty()) {
      return new Outcome.None("the walls leave the allowed set no interior.");
    }
    int[] improvements = {0};
    Gate gate =
        new Gate(
            model,
            alpha,
            slope.rowScale(),
            task,
            volume -> progress.update(1 - Math.pow(0.8, ++improvements[0]), volume * unit));
    Strategy strategy = new Strategy(task, gate);
    try {
      strategy.run(resume(model, task, gate, from), true);
    } catch (TooLargeException e) {
      if (gate.winner().isEmpty()) {
        return new Outcome.None("there are too many states: " + e.getMessage() + ".");
      }
    }
    List<Rest> rests = strategy.rests();
    return gate.winner()
        .map(Outcome.class::cast)
        .orElseGet(() -> new Outcome.None(Diagnosis.of(model, task, rests, facets)));
  }

  /** Offers earlier sets as they are, or else mended, and returns them to grow from. */
  private static List<Polytope> resume(Model model, Task task, Gate gate, List<Barrier> from) {
    ScaledModel scaled = new ScaledModel(model);
    List<Polytope> sets = new ArrayList<>();
    for (Barrier barrier : from) {
      Polytope set = Terrain.cut(task.terrain().room(), scaled.rows(barrier));
      if (!set.isEmpty()) {
        sets.add(set);
        Entry entry = Entry.of(set, task.terrain().starts());
        if (barrier.size() > task.budget().facets()
            || !(gate.offer(entry, barrier) instanceof Proof.Proved)) {
          gate.offer(entry);
        }
      }
    }
    return sets;
  }
}
