package org.polycbf.internal.simulate;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.problem.AllowedSet;

/**
 * Follows every accepted step, to see the state leave the allowed set, cross an open side or blow
 * up.
 */
final class RunMonitor {
  /** In half-widths of the state box. A run that slides along a wall is this close to it. */
  private static final double FORGIVEN = 1e-6;

  /** In half-widths of the state box, from its centre. */
  private static final double BLOWN_UP = 1e6;

  private static final int LOOKS_PER_STEP = 4;
  private static final int BISECTIONS = 40;

  private final Model model;
  private final AllowedSet allowed;
  private Optional<Run.Moment> departure = Optional.empty();
  private Optional<Run.Moment> crossing = Optional.empty();
  private Run.Moment latest;
  private double forgiven = FORGIVEN;

  RunMonitor(Model model, double[] start) {
    this.model = model;
    allowed = new AllowedSet(model);
    latest = new Run.Moment(0, start);
    look();
  }

  Optional<Run.Moment> crossing() {
    return crossing;
  }

  Optional<Run.Moment> departure() {
    return departure;
  }

  /** Returns the end of the last accepted step. */
  Run.Moment latest() {
    return latest;
  }

  /** Notes a step that missed its tolerance, so that its error is not taken for a departure. */
  void forgive(double error) {
    forgiven = Math.max(forgiven, 2 * error);
  }

  /** Tells whether any step erred by more than is always forgiven. */
  boolean wasRough() {
    return forgiven > FORGIVEN;
  }

  /** Accepts a step from the latest moment to {@code end}, along a path given by time. */
  void accept(double end, DoubleFunction<double[]> path) {
    double start = latest.time();
    for (int k = 1; k <= LOOKS_PER_STEP; k++) {
      double time = start + (end - start) * k / LOOKS_PER_STEP;
      double[] state = path.apply(time);
      if (departure.isEmpty() && isOutside(state)) {
        departure = Optional.of(bisect(start, time, path, allowed::contains));
      }
      if (crossing.isEmpty() && isPastOpenSide(state, forgiven)) {
        crossing = Optional.of(bisect(start, time, path, at -> !isPastOpenSide(at, 0)));
      }
    }
    latest = new Run.Moment(end, path.apply(end));
    checkSize();
  }

  /** Accepts a step of a discrete model, which has no states in between. */
  void jump(double end, double[] state) {
    if (Arrays.stream(state).anyMatch(Double::isNaN)) {
      throw new RunFailure("the model or the nominal input has no value here");
    }
    latest = new Run.Moment(end, state);
    look();
    checkSize();
  }

  private void look() {
    if (departure.isEmpty() && isOutside(latest.state())) {
      departure = Optional.of(latest);
    }
    if (crossing.isEmpty() && isPastOpenSide(latest.state(), forgiven)) {
      crossing = Optional.of(latest);
    }
  }

  private boolean isPastOpenSide(double[] state, double halfWidths) {
    for (int i = 0; i < state.length; i++) {
      Range range = model.states().get(i);
      double past = state[i] - range.clamp(state[i]);
      if (model.sides().get(i).isOpen(past > 0) && Math.abs(past) > halfWidths * range.half()) {
        return true;
      }
    }
    return false;
  }

  private void checkSize() {
    for (int i = 0; i < model.stateCount(); i++) {
      Range range = model.states().get(i);
      double most = model.sides().get(i) == Sides.WRAP ? Double.MAX_VALUE : BLOWN_UP * range.half();
      if (!(Math.abs(latest.state()[i] - range.centre()) <= most)) {
        throw new RunFailure("it blew up: " + range.name() + " is a million times its range");
      }
    }
  }

  private static Run.Moment bisect(
      double inside, double outside, DoubleFunction<double[]> path, Predicate<double[]> within) {
    for (int k = 0; k < BISECTIONS; k++) {
      double middle = (inside + outside) / 2;
      if (within.test(path.apply(middle))) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return new Run.Moment(outside, path.apply(outside));
  }

  /** Walls have any units, so the depth is set against what a nudge of the state would change. */
  private boolean isOutside(double[] state) {
    double clearance = allowed.clearance(state);
    if (clearance >= 0) {
      return false;
    }
    double reach = 0;
    for (int i = 0; i < state.length; i++) {
      for (int side = -1; side <= 1; side += 2) {
        double[] nudged = state.clone();
        nudged[i] += side * forgiven * model.states().get(i).half();
        reach = Math.max(reach, Math.abs(allowed.clearance(nudged) - clearance));
      }
    }
    return !(clearance + reach >= 0);
  }
}
