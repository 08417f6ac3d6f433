package org.polycbf.internal.learn.auto.setup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.check.Containment;
import org.polycbf.internal.check.NoisyLimits;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.condition.MarginPolicy;
import org.polycbf.internal.learn.auto.condition.ModelErrorBounds;
import org.polycbf.internal.learn.auto.plant.Equilibria;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.IdleSides;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.learn.period.SharedStages;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * A model as a {@link LearningTask} for the learners, and the way back from their sets to barriers.
 *
 * @param rowScale the length of each scaled row, where alpha is not a gain
 * @param plan where the model has a period
 */
public record Setup(
    Model model,
    Alpha alpha,
    double rowScale,
    Optional<StepPlan> plan,
    LearningTask task,
    ScaledModel scaled) {
  /** The most facets when the user sets no budget. A filter then takes a few microseconds. */
  public static final int FACETS = 400;

  /** The most corners. With curved dynamics the prover visits each many times over. */
  private static final int AFFINE_CORNERS = 60_000;

  private static final int CURVED_CORNERS = 12_000;

  /** Returns nothing if the model is too stiff for its period. */
  public static Optional<Setup> of(
      Model model, Alpha alpha, int facets, long seed, Deadline deadline) {
    return of(model, alpha, facets, seed, SharedStages.FREE, deadline);
  }

  /** The same for one of several independent parts. */
  public static Optional<Setup> of(
      Model model, Alpha alpha, int facets, long seed, SharedStages shared, Deadline deadline) {
    int n = model.stateCount();
    ScaledModel scaled = new ScaledModel(model);
    LinearAlphaBound linear = LinearAlphaBound.of(model, alpha);
    Plant plant =
        Plant.of(model.period().isEmpty() ? IdleSides.opened(model) : model, linear.gain());
    ScaledAllowedSet allowed = ScaledAllowedSet.of(model);
    double share = n <= 2 ? 2e-4 : n == 3 ? 2e-3 : 1e-2;
    LearningTask.Budget budget =
        new LearningTask.Budget(
            facets, Math.max(plant.affine() ? AFFINE_CORNERS : CURVED_CORNERS, 16 << n));
    if (model.period().isEmpty() || allowed.outer().isEmpty()) {
      MarginPolicy marginPolicy =
          new MarginPolicy(share, 0.5, ModelErrorBounds.uniform(n, linear.loss()));
      LearningTask task =
          new LearningTask(plant, linear.gain(), marginPolicy, allowed, budget, seed, deadline);
      return Optional.of(
          new Setup(model, alpha, linear.rowScale(), Optional.empty(), task, scaled));
    }
    List<Equilibrium> equilibria = new Equilibria(plant, allowed, seed).find(1);
    double[] anchor =
        scaled.toUser(equilibria.isEmpty() ? new double[n] : equilibria.get(0).state());
    return StepPlan.of(
            model, (Alpha.Gain) alpha, anchor, scaled.toUser(allowed.outer().bounds()), shared)
        .map(
            plan -> {
              // The task's barrier condition, at a gain no larger than any stage's, implies the
              // step's.
              Step step = plan.outline();
              double gain =
                  step.stages().stream()
                      .mapToDouble(stage -> stage.gain().doubleValue())
                      .reduce(linear.gain(), Math::min);
              Model narrowed = step.narrow(model);
              Model tightened =
                  plan.estimate()
                      .flatMap(e -> NoisyLimits.of(narrowed, e.region(), e.estimate().sizes()))
                      .orElse(narrowed);
              Plant sampled = Plant.of(tightened, gain).sampled(model, step, gain);
              MarginPolicy marginPolicy =
                  new MarginPolicy(share, 0.5, ModelErrorBounds.of(plan, scaled));
              List<double[]> walls =
                  new ArrayList<>(
                      ModelErrorBounds.wallsExcludingUnbounded(
                          plan.error(), scaled, Polytopes.rows(allowed.outer())));
              plan.estimate().ifPresent(e -> walls.addAll(trimmed(allowed, e.region(), scaled)));
              ScaledAllowedSet bounded = allowed.cut(walls);
              return new Setup(
                  model,
                  alpha,
                  1,
                  Optional.of(plan),
                  new LearningTask(sampled, gain, marginPolicy, bounded, budget, seed, deadline),
                  scaled);
            });
  }

  /**
   * Returns walls for the sides of a box, in the user's units, that cut into the outer polytope.
   */
  private static List<double[]> trimmed(
      ScaledAllowedSet allowed, Interval[] box, ScaledModel scaled) {
    Interval[] outer = allowed.outer().bounds();
    double[] low = scaled.toScaled(Arrays.stream(box).mapToDouble(Interval::low).toArray());
    double[] high = scaled.toScaled(Arrays.stream(box).mapToDouble(Interval::high).toArray());
    List<double[]> walls = new ArrayList<>();
    for (int side = 0; side < 2 * box.length; side++) {
      int i = side / 2;
      double[] wall = new double[box.length + 1];
      wall[i] = side % 2 == 0 ? 1 : -1;
      wall[box.length] = side % 2 == 0 ? -low[i] : high[i];
      if (outer[i].times(wall[i]).low() + wall[box.length] < -1e-6) {
        walls.add(wall);
      }
    }
    return walls;
  }

  /** Returns this for sets that stop short of the seam of every angle, by more than its noise. */
  public Setup unwrapped() {
    int n = model.stateCount();
    double[] errors =
        scaled.toScaledLengths(
            plan.flatMap(StepPlan::estimate).map(e -> e.estimate().sizes()).orElse(new double[n]));
    List<double[]> walls = new ArrayList<>();
    for (int side = 0; side < 2 * n; side++) {
      if (model.sides().get(side / 2) == Sides.WRAP) {
        double[] wall = new double[n + 1];
        wall[side / 2] = side % 2 == 0 ? 1 : -1;
        wall[n] = 1 - errors[side / 2] - 10 * Containment.SEAM_GAP;
        walls.add(wall);
      }
    }
    return with(
        new LearningTask(
            task.plant().unwrapped(),
            task.gain(),
            task.marginPolicy(),
            task.allowed().cut(walls),
            task.budget(),
            task.seed(),
            task.deadline()));
  }

  public Setup with(LearningTask other) {
    return new Setup(model, alpha, rowScale, plan, other, scaled);
  }

  /**
   * With a gain the scale of a row is free, so its largest entry in the user's units is made one.
   */
  public Barrier barrier(Polytope polytope) {
    if (alpha instanceof Alpha.Gain) {
      return withStep(scaled.barrier(polytope));
    }
    int n = model.stateCount();
    List<double[]> rows = new ArrayList<>();
    for (int facet : Facets.of(polytope)) {
      double[] row = polytope.rows().get(facet).row();
      rows.add(Vectors.times(1 / (Vectors.norm(Arrays.copyOf(row, n)) / rowScale), row));
    }
    return withStep(scaled.barrier(rows));
  }

  /** Gives rows the step condition that this model needs, if any, in place of their own. */
  public Barrier withStep(Barrier barrier) {
    Barrier bare = new Barrier(barrier.rows());
    return plan.map(p -> p.attach(bare)).orElse(bare);
  }

  public double toUserVolume(double scaledVolume) {
    return model.states().stream()
        .mapToDouble(range -> range.half())
        .reduce(scaledVolume, (a, b) -> a * b);
  }
}
