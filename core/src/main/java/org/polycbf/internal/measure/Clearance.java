package org.polycbf.internal.measure;

import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.search.Distances;

/** How far states are from what a sensor forbids, in doubles. */
public final class Clearance {
  private Clearance() {}

  /**
   * Returns a continuous measure, in the position's units, that is negative where it is forbidden.
   */
  public static double of(Sensed sensed, double[] state) {
    double[] position = sensed.position(state);
    double distance = Math.min(1e100, Distances.toNearest(sensed.boxes(), position));
    return sensed.free().test(position)
        ? distance - sensed.radius()
        : -distance - sensed.radius() - Double.MIN_NORMAL;
  }

  /** Tells whether that is at least zero, without looking for the nearest box. */
  public static boolean allows(Sensed sensed, double[] state) {
    double[] position = sensed.position(state);
    double squaredRadius = sensed.radius() * sensed.radius();
    boolean[] clear = {sensed.free().test(position)};
    sensed
        .boxes()
        .walk(
            position,
            (low, high, single) -> {
              boolean near = clear[0] && Distances.squared(position, low, high) < squaredRadius;
              clear[0] &= !(near && single);
              return near;
            });
    return clear[0];
  }
}
