package org.polycbf.internal.learn.auto;

import java.util.Optional;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.learn.base.StepPlan;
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
    try {
      Terrain terrain = Terrain.of(model);
      if (terrain.room().isEmpty()) {
        return new Outcome.None("the walls leave the allowed set no interior.");
      }
      Slope slope = Slope.of(model, alpha);
      Task task = task(model, slope, terrain, facets, seed, deadline);
      Optional<StepPlan> plan = Optional.empty();
      if (model.period().isPresent()) {
        plan = StepPlan.of(model, (Alpha.Gain) alpha, anchor(model, task));
        if (plan.isEmpty()) {
          return new Outcome.None("the model is too stiff for this period. Leave out its fastest modes.");
        }
        task = sampled(model, task, plan.get());
      }
      Gate gate = new Gate(model, alpha, slope.rowScale(), plan, task, progress);
      Strategy strategy = new Strategy(task, gate);
      strategy.run(resume(model, task, gate, from), true);
      Optional<Outcome.Found> winner = gate.winner();
      return winner.isPresent() ? winner.get() : new Outcome.None(Diagnosis.of(model, task, strategy.rests(), facets));
    } catch (TooLargeException e) {
      return new Outcome.None("there are too many states: " + e.getMessage() + ".");
    }
  }

  private static Task task(Model model, Slope slope, Terrain terrain, int facets, long seed, Deadline deadline) {
    int n = model.stateCount();
    Plant plant = Plant.of(model, slope.gain());
    Task.Leeway leeway = new Task.Leeway(n <= 2 ? 2e-4 : n == 3 ? 2e-3 : 1e-2, 0.5, Spill.uniform(n, slope.loss()));
    int corners = Math.max(plant.affine() ? AFFINE_CORNERS : CURVED_CORNERS, 16 << n);
    Task.Budget budget = new Task.Budget(facets > 0 ? facets : FACETS, corners);
    return new Task(plant, slope.gain(), leeway, terrain, budget, seed, deadline);
  }

  /** Returns a state, in the user's units, that a safe set is likely to lie about. */
  private static double[] anchor(Model model, Task task) {
    List<Rest> rests = new Equilibria(task.plant(), task.terrain(), task.seed()).find(1);
    return new ScaledModel(model).toUser(rests.isEmpty() ? new double[model.stateCount()] : rests.get(0).state());
  }

  /** Returns the task whose barrier condition implies the plan's step condition. */
  private static Task sampled(Model model, Task task, StepPlan plan) {
    Step step = plan.outline();
    double gain = Math.min(task.gain(), step.stages().stream().mapToDouble(stage -> stage.gain().doubleValue()).min().orElseThrow());
    Plant plant = Plant.of(step.narrow(model), gain).sampled(model, step, gain);
    Task.Leeway leeway = new Task.Leeway(task.leeway().share(), task.leeway().passing(), Spill.of(plan.error(), new ScaledModel(model)));
    return new Task(plant, gain, leeway, task.terrain(), task.budget(), task.seed(), task.deadline());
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
