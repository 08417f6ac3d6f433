package org.polycbf.internal.service;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.polycbf.BadInputException;
import org.polycbf.internal.ceiling.Bound;

/**
 * A ceiling and the states that it shows to be lost, as a front end holds them. It is immutable.
 */
public final class CeilingHandle {
  private final ProblemHandle problem;
  private final Bound bound;
  private final OptionalDouble setVolume;

  CeilingHandle(ProblemHandle problem, Bound bound, OptionalDouble setVolume) {
    this.problem = problem;
    this.bound = bound;
    this.setVolume = setVolume;
  }

  /** Returns the volume that no safe set exceeds. */
  public double volume() {
    return bound.volume();
  }

  /** Returns the standard error of a sampled volume, in its units. A proved one has none. */
  public OptionalDouble error() {
    return bound.error();
  }

  /** Returns the volume of the result's set, if that is proved and its volume is known. */
  public OptionalDouble setVolume() {
    return setVolume;
  }

  /**
   * Returns that set's share of the ceiling. Sampling could put it over 1, so it is cut to that.
   */
  public OptionalDouble share() {
    return setVolume.isPresent() && volume() > 0
        ? OptionalDouble.of(Math.min(1, setVolume.getAsDouble() / volume()))
        : OptionalDouble.empty();
  }

  /** Tells whether it is proved that no controller keeps a state allowed. Angles may be any. */
  public boolean isLost(double[] state) {
    if (state.length != problem.stateCount() || !Arrays.stream(state).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "a state needs a finite value for each of " + String.join(", ", problem.stateNames()));
    }
    return bound.lost().test(state);
  }

  /** Returns the loops round the lost states in a window. They may take in states not allowed. */
  public List<Polygon> lost(StatePlane plane, StatePlane.Box window) {
    return lost(plane, window, Contour.CELLS);
  }

  List<Polygon> lost(StatePlane plane, StatePlane.Box window, int cells) {
    return Contour.trace((x, y) -> bound.lost().test(plane.state(x, y)), window, cells);
  }
}
