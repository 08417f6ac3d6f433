package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.plant.Equilibria;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.region.Regions;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.learn.ellipsoid.EllipsoidProgram.Demands;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Vectors;

/** Finds large ellipsoids that the inputs seem to keep. It proves nothing. */
final class EllipsoidSearch {
  /** The margin that pays for rounding alone, as a share of the model's speed. */
  static final double LEAST_MARGIN = 1e-4;

  /** What the ranges of the states in which the rates bend are multiplied by. */
  private static final double[] NARROWINGS = {1, 0.7, 0.45, 0.25, 0.1};

  /** The share of the way to a wall that it may go. */
  private static final double INSIDE = 0.9995;

  /** A rest point, the walls of a free region about it, and the starts to hold. */
  record Site(RestPoint rest, List<double[]> walls, List<double[]> held) {
    boolean isLike(Site other) {
      return walls.equals(other.walls)
          && held.size() == other.held.size()
          && Vectors.norm(Vectors.plus(rest.state, -1, other.rest.state)) < 0.05;
    }
  }

  /** An ellipsoid, how many starts it holds, and its volume in the user's units. */
  record Guess(Ellipsoid set, Site site, long held, double volume) {}

  static final Comparator<Guess> MERIT =
      Comparator.comparingLong(Guess::held).thenComparingDouble(Guess::volume);

  final double speed;
  final Plant plant;
  private final Model model;
  private final Alpha alpha;
  private final Deadline deadline;
  private final ScaledAllowedSet allowed;

  /** The states in which the rates bend. */
  private final int[] bent;

  EllipsoidSearch(Model model, Alpha alpha, Deadline deadline) {
    this.model = model;
    this.alpha = alpha;
    this.deadline = deadline;
    speed = Math.min(TimeScale.speed(model), alpha.function().applyAsDouble(1));
    plant = Plant.of(model, TimeScale.gain(model)).unwrapped();
    allowed = ScaledAllowedSet.of(model);
    bent = Calculus.curvedVariables(new Terms(model).driven(), model.stateCount());
  }

  List<Equilibrium> equilibria(long seed) {
    return allowed.outer().isEmpty() ? List.of() : new Equilibria(plant, allowed, seed).find(4);
  }

  /** Tells whether a modest decay would cost nearly all of the volume. */
  boolean isLightlyDamped() {
    if (allowed.outer().isEmpty()) {
      return false;
    }
    List<double[]> walls = walls(allowed.outer());
    return new Equilibria(plant, allowed, 0)
        .find(1).stream()
            .map(one -> new RestPoint(plant, one.state(), one.input()))
            .anyMatch(rest -> size(rest, walls, speed / 4) < 0.01 * size(rest, walls, speed / 50));
  }

  private double size(RestPoint rest, List<double[]> walls, double decay) {
    return new EllipsoidProgram(model, speed, rest, new Demands(walls, List.of(), 0, decay), false)
        .solve(deadline)
        .map(Ellipsoid::size)
        .orElse(0.0);
  }

  /** Returns the volume of the largest ellipsoid in the state box. */
  private double ceiling() {
    return model.states().stream()
        .mapToDouble(range -> 2 * range.half())
        .reduce(EllipsoidLearner.shareOfBox(model.stateCount()), (a, b) -> a * b);
  }

  /** Returns the places to try, with their rest points moved to where there is most room. */
  List<Site> sites(List<Equilibrium> equilibria, long seed) {
    int n = model.stateCount();
    List<Site> sites = new ArrayList<>();
    for (Polytope region :
        Regions.about(LearningTask.stationary(allowed, seed, deadline), equilibria)) {
      List<double[]> walls = walls(region);
      List<double[]> starts =
          allowed.starts().stream().filter(start -> Vectors.holds(walls, start, 0)).toList();
      // All the rest points of an affine model lead to the same one.
      equilibria.stream()
          .filter(one -> walls.stream().allMatch(wall -> Vectors.height(wall, one.state()) > 0))
          .sorted(Comparator.comparingDouble(one -> -one.clearance()))
          .limit(plant.affine() ? 1 : 3)
          .map(
              one ->
                  new RestPoint(plant, one.state(), one.input()).moved(new double[n + plant.m()]))
          .forEach(
              rest ->
                  IntStream.of(starts.size(), Math.min(1, starts.size()), 0)
                      .distinct()
                      .forEach(
                          count -> sites.add(new Site(rest, walls, starts.subList(0, count)))));
    }
    List<Site> moved =
        new ArrayList<>(sites.parallelStream().flatMap(site -> centred(site).stream()).toList());
    // A curved model may be tamer where the search began.
    sites.stream()
        .filter(site -> !plant.affine() && site.held.isEmpty())
        .limit(1)
        .forEach(moved::add);
    List<Site> distinct = new ArrayList<>();
    for (Site site : moved) {
      if (distinct.stream().noneMatch(site::isLike)) {
        distinct.add(site);
      }
    }
    return distinct;
  }

