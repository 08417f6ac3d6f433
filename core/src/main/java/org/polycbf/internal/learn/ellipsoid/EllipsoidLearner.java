package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.plant.Equilibria;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.region.Regions;
import org.polycbf.internal.learn.auto.setup.LearningTask;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.learn.ellipsoid.EllipsoidProgram.Demands;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Groups;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/**
 * Learns one ellipsoid about a rest point, in a convex free region. It asks for more and more
 * margin until the prover accepts one.
 */
public final class EllipsoidLearner {
  /** The prover lists the corners of the box about it. */
  private static final int MOST_STATES = 16;

  /** The same where the proof needs cells. */
  private static final int MOST_IN_CELLS = 6;

  /**
   * A margin that would take more cells gives way to the next. The last may take several times as
   * many.
   */
  private static final double MOST_CELLS = 25_000;

  private static final long EFFORT = 15_000_000;

  /** Planes are worth trying in so many states, whatever the damping. */
  private static final int MOST_FOR_PLANES = 8;

  /**
   * The margins to try, as shares of the model's speed. The first suits only a proof by algebra.
   */
  private static final double[] MARGINS = {1e-4, 0.004, 0.016, 0.05, 0.12, 0.2, 0.3, 0.45, 0.7};

  /** What the ranges of the states in which the rates bend are multiplied by. */
  private static final double[] NARROWINGS = {1, 0.7, 0.45, 0.25, 0.1};

  /** The share of the way to a wall that it may go. */
  private static final double INSIDE = 0.9995;

  private static final String UNPROVED =
      "ellipsoids were found, but none could be proved. Try a smaller box, or --shape any.";
  private static final Outcome.None SMALLER = new Outcome.None("no ellipsoid is larger.");

  /** A rest point, the walls of a free region about it, and the starts to hold. */
  private record Site(RestPoint rest, List<double[]> walls, List<double[]> held) {
    boolean isLike(Site other) {
      return walls.equals(other.walls)
          && held.size() == other.held.size()
          && Vectors.norm(Vectors.plus(rest.state, -1, other.rest.state)) < 0.05;
    }
  }

  private record Guess(Ellipsoid set, Site site, long held, double volume) {}

  private static final Comparator<Guess> MERIT =
      Comparator.comparingLong(Guess::held).thenComparingDouble(Guess::volume);

  private final Definition problem;
  private final Model model;
  private final Alpha alpha;
  private final Deadline deadline;
  private final double speed;
  private final Plant plant;
  private final ScaledAllowedSet allowed;
  private final int[] bent;

  private EllipsoidLearner(Definition problem, Alpha alpha, Deadline deadline) {
    this.problem = problem;
    model = problem.model();
    this.alpha = alpha;
    this.deadline = deadline;
    speed = Math.min(TimeScale.speed(model), alpha.function().applyAsDouble(1));
    plant = Plant.of(model, TimeScale.gain(model)).unwrapped();
    allowed = ScaledAllowedSet.of(model);
    bent = Calculus.curvedVariables(new Terms(model).driven(), model.stateCount());
  }

  /**
   * Tells whether planes have no hope against an ellipsoid. In many coupled states a polytope has
   * few facets for each, so the inputs must damp the motion well; here that would cost nearly all
   * of the volume.
   */
  public static boolean outdoesPlanes(Definition problem, Alpha alpha, Deadline deadline) {
    Model model = problem.model();
    int n = model.stateCount();
    Groups groups = new Groups(n + model.inputCount());
    IntStream.range(0, n).forEach(i -> groups.tie(v -> v == i || model.rates().get(i).uses(v)));
    if (n > MOST_STATES
        || groups.list().stream()
            .noneMatch(
                group -> Arrays.stream(group).filter(v -> v < n).count() > MOST_FOR_PLANES)) {
      return false;
    }
    try {
      return new EllipsoidLearner(problem, alpha, deadline).isLightlyDamped();
    } catch (TooLargeException e) {
      return false;
    }
  }

