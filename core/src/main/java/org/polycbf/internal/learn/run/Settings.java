package org.polycbf.internal.learn.run;

import java.util.List;
import java.util.Optional;
import org.polycbf.BadInputException;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Shape;

/**
 * How to learn.
 *
 * @param samples about how many grid states the paper's method uses
 * @param threads how many threads work; the result does not depend on it
 * @param facets the most rows in a piece, or 0 for no budget
 * @param pieces the most pieces, from one up
 * @param from the pieces of an earlier result to start from
 * @param shape overrides the problem's
 * @param persistent whether to go on to any shape where none was asked for and planes find no set
 */
public record Settings(
    Learner method,
    int samples,
    long seed,
    int threads,
    int facets,
    int pieces,
    List<Barrier> from,
    Optional<Shape> shape,
    boolean persistent) {
  private static final int MOST_SAMPLES = 100_000;

  /** A pool refuses far more, and no work here has use for them. */
  public static final int MOST_THREADS = 1024;

  public Settings {
    threads = Math.min(threads, MOST_THREADS);
  }

  /** Leaves the shape to the problem. */
  public Settings(
      Learner method,
      int samples,
      long seed,
      int threads,
      int facets,
      int pieces,
      List<Barrier> from) {
    this(method, samples, seed, threads, facets, pieces, from, Optional.empty(), false);
  }

  /** The learners. */
  public enum Learner {
    AUTO,
    PAPER
  }

  /** Returns the shape that these settings or else the problem ask for, if either does. */
  public Optional<Shape> asked(Definition problem) {
    return shape.or(() -> Shape.of(problem.document()));
  }

  public Settings withPieces(int most) {
    return new Settings(method, samples, seed, threads, facets, most, from, shape, persistent);
  }

  public Settings resuming(List<Barrier> earlier) {
    return new Settings(method, samples, seed, threads, facets, pieces, earlier, shape, persistent);
  }

  /**
   * Returns these settings, if they suit each other and the problem.
   *
   * @throws BadInputException if not
   */
  public Settings checked(Definition problem) {
    Model model = problem.model();
    if (method == Learner.PAPER && asked(problem).orElse(Shape.PLANES) != Shape.PLANES) {
      throw new BadInputException("the paper's method learns only the shape planes");
    }
    if (!from.isEmpty() && asked(problem).equals(Optional.of(Shape.ELLIPSOID))) {
      throw new BadInputException("the shape ellipsoid cannot start from an earlier result");
    }
    if (method == Learner.PAPER && facets > 0) {
      throw new BadInputException("the paper's method cannot keep to a number of facets");
    }
    if (method == Learner.PAPER && pieces > 1) {
      throw new BadInputException("the paper's method learns one piece, not " + pieces);
    }
    if (method == Learner.PAPER && !from.isEmpty()) {
      throw new BadInputException("the paper's method cannot start from an earlier result");
    }
    if (method == Learner.PAPER && samples > MOST_SAMPLES) {
      throw new BadInputException(
          "the paper's method takes at most " + MOST_SAMPLES + " samples, not " + samples);
    }
    if (method == Learner.PAPER
        && (!model.limits().isEmpty() || model.disturbances().size() > Terms.MOST_CORNERED)) {
      throw new BadInputException(
          "the paper's method takes no limits on the inputs together, and at most "
              + Terms.MOST_CORNERED
              + " disturbances; use the method auto");
    }
    if (pieces > 1 && !Predictor.isExact(model)) {
      throw new BadInputException(Feedback.ONE_PIECE);
    }
    if (facets > 0 && facets <= model.stateCount()) {
      throw new BadInputException(
          "a bounded set needs more facets than there are states: allow at least "
              + (model.stateCount() + 1)
              + ", not "
              + facets);
    }
    return this;
  }
}
