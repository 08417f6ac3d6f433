package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.candidate.BestSoFar;
import org.polycbf.internal.learn.auto.candidate.Candidate;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.grow.SeedSets;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.measure.Volume;
import org.polycbf.internal.number.Vectors;

/**
 * Learns a set for each {@link Subsystem} of a plant and takes their product. Where the subsystems
 * draw on the same inputs, it first searches for the best way to divide the inputs' range.
 */
final class ProductLearner {
  private static final int MOST_TRIALS = 24;

  /**
   * About the most by which learning in full enlarges the rough set of a subsystem in two states.
   * With more states it is far more.
   */
  private static final double REFINING = 1.1;

  private final LearningTask task;
  private final Polytope region;
  private final Equilibrium equilibrium;
  private final StatePartition partition;
  private final List<Subsystem> subsystems;

  /** A division of the inputs, a rough set per subsystem, and their log volume. */
  record InputSplit(double[] reach, List<Optional<Polytope>> sets, double size) {}

  private ProductLearner(
      LearningTask task,
      Polytope region,
      Equilibrium equilibrium,
      StatePartition partition,
      List<Subsystem> subsystems) {
    this.task = task;
    this.region = region;
    this.equilibrium = equilibrium;
    this.partition = partition;
    this.subsystems = subsystems;
  }

  static Optional<ProductLearner> of(LearningTask task, Polytope region, Equilibrium equilibrium) {
    return StatePartition.of(task.plant(), region, equilibrium)
        .flatMap(
            partition -> {
              int count = partition.groups().size();
              List<Subsystem> subsystems =
                  IntStream.range(0, count)
                      .boxed()
                      .flatMap(g -> Subsystem.of(task.plant(), partition, g, equilibrium).stream())
                      .toList();
              return subsystems.size() < count
                  ? Optional.empty()
                  : Optional.of(
                      new ProductLearner(task, region, equilibrium, partition, subsystems));
            });
  }

  /** Tells whether the subsystems are independent, so that nothing is lost by taking them apart. */
  boolean isExact() {
    return task.plant().extras().limits() == 0
        && partition.hasOwnInputs()
        && subsystems.stream().allMatch(Subsystem::isDecoupled);
  }

  /** Offers the product of independent subsystems, and tells whether it was accepted. */
  boolean learn(BestSoFar bestSoFar) {
    return offer(refined(evenReach(), noSets()), bestSoFar);
  }

  /** Offers a rough product of coupled subsystems. If that is accepted, it can be refined. */
  Optional<InputSplit> sketch(BestSoFar bestSoFar) {
    InputSplit even = trial(evenReach(), noSets());
    if (partition.hasOwnInputs() && isHopeless(even)) {
      return Optional.empty();
    }
    InputSplit split = divide(even);
    return offer(split.sets, bestSoFar) ? Optional.of(split) : Optional.empty();
  }

  /** Learns each subsystem in full from its rough set, and offers the product. */
  void refine(InputSplit rough, BestSoFar bestSoFar) {
    double growth =
        subsystems.stream()
            .mapToDouble(own -> Math.pow(REFINING, Math.pow(own.axes.size() / 2.0, 3)))
            .reduce(1, (a, b) -> a * b);
    // With obstacles, other regions may be raising the best set even now.
    if (task.allowed().isPolytope() && isOutdone(rough.sets, growth, bestSoFar)) {
      return;
    }
    List<Optional<Polytope>> sets = refined(rough.reach, rough.sets);
    if (!isOutdone(sets, 1.03, bestSoFar)) {
      offer(sets, bestSoFar);
    }
  }

  private double[] evenReach() {
    double[] reach = new double[2 * partition.directions().length];
    Arrays.fill(reach, 1e-6);
    return fill(reach, -1);
  }

  private List<Optional<Polytope>> noSets() {
    return Collections.nCopies(subsystems.size(), Optional.empty());
  }

  private List<Optional<Polytope>> refined(double[] reach, List<Optional<Polytope>> from) {
    return IntStream.range(0, subsystems.size())
        .parallel()
        .mapToObj(
            f -> {
              BestSoFar own = new BestSoFar.Unproved();
              new Strategy(task(subsystems.get(f), reach), own)
                  .run(from.get(f).stream().toList(), false);
              return own.best().map(Candidate::polytope);
            })
        .toList();
  }

  /**
   * Tells whether a product cannot become the best even if it grows by a factor. With few states,
   * mending might yet enlarge it.
   */
  private boolean isOutdone(List<Optional<Polytope>> sets, double growth, BestSoFar bestSoFar) {
    double volume =
        sets.stream()
            .mapToDouble(set -> set.map(Volume::of).orElse(0.0))
            .reduce(1, (a, b) -> a * b);
    return task.plant().n() > 4
        && bestSoFar
            .best()
            .filter(
                best ->
                    best.startsHeld() == task.allowed().starts().size()
                        && best.volume() > growth * volume)
            .isPresent();
  }

  /**
   * With inputs of its own, a subsystem that has no set can get one only if the inputs that disturb
   * it are narrowed.
   */
  private boolean isHopeless(InputSplit even) {
    return even.sets.stream().allMatch(Optional::isEmpty)
        || IntStream.range(0, subsystems.size())
            .anyMatch(f -> even.sets.get(f).isEmpty() && !subsystems.get(f).dependsOnOtherInputs());
  }

