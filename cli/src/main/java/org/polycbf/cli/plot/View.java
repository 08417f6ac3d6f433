package org.polycbf.cli.plot;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;

/**
 * The plane of a picture.
 *
 * @param across the state on the horizontal axis, or {@link #TIME}
 * @param up the state on the vertical axis
 * @param at a state that the plane passes through
 * @param duration the length of the runs, in seconds
 * @param zooms whether to close in on a set that is a small part of a map
 */
public record View(int across, int up, double[] at, double duration, boolean zooms) {
  /** Stands for time on the horizontal axis, which is how a model with one state is drawn. */
  public static final int TIME = -1;

  /** Returns the states in the order in which they get an axis: those of sensors first. */
  public static List<Integer> usualAxes(Model model) {
    IntStream positions =
        model.sensors().stream().flatMapToInt(s -> IntStream.of(s.sensed().axes()));
    return IntStream.concat(positions, IntStream.range(0, model.stateCount()))
        .distinct()
        .boxed()
        .toList();
  }

  /** Tells whether a state has an axis. */
  public boolean shows(int state) {
    return state == across || state == up;
  }

  /** Tells whether both axes are among these states. */
  boolean liesIn(int[] states) {
    return Arrays.stream(states).filter(this::shows).count() == 2;
  }

  /** Positions are a sensor's axes, or are named like them and are in neither's rate. */
  public boolean showsPositions(Model model) {
    if (model.sensors().stream().anyMatch(sensor -> liesIn(sensor.sensed().axes()))) {
      return true;
    }
    List<Integer> shown = List.of(across, up);
    return shown.stream().allMatch(i -> model.states().get(i).name().matches("(?i)(p_?)?[xyz]"))
        && new Tape(shown.stream().map(model.rates()::get).toList())
            .nodes().stream().noneMatch(node -> node.op() == Op.VARIABLE && shows(node.index()));
  }

  boolean isOverTime() {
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

  /** Projects a state at a time on the plane. A rate, with the time 1, projects the same way. */
  double[] point(double time, double[] state) {
    return new double[] {isOverTime() ? time : state[across], state[up]};
  }
}
