package org.polycbf.internal.service;

import java.util.OptionalDouble;
import org.polycbf.BadInputException;
import org.polycbf.internal.calibrate.track.Monitor;
import org.polycbf.internal.calibrate.track.Timeline;

/** Holds a model against rows as they come, without allocating. It is for one thread. */
public final class LiveCheck {
  private final int states;
  private final Timeline timeline;
  private final Monitor monitor;
  private final double[] values;
  private final double[] exact;
  private Monitor.Finding finding = Monitor.Finding.UNCHECKED;

  public LiveCheck(ProblemHandle problem) {
    states = problem.stateCount();
    timeline = new Timeline(problem.written(), OptionalDouble.empty());
    monitor = new Monitor(problem.written());
    values = new double[states + problem.inputNames().size()];
    exact = new double[values.length];
  }

  /** Takes a row, and tells whether it is free of contradiction. A bad one changes nothing. */
  public boolean accept(double time, double[] state, double[] input) {
    if (state.length != states || input.length != values.length - states) {
      throw new BadInputException(
          "a row needs %d states and %d inputs, not %d and %d"
              .formatted(states, values.length - states, state.length, input.length));
    }
    System.arraycopy(state, 0, values, 0, states);
    System.arraycopy(input, 0, values, states, input.length);
    String fault = timeline.fault(time);
    for (double value : values) {
      fault = Double.isInfinite(value) ? "a value is infinite" : fault;
    }
    if (fault != null) {
      throw new BadInputException(fault);
    }
    finding = monitor.accept(timeline.next(0, time, values, exact));
    return finding != Monitor.Finding.CONTRADICTED;
  }

  /** Tells whether the last row was held against earlier ones. */
  public boolean checked() {
    return finding == Monitor.Finding.EXPLAINED || finding == Monitor.Finding.CONTRADICTED;
  }

  /** Returns a state's last error as a share of its bound, or NaN if it has none. */
  public double error(int state) {
    return checked() ? monitor.error(state) / monitor.bound(state) : Double.NaN;
  }

  public void reset() {
    timeline.reset();
    finding = Monitor.Finding.UNCHECKED;
  }
}
