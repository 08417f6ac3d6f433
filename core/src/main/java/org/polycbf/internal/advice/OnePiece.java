package org.polycbf.internal.advice;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.internal.problem.Definition;

/**
 * Finds a set that is small because it is convex: it fills much of the allowed set that can be seen
 * from within it, and much more lies hidden behind obstacles.
 */
final class OnePiece {
  private static final int ALLOWED_SAMPLES = 200;
  private static final int MOST_SAMPLES = 20_000;
  private static final int VIEWPOINTS = 8;
  private static final int LOOKS = 24;

  /** The least share of the allowed set that is hidden, and of the rest that the set fills. */
  private static final double HIDDEN = 1.0 / 3;

  private static final double FILLED = 0.25;

  private OnePiece() {}

  static Optional<String> warning(Definition problem, PieceProbe piece) {
    Model model = problem.model();
    boolean convex =
        model.walls().isEmpty() && model.blocks().isEmpty() && model.sensors().isEmpty();
    if (convex || !Predictor.isExact(model)) {
      return Optional.empty();
    }
    AllowedSet allowed = new AllowedSet(model);
    List<double[]> viewpoints =
        piece.boundary().stream()
            .limit(VIEWPOINTS)
            .map(hit -> between(piece.middle(), hit.state(), 0.9))
            .toList();
    List<double[]> states = allowedSamples(model);
    List<double[]> outside = states.stream().filter(state -> !piece.contains(state)).toList();
    long hidden =
        outside.stream()
            .filter(state -> !viewpoints.stream().allMatch(from -> sees(allowed, from, state)))
            .count();
    // On a large map, chance alone decides whether a sample falls in the set.
    int inside = states.size() - outside.size() + 2;
    if (hidden <= HIDDEN * states.size() || inside < FILLED * (states.size() - hidden)) {
      return Optional.empty();
    }
    return Optional.of(
        "%s: the set is one piece, and obstacles hide about %d%% of the allowed set from it. Learn with --pieces 8 to go round them"
            .formatted(
                Warnings.place(problem, "avoid", "within", "require"),
                percent(hidden, states.size())));
  }

  static long percent(long part, int whole) {
    return Math.min(95, 5 * Math.round(20.0 * part / whole));
  }

  static List<double[]> allowedSamples(Model model) {
    SplittableRandom random = new SplittableRandom(0);
    return Stream.generate(
            () ->
                model.states().stream()
                    .mapToDouble(range -> range.centre() + range.half() * random.nextDouble(-1, 1))
                    .toArray())
        .limit(MOST_SAMPLES)
        .filter(new AllowedSet(model)::contains)
        .limit(ALLOWED_SAMPLES)
        .toList();
  }

  private static boolean sees(AllowedSet allowed, double[] from, double[] to) {
    return IntStream.range(1, LOOKS)
        .allMatch(k -> allowed.contains(between(from, to, (double) k / LOOKS)));
  }

  private static double[] between(double[] from, double[] to, double share) {
    return Vectors.plus(Vectors.times(1 - share, from), share, to);
  }
}
