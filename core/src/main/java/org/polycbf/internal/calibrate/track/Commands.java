package org.polycbf.internal.calibrate.track;

import org.polycbf.internal.model.Model;

/** The input that acts, and the commands that a delay still holds back. */
final class Commands {
  /** Room for so many is set aside. Only a log with more within one delay makes it grow. */
  private static final int USUAL = 1024;

  private final int first;
  private final int inputs;
  private final int width;
  private final double delay;

  /** A ring of arrival times, each followed by its command and that one's slack. */
  private double[] ring;

  private int head;
  private int size;
  private boolean known;

  Commands(Model model) {
    first = model.stateCount();
    inputs = model.inputCount();
    width = 1 + 2 * inputs;
    delay = model.feedback().delay().value();
    ring = new double[USUAL * width];
    forget();
  }

  /** Forgets what acts, and what is on its way. */
  void forget() {
    size = 0;
    known = inputs == 0;
  }

  /** Sends the command of the step that ends at a row, and began at this time. */
  void send(double time, Row row) {
    if (size == ring.length) {
      double[] larger = new double[2 * size];
      System.arraycopy(ring, head, larger, 0, size - head);
      System.arraycopy(ring, 0, larger, size - head, head);
      ring = larger;
      head = 0;
    }
    int at = (head + size) % ring.length;
    ring[at] = time + delay;
    System.arraycopy(row.command, 0, ring, at + 1, inputs);
    System.arraycopy(row.slack, 0, ring, at + 1 + inputs, inputs);
    size += width;
  }

  /**
   * Puts the input that acts from now among the variables, and returns until when it does, up to an
   * end. Times within the blur count as the same.
   */
  double hold(double now, double end, double blur, double[] centre, double[] radius) {
    while (size > 0 && ring[head] <= now + blur) {
      known = true;
      for (int j = 0; j < inputs; j++) {
        centre[first + j] = ring[head + 1 + j];
        radius[first + j] = ring[head + 1 + inputs + j];
        known &= !Double.isNaN(centre[first + j]);
      }
      head = (head + width) % ring.length;
      size -= width;
    }
    return size > 0 && ring[head] < end - blur ? ring[head] : end;
  }

  /** Tells whether the log has said what acts. */
  boolean isKnown() {
    return known;
  }

  /** Returns the seconds by which a time may be off, as clocks that count microseconds make it. */
  static double blur(double time, double step) {
    return Math.min(1e-6, 1e-3 * step) + 2 * Math.ulp(time);
  }
}
