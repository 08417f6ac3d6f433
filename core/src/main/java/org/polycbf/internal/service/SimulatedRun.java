package org.polycbf.internal.service;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.problem.AsWritten;
import org.polycbf.internal.simulate.LimitWatch;
import org.polycbf.internal.simulate.Run;
import org.polycbf.runtime.Status;

/**
 * What happened in one run.
 *
 * @param samples at least one, evenly spaced from the start up to the end or the failure
 * @param departure when and where the state first left the allowed set
 * @param crossing when and where it first crossed an open side, which ends the claim
 * @param breach the first command that broke a limit on the inputs together
 * @param falseStart whether the state began in the filter's set, but left it before the filter's
 *     first input arrived. No claim covers such a run.
 * @param failure why the run ended early
 * @param rough whether some steps missed the tolerance, as they do where an input chatters
 */
public record SimulatedRun(
    List<Sample> samples,
    Optional<Moment> departure,
    Optional<Moment> crossing,
    Optional<Breach> breach,
    boolean falseStart,
    Optional<String> failure,
    boolean rough) {
  /** A state, and its time in seconds. */
  public record Moment(double time, double[] state) {}

  /** When a limit was broken, and its line as the user wrote it. */
  public record Breach(double time, String limit) {}

  /**
   * A true state with what acts on it, and the last call of the controller and the filter.
   *
   * @param reading what that call was shown
   * @param command what it answered, which acts after any delay
   * @param status empty with no filter
   * @param newCall whether the sample before had another call
   */
  public record Sample(
      double time,
      double[] state,
      double[] input,
      double[] disturbance,
      double[] reading,
      double[] command,
      Optional<Status> status,
      boolean newCall) {}

  static SimulatedRun of(Run run, AsWritten problem) {
    List<Sample> samples = new ArrayList<>();
    Run.Call last = null;
    for (Run.Sample sample : run.samples()) {
      Run.Call call = sample.call();
      samples.add(
          new Sample(
              sample.time(),
              sample.state(),
              sample.input(),
              sample.disturbance(),
              call.reading(),
              call.command(),
              call.status(),
              !call.equals(last)));
      last = call;
    }
    return new SimulatedRun(
        List.copyOf(samples),
        run.departure().map(left -> new Moment(left.time(), left.state())),
        run.crossing().map(crossed -> new Moment(crossed.time(), crossed.state())),
        LimitWatch.firstBreach(problem, run).map(first -> new Breach(first.time(), first.limit())),
        run.falseStart(),
        run.failure(),
        run.rough());
  }
}