  private boolean isLightlyDamped() {
    if (!isAlgebraic() || allowed.outer().isEmpty()) {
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

  /** Returns the most of a box in so many states that an ellipsoid can fill. */
  public static double shareOfBox(int n) {
    return n < 2 ? 1 : Math.PI / (2 * n) * shareOfBox(n - 2);
  }

  /** Returns the volume of the largest ellipsoid in the state box. */
  private double ceiling() {
    return model.states().stream()
        .mapToDouble(range -> 2 * range.half())
        .reduce(shareOfBox(model.stateCount()), (a, b) -> a * b);
  }

  /**
   * Returns a proved ellipsoid, or why there is none.
   *
   * @param wanted tells from the number of starts that one holds and its volume whether it is worth
   *     a proof
   */
  public static Outcome learn(
      Definition problem,
      Alpha alpha,
      long seed,
      BiPredicate<Long, Double> wanted,
      Deadline deadline) {
    if (problem.model().stateCount() > MOST_STATES) {
      return new Outcome.None("an ellipsoid can be proved in at most " + MOST_STATES + " states.");
    }
    try {
      Outcome outcome = new EllipsoidLearner(problem, alpha, deadline).learn(seed, wanted);
      return outcome instanceof Outcome.None && deadline.passed()
          ? Outcome.None.OUT_OF_TIME
          : outcome;
    } catch (TooLargeException | ArithmeticException e) {
      return new Outcome.None("no ellipsoid was found: " + e.getMessage() + ".");
    }
  }

  private Outcome learn(long seed, BiPredicate<Long, Double> wanted) {
    boolean algebraic = isAlgebraic();
    if (!algebraic && model.stateCount() > MOST_IN_CELLS) {
      return new Outcome.None(
          "beyond %d states, an ellipsoid needs an affine model with no noise. It may have three disturbances, or none with a period or in discrete time."
              .formatted(MOST_IN_CELLS));
    }
    List<Equilibrium> equilibria =
        allowed.outer().isEmpty() ? List.of() : new Equilibria(plant, allowed, seed).find(4);
    if (equilibria.isEmpty()) {
      return new Outcome.None(
          "an ellipsoid needs an allowed state at which the system can stand still, and none was found. Try --shape any.");
    }
    List<Site> sites = sites(equilibria, seed);
    EllipsoidPieces pieces = new EllipsoidPieces(problem);
    String reason = "no ellipsoid was found that the inputs can keep. Try --shape any.";
    Optional<Barrier> costly = Optional.empty();
    double fewest = Double.POSITIVE_INFINITY;
    for (int level = algebraic ? 0 : 1; level < MARGINS.length && !deadline.passed(); level++) {
      double margin = MARGINS[level] * speed;
      Optional<Guess> guess =
          sites.parallelStream().flatMap(site -> best(site, margin).stream()).max(MERIT);
      if (guess.isEmpty()) {
        break;
      }
      if (!wanted.test(guess.get().held, guess.get().volume)) {
        return SMALLER;
      }
      sites = List.of(guess.get().site);
      double cells = algebraic ? 0 : cells(guess.get().set, margin);
      if (cells > 8 * MOST_CELLS) {
        reason =
            "ellipsoids were found, but they are too thin or have too little margin to prove. Try a lower alpha.";
        continue;
      }
      Barrier piece = pieces.of(guess.get().set, guess.get().site.walls, margin);
      if (cells > MOST_CELLS) {
        // A larger margin also skews the set, so it saves ever less.
        if (cells < 0.85 * fewest) {
          costly = Optional.of(piece);
          fewest = cells;
        }
        continue;
      }
      Answer answer = Prover.prove(model, piece, alpha, deadline, EFFORT);
      if (answer instanceof Answer.Proved) {
        return new Outcome.Found(answer);
      }
      costly = Optional.empty();
      reason = UNPROVED;
    }
    if (costly.isPresent()) {
      Answer answer = Prover.prove(model, costly.get(), alpha, deadline);
      return answer instanceof Answer.Proved
          ? new Outcome.Found(answer)
          : new Outcome.None(UNPROVED);
    }
    return new Outcome.None(reason);
  }

  /** Tells whether all that is to be proved is quadratic, and so needs no cells. */
  private boolean isAlgebraic() {
    boolean stepped = model.period().isPresent() || model.discrete();
    return plant.affine()
        && Predictor.isExact(model)
        && plant.extras().spreads() == 0
        && (!stepped || model.disturbances().isEmpty());
  }

  /**
   * Returns about how many cells a proof takes. They line the edge, and each must be so small that
   * the bend of the row within it costs less than the margin.
   */
  private double cells(Ellipsoid set, double margin) {
    int n = model.stateCount();
    double[] spans = new double[n];
    for (int i = 0; i < n; i++) {
      double[] side = new double[n];
      side[i] = Vectors.norm(set.axes()[i]);
      Vectors.add(spans, 1, Arrays.stream(set.inBall(side)).map(Math::abs).toArray());
    }
    double loss = (alpha.function().applyAsDouble(1) + 2 * speed) * Vectors.dot(spans, spans);
    return Math.pow(loss / margin, (n - 1) / 2.0);
  }

  /** Returns the places to try, with their rest points moved to where there is most room. */
  private List<Site> sites(List<Equilibrium> equilibria, long seed) {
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
              .mapToObj(decay -> new Demands(site.walls, site.held, MARGINS[0] * speed, decay))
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

  private Optional<Guess> best(Site site, double margin) {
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