  private boolean offer(List<Optional<Polytope>> sets, BestSoFar bestSoFar) {
    if (sets.stream().anyMatch(Optional::isEmpty)) {
      return false;
    }
    List<double[]> rows = new ArrayList<>();
    for (int f = 0; f < sets.size(); f++) {
      Polytopes.rows(sets.get(f).orElseThrow()).stream()
          .map(subsystems.get(f).axes::liftRow)
          .forEach(rows::add);
    }
    Polytope product = Polytopes.cut(task.allowed().outer(), rows);
    return !product.isEmpty() && bestSoFar.offer(Candidate.of(product, task.allowed().starts()));
  }

  /** Gives a subsystem its share of the budget: corners multiply, and facets add up. */
  private LearningTask task(Subsystem subsystem, double[] reach) {
    double share = (double) subsystem.axes.size() / task.plant().n();
    LearningTask.Budget budget =
        new LearningTask.Budget(
            (int) (task.budget().facets() * share), (int) Math.pow(task.budget().corners(), share));
    return task.project(subsystem.axes, subsystem.plant(reach), region, budget);
  }

  /**
   * Searches locally by two kinds of move: give most of one direction's range to the others, or
   * trim it on one side.
   */
  private InputSplit divide(InputSplit first) {
    InputSplit best = first;
    int directions = partition.directions().length;
    for (int count = 0, move = 0, failures = 0;
        count < MOST_TRIALS && failures < 3 * directions && !task.deadline().passed();
        count++) {
      double[] reach = best.reach.clone();
      if (move < directions) {
        reach[2 * move] *= 0.25;
        reach[2 * move + 1] *= 0.25;
        reach = fill(reach, move);
      } else {
        reach[move - directions] *= 0.65;
      }
      InputSplit next = trial(reach, best.sets);
      if (next.size > best.size + 0.005) {
        best = next;
        failures = 0;
      } else {
        move = (move + 1) % (3 * directions);
        failures++;
      }
    }
    return best;
  }

  private InputSplit trial(double[] reach, List<Optional<Polytope>> from) {
    List<Optional<Polytope>> sets =
        IntStream.range(0, subsystems.size())
            .parallel()
            .mapToObj(f -> rough(subsystems.get(f), reach, from.get(f)))
            .toList();
    double size =
        sets.stream().mapToDouble(set -> set.map(p -> Math.log(Volume.of(p))).orElse(-100.0)).sum();
    return new InputSplit(reach, sets, size);
  }

  private Optional<Polytope> rough(Subsystem subsystem, double[] reach, Optional<Polytope> from) {
    LearningTask part = task(subsystem, reach);
    return from.or(() -> SeedSets.about(part, subsystem.equilibrium(), 3))
        .flatMap(
            polytope -> {
              Grower grower = Grower.roughly(part, polytope, 0);
              grower.grow(from.isPresent() ? 20 : 80, 2e-3);
              if (from.isEmpty()
                  && grower.split(Math.min(part.growthFacets(), 6 * subsystem.axes.size()))) {
                grower.grow(30, 2e-3);
              }
              return grower.settle() ? Optional.of(grower.polytope()) : Optional.empty();
            });
  }

  /**
   * Returns the rows that an input must meet. Those that name states count at their tightest
   * corner.
   */
  private List<double[]> limits() {
    Plant plant = task.plant();
    int m = plant.m();
    List<double[]> rows = new ArrayList<>();
    for (int side = 0; side < 2 * m; side++) {
      double[] row = new double[m + 1];
      row[side / 2] = side % 2 == 0 ? 1 : -1;
      row[m] = side % 2 == 0 ? -plant.low()[side / 2] : plant.high()[side / 2];
      rows.add(row);
    }
    List<double[]> corners =
        region.corners().stream()
            .limit(plant.extras().limits() > 0 ? 256 : 0)
            .map(corner -> plant.terms().apply(corner.point()))
            .toList();
    for (int k = 0; k < plant.extras().limits(); k++) {
      int limit = k;
      double[] terms =
          Collections.min(
              corners,
              Comparator.comparingDouble(at -> plant.limit(at, limit, equilibrium.input())));
      double[] row =
          Arrays.copyOfRange(terms, plant.limitIndex(k) + 1, plant.limitIndex(k) + 2 + m);
      row[m] = terms[plant.limitIndex(k)] - 1e-4;
      rows.add(row);
    }
    return rows;
  }

  /** Raises every reach but one direction's in step, each until an input limit stops it. */
  private double[] fill(double[] from, int except) {
    double[] reach = from.clone();
    boolean[] stopped = new boolean[reach.length];
    if (except >= 0) {
      Arrays.fill(stopped, 2 * except, 2 * except + 2, true);
    }
    List<double[]> limits = limits();
    for (int pass = 0; pass < reach.length; pass++) {
      double factor = Double.POSITIVE_INFINITY;
      List<Integer> binding = List.of();
      for (double[] limit : limits) {
        double spare = Vectors.height(limit, equilibrium.input());
        double rising = 0;
        List<Integer> sides = new ArrayList<>();
        for (int k = 0; k < reach.length / 2; k++) {
          double push = -Vectors.dot(limit, partition.directions()[k]);
          int side = push > 0 ? 2 * k + 1 : 2 * k;
          if (stopped[side]) {
            spare -= Math.abs(push) * reach[side];
          } else if (push != 0) {
            rising += Math.abs(push) * reach[side];
            sides.add(side);
          }
        }
        if (rising > 0 && spare / rising < factor) {
          factor = Math.max(0, spare / rising);
          binding = sides;
        }
      }
      for (int side = 0; side < reach.length && !binding.isEmpty(); side++) {
        reach[side] *= stopped[side] ? 1 : factor > 0 || binding.contains(side) ? factor : 1;
        stopped[side] |= binding.contains(side);
      }
    }
    return reach;
  }
}
