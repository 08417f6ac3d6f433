package org.polycbf.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.internal.result.ResultFile;
import org.polycbf.internal.search.SetPoints;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.internal.LiftedData;

/**
 * Seeded calls to a filter. Half the states are spread through the set by a hit-and-run walk, and
 * half lie on its boundary, where the filter has most to do. Nominal inputs are uniform within
 * their limits. No call is like the one before.
 */
public final class Workload {
  private static final int CALLS = 8192;

  /** Finding the boundary of a lifted piece takes a linear program at each try. */
  private static final int LIFTED_CALLS = 256;

  private static final int BISECTIONS = 40;

  /** With more states than this, a piece may have too many vertices to list. */
  private static final int MOST_LISTED = 6;

  private final double[][] states;
  private final double[][] nominals;
  private final double[][] answers;
  private final Predicate<double[]> holds;
  private final Random random = new Random(0);
  private final SafetyFilter filter;

  Workload(Certificate result) {
    Model model = result.problem().model();
    filter = Filters.of(result);
    Optional<LiftedData> lifted = Filters.data(result).pieces().get(0).lifted();
    holds = lifted.isPresent() ? Filters.bare(result)::surelyHolds : x -> filter.margin(x) >= 0;
    states = new double[lifted.isPresent() ? LIFTED_CALLS : CALLS][];
    nominals = new double[states.length][];
    answers = new double[states.length][];
    double[] inside =
        lifted.map(LiftedData::centre).orElseGet(() -> start(result.pieces().get(0), model));
    for (int k = 0; k < states.length; k++) {
      double[] direction =
          model.states().stream().mapToDouble(s -> s.half() * random.nextGaussian()).toArray();
      double ahead = reach(inside, direction, 1);
      double[] edge = along(inside, direction, ahead);
      double behind = reach(inside, direction, -1);
      double[] next = along(inside, direction, behind + (ahead - behind) * random.nextDouble());
      // A chord of a union may cross a hole.
      inside = holds.test(next) ? next : inside;
      states[k] = random.nextBoolean() ? inside : edge;
      nominals[k] = nominal(model.inputs());
      answers[k] = new double[filter.inputs()];
      filter.apply(states[k], nominals[k], answers[k]);
    }
  }

  /** Takes a result file and a folder, and writes the calls there. */
  public static void main(String[] args) throws IOException {
    new Workload(ResultFile.read(Path.of(args[0]))).write(Path.of(args[1]));
  }

  /** Writes the calls and the filter's answers as {@link Doubles}. */
  void write(Path folder) throws IOException {
    Files.createDirectories(folder);
    Doubles.write(folder.resolve("states"), states);
    Doubles.write(folder.resolve("nominals"), nominals);
    Doubles.write(folder.resolve("answers"), answers);
  }

  /** The middle of a curved piece's hull may be outside it. */
  private double[] start(Barrier piece, Model model) {
    double[] middle = model.states().stream().mapToDouble(Range::centre).toArray();
    if (middle.length > MOST_LISTED && piece.isPlain() && filter.margin(middle) > 0) {
      return middle;
    }
    Polytope polytope = piece.polytope(model);
    return piece.curves().isEmpty()
        ? polytope.centre()
        : SetPoints.of(piece, polytope.bounds()).sample(100).stream()
            .max(Comparator.comparingDouble(filter::margin))
            .orElseThrow();
  }

  private double[] nominal(List<Range> inputs) {
    return inputs.stream()
        .mapToDouble(input -> input.centre() + input.half() * random.nextDouble(-1, 1))
        .toArray();
  }

  /** Returns a multiple of the direction, with this sign, that leads to the boundary. */
  private double reach(double[] from, double[] direction, double sign) {
    double in = 0;
    double out = sign;
    while (holds.test(along(from, direction, out))) {
      out *= 2;
    }
    for (int k = 0; k < BISECTIONS; k++) {
      double middle = (in + out) / 2;
      if (holds.test(along(from, direction, middle))) {
        in = middle;
      } else {
        out = middle;
      }
    }
    return in;
  }

  private static double[] along(double[] from, double[] direction, double distance) {
    double[] to = new double[from.length];
    Arrays.setAll(to, i -> from[i] + distance * direction[i]);
    return to;
  }

  /** Returns the share of the calls in which the filter changes the nominal input. */
  double corrected() {
    return IntStream.range(0, states.length)
            .filter(k -> !Arrays.equals(nominals[k], answers[k]))
            .count()
        / (double) states.length;
  }
}
