package org.polycbf.internal.learn.ellipsoid;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.EllipsoidRule;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.ellipsoid.EllipsoidSearch.Guess;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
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
  /** The search takes a time that grows as the sixth power of the states. */
  public static final int MOST_STATES = 40;

  /** The limit where the proof needs cells or boxes. */
  static final int MOST_IN_CELLS = 6;

  /**
   * A margin that would take more cells gives way to the next. The last may take several times as
   * many.
   */
  private static final double MOST_CELLS = 25_000;

  private static final long EFFORT = 15_000_000;

  /** Planes are worth trying in so many states, whatever the damping. */
  private static final int MOST_FOR_PLANES = 8;

  /** Or in so many, however thin the set of a curved model is. */
  private static final int MOST_FOR_THIN_PLANES = 3;

  /** See {@link Ellipsoid#fullness}. */
  private static final double THIN = 0.08;

  /**
   * The margins to try, as shares of the model's speed. The first suits only a proof by algebra.
   */
  private static final double[] MARGINS = {
    EllipsoidSearch.LEAST_MARGIN, 0.004, 0.016, 0.05, 0.12, 0.2, 0.3, 0.45, 0.7
  };

  private static final String UNKEPT =
      "no ellipsoid was found that the inputs can keep. Try --shape any.";
  private static final String UNPROVED =
      "ellipsoids were found, but none could be proved. Try a smaller box, or --shape any.";
  private static final Outcome.None SMALLER = new Outcome.None("no ellipsoid is larger.");

  private final Definition problem;
  private final Model model;
  private final Alpha alpha;
  private final Deadline deadline;
  private final EllipsoidSearch search;

  private EllipsoidLearner(Definition problem, Alpha alpha, Deadline deadline) {
    this.problem = problem;
    model = problem.model();
    this.alpha = alpha;
    this.deadline = deadline;
    search = new EllipsoidSearch(model, alpha, deadline);
  }

  /**
   * Tells whether planes have no hope against an ellipsoid. In many coupled states a polytope has
   * few facets for each, so the inputs must damp the motion well; here that would cost nearly all
   * of the volume. And the cells that prove a polytope for a curved model cannot follow a thin,
   * slanted one.
   */
  public static boolean outdoesPlanes(Definition problem, Alpha alpha, Deadline deadline) {
    Model model = problem.model();
    int n = model.stateCount();
    Groups groups = new Groups(n + model.inputCount());
    IntStream.range(0, n).forEach(i -> groups.tie(v -> v == i || model.rates().get(i).uses(v)));
    long coupled =
        groups.list().stream()
            .mapToLong(group -> Arrays.stream(group).filter(v -> v < n).count())
            .max()
            .orElse(0);
    boolean affine = Calculus.curvedVariables(model.rates(), n).length == 0;
    if (n > MOST_STATES || coupled <= (affine ? MOST_FOR_PLANES : MOST_FOR_THIN_PLANES)) {
      return false;
    }
    try {
      EllipsoidLearner learner = new EllipsoidLearner(problem, alpha, deadline);
      return learner.refusal().isEmpty()
          && ((affine && coupled > Site.MOST_STATES_WITH_OBSTACLES) || learner.isHardForPlanes());
    } catch (TooLargeException e) {
      return false;
    }
  }

  private boolean isHardForPlanes() {
    if (!search.plant.affine()
        && (!isForRule() || model.stateCount() > MOST_IN_CELLS || !Site.isFlat(model))) {
      return false;
    }
    return Site.all(model, search.plant, 0, deadline).stream()
        .limit(1)
        .anyMatch(
            site ->
                search
                    .plain(site, 0.02)
                    .filter(
                        set ->
                            search.plant.affine()
                                ? search.plain(site, 0.25).map(Ellipsoid::size).orElse(0.0)
                                    < 0.01 * set.size()
                                : set.fullness() < THIN)
                    .isPresent());
  }

  /** Returns the most of a box in so many states that an ellipsoid can fill. */
  public static double shareOfBox(int n) {
    return n < 2 ? 1 : Math.PI / (2 * n) * shareOfBox(n - 2);
  }

  /**
   * Returns a proved ellipsoid, or why there is none.
   *
   * @param wanted tells from the number of starts that one holds and its volume whether it is worth
   *     a proof
   * @param soFar takes one that is proved, while a larger one is looked for
   */
  public static Outcome learn(
      Definition problem,
      Alpha alpha,
      long seed,
      BiPredicate<Long, Double> wanted,
      Consumer<Outcome.Found> soFar,
      Deadline deadline) {
    if (problem.model().stateCount() > MOST_STATES) {
      return new Outcome.None("an ellipsoid is looked for in at most " + MOST_STATES + " states.");
    }
    try {
      Outcome outcome = new EllipsoidLearner(problem, alpha, deadline).learn(seed, wanted, soFar);
      return outcome instanceof Outcome.None && deadline.passed()
          ? Outcome.None.OUT_OF_TIME
          : outcome;
    } catch (TooLargeException | ArithmeticException e) {
      return new Outcome.None("no ellipsoid was found: " + e.getMessage() + ".");
    }
  }

  private Outcome learn(
      long seed, BiPredicate<Long, Double> wanted, Consumer<Outcome.Found> soFar) {
    Optional<String> refusal = refusal();
    if (refusal.isPresent()) {
      return new Outcome.None(refusal.get());
    }
    List<Site> found = Site.all(model, search.plant, seed, deadline);
    if (found.isEmpty()) {
      return new Outcome.None(
          "an ellipsoid needs an allowed state at which the system can stand still, and none was found. Try --shape any.");
    }
    List<Site> sites = search.centred(found);
    return isForRule() ? learnInBall(sites, wanted, soFar) : learnInCells(sites, wanted);
  }

  private Optional<Guess> best(List<Site> sites, double margin) {
    return sites.parallelStream()
        .flatMap(site -> search.best(site, margin).stream())
        .max(EllipsoidSearch.MERIT);
  }

  /**
   * With too many states for boxes, a curved model's error must be within the margin all over the
   * set. So that is shrunk until it is proved, and a larger margin may give a larger one.
   */
  private Outcome learnInBall(
      List<Site> all, BiPredicate<Long, Double> wanted, Consumer<Outcome.Found> soFar) {
    boolean few = model.stateCount() <= MOST_IN_CELLS;
    boolean shrinks = !few && !search.plant.affine();
    boolean exact = search.plant.affine() && (few || model.period().isEmpty());
    EllipsoidPieces pieces = new EllipsoidPieces(problem);
    List<Site> sites = all;
    Outcome outcome = new Outcome.None(UNKEPT);
    Optional<Guess> proved = Optional.empty();
    Optional<Guess> first = Optional.empty();
    boolean beaten = false;
    for (int level = exact ? 0 : 1;
        level < MARGINS.length && (shrinks || proved.isEmpty()) && !beaten;
        level++) {
      double margin = MARGINS[level] * search.speed;
      Optional<Guess> whole = deadline.passed() ? Optional.empty() : best(sites, margin);
      if (whole.isEmpty()) {
        break;
      }
      first = first.isEmpty() ? whole : first;
      Site site = whole.get().site();
      sites = List.of(site);
      for (double factor = 1; factor >= (shrinks ? 0.2 : 1) && !deadline.passed(); factor *= 0.93) {
        Guess guess = search.guess(whole.get().set().times(factor), site);
        if (!wanted.test(guess.held(), guess.volume())
            || (proved.isPresent() && EllipsoidSearch.MERIT.compare(guess, proved.get()) <= 0)) {
          beaten = factor == 1;
          outcome = beaten && proved.isEmpty() ? SMALLER : outcome;
          break;
        }
        // A hull that is a box needs no vertices.
        Barrier piece = pieces.of(guess.set(), few ? site.walls() : List.of(), margin);
        Optional<Answer> answer =
            Prover.proveEllipsoid(new Claim(model, piece, alpha), deadline, EFFORT);
        if (answer.isPresent()) {
          proved = Optional.of(guess);
          outcome = new Outcome.Found(answer.get());
          break;
        }
        outcome = proved.isPresent() ? outcome : new Outcome.None(UNPROVED);
      }
    }
    if (outcome instanceof Outcome.Found found && !search.plant.affine()) {
      soFar.accept(found);
    }
    return first.flatMap(guess -> reshaped(guess, wanted)).orElse(outcome);
  }

  /** It comes last since it is tight all round, and so is slow to prove. */
  private Optional<Outcome> reshaped(Guess start, BiPredicate<Long, Double> wanted) {
    for (int level = 1; level <= 2; level++) {
      double margin = MARGINS[level] * search.speed;
      Optional<Guess> guess =
          search.reshaped(start, margin).filter(one -> wanted.test(one.held(), one.volume()));
      if (guess.isEmpty() || deadline.passed()) {
        break;
      }
      Barrier piece =
          new EllipsoidPieces(problem).of(guess.get().set(), start.site().walls(), margin);
      Optional<Answer> answer =
          Prover.proveEllipsoid(new Claim(model, piece, alpha), deadline, EFFORT);
      if (answer.isPresent()) {
        return Optional.of(new Outcome.Found(answer.get()));
      }
    }
    return Optional.empty();
  }

  private Outcome learnInCells(List<Site> all, BiPredicate<Long, Double> wanted) {
    boolean algebraic = isAlgebraic();
    EllipsoidPieces pieces = new EllipsoidPieces(problem);
    List<Site> sites = all;
    String reason = UNKEPT;
    Optional<Barrier> costly = Optional.empty();
    double fewest = Double.POSITIVE_INFINITY;
    for (int level = algebraic ? 0 : 1; level < MARGINS.length && !deadline.passed(); level++) {
      double margin = MARGINS[level] * search.speed;
      Optional<Guess> guess = best(sites, margin);
      if (guess.isEmpty()) {
        break;
      }
      if (!wanted.test(guess.get().held(), guess.get().volume())) {
        return SMALLER;
      }
      sites = List.of(guess.get().site());
      double cells = algebraic ? 0 : cells(guess.get().set(), margin);
      if (cells > 8 * MOST_CELLS) {
        reason =
            "ellipsoids were found, but they are too thin or have too little margin to prove. Try a lower alpha.";
        continue;
      }
      Barrier piece = pieces.of(guess.get().set(), guess.get().site().walls(), margin);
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

  /** Returns why no ellipsoid could be proved in so many states. */
  private Optional<String> refusal() {
    int n = model.stateCount();
    int most = isAlgebraic() ? Site.MOST_STATES_WITH_OBSTACLES : MOST_IN_CELLS;
    return isForRule() || n <= most
        ? Optional.empty()
        : Optional.of(
            "in %d states, an ellipsoid needs flat walls, a gain for alpha, and no obstacle, sensor, noise, delay or fixed input."
                .formatted(n));
  }

  /** Tells whether it is best proved in its own coordinates, by {@link EllipsoidRule}. */
  private boolean isForRule() {
    return EllipsoidRule.suits(model)
        && alpha instanceof Alpha.Gain
        && model.inputs().stream().allMatch(range -> range.half() > 0)
        && (Site.isFlat(model) || model.stateCount() <= MOST_IN_CELLS);
  }

  /** Tells whether all that is to be proved is quadratic, and so needs no cells. */
  private boolean isAlgebraic() {
    boolean stepped = model.period().isPresent() || model.discrete();
    return search.plant.affine()
        && Predictor.isExact(model)
        && search.plant.extras().spreads() == 0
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
    double loss =
        (alpha.function().applyAsDouble(1) + 2 * search.speed) * Vectors.dot(spans, spans);
    return Math.pow(loss / margin, (n - 1) / 2.0);
  }
}
