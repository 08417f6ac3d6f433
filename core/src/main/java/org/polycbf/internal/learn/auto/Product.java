package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.grow.Grower;
import org.polycbf.internal.learn.auto.grow.Seeds;
import org.polycbf.internal.learn.auto.task.Equilibria.Rest;
import org.polycbf.internal.learn.auto.task.Plant;
import org.polycbf.internal.learn.auto.task.Podium;
import org.polycbf.internal.learn.auto.task.Podium.Entry;
import org.polycbf.internal.learn.auto.task.Task;
import org.polycbf.internal.learn.auto.task.Terrain;
import org.polycbf.internal.measure.Volume;

/**
 * Learns a set for each {@link Factor} of a plant and takes their product. Where the factors draw
 * on the same inputs, it first searches for the best way to divide the inputs' range.
 */
final class Product {
  private static final int MOST_TRIALS = 24;

  private final Task task;
  private final Polytope region;
  private final Rest rest;
  private final Partition partition;
  private final List<Factor> factors;

  /** A division of the inputs, a rough set per factor, and their log volume. */
  private record Trial(double[] reach, List<Optional<Polytope>> sets, double size) {}

  private Product(
      Task task, Polytope region, Rest rest, Partition partition, List<Factor> factors) {
    this.task = task;
    this.region = region;
    this.rest = rest;
    this.partition = partition;
    this.factors = factors;
  }

  static Optional<Product> of(Task task, Polytope region, Rest rest) {
    return Partition.of(task.plant(), region, rest)
        .flatMap(
            partition -> {
              int count = partition.groups().size();
              List<Factor> factors =
                  IntStream.range(0, count)
                      .boxed()
                      .flatMap(g -> Factor.of(task.plant(), partition, g, rest).stream())
                      .toList();
              return factors.size() < count
                  ? Optional.empty()
                  : Optional.of(new Product(task, region, rest, partition, factors));
            });
  }

  /** Tells whether the factors are independent, so that nothing is lost by taking them apart. */
  boolean isExact() {
    return partition.hasOwnInputs() && factors.stream().allMatch(Factor::isAlone);
  }

  /** Offers the product, and tells whether it stood. */
  boolean learn(Podium podium) {
    double[] reach = new double[2 * partition.directions().length];
    Arrays.fill(reach, 1e-6);
    reach = fill(reach, -1);
    List<Optional<Polytope>> rough =
        factors.stream().map(factor -> Optional.<Polytope>empty()).toList();
    if (!isExact()) {
      Trial even = trial(reach, rough);
      if (partition.hasOwnInputs() && isHopeless(even)) {
        return false;
      }
      Trial trial = divide(even);
      if (!offer(trial.sets, podium)) {
        return false;
      }
      reach = trial.reach;
      rough = trial.sets;
    }
    double[] chosen = reach;
    List<Optional<Polytope>> from = rough;
    return offer(
        IntStream.range(0, factors.size())
            .parallel()
            .mapToObj(
                f -> {
                  Podium own = new Podium.Trusting();
                  new Strategy(task(factors.get(f), chosen), own)
                      .run(from.get(f).stream().toList(), false);
                  return own.best().map(Entry::polytope);
                })
            .toList(),
        podium);
  }

  /**
   * With inputs of its own, a factor that has no set gets one only if those that it feels yield.
   */
  private boolean isHopeless(Trial even) {
    return even.sets.stream().allMatch(Optional::isEmpty)
        || IntStream.range(0, factors.size())
            .anyMatch(f -> even.sets.get(f).isEmpty() && !factors.get(f).feelsOtherInputs());
  }

  private boolean offer(List<Optional<Polytope>> sets, Podium podium) {
    if (sets.stream().anyMatch(Optional::isEmpty)) {
      return false;
    }
    List<double[]> rows = new ArrayList<>();
    for (int f = 0; f < sets.size(); f++) {
      Terrain.rows(sets.get(f).orElseThrow()).stream()
          .map(factors.get(f).axes::liftRow)
          .forEach(rows::add);
    }
    Polytope product = Terrain.cut(task.terrain().room(), rows);
    return !product.isEmpty() && podium.offer(Entry.of(product, task.terrain().starts()));
  }

  /** Gives a factor its share of the budget: corners multiply, and facets add up. */
  private Task task(Factor factor, double[] reach) {
    double share = (double) factor.axes.size() / task.plant().n();
    Task.Budget budget =
        new Task.Budget(
            (int) (task.budget().facets() * share), (int) Math.pow(task.budget().corners(), share));
    return task.shadow(factor.axes, factor.plant(reach), region, budget);
  }

  /** Climbs by two kinds of move: a direction yields to the others, or is trimmed on one side. */
  private Trial divide(Trial first) {
    Trial best = first;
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
      Trial next = trial(reach, best.sets);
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

  private Trial trial(double[] reach, List<Optional<Polytope>> from) {
    List<Optional<Polytope>> sets =
        IntStream.range(0, factors.size())
            .parallel()
            .mapToObj(f -> rough(factors.get(f), reach, from.get(f)))
            .toList();
    double size =
        sets.stream().mapToDouble(set -> set.map(p -> Math.log(Volume.of(p))).orElse(-100.0)).sum();
    return new Trial(reach, sets, size);
  }

  private Optional<Polytope> rough(Factor factor, double[] reach, Optional<Polytope> from) {
    Task part = task(factor, reach);
    return from.or(() -> Seeds.about(part, factor.rest(), 3))
        .flatMap(
            polytope -> {
              Grower grower = Grower.roughly(part, polytope, 0);
              grower.grow(from.isPresent() ? 20 : 80, 2e-3);
              if (from.isEmpty()
                  && grower.split(Math.min(part.growthFacets(), 6 * factor.axes.size()))) {
                grower.grow(30, 2e-3);
              }
              return grower.settle() ? Optional.of(grower.polytope()) : Optional.empty();
            });
  }

  /** Raises every reach but one direction's in step, each until an input limit stops it. */
  private double[] fill(double[] from, int except) {
    double[] reach = from.clone();
    boolean[] stopped = new boolean[reach.length];
    if (except >= 0) {
      Arrays.fill(stopped, 2 * except, 2 * except + 2, true);
    }
    Plant plant = task.plant();
    for (int pass = 0; pass < reach.length; pass++) {
      double factor = Double.POSITIVE_INFINITY;
      List<Integer> binding = List.of();
      for (int limit = 0; limit < 2 * plant.m(); limit++) {
        int j = limit / 2;
        double sign = limit % 2 == 0 ? -1 : 1;
        double spare = sign * ((sign < 0 ? plant.low() : plant.high())[j] - rest.input()[j]);
        double rising = 0;
        List<Integer> sides = new ArrayList<>();
        for (int k = 0; k < reach.length / 2; k++) {
          double push = sign * partition.directions()[k][j];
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
