package org.polycbf.internal.simulate;

import java.util.ArrayDeque;
import java.util.Deque;

/** The input that acts, and the commands that are on their way to replace it. */
final class DelayLine {
  private record Command(double arrival, double[] input) {}

  private final double delay;
  private final Deque<Command> pending = new ArrayDeque<>();
  private double[] acting;

  DelayLine(double delay, double[] first) {
    this.delay = delay;
    acting = first;
  }

  double[] acting() {
    return acting;
  }

  void send(double time, double[] input) {
    pending.add(new Command(time + delay, input));
  }

  /** Returns when the next command arrives, which is infinite if none is on its way. */
  double nextArrival() {
    return pending.isEmpty() ? Double.POSITIVE_INFINITY : pending.element().arrival();
  }

  /** Lets the commands act that arrive no later than this. */
  void deliver(double time) {
    while (nextArrival() <= time) {
      acting = pending.remove().input();
    }
  }
}
