package org.polycbf.internal.service;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.learn.run.Settings;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.problem.Shape;

/**
 * How to learn. The counts are positive.
 *
 * @param method {@code AUTO} or {@code PAPER}
 * @param samples about how many grid states the paper's method uses
 * @param facets the most rows in a piece, or 0 for no budget
 * @param pieces the most pieces in the set
 * @param from an earlier result to start from
 * @param shape {@code PLANES}, {@code ELLIPSOID} or {@code ANY}, in place of the problem's
 * @param persistent whether to go on to any shape where none was asked for and planes find no set
 */
public record LearningSettings(
    String method,
    int samples,
    long seed,
    int threads,
    int facets,
    int pieces,
    Optional<ResultHandle> from,
    Optional<String> shape,
    boolean persistent) {
  /** Returns the learners' form of these settings, if they suit each other and the problem. */
  public Settings checked(ProblemHandle problem) {
    List<Barrier> earlier =
        from.map(result -> result.certificate().piecesFor(problem.definition())).orElse(List.of());
    return new Settings(
            learner(),
            samples,
            seed,
            threads,
            facets,
            pieces,
            earlier,
            shape.map(Shape::valueOf),
            persistent)
        .checked(problem.definition());
  }

  Settings.Learner learner() {
    return Settings.Learner.valueOf(method);
  }
}
