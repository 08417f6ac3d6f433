package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.ellipsoid.EllipsoidProgram.Demands;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Vectors;

/** Finds large ellipsoids that the inputs seem to keep. It proves nothing. */
final class EllipsoidSearch {
  /** The margin that pays for rounding alone, as a share of the model's speed. */
  static final double LEAST_MARGIN = 1e-4;

  /** What the ranges of the states in which the rates bend are multiplied by. */
  private static final double[] NARROWINGS = {1, 0.7, 0.45, 0.25, 0.1};

  /** The share of the way to a wall that it may go. */
  static final double INSIDE = 0.9995;

  /** In more states a program takes long, so few decays are tried. */
  private static final int FEW_STATES = 8;

  /** An ellipsoid for the plant's slopes, and the decay that it was found with. */
  private record Trial(Ellipsoid set, double decay) {}

  /** An ellipsoid, how many starts it holds, and its volume in the user's units. */
  record Guess(Ellipsoid set, Site site, long held, double volume) {}

  static final Comparator<Guess> MERIT =
      Comparator.comparingLong(Guess::held).thenComparingDouble(Guess::volume);

  final double speed;
  final Plant plant;
  private final Model model;
  private final Alpha alpha;
  private final Deadline deadline;
  private final List<double[]> starts;

  /** In many states, the decay that suits each site. */
  private final Map<Site, Double> suited = new ConcurrentHashMap<>();

  /** The states in which the rates bend. */
  private final int[] bent;

  EllipsoidSearch(Model model, Alpha alpha, Deadline deadline) {
    this.model = model;
    this.alpha = alpha;
    this.deadline = deadline;
    speed = Math.min(TimeScale.speed(model), alpha.function().applyAsDouble(1));
    plant = Plant.of(model, TimeScale.gain(model)).unwrapped();
    starts = model.starts().stream().map(new ScaledModel(model)::toScaled).toList();
    bent = Calculus.curvedVariables(new Terms(model).driven(), model.stateCount());
  }

  /**
   * Returns the largest ellipsoid that the slopes at a site allow, with a share of the speed as its
   * decay.
   */
  Optional<Ellipsoid> plain(Site site, double share) {
    return new EllipsoidProgram(
            model,
            speed,
            site.rest(),
            new Demands(site.walls(), List.of(), 0, share * speed),
            false)
        .solve(deadline);
  }

  /** Returns the volume of the largest ellipsoid in the state box. */
  private double ceiling() {
    return model.states().stream()
        .mapToDouble(range -> 2 * range.half())
        .reduce(EllipsoidLearner.shareOfBox(model.stateCount()), (a, b) -> a * b);
  }

