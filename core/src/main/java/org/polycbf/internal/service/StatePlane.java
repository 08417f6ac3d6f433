package org.polycbf.internal.service;

import java.util.Arrays;
import org.polycbf.internal.number.Interval;

/**
 * The plane of a picture.
 *
 * @param across the state on the horizontal axis, or {@link #TIME}
 * @param up the state on the vertical axis
 * @param at a state that the plane passes through
 * @param duration the length of a time axis, in seconds
 */
public record StatePlane(int across, int up, double[] at, double duration) {
  /** Stands for time on the horizontal axis, which is how a model with one state is drawn. */
  public static final int TIME = -1;

  /** A rectangle in a plane, from its least corner. */
  public record Box(double x, double y, double width, double height) {}

  /** Tells whether a state has an axis. */
  public boolean shows(int state) {
    return state == across || state == up;
  }

  /** Tells whether both axes are among these states. */
  boolean liesIn(int[] states) {
    return Arrays.stream(states).filter(this::shows).count() == 2;
  }

  public boolean isOverTime() {
    return across == TIME;
  }

  /** Returns the state at a point of the plane. */
  double[] state(double x, double y) {
    double[] state = at.clone();
    if (!isOverTime()) {
      state[across] = x;
    }
    state[up] = y;
    return state;
  }

  /** Projects a box of states on the plane. */
  Box box(Interval[] sides) {
    Interval x = isOverTime() ? new Interval(0, duration) : sides[across];
    return new Box(x.low(), sides[up].low(), x.width(), sides[up].width());
  }

  /** Projects a state at a time on the plane. A rate, with the time 1, projects the same way. */
  public double[] point(double time, double[] state) {
    return new double[] {isOverTime() ? time : state[across], state[up]};
  }
}
