package org.polycbf.internal.learn.auto.task;

import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.model.Deadline;

/**
 * What the learners work on.
 *
 * @param gain the largest that a set may need, in 1/s
 */
public record Task(
    Plant plant,
    double gain,
    Leeway leeway,
    Terrain terrain,
    Budget budget,
    long seed,
    Deadline deadline) {
  /**
   * What to leave the prover.
   *
   * @param share of each rate's distance from affine; the prover's cells shrink with it
   * @param passing the share of the spare margin that a state must have
   * @param spill what every row must cover in full
   */
  public record Leeway(double share, double passing, Spill spill) {}

  /** How large a set may get. */
  public record Budget(int facets, int corners) {
    public boolean admits(Polytope polytope) {
      return polytope.corners().size() <= corners && polytope.touchingRows().length <= facets;
    }
  }

  /** Returns the task of a plant in some of the states. */
  public Task shadow(Axes axes, Plant part, Polytope region, Budget partBudget) {
    Leeway partLeeway =
        new Leeway(
            leeway.share, leeway.passing, leeway.spill.within(Terrain.rows(region)).shadow(axes));
    return new Task(
        part, gain, partLeeway, terrain.within(region).shadow(axes), partBudget, seed, deadline);
  }

  /** Returns the task in which nothing moves, so that only a terrain counts. */
  public Task still(Terrain other) {
    int n = other.room().dimension();
    return new Task(
        Plant.still(n), gain, new Leeway(0, 0, Spill.uniform(n, 0)), other, budget, seed, deadline);
  }

  public Task on(Terrain other) {
    return new Task(plant, gain, leeway, other, budget, seed, deadline);
  }

  /** Returns the task with so many times the share for the prover. */
  public Task looser(double factor) {
    return new Task(
        plant,
        gain,
        new Leeway(factor * leeway.share, leeway.passing, leeway.spill),
        terrain,
        budget,
        seed,
        deadline);
  }

  /**
   * Returns the task in which a margin of zero passes. Some states can have no more, such as a car
   * at rest on a line, and with affine dynamics the prover needs no more.
   */
  public Task exact() {
    return new Task(
        plant, gain, new Leeway(leeway.share, 0, leeway.spill), terrain, budget, seed, deadline);
  }

  public Allowance allowance(Polytope polytope) {
    return new Allowance(plant, polytope, leeway);
  }

  /** Returns the work that a tournament may take, as {@code ElasticProgram.work} counts it. */
  public long growthWork() {
    int n = plant.n();
    return 1_000_000_000L * (n <= 2 ? 1 : n == 3 ? 3 : n == 4 ? 10 : 40);
  }

  /** Returns the most facets worth growing: the program's cost is cubic in them. */
  public int growthFacets() {
    int n = plant.n();
    return Math.min(
        budget.facets, n <= 3 ? 80 : n == 4 ? 72 : n == 5 ? 60 : n == 6 ? 48 : 2 * n + 14);
  }
}
