package org.polycbf;

import java.util.OptionalDouble;
import org.polycbf.internal.service.CeilingHandle;

/**
 * A volume that no safe set exceeds, whatever its shape and whatever controller keeps it. It does
 * not count what a period, noise or delay costs. It is immutable, and threads may share it.
 */
public final class Ceiling {
  private final CeilingHandle handle;

  Ceiling(CeilingHandle handle) {
    this.handle = handle;
  }

  /**
   * Returns the ceiling, in the product of the states' units. The number itself is proved unless it
   * has a {@link #standardError}. A proved zero means that no safe set with any volume exists.
   */
  public double volume() {
    return handle.volume();
  }

  /**
   * Returns nothing if the volume is proved, as it is in up to four states. Else that is the
   * sampled volume of a set that is proved to hold every safe set, and this is its standard error,
   * in the same units.
   */
  public OptionalDouble standardError() {
    return handle.error();
  }

  /**
   * Returns the share of the ceiling that the result's set fills, above 0 and at most 1. It is
   * empty unless a proved result was given, and if a volume is unknown.
   */
  public OptionalDouble share() {
    return handle.share();
  }

  /**
   * Tells whether it is proved that no controller can keep a state allowed. False proves nothing,
   * and may be the answer for a state that is not allowed in the first place.
   *
   * @param state in the problem's order and units. An angle that wraps may have any value.
   * @throws BadInputException unless it has a finite value for each state
   */
  public boolean isLost(double[] state) {
    return handle.isLost(state);
  }

  /** Returns a short description for logs. Its form may change. */
  @Override
  public String toString() {
    return "Ceiling["
        + (standardError().isEmpty() ? "proved" : "sampled")
        + ", volume="
        + volume()
        + "]";
  }
}