  /** Returns the sites with their rest points moved to where there is most room. */
  List<Site> centred(List<Site> sites) {
    List<Site> moved =
        new ArrayList<>(sites.parallelStream().flatMap(site -> centred(site).stream()).toList());
    // A curved model may be tamer where the search began.
    sites.stream()
        .filter(site -> !plant.affine() && plant.n() <= FEW_STATES && site.held().isEmpty())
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

  private Optional<Site> centred(Site site) {
    Optional<Trial> best = Optional.empty();
    double[] decays = model.disturbances().isEmpty() ? new double[] {0} : decays();
    for (int turn = 0; turn < 8; turn++) {
      RestPoint rest = best.map(trial -> trial.set.rest()).orElse(site.rest());
      Optional<Trial> next =
          largest(
              decays,
              decay ->
                  new EllipsoidProgram(
                          model,
                          speed,
                          rest,
                          new Demands(site.walls(), site.held(), LEAST_MARGIN * speed, decay),
                          true)
                      .solve(deadline)
                      .filter(set -> set.room(site.walls()) > 0));
      if (next.isEmpty()
          || (best.isPresent() && next.get().set.size() < 1.001 * best.get().set.size())) {
        break;
      }
      best = next;
      if (Vectors.norm(Vectors.plus(next.get().set.rest().state, -1, rest.state)) < 1e-4) {
        break;
      }
      decays = plant.n() > FEW_STATES ? new double[] {next.get().decay} : decays;
    }
    Optional<Site> moved = best.map(trial -> new Site(trial.set.rest(), site.walls(), site.held()));
    if (best.isPresent() && plant.n() > FEW_STATES) {
      suited.put(moved.orElseThrow(), best.get().decay);
    }
    return moved;
  }

  /**
   * In many states it strides up the decays until the size falls, and then looks beside the best.
   */
  private Optional<Trial> largest(double[] decays, DoubleFunction<Optional<Ellipsoid>> program) {
    boolean many = plant.n() > FEW_STATES;
    Map<Integer, Optional<Ellipsoid>> tried = new HashMap<>();
    IntToDoubleFunction size =
        k ->
            k < 0 || k >= decays.length
                ? 0
                : tried
                    .computeIfAbsent(k, any -> program.apply(decays[k]))
                    .map(Ellipsoid::size)
                    .orElse(0.0);
    int best = 0;
    for (int k = 0; k < decays.length; k += many ? 2 : 1) {
      if (size.applyAsDouble(k) >= size.applyAsDouble(best)) {
        best = k;
      } else if (many) {
        break;
      }
    }
    int peak =
        size.applyAsDouble(best - 1) > size.applyAsDouble(best)
            ? best - 1
            : size.applyAsDouble(best + 1) > size.applyAsDouble(best) ? best + 1 : best;
    return tried.getOrDefault(peak, Optional.empty()).map(set -> new Trial(set, decays[peak]));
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
    for (int k = 0;
        k < (bent.length == 0 || suited.containsKey(site) ? 1 : NARROWINGS.length);
        k++) {
      List<double[]> walls = new ArrayList<>(site.walls());
      for (int i = 0; i < bent.length && k > 0; i++) {
        walls.addAll(Site.slab(plant.n(), bent[i], site.rest().state[bent[i]], NARROWINGS[k]));
      }
      int before = guesses.size();
      for (double decay : suited.containsKey(site) ? new double[] {suited.get(site)} : decays()) {
        new EllipsoidProgram(
                model, speed, site.rest(), new Demands(walls, site.held(), margin, decay), false)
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

  /**
   * Returns a guess fitted to the plant's curves, if that gains enough to be worth a harder proof.
   */
  Optional<Guess> reshaped(Guess guess, double margin) {
    if (plant.affine() || !isFreeOfLaw()) {
      return Optional.empty();
    }
    Reshaping reshaping = new Reshaping(new EdgeSamples(plant, alpha), guess.site, speed, margin);
    return Optional.of(guess(reshaping.from(guess.set, deadline), guess.site))
        .filter(
            larger ->
                larger.held >= guess.held
                    && larger.volume > Math.pow(1.02, plant.n()) * guess.volume);
  }

  /**
   * Tells whether a proof may use any inputs. A step is proved about the law, and so are many
   * states.
   */
  private boolean isFreeOfLaw() {
    return model.period().isEmpty()
        && !model.discrete()
        && plant.n() <= EllipsoidLearner.MOST_IN_CELLS;
  }

  Guess guess(Ellipsoid set, Site site) {
    return new Guess(set, site, starts.stream().filter(set::holds).count(), set.size() * ceiling());
  }

  /** Returns the largest multiple that seems to be kept, unless it is no better than a rival. */
  private Optional<Guess> sized(
      Ellipsoid set, Site site, double margin, EdgeSamples samples, Optional<Guess> rival) {
    double room = INSIDE * set.room(site.walls());
    // A curved model may keep more than its slopes tell.
    double most = Math.min(!plant.affine() && isFreeOfLaw() ? 1.5 : 1, room);
    for (double factor = most; factor > 0.05 * most && !deadline.passed(); factor *= 0.98) {
      Guess guess = guess(set.times(factor), site);
      if (rival.isPresent() && MERIT.compare(guess, rival.get()) <= 0) {
        break;
      }
      // Beyond the reach of boxes, the prover is stricter than any samples, and as quick.
      if (plant.affine()
          || plant.n() > EllipsoidLearner.MOST_IN_CELLS
          || samples.pass(guess.set, margin)) {
        return Optional.of(guess);
      }
    }
    return Optional.empty();
  }
}
