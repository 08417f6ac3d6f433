package org.polycbf;

import java.util.Arrays;
import org.polycbf.internal.service.DisturbanceSignal;

/**
 * How the disturbances and the noise vary during a simulated run. It is immutable. Unless a method
 * says otherwise, each reading's error is drawn afresh: half the time at an end of its range, and
 * else anywhere in it.
 */
public final class Disturbances {
  private final DisturbanceSignal signal;

  private Disturbances(DisturbanceSignal signal) {
    this.signal = signal;
  }

  /** Holds each disturbance at the value of its range that is nearest zero. */
  public static Disturbances none() {
    return new Disturbances(DisturbanceSignal.of(DisturbanceSignal.Kind.NONE));
  }

  /** Holds each disturbance, and each reading's error, at the upper end of its range. */
  public static Disturbances constant() {
    return new Disturbances(DisturbanceSignal.of(DisturbanceSignal.Kind.CONSTANT));
  }

  /**
   * Holds the disturbances at these values, in the order of {@link Problem#disturbances}. No
   * guarantee covers a value outside its range. Simulating refuses too many or too few.
   *
   * @throws BadInputException if a value is not finite
   */
  public static Disturbances fixedAt(double... values) {
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "disturbances must be finite, but are " + Arrays.toString(values));
    }
    return new Disturbances(DisturbanceSignal.fixedAt(values.clone()));
  }

  /**
   * Lets each jump at random times: half the time to an end of its range, and else to anywhere in
   * it.
   */
  public static Disturbances random() {
    return new Disturbances(DisturbanceSignal.of(DisturbanceSignal.Kind.RANDOM));
  }

  /**
   * Picks the disturbances that drive the state toward the edge fastest, and the errors that make
   * it look safest. The choice is greedy, so another signal may do worse.
   */
  public static Disturbances worst() {
    return new Disturbances(DisturbanceSignal.of(DisturbanceSignal.Kind.WORST));
  }

  DisturbanceSignal signal() {
    return signal;
  }
}
