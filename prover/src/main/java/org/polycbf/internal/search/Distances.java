package org.polycbf.internal.search;

import org.polycbf.internal.geometry.BoxTree;

/** Distances from a point to boxes, in doubles. */
public final class Distances {
  private Distances() {}

  /** Returns the distance to the nearest box, or infinity if there is none. */
  public static double toNearest(BoxTree boxes, double[] position) {
    double[] least = {Double.POSITIVE_INFINITY};
    boxes.walk(
        position,
        (low, high, single) -> {
          double squared = squared(position, low, high);
          least[0] = single ? Math.min(least[0], squared) : least[0];
          return squared < least[0];
        });
    return Math.sqrt(least[0]);
  }

  /** Returns the square of the distance to one box. */
  public static double squared(double[] position, double[] low, double[] high) {
    double squared = 0;
    for (int i = 0; i < position.length; i++) {
      double gap = Math.max(0, Math.max(low[i] - position[i], position[i] - high[i]));
      squared += gap * gap;
    }
    return squared;
  }
}
