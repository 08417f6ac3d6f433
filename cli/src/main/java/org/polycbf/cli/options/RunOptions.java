package org.polycbf.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.simulate.Controller;
import org.polycbf.internal.simulate.Disturbance;
import org.polycbf.internal.simulate.Noise;
import org.polycbf.internal.simulate.Sampling;
import org.polycbf.internal.simulate.Simulator;
import org.polycbf.runtime.SafetyFilter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that describe closed-loop runs. */
public final class RunOptions {
  @Option(
      names = "--start",
      paramLabel = "x1=0.5,x2=1",
      description = "Where a run begins. Default: the problem's start, or the middle of the set.")
  List<String> starts = new ArrayList<>();

  @Option(
      names = "--nominal",
      paramLabel = "u=-3",
      description =
          "The wanted inputs, as expressions of the states and t. Default: the problem's.")
  List<String> nominal = new ArrayList<>();

  @Option(names = "--time", paramLabel = "SECONDS", description = "A run's length. Default: 10.")
  double time = 10;

  @Option(
      names = "--disturbance",
      paramLabel = "KIND",
      description =
          "none (nearest zero), constant (the upper ends), random, worst, or values such as load=2."
              + " Noise is random, but for constant and worst. Default: none.")
  String disturbance = "none";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds noise and a random disturbance. Default: 0.")
  long seed;

  @Mixin SamplingOptions loop = new SamplingOptions();

  public double duration() {
    return Checks.positive("--time", time);
  }

  /** Returns the assignments of {@code --nominal}, as they were written. */
  public List<String> nominal() {
    return nominal;
  }

  /** Returns how many times {@code --start} was given. */
  public int givenStarts() {
    return starts.size();
  }

  /** Returns at least one start. */
  public List<double[]> starts(Subject subject) {
    if (!starts.isEmpty()) {
      return starts.stream().map(start -> subject.problem().parseState(start, "--start")).toList();
    }
    return subject.starts().isEmpty() ? List.of(middle(subject)) : subject.starts();
  }

  /** Prefers a state that is still in the set when the filter's first input arrives. */
  private double[] middle(Subject subject) {
    // Only the set matters here, and a result's sensor files may be gone.
    Simulator simulator = simulator(subject.problem().withSensorFiles(List.of()), List.of());
    Optional<SafetyFilter> filter = subject.filter();
    return subject
        .middles()
        .filter(state -> filter.isEmpty() || !simulator.isFalseStart(filter.get(), state))
        .findFirst()
        .orElseGet(() -> subject.middles().findFirst().orElseThrow());
  }

  /** Returns a simulator whose nominal inputs are the problem's, but for those assigned. */
  public Simulator simulator(Definition problem, List<String> assignments) {
    List<Expr> wanted =
        assignments.isEmpty()
            ? problem.nominal()
            : problem.parseNominal(String.join(",", assignments), "--nominal");
    return new Simulator(
        problem.model(), Controller.of(wanted), disturbance(problem), sampling(problem));
  }

  /** Warns where the runs are not what the problem describes. */
  public void warn(Definition problem, Console console) {
    Model model = problem.model();
    boolean noisy = sampling(problem).filter(Sampling::hasNoise).isPresent();
    loop.warn(problem, console);
    if (model.disturbances().isEmpty() && !noisy && !disturbance.equals("none")) {
      console.warn("the problem has no disturbances, so --disturbance changes nothing");
    }
    if (disturbance(problem) instanceof Disturbance.Fixed fixed) {
      for (int k = 0; k < fixed.values().length; k++) {
        Range range = model.disturbances().get(k);
        if (range.clamp(fixed.values()[k]) != fixed.values()[k]) {
          console.warn(range.name() + " is outside its range, so the filter guarantees nothing");
        }
      }
    }
  }

  /** Tells whether the runs have more noise than the problem, or another delay. */
  public boolean strays(Definition problem) {
    return loop.strays(problem);
  }

  /** Says what the disturbances do, for a problem that has some. */
  public String describeDisturbance(Definition problem) {
    if (disturbance(problem) instanceof Disturbance.Fixed fixed) {
      return IntStream.range(0, fixed.values().length)
          .mapToObj(
              k -> problem.disturbanceNames().get(k) + "=" + Decimals.text(fixed.values()[k], 6))
          .collect(Collectors.joining(", "));
    }
    return disturbance + " " + String.join(", ", problem.disturbanceNames());
  }

  private Optional<Sampling> sampling(Definition problem) {
    Noise.Kind kind =
        switch (disturbance) {
          case "constant" -> Noise.Kind.CONSTANT;
          case "worst" -> Noise.Kind.WORST;
          default -> Noise.Kind.RANDOM;
        };
    return loop.sampling(problem, kind, seed);
  }

  private Disturbance disturbance(Definition problem) {
    if (disturbance.contains("=")) {
      return new Disturbance.Fixed(problem.parseDisturbance(disturbance, "--disturbance"));
    }
    return switch (disturbance) {
      case "none" -> Disturbance.none(problem.model());
      case "constant" -> Disturbance.highest(problem.model());
      case "random" -> new Disturbance.Random(seed);
      case "worst" -> new Disturbance.Worst();
      default ->
          throw new BadInputException(
              "--disturbance: expected none, constant, random, worst or NAME=VALUE, but found "
                  + Place.quote(disturbance));
    };
  }
}
