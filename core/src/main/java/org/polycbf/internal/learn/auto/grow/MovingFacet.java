package org.polycbf.internal.learn.auto.grow;

import org.polycbf.internal.number.Vectors;

/**
 * A row that growing may move, and how far it may in one step, in the set's {@link EllipsoidFrame}.
 */
final class MovingFacet {
  static final double FIRST_STEP = 0.03;
  private static final double LONGEST_STEP = 0.12;
  private static final double SHORTEST_STEP = 1e-6;

  double[] row;

  /** Whether it is kept inside the {@link Shelter} in place of being defended. */
  boolean handsOver;

  double shiftLimit;
  double tiltLimit;
  private double lastShift;
  private double[] lastTilt = new double[0];

  MovingFacet(double[] row, double limit) {
    this.row = row;
    restart(limit);
  }

  /** Returns a facet of the same kind with another row. */
  MovingFacet with(double[] other, double limit) {
    MovingFacet facet = new MovingFacet(other, limit);
    facet.handsOver = handsOver;
    return facet;
  }

  void restart(double limit) {
    shiftLimit = limit;
    tiltLimit = limit;
    lastShift = 0;
    lastTilt = new double[0];
  }

  /** Limits halve where a move turns back, and grow where it goes on. */
  void moved(double shift, double[] tilt) {
    shiftLimit *= shift * lastShift < 0 ? 0.6 : Math.abs(shift) > 0.7 * shiftLimit ? 1.4 : 1;
    tiltLimit *=
        Vectors.dot(tilt, lastTilt) < 0 ? 0.5 : Vectors.norm(tilt) > 0.7 * tiltLimit ? 1.4 : 1;
    // A facet that tilts must be free to shift with it.
    shiftLimit = Math.max(shiftLimit, 0.3 * tiltLimit);
    lastShift = shift;
    lastTilt = tilt;
    cap(LONGEST_STEP);
  }

  void cap(double limit) {
    shiftLimit = Math.max(SHORTEST_STEP, Math.min(limit, shiftLimit));
    tiltLimit = Math.max(SHORTEST_STEP, Math.min(limit, tiltLimit));
  }
}
