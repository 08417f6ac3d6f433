package org.polycbf.internal.calibrate.track;

import java.nio.DoubleBuffer;
import org.polycbf.internal.model.Model;

/** The readings at one time, and the command of the step that ends there. It is reused. */
public final class Row {
  private static final int SCALARS = 5;

  /** The line or record of the log. */
  public long number;

  public double time;

  /** Whether this is the first row, or the first after a gap. */
  public boolean restarts;

  /** How many steps a discrete model has taken since the last row. */
  int steps;

  /** The usual seconds between rows. */
  double spacing;

  /** Per state, NaN if it was not read. */
  public final double[] readings;

  /** Per state, the most that writing the reading down has changed it. */
  final double[] rounding;

  /** Per input, NaN if none has been given yet. */
  final double[] command;

  /** Per input, how far the command may have been from that. */
  final double[] slack;

  public Row(Model model) {
    readings = new double[model.stateCount()];
    rounding = new double[readings.length];
    command = new double[model.inputCount()];
    slack = new double[command.length];
  }

  /** Puts the states and inputs that it has among a model's variables. */
  public void update(double[] variables) {
    for (int v = 0; v < readings.length + command.length; v++) {
      double value = v < readings.length ? readings[v] : command[v - readings.length];
      variables[v] = Double.isNaN(value) ? variables[v] : value;
    }
  }

  /** Returns how many doubles {@link #write} takes. */
  public int size() {
    return SCALARS + 2 * (readings.length + command.length);
  }

  public void write(DoubleBuffer to) {
    to.put((double) number).put(time).put(restarts ? 1 : 0).put(steps).put(spacing);
    to.put(readings).put(rounding).put(command).put(slack);
  }

  public void read(DoubleBuffer from) {
    number = (long) from.get();
    time = from.get();
    restarts = from.get() > 0;
    steps = (int) from.get();
    spacing = from.get();
    from.get(readings).get(rounding).get(command).get(slack);
  }
}
