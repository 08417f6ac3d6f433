package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.candidate.BestSoFar;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.carve.GainContinuation;
import org.polycbf.internal.learn.auto.condition.RowMargins;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.grow.MultiSeedGrowth;
import org.polycbf.internal.learn.auto.grow.SeedSets;
import org.polycbf.internal.learn.auto.plant.Equilibria;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.region.Regions;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.measure.Volume;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Vectors;

/**
 * Which learner runs when. Work within a phase runs in parallel, and the best set is read only
 * between phases, so the result does not depend on the threads.
 *
 * <ol>
 *   <li>Find equilibria, and convex regions about them.
 *   <li>Carve each region, and learn it subsystem by subsystem if the plant decouples.
 *   <li>Unless that was already the best possible, grow from it and from small seeds.
 *   <li>If a start is left out, grow again with a penalty on the distance to the starts.
 * </ol>
 */
final class Strategy {
  /** Growing more states than this is slow, and is only a last resort. */
  private static final int QUICK_STATES = 4;

  /** A budget of this many facets per state is tight. */
  private static final int TIGHT = 4;

  private final LearningTask task;
  private final BestSoFar bestSoFar;
  private final List<Equilibrium> equilibria;

  Strategy(LearningTask task, BestSoFar bestSoFar) {
    this.task = task;
    this.bestSoFar = bestSoFar;
    int n = task.plant().n();
    equilibria =
        new Equilibria(task.plant(), task.allowed(), task.seed())
            .find(n <= 3 || !task.allowed().isPolytope() ? 4 : 1);
  }

  List<Equilibrium> equilibria() {
    return equilibria;
  }

  /**
   * Offers the sets that it finds.
   *
   * @param earlier sets to grow from too, cut from the outer polytope
   * @param whole whether the plant may still be split into subsystems
   */
  void run(List<Polytope> earlier, boolean whole) {
    if (equilibria.isEmpty()) {
      return;
    }
    List<Polytope> regions =
        Regions.about(task, equilibria).stream()
            .map(this::roundOff)
            .filter(region -> !region.isEmpty())
            .toList();
    List<Boolean> exhausted = regions.parallelStream().map(region -> carve(region, whole)).toList();
    // Growing can still trade one region for another, which is worth a try where it is quick.
    boolean optimal =
        exhausted.contains(true)
            && (task.allowed().isPolytope()
                || !task.plant().affine()
                || task.plant().n() >= QUICK_STATES);
    if (task.plant().goesRound()) {
      return;
    }
    boolean slow = task.plant().n() > QUICK_STATES;
    double share =
        bestSoFar.best().map(best -> best.volume() / Volume.of(task.allowed().outer())).orElse(0.0);
    if (!optimal && share < (slow ? 0.25 : 0.998)) {
      grow(task, earlier, equilibria, 0);
    }
    reachStarts();
  }

  /** Returns the part of a region that is the same at every angle that sets go right round. */
  private Polytope roundOff(Polytope region) {
    if (!task.plant().goesRound()) {
      return region;
    }
    int n = task.plant().n();
    List<double[]> rows = task.allowed().freeRows(region);
    for (double[] row : rows) {
      for (int i = 0; i < n; i++) {
        if (task.plant().sides().get(i) == Sides.WRAP) {
          row[n] -= Math.abs(row[i]);
          row[i] = 0;
        }
      }
    }
    return Polytopes.cut(task.allowed().outer(), rows);
  }

  /** Tells whether no convex set in the region can be much better than those offered. */
  private boolean carve(Polytope region, boolean whole) {
    if (isAtRest(task, region) && bestSoFar.offer(Candidate.of(region, task.allowed().starts()))) {
      return true;
    }
    List<double[]> rows = Polytopes.rows(region);
    Optional<ProductLearner> product =
        equilibria.stream()
            .filter(equilibrium -> whole && Polytopes.holds(rows, equilibrium.state()))
            .findFirst()
            .flatMap(equilibrium -> ProductLearner.of(task, region, equilibrium));
    if (product.isPresent() && product.get().isExact() && product.get().learn(bestSoFar)) {
      return true;
    }
    ForkJoinTask<Optional<ProductLearner.InputSplit>> rough =
        ForkJoinTask.adapt(
                () -> product.filter(p -> !p.isExact()).flatMap(p -> p.sketch(bestSoFar)))
            .fork();
    boolean reachedFullGain = GainContinuation.run(task, region, bestSoFar);
    rough.join().ifPresent(split -> product.orElseThrow().refine(split, bestSoFar));
    return reachedFullGain && task.plant().affine();
  }

