package org.polycbf;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.polycbf.internal.service.SimulatedRun;
import org.polycbf.runtime.Status;

/**
 * What happened in a simulated run. It is immutable: each array is a new copy, with a row for each
 * of the {@link #times}, and columns in the problem's order and units.
 */
public final class Trajectory {
  private final SimulatedRun run;

  Trajectory(SimulatedRun run) {
    this.run = run;
  }

  /**
   * Returns the rows' times in seconds, from 0 to the duration or to a {@link #failure}. A whole
   * run has a row about every 0.01 s, but from about 1,000 to 100,000 rows. The spacing may change
   * in a later release. A discrete problem has a row for each step, which lasts its period, or 1.
   */
  public double[] times() {
    return run.samples().stream().mapToDouble(SimulatedRun.Sample::time).toArray();
  }

  /** Returns the true states. An angle that wraps runs on past the ends of its range. */
  public double[][] states() {
    return rows(SimulatedRun.Sample::state);
  }

  /** Returns what the controller and the filter were last shown: the state, with any noise. */
  public double[][] readings() {
    return rows(SimulatedRun.Sample::reading);
  }

  /**
   * Returns the last command: the filter's answer, or with no filter the nominal input, cut to its
   * limits.
   */
  public double[][] commands() {
    return rows(SimulatedRun.Sample::command);
  }

  /** Returns the inputs that act on the system, which are the commands after any delay. */
  public double[][] inputs() {
    return rows(SimulatedRun.Sample::input);
  }

  /** Returns the disturbances that act on the system. */
  public double[][] disturbances() {
    return rows(SimulatedRun.Sample::disturbance);
  }

  /**
   * Returns the filter's last status for each row, unmodifiable; empty if the run had no filter.
   */
  public List<Status> statuses() {
    return run.samples().stream().flatMap(sample -> sample.status().stream()).toList();
  }

  /**
   * Returns the seconds after which the state first left the allowed set; empty if it stayed, to
   * within a millionth of each state's half-range. It is checked between rows too, but at points,
   * so a very thin obstacle can be missed.
   */
  public OptionalDouble leftAllowedSetAt() {
    return run.departure().stream().mapToDouble(SimulatedRun.Moment::time).findAny();
  }

  /**
   * Returns the seconds after which the state first crossed an open side, where the guarantee ends;
   * empty if it did not. That is not leaving the allowed set.
   */
  public OptionalDouble crossedOpenSideAt() {
    return run.crossing().stream().mapToDouble(SimulatedRun.Moment::time).findAny();
  }

  /**
   * Returns the seconds after which a command first broke a limit on the inputs together; empty if
   * none did. It is checked at the rows. With no filter, each input is cut only to its own range.
   */
  public OptionalDouble brokeInputLimitAt() {
    return run.breach().stream().mapToDouble(SimulatedRun.Breach::time).findAny();
  }

  /**
   * Tells whether the state began in the safe set, but left it during the first delay, while the
   * fallback acted. No guarantee covers such a run.
   */
  public boolean leftSetInFirstDelay() {
    return run.falseStart();
  }

  /**
   * Returns why the run ended early, in words that may change: the state blew up, or reached a
   * point where the model or the nominal input has no finite value. The rows until then are kept.
   */
  public Optional<String> failure() {
    return run.failure();
  }

  /**
   * Tells whether some steps missed the integrator's tolerance, as they do where an input chatters.
   */
  public boolean isRough() {
    return run.rough();
  }

  private double[][] rows(Function<SimulatedRun.Sample, double[]> column) {
    return run.samples().stream().map(column).map(double[]::clone).toArray(double[][]::new);
  }

  /** Returns a short description for logs. Its form may change. */
  @Override
  public String toString() {
    return "Trajectory[rows="
        + run.samples().size()
        + ", left="
        + run.departure().isPresent()
        + "]";
  }
}
