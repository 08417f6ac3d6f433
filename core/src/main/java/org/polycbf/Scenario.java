package org.polycbf;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.service.DisturbanceSignal;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.RunConditions;
import org.polycbf.internal.service.SampledLoop;
import org.polycbf.internal.service.SimulationService;
import org.polycbf.internal.service.UserText;
import org.polycbf.runtime.SafetyFilter;

/**
 * The controller and the conditions of a simulated run. It is immutable: start from {@link
 * #defaults}, and each {@code with} method returns a changed copy. The period, the noise and the
 * delay change the loop and not the filter, so they show what a result does in a loop that it was
 * not proved for. Simulating throws {@link BadInputException} for a value that is not as described
 * here.
 */
public final class Scenario {
  private final @Nullable NominalController nominal;
  private final Disturbances disturbances;
  private final long seed;
  private final @Nullable Double period;
  private final double @Nullable [] noise;
  private final @Nullable Double delay;

  private Scenario(
      @Nullable NominalController nominal,
      Disturbances disturbances,
      long seed,
      @Nullable Double period,
      double @Nullable [] noise,
      @Nullable Double delay) {
    this.nominal = nominal;
    this.disturbances = disturbances;
    this.seed = seed;
    this.period = period;
    this.noise = noise;
    this.delay = delay;
  }

  /** Returns the scenario that the {@code simulate} command has when given no flags. */
  public static Scenario defaults() {
    return new Scenario(null, Disturbances.none(), 0, null, null, null);
  }

  /** Sets the controller. The default is the problem's {@code nominal}, or else its fallback. */
  public Scenario withNominal(NominalController nominal) {
    return new Scenario(Objects.requireNonNull(nominal), disturbances, seed, period, noise, delay);
  }

  /** Sets how the disturbances and the noise vary. The default is {@link Disturbances#none}. */
  public Scenario withDisturbances(Disturbances disturbances) {
    return new Scenario(nominal, Objects.requireNonNull(disturbances), seed, period, noise, delay);
  }

  /**
   * Seeds the noise and random disturbances. The default is 0. The same seed gives the same run.
   */
  public Scenario withSeed(long seed) {
    return new Scenario(nominal, disturbances, seed, period, noise, delay);
  }

  /**
   * Holds each input for so many seconds, finite and above zero. The default is the problem's
   * period, or with none, continuous time. For a discrete problem it is only the length of a step.
   */
  public Scenario withPeriod(double seconds) {
    return new Scenario(nominal, disturbances, seed, seconds, noise, delay);
  }

  /**
   * Sets the most by which each state's reading is wrong either way: a finite size from zero up for
   * each state, in the problem's order and units. It needs a period. The default is the problem's.
   */
  public Scenario withNoise(double... sizes) {
    return new Scenario(nominal, disturbances, seed, period, sizes.clone(), delay);
  }

  /**
   * Sets the seconds from a reading until its input acts, from zero to 50 periods. The problem's
   * fallback acts until the first input does. It needs a period, or is a whole number of a discrete
   * problem's steps. The default is the problem's.
   */
  public Scenario withDelay(double seconds) {
    return new Scenario(nominal, disturbances, seed, period, noise, seconds);
  }

  Trajectory run(
      ProblemHandle problem, @Nullable SafetyFilter filter, double[] start, double duration) {
    checkSize("the start", start, problem.stateNames());
    if (!Arrays.stream(start).allMatch(Double::isFinite)) {
      throw new BadInputException("the start must be finite, but is " + Arrays.toString(start));
    }
    UserText.positive("the duration", duration);
    problem.readSensors();
    SimulationService simulation =
        new SimulationService(problem, controller(problem), conditions(problem));
    return new Trajectory(
        filter == null
            ? simulation.unfiltered(start, duration)
            : simulation.filtered(filter, start, duration));
  }

  private SimulationService.Nominal controller(ProblemHandle problem) {
    NominalController given = nominal;
    if (given == null) {
      return SimulationService.nominal(problem);
    }
    List<String> names = problem.inputNames();
    return (time, state, input) -> {
      double[] wanted = given.input(time, state.clone());
      checkSize("the nominal input", wanted, names);
      System.arraycopy(wanted, 0, input, 0, input.length);
    };
  }

  private RunConditions conditions(ProblemHandle problem) {
    DisturbanceSignal signal = disturbances.signal();
    signal
        .fixedValues(problem)
        .ifPresent(values -> checkSize("fixedAt", values, problem.disturbanceNames()));
    if (noise != null) {
      checkSize("withNoise", noise, problem.stateNames());
      if (!Arrays.stream(noise).allMatch(size -> size >= 0 && Double.isFinite(size))) {
        throw new BadInputException(
            "withNoise needs finite sizes from zero up, not " + Arrays.toString(noise));
      }
    }
    return new RunConditions(
        signal, SampledLoop.of(problem, period, noise, delay, Scenario::methodFor), seed);
  }

  private static String methodFor(String value) {
    return "with" + Character.toUpperCase(value.charAt(0)) + value.substring(1);
  }

  private static void checkSize(String what, double[] values, List<String> names) {
    if (values.length != names.size()) {
      throw new BadInputException(
          what + " needs a value for each of " + names + ", but has " + values.length);
    }
  }
}
