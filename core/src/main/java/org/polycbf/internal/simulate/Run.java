package org.polycbf.internal.simulate;

import java.util.List;
import java.util.Optional;
import org.polycbf.runtime.Status;

/**
 * What happened in one run.
 *
 * @param samples evenly spaced in time, from the start up to the end or the failure
 * @param departure when and where the state first left the allowed set
 * @param failure why the run ended early
 * @param rough whether some steps missed the tolerance, as they do where an input chatters
 */
public record Run(
    List<Sample> samples, Optional<Moment> departure, Optional<String> failure, boolean rough) {

  /** A state, and its time in seconds. */
  public record Moment(double time, double[] state) {}

  /** A state with what acts on it, and the status of the filter's last call if there is one. */
  public record Sample(
      double time, double[] state, double[] input, double[] disturbance, Optional<Status> status) {}
}
