package org.polycbf.internal.learn.ellipsoid;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.ellipsoid.EllipsoidSearch.Guess;
import org.polycbf.internal.learn.ellipsoid.EllipsoidSearch.Site;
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
  private static final double[] MARGINS = {
    EllipsoidSearch.LEAST_MARGIN, 0.004, 0.016, 0.05, 0.12, 0.2, 0.3, 0.45, 0.7
  };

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
      EllipsoidLearner learner = new EllipsoidLearner(problem, alpha, deadline);
      return learner.isAlgebraic() && learner.search.isLightlyDamped();
    } catch (TooLargeException e) {
      return false;
    }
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
    List<Equilibrium> equilibria = search.equilibria(seed);
    if (equilibria.isEmpty()) {
      return new Outcome.None(
          "an ellipsoid needs an allowed state at which the system can stand still, and none was found. Try --shape any.");
    }
    List<Site> sites = search.sites(equilibria, seed);
    EllipsoidPieces pieces = new EllipsoidPieces(problem);
    String reason = "no ellipsoid was found that the inputs can keep. Try --shape any.";
    Optional<Barrier> costly = Optional.empty();
    double fewest = Double.POSITIVE_INFINITY;
    for (int level = algebraic ? 0 : 1; level < MARGINS.length && !deadline.passed(); level++) {
      double margin = MARGINS[level] * search.speed;
      Optional<Guess> guess =
          sites.parallelStream()
              .flatMap(site -> search.best(site, margin).stream())
              .max(EllipsoidSearch.MERIT);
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
