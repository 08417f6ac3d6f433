package org.polycbf.internal.service;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.problem.AsWritten;
import org.polycbf.internal.simulate.Controller;
import org.polycbf.internal.simulate.Noise;
import org.polycbf.internal.simulate.Sampling;
import org.polycbf.internal.simulate.Simulator;
import org.polycbf.runtime.SafetyFilter;

/** Runs a problem in closed loop under one nominal controller. It is for one thread. */
public final class SimulationService {
  /** What the system would be told to do with no filter. */
  @FunctionalInterface
  public interface Nominal {
    /** Writes the wanted input, and leaves the state as it is. */
    void want(double time, double[] state, double[] input);
  }

  private final Simulator simulator;
  private final AsWritten written;

  public SimulationService(ProblemHandle problem, Nominal nominal, RunConditions conditions) {
    DisturbanceSignal signal = conditions.disturbances();
    Optional<Sampling> sampling =
        conditions
            .loop()
            .map(
                loop ->
                    new Sampling(
                        loop.period(),
                        new Noise(loop.noise(), signal.noise(), conditions.seed()),
                        loop.delay(),
                        problem.definition().fallback()));
    written = problem.definition().written();
    simulator =
        new Simulator(
            written.model(),
            nominal::want,
            signal.disturbance(written.model(), conditions.seed()),
            sampling);
  }

  /** Returns the problem's own nominal controller, for one thread. */
  public static Nominal nominal(ProblemHandle problem) {
    return Controller.of(problem.definition().nominal())::want;
  }

  /**
   * The same, but for the inputs that are assigned, as in {@code u=sin(t)}.
   *
   * @param option what an error calls the assignments
   */
  public static Nominal nominal(ProblemHandle problem, List<String> assignments, String option) {
    return assignments.isEmpty()
        ? nominal(problem)
        : Controller.of(problem.definition().parseNominal(String.join(",", assignments), option))
            ::want;
  }

  /**
   * Returns assignments that show the filter at work: the problem's nominal inputs, or if it names
   * none, every input pushing at its limit.
   */
  public static List<String> illustrativeNominal(ProblemHandle problem) {
    List<String> given =
        problem.definition().document().section("nominal", "a value for each input").stream()
            .map(entry -> entry.key() + "=" + entry.value().text("an expression"))
            .toList();
    return given.isEmpty()
        ? problem.written().inputs().stream()
            .map(input -> input.name() + "=" + Decimals.text(push(input), 6))
            .toList()
        : given;
  }

  /** Returns the value of an input in a run that is to show the filter at work. */
  static double push(Range input) {
    return input.high().isFinite() ? input.high().value() : input.clamp(1);
  }

  /**
   * Returns a start for where none is named: the centre of the state box if the set holds it, or
   * else a state deep in a piece. It prefers one that is still in the set when the filter's first
   * input arrives.
   */
  public static double[] middleStart(ProblemOrResult input, RunConditions conditions) {
    double[] centre = input.problem().centre();
    ResultHandle set = input.set().orElse(null);
    if (set == null) {
      return centre;
    }
    // Only the set matters here, and a result's sensor files may be gone.
    ProblemHandle bare = new ProblemHandle(input.problem().definition().withSensorFiles(List.of()));
    Simulator trial = new SimulationService(bare, nominal(bare), conditions).simulator;
    SafetyFilter filter = set.filter();
    boolean outside = filter.margin(centre) <= 0;
    Supplier<Stream<double[]>> middles =
        () -> {
          Stream<double[]> deep = SetGeometry.deepStates(set);
          return outside ? deep : Stream.concat(Stream.of(centre), deep);
        };
    return middles
        .get()
        .filter(state -> !trial.isFalseStart(filter, state))
        .findFirst()
        .orElseGet(() -> middles.get().findFirst().orElse(centre));
  }

  /** Resets the filter and runs with it, from a finite state, for a positive number of seconds. */
  public SimulatedRun filtered(SafetyFilter filter, double[] start, double duration) {
    return SimulatedRun.of(simulator.filtered(filter, start, duration), written);
  }

  /** Runs with the nominal input, cut to its limits. */
  public SimulatedRun unfiltered(double[] start, double duration) {
    return SimulatedRun.of(simulator.unfiltered(start, duration), written);
  }
}