  /** Tells whether a curved plant seems able to stand still anywhere: safe, but with no margin. */
  static boolean isAtRest(LearningTask task, Polytope region) {
    Plant plant = task.plant();
    double[] input = RowMargins.holdingInput(plant, region.centre());
    return !plant.affine()
        && region.corners().stream()
            .allMatch(
                corner -> Vectors.norm(plant.meanRate(corner.point(), input)) < 1e-9 * task.gain());
  }

  private void grow(
      LearningTask growing, List<Polytope> earlier, List<Equilibrium> about, double startWeight) {
    List<Polytope> initialSets = new ArrayList<>(earlier);
    bestSoFar.best().map(Candidate::polytope).ifPresent(initialSets::add);
    // A set with far more facets than growing can take is lost in the merging.
    initialSets.removeIf(
        set ->
            Facets.touching(set).length
                > (task.plant().n() > QUICK_STATES ? 1 : 2) * task.growthFacets());
    List<Polytope> seeds = MultiSeedGrowth.seeds(growing, about);
    for (Polytope seed : seeds) {
      // Growing is slow here, and a time limit should still leave an answer.
      if (task.plant().n() > QUICK_STATES && bestSoFar.best().isEmpty()) {
        bestSoFar.offer(Candidate.of(seed, task.allowed().starts()));
      }
    }
    initialSets.addAll(seeds);
    MultiSeedGrowth.run(growing, initialSets, startWeight, bestSoFar);
    if (task.budget().facets() <= TIGHT * task.plant().n()) {
      bestSoFar.best().map(Candidate::polytope).ifPresent(initialSets::add);
      growFreely(growing, initialSets, startWeight);
    }
  }

  /** Grows with every facet free to move: on a tight budget, one spent on a wall may be wasted. */
  private void growFreely(LearningTask growing, List<Polytope> initialSets, double startWeight) {
    ScaledAllowedSet open = growing.allowed().withSidesAsWalls();
    List<Polytope> free =
        initialSets.stream()
            .map(
                set ->
                    task.budget().facets() < 2 * set.dimension()
                        ? SeedSets.simplex(set)
                        : Polytopes.rows(set))
            .map(rows -> Polytopes.cut(open.outer(), rows))
            .toList();
    BestSoFar enclosing =
        new BestSoFar() {
          @Override
          public boolean offer(Candidate candidate) {
            Polytope set =
                Polytopes.cut(task.allowed().outer(), Polytopes.rows(candidate.polytope()));
            return bestSoFar.offer(Candidate.of(set, task.allowed().starts()));
          }

          @Override
          public Optional<Candidate> best() {
            return bestSoFar.best();
          }
        };
    MultiSeedGrowth.run(growing.withAllowed(open), free, startWeight, enclosing);
  }

  /** Grows toward all the starts, and failing that toward each in turn with those already held. */
  private void reachStarts() {
    List<double[]> starts = task.allowed().starts();
    if (leftOut().size() > 1) {
      growToward(starts);
    }
    for (double[] start : leftOut()) {
      List<double[]> missing = leftOut();
      if (missing.contains(start)) {
        growToward(
            starts.stream()
                .filter(other -> Arrays.equals(other, start) || !missing.contains(other))
                .toList());
      }
    }
  }

  private void growToward(List<double[]> starts) {
    LearningTask toStarts = task.withAllowed(task.allowed().withStarts(starts));
    grow(
        toStarts,
        List.of(),
        new Equilibria(task.plant(), toStarts.allowed(), task.seed()).find(1),
        Grower.START_WEIGHT);
  }

  private List<double[]> leftOut() {
    Optional<List<double[]>> rows = bestSoFar.best().map(best -> Polytopes.rows(best.polytope()));
    return task.allowed().starts().stream()
        .filter(start -> rows.isPresent() && !Polytopes.holds(rows.get(), start))
        .toList();
  }
}
