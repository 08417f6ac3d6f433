package org.polycbf.runtime.internal;

import java.util.List;

/** Gives a state as some rows take it: with each angle at the turn that is nearest to them. */
final class Coordinates {
  private final FilterData.Angle[] angles;
  private final double[] turned;

  Coordinates(List<FilterData.Angle> angles, int states) {
    this.angles = angles.toArray(new FilterData.Angle[0]);
    turned = new double[states];
  }

  /** Returns the state itself if there is no angle, or else an array that the next call reuses. */
  double[] of(double[] state) {
    if (angles.length == 0) {
      return state;
    }
    System.arraycopy(state, 0, turned, 0, turned.length);
    for (FilterData.Angle angle : angles) {
      double turn = angle.turn();
      if (Math.abs(state[angle.state()] - angle.middle()) > turn / 2) {
        // The remainder is exact, however many turns it takes off.
        double rest = state[angle.state()] % turn;
        turned[angle.state()] = rest + turn * Math.floor((angle.middle() - rest) / turn + 0.5);
      }
    }
    return turned;
  }
}
