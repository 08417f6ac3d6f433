package org.polycbf.internal.simulate;

import java.util.List;
import java.util.Optional;
import org.polycbf.runtime.Status;

/**
 * What happened in one run.
 *
 * @param samples evenly spaced in time, from the start up to the end or the failure
 * @param departure when and where the state first left the allowed set
 * @param crossing when and where it first crossed an open side, which ends the claim
 * @param falseStart whether the state began in the filter's set, but left it before the filter's
 *     first input arrived. No claim covers such a run.
 * @param failure why the run ended early
 * @param rough whether some steps missed the tolerance, as they do where an input chatters
 */
public record Run(
    List<Sample> samples,
    Optional<Moment> departure,
    Optional<Moment> crossing,
    boolean falseStart,
    Optional<String> failure,
    boolean rough) {

  /** A state, and its time in seconds. */
  public record Moment(double time, double[] state) {}

  /** What the controller and the filter were shown, and what they answered. */
  public record Call(double[] reading, double[] command, Optional<Status> status) {}

  /** A true state with what acts on it, and the last call. */
  public record Sample(
      double time, double[] state, double[] input, double[] disturbance, Call call) {}
}
