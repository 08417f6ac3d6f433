package org.polycbf.internal.learn.auto.setup;

import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.condition.MarginPolicy;
import org.polycbf.internal.learn.auto.condition.ModelErrorBounds;
import org.polycbf.internal.learn.auto.condition.RowMargins;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.space.Axes;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.model.Deadline;

/**
 * What the learners work on: a plant, its allowed set, and limits on the result.
 *
 * @param gain the largest that a set may need, in 1/s
 */
public record LearningTask(
    Plant plant,
    double gain,
    MarginPolicy marginPolicy,
    ScaledAllowedSet allowed,
    Budget budget,
    long seed,
    Deadline deadline) {

  /** How large a set may get. */
  public record Budget(int facets, int corners) {
    public boolean admits(Polytope polytope) {
      return polytope.corners().size() <= corners && Facets.touching(polytope).length <= facets;
    }
  }

  /** Returns the task of a plant in some of the states. */
  public LearningTask project(Axes axes, Plant part, Polytope region, Budget partBudget) {
    MarginPolicy partPolicy =
        new MarginPolicy(
            marginPolicy.share(),
            marginPolicy.requiredShare(),
            marginPolicy.errorBounds().within(Polytopes.rows(region)).project(axes));
    return new LearningTask(
        part, gain, partPolicy, allowed.within(region).project(axes), partBudget, seed, deadline);
  }

  /** Returns the task of finding free regions, in which nothing moves. */
  public static LearningTask stationary(ScaledAllowedSet allowed, long seed, Deadline deadline) {
    int n = allowed.outer().dimension();
    return new LearningTask(
        Plant.stationary(n),
        1,
        new MarginPolicy(0, 0, ModelErrorBounds.uniform(n, 0)),
        allowed,
        new Budget(80, 60_000),
        seed,
        deadline);
  }

  /** Returns the task in which nothing moves, so that only an allowed set counts. */
  public LearningTask withoutDynamics(ScaledAllowedSet other) {
    int n = other.outer().dimension();
    return new LearningTask(
        Plant.stationary(n),
        gain,
        new MarginPolicy(0, 0, ModelErrorBounds.uniform(n, 0)),
        other,
        budget,
        seed,
        deadline);
  }

  /** See {@link Plant#calmed}. */
  public LearningTask calmed(double share) {
    return new LearningTask(
        plant.calmed(share), gain, marginPolicy, allowed, budget, seed, deadline);
  }

  public LearningTask withAllowed(ScaledAllowedSet other) {
    return new LearningTask(plant, gain, marginPolicy, other, budget, seed, deadline);
  }

  /** Returns the task with the spare margin multiplied by a factor. */
  public LearningTask looser(double factor) {
    return new LearningTask(
        plant,
        gain,
        new MarginPolicy(
            factor * marginPolicy.share(),
            marginPolicy.requiredShare(),
            marginPolicy.errorBounds()),
        allowed,
        budget,
        seed,
        deadline);
  }

  /**
   * Returns the task in which a margin of zero passes. Some states can have no more, such as a car
   * at rest on a line, and with affine dynamics the prover needs no more.
   */
  public LearningTask exact() {
    return new LearningTask(
        plant,
        gain,
        new MarginPolicy(marginPolicy.share(), 0, marginPolicy.errorBounds()),
        allowed,
        budget,
        seed,
        deadline);
  }

  public RowMargins rowMargins(Polytope polytope) {
    return new RowMargins(plant, polytope, marginPolicy);
  }

  /**
   * Returns the work that growing from all the seeds may take, as {@code ElasticProgram.work}
   * counts it.
   */
  public long growthWork() {
    int n = plant.n();
    return 1_000_000_000L * (n <= 2 ? 1 : n == 3 ? 3 : n == 4 ? 10 : 40);
  }

  /** Returns the most facets worth growing: the program's cost is cubic in them. */
  public int growthFacets() {
    int n = plant.n();
    return Math.min(
        budget.facets, n <= 3 ? 80 : n == 4 ? 88 : n == 5 ? 60 : n == 6 ? 48 : 2 * n + 14);
  }
}
