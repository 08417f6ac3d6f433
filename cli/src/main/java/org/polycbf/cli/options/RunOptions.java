package org.polycbf.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polycbf.BadInputException;
import org.polycbf.cli.console.Console;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.DisturbanceSignal;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.RunConditions;
import org.polycbf.internal.service.SampledLoop;
import org.polycbf.internal.service.SimulationService;
import org.polycbf.internal.service.UserText;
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

  @Option(
      names = "--time",
      paramLabel = "SECONDS",
      description = "A run's length. Default: 10, or 100 steps of a discrete problem.")
  @Nullable Double time;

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

  @Mixin SamplingOptions sampling = new SamplingOptions();

  public double duration(ProblemHandle problem) {
    if (time != null) {
      return UserText.positive("--time", time);
    }
    return problem.isDiscrete()
        ? Decimals.round(100 * sampling.loop(problem).orElseThrow().period(), 15).doubleValue()
        : 10;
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
  public List<double[]> starts(ProblemOrResult input) {
    if (!starts.isEmpty()) {
      return starts.stream().map(start -> input.problem().parseState(start, "--start")).toList();
    }
    return input.starts().isEmpty()
        ? List.of(SimulationService.middleStart(input, conditions(input.problem())))
        : input.starts();
  }

  /** Returns a simulator whose nominal inputs are the problem's, but for those assigned. */
  public SimulationService simulation(ProblemHandle problem, List<String> assignments) {
    return new SimulationService(
        problem, SimulationService.nominal(problem, assignments, "--nominal"), conditions(problem));
  }

  public RunConditions conditions(ProblemHandle problem) {
    return new RunConditions(disturbance(problem), sampling.loop(problem), seed);
  }

  /** Warns where the runs are not what the problem describes. */
  public void warn(ProblemHandle problem, Console console) {
    Optional<SampledLoop> loop = sampling.loop(problem);
    loop.ifPresent(sampled -> SamplingOptions.warn(sampled, problem, console));
    boolean noisy = loop.filter(SampledLoop::hasNoise).isPresent();
    if (problem.disturbances().isEmpty() && !noisy && !disturbance.equals("none")) {
      console.warn("the problem has no disturbances, so --disturbance changes nothing");
    }
    double[] fixed = disturbance(problem).fixedValues(problem).orElse(new double[0]);
    for (int k = 0; k < fixed.length; k++) {
      NamedRange range = problem.disturbances().get(k);
      if (range.clamp(fixed[k]) != fixed[k]) {
        console.warn(range.name() + " is outside its range, so the filter guarantees nothing");
      }
    }
  }

  /** Says what the disturbances do, for a problem that has some. */
  public String describeDisturbance(ProblemHandle problem) {
    List<String> names = problem.disturbanceNames();
    return disturbance(problem)
        .fixedValues(problem)
        .map(
            values ->
                Assignments.text(
                    IntStream.range(0, values.length)
                        .mapToObj(k -> names.get(k) + "=" + Decimals.text(values[k], 6))
                        .toList(),
                    "disturbances"))
        .orElse(disturbance + " " + String.join(", ", names));
  }

  private DisturbanceSignal disturbance(ProblemHandle problem) {
    if (disturbance.contains("=")) {
      return DisturbanceSignal.fixedAt(problem.parseDisturbances(disturbance, "--disturbance"));
    }
    return switch (disturbance) {
      case "none" -> DisturbanceSignal.of(DisturbanceSignal.Kind.NONE);
      case "constant" -> DisturbanceSignal.of(DisturbanceSignal.Kind.CONSTANT);
      case "random" -> DisturbanceSignal.of(DisturbanceSignal.Kind.RANDOM);
      case "worst" -> DisturbanceSignal.of(DisturbanceSignal.Kind.WORST);
      default ->
          throw new BadInputException(
              "--disturbance: expected none, constant, random, worst or NAME=VALUE, but found "
                  + UserText.quote(disturbance));
    };
  }
}
