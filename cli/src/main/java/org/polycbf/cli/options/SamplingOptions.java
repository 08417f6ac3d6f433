package org.polycbf.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.simulate.Noise;
import org.polycbf.internal.simulate.Sampling;
import picocli.CommandLine.Option;

/** The options that give runs another period, noise or delay than the problem's. */
final class SamplingOptions {
  @Option(
      names = "--period",
      paramLabel = "SECONDS",
      description = "Hold each input this long. Default: the problem's period, or else not at all.")
  @Nullable Double period;

  @Option(
      names = "--noise",
      paramLabel = "x=0.01,v=0.1",
      description = "The most by which each state's reading is wrong. Default: the problem's.")
  List<String> noise = new ArrayList<>();

  @Option(
      names = "--delay",
      paramLabel = "SECONDS",
      description = "From a reading until its input acts. Default: the problem's.")
  @Nullable Double delay;

  /** Returns how the loop reads and acts, unless it does so continuously. */
  Optional<Sampling> sampling(Definition problem, Noise.Kind kind, long seed) {
    Noise errors = new Noise(sizes(problem), kind, seed);
    double late = delay(problem.model());
    Optional<Double> hold =
        period == null
            ? problem.model().period().map(Constant::value)
            : Optional.of(Checks.positive("--period", period));
    if (hold.isEmpty() && (delay != null || !noise.isEmpty())) {
      throw new BadInputException(
          (delay == null ? "--noise" : "--delay")
              + " needs a period: the seconds between filter calls. The problem has none, so add"
              + " --period");
    }
    hold.ifPresent(seconds -> checkLength(late, seconds));
    return hold.map(seconds -> new Sampling(seconds, errors, late, problem.fallback()));
  }

  /** Warns where the loop is not the one that a proof is for. */
  void warn(Definition problem, Console console) {
    Model model = problem.model();
    if (period != null && model.period().map(Constant::value).filter(period::equals).isEmpty()) {
      console.warn(
          model.period().isEmpty()
              ? "the problem has no period, so its guarantee assumes a faster loop than --period"
              : "--period is not the problem's, so the filter guarantees nothing");
    }
    List<String> noisier = noisier(problem);
    if (!noisier.isEmpty()) {
      console.warn(
          "--noise is more than the problem's for "
              + String.join(", ", noisier)
              + ", so the filter guarantees nothing");
    }
    if (changesDelay(model)) {
      console.warn("--delay is not the problem's, so the filter guarantees nothing");
    }
  }

  /** Tells whether the runs have more noise than the problem, or another delay. */
  boolean strays(Definition problem) {
    return !noisier(problem).isEmpty() || changesDelay(problem.model());
  }

  private List<String> noisier(Definition problem) {
    double[] sizes = sizes(problem);
    return IntStream.range(0, sizes.length)
        .filter(i -> sizes[i] > problem.model().feedback().noise(i).value())
        .mapToObj(problem.stateNames()::get)
        .toList();
  }

  private boolean changesDelay(Model model) {
    return delay(model) != model.feedback().delay().value();
  }

  private double[] sizes(Definition problem) {
    return noise.isEmpty()
        ? Noise.sizes(problem.model())
        : problem.parseNoise(String.join(",", noise), "--noise");
  }

  private double delay(Model model) {
    if (delay == null) {
      return model.feedback().delay().value();
    }
    if (!(delay >= 0 && Double.isFinite(delay))) {
      throw new BadInputException(
          "--delay must be a finite number of seconds, zero or more, not " + Decimals.text(delay));
    }
    return delay;
  }

  private void checkLength(double late, double hold) {
    double longest = Feedback.MOST_PERIODS * hold;
    // In doubles, 50 periods may come out just short of a delay that equals them.
    if (late > longest * (1 + 1e-12)) {
      throw new BadInputException(
          "%s: the delay of %s s is more than %d periods, which is %s s"
              .formatted(
                  delay == null ? "--period" : "--delay",
                  Decimals.text(late),
                  Feedback.MOST_PERIODS,
                  Decimals.text(longest, 6)));
    }
  }
}
