package org.polycbf;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.polycbf.internal.service.CalibrationService;
import org.polycbf.internal.service.LearningService;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.VerificationService;

/**
 * Learns, proves and simulates safe sets.
 *
 * <p>A proved set is bounded and allowed, and at each of its states some input within the limits
 * gives {@code A F(x, u, d) + alpha(A x + b) >= 0} in every row, for every disturbance. A curved
 * row has its own gradient and value in place of A and {@code A x + b}. With a period, some input
 * held that long keeps the state allowed and ends in the set. In discrete time, F is the change in
 * one step. The claim ends where the state crosses an open side. An answer of no is a {@link
 * Result#status()}, not an exception. While learning, verifying or bounding, interrupting the
 * calling thread acts as a time limit does, and leaves it interrupted. Threads may call these
 * methods at the same time. Each one throws {@link BadInputException} if a sensor file is missing,
 * cannot be used, or is not the one that a result recorded.
 */
public final class Polycbf {
  private Polycbf() {}

  /** Does as {@link #learn(Problem, Options)}, with the default options. */
  public static Result learn(Problem problem) {
    return learn(problem, Options.defaults());
  }

  /**
   * Learns a safe set and proves it. That takes from under a second to minutes, so keep it out of a
   * control loop.
   *
   * @return a result of any status. A proved one may still {@linkplain Result#startsLeftOut leave
   *     starts out}.
   * @throws BadInputException if the options do not suit each other or this problem
   */
  public static Result learn(Problem problem, Options options) {
    problem.handle().readSensors();
    LearningService learning = new LearningService(problem.handle(), options.settings());
    return new Result(learning.learn(LearningService.Listener.SILENT, options.startClock()));
  }

  /** Does as {@link #verify(Result, Options)}, with no time limit. */
  public static Result verify(Result result) {
    return verify(result, Options.defaults());
  }

  /**
   * Proves a result again from nothing, whatever its status.
   *
   * @return a new result for the same set: proved, refuted or undecided
   * @throws BadInputException if the result has no set, or a piece is empty or has no interior
   */
  public static Result verify(Result result, Options options) {
    result.handle().problem().readSensors();
    return new Result(VerificationService.ofResult(result.handle()).verify(options.startClock()));
  }

  /** Does as {@link #verify(Problem, double[][], double[], Options)}, with no time limit. */
  public static Result verify(Problem problem, double[][] a, double[] b) {
    return verify(problem, a, b, Options.defaults());
  }

  /**
   * Proves or refutes the set {@code A x + b >= 0}. Each double means the short decimal that reads
   * back as it, so {@code 0.1} is one tenth. If the problem gives no alpha, a gain is chosen.
   *
   * @param a a row for each facet and a column for each state, in the problem's order and units
   * @param b an entry for each facet
   * @return a result for that set: proved, refuted or undecided
   * @throws BadInputException if the sizes do not fit, a number is not finite, or the set is empty
   *     or has no interior
   */
  public static Result verify(Problem problem, double[][] a, double[] b, Options options) {
    problem.handle().readSensors();
    return new Result(
        VerificationService.ofRows(problem.handle(), a, b).verify(options.startClock()));
  }

  /** Does as {@link #verify(Problem, List, Options)}, with no time limit. */
  public static Result verify(Problem problem, List<String> rows) {
    return verify(problem, rows, Options.defaults());
  }

  /**
   * Proves or refutes the part of the state box where no row is negative. A side of the box that
   * the set reaches is one more row. If the problem gives no alpha, a gain is chosen.
   *
   * @param rows differentiable expressions in the problem's names, such as {@code 1 - x^2 - v^2}
   * @return a result for that set: proved, refuted or undecided
   * @throws BadInputException if a row cannot be read, or the set is empty
   */
  public static Result verify(Problem problem, List<String> rows, Options options) {
    problem.handle().readSensors();
    return new Result(
        VerificationService.ofFormulas(problem.handle(), rows).verify(options.startClock()));
  }

  /**
   * Proves a volume that no safe set can exceed. More time gives a lower one, so it runs until the
   * time limit, or for 20 seconds if the options have none, unless nothing is left to gain.
   */
  public static Ceiling bound(Problem problem, Options options) {
    return new Ceiling(options.bound(new ProblemOrResult(problem.handle(), Optional.empty())));
  }

  /**
   * Does as {@link #bound(Problem, Options)} for a result's problem, and also gives a proved set's
   * {@linkplain Ceiling#share share} of the ceiling.
   *
   * @throws IllegalStateException if a proved set is above the ceiling, which is a fault in polycbf
   */
  public static Ceiling bound(Result result, Options options) {
    return new Ceiling(options.bound(ProblemOrResult.of(result.handle())));
  }

  /** Does as {@link #simulate(Result, double[], double, Scenario)}, in the default scenario. */
  public static Trajectory simulate(Result result, double[] start, double duration) {
    return simulate(result, start, duration, Scenario.defaults());
  }

  /**
   * Runs the closed loop with a result's filter in it, whether or not the set is proved. With a
   * period, the controller and the filter are called once in each, and the input is held. Without
   * one, they act continuously. A run illustrates, and proves nothing.
   *
   * @param start the true state at time zero: a finite value for each state, in the problem's order
   *     and units. Nothing is guaranteed from outside the set.
   * @param duration seconds, above zero and at most a million periods
   * @throws BadInputException if the start or the duration is not so, the scenario does not suit
   *     the problem, or {@link Result#unprovedFilter} would throw it
   */
  public static Trajectory simulate(
      Result result, double[] start, double duration, Scenario scenario) {
    return scenario.run(result.handle().problem(), result.unprovedFilter(), start, duration);
  }

  /**
   * Does as {@link #simulate(Result, double[], double, Scenario)}, but with no filter: the nominal
   * input acts, cut to its limits. It shows whether a filter is needed.
   */
  public static Trajectory simulateUnfiltered(
      Problem problem, double[] start, double duration, Scenario scenario) {
    return scenario.run(problem.handle(), null, start, duration);
  }

  /**
   * Does as {@link #calibrate(Path, Path, Map, List, double)}, with the log's own names, nothing
   * fitted, and a margin of 1.2.
   */
  public static Calibration calibrate(Path problem, Path log) {
    return calibrate(problem, log, Map.of(), List.of(), CalibrationService.MARGIN);
  }

  /**
   * Holds a problem file's model against a recorded run, and finds the least wider disturbances
   * that explain it. A log is evidence, and proves nothing. To check rows as they come, use a
   * {@link ModelMonitor}.
   *
   * @param log a table of {@code t}, the states and the inputs, or a WPILib data log
   * @param columns from any of those to its name in the log, which {@code *FACTOR} may follow
   * @param fit the parameters to fit first
   * @param margin at least 1: the factor on how far a widened end is from its range's middle
   * @throws BadInputException if a file cannot be used, or a parameter cannot be fitted
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted
   */
  public static Calibration calibrate(
      Path problem, Path log, Map<String, String> columns, List<String> fit, double margin) {
    CalibrationService.Settings settings =
        new CalibrationService.Settings(columns, fit, margin, OptionalDouble.empty(), false);
    BooleanSupplier interrupted = Thread.currentThread()::isInterrupted;
    CalibrationService service = new CalibrationService(problem, Map.of(), settings, interrupted);
    service.read(log);
    if (interrupted.getAsBoolean()) {
      throw new CancellationException("the calibration was interrupted");
    }
    return new Calibration(service.report());
  }
}