  /** A row that names an angle must leave a gap at its seam. */
  private List<double[]> walls(Polytope region) {
    int n = model.stateCount();
    List<double[]> walls = new ArrayList<>(Polytopes.rows(region));
    for (int i = 0; i < n; i++) {
      if (model.sides().get(i) == Sides.WRAP) {
        walls.addAll(
            slab(i, 0, 0.99 - model.feedback().noise(i).value() / model.states().get(i).half()));
      }
    }
    return walls;
  }

  private List<double[]> slab(int axis, double middle, double half) {
    return DoubleStream.of(1, -1)
        .mapToObj(
            sign -> {
              double[] row = new double[model.stateCount() + 1];
              row[axis] = sign;
              row[model.stateCount()] = half - sign * middle;
              return row;
            })
        .toList();
  }

  private Optional<Site> centred(Site site) {
    Optional<Ellipsoid> best = Optional.empty();
    double[] decays = model.disturbances().isEmpty() ? new double[] {0} : decays();
    for (int turn = 0; turn < 8; turn++) {
      RestPoint rest = best.map(Ellipsoid::rest).orElse(site.rest);
      Optional<Ellipsoid> next =
          Arrays.stream(decays)
              .mapToObj(decay -> new Demands(site.walls, site.held, LEAST_MARGIN * speed, decay))
              .flatMap(
                  demands ->
                      new EllipsoidProgram(model, speed, rest, demands, true)
                          .solve(deadline).stream())
              .filter(set -> set.room(site.walls) > 0)
              .max(Comparator.comparingDouble(Ellipsoid::size));
      if (next.isEmpty() || (best.isPresent() && next.get().size() < 1.001 * best.get().size())) {
        break;
      }
      best = next;
      if (Vectors.norm(Vectors.plus(next.get().rest().state, -1, rest.state)) < 1e-4) {
        break;
      }
    }
    return best.map(set -> new Site(set.rest(), site.walls, site.held));
  }

  /** The proof's multiplier is alpha less the decay, so the decay is the lesser. */
  private double[] decays() {
    boolean disturbed = !model.disturbances().isEmpty();
    return DoubleStream.concat(
            disturbed ? DoubleStream.empty() : DoubleStream.of(0),
            DoubleStream.iterate(
                speed / (disturbed ? 200 : 50),
                decay ->
                    (disturbed || !plant.affine())
                        && decay
                            < Math.min(
                                disturbed ? 8 * speed : speed, alpha.function().applyAsDouble(1)),
                decay -> decay * (disturbed ? 1.5 : 3)))
        .toArray();
  }

  /** Returns the best at a site that seems to be kept with a margin. */
  Optional<Guess> best(Site site, double margin) {
    List<Guess> guesses = new ArrayList<>();
    EdgeSamples samples = new EdgeSamples(plant, alpha);
    for (int k = 0; k < (bent.length == 0 ? 1 : NARROWINGS.length); k++) {
      List<double[]> walls = new ArrayList<>(site.walls);
      for (int i = 0; i < bent.length && k > 0; i++) {
        walls.addAll(slab(bent[i], site.rest.state[bent[i]], NARROWINGS[k]));
      }
      int before = guesses.size();
      for (double decay : decays()) {
        new EllipsoidProgram(
                model, speed, site.rest, new Demands(walls, site.held, margin, decay), false)
            .solve(deadline)
            .flatMap(set -> sized(set, site, margin, samples, guesses.stream().max(MERIT)))
            .ifPresent(guesses::add);
      }
      if (before > 0 && guesses.size() == before) {
        break;
      }
    }
    return guesses.stream().max(MERIT);
  }

  /** Returns the largest multiple that seems to be kept, unless it is no better than a rival. */
  private Optional<Guess> sized(
      Ellipsoid set, Site site, double margin, EdgeSamples samples, Optional<Guess> rival) {
    double room = INSIDE * set.room(site.walls);
    // A curved model may keep more than its slopes tell, but a step is proved about the law.
    double most =
        plant.affine() || model.period().isPresent() || model.discrete()
            ? Math.min(1, room)
            : Math.min(1.5, room);
    for (double factor = most; factor > 0.05 * most && !deadline.passed(); factor *= 0.98) {
      Ellipsoid scaled = set.times(factor);
      Guess guess =
          new Guess(
              scaled,
              site,
              allowed.starts().stream().filter(scaled::holds).count(),
              scaled.size() * ceiling());
      if (rival.isPresent() && MERIT.compare(guess, rival.get()) <= 0) {
        break;
      }
      if (plant.affine() || samples.pass(scaled, margin)) {
        return Optional.of(guess);
      }
    }
    return Optional.empty();
  }
}
