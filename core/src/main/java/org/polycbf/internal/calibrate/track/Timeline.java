package org.polycbf.internal.calibrate.track;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;

/** Makes rows of a log's values: it finds the gaps, and what was commanded in each step. */
public final class Timeline {
  /** A step that is so many times the usual one is a gap. */
  private static final double GAP = 5;

  /** How much of a long step is remembered at the next row. Wide logs have many short ones. */
  private static final double MEMORY = 0.98;

  /** How much of an input's change is remembered at the next row. */
  private static final double CALMING = 0.9;

  private final int n;
  private final boolean discrete;
  private final double period;
  private final OptionalDouble gap;
  private final Row row;
  private final double[] held;
  private final double[] heldRounding;
  private final double[] unrest;
  private boolean varying;
  private boolean varied;
  private long count;
  private double usual;
  private double stepLength;
  private double lastStep;

  /** Takes the longest step that is not a gap, unless the log is to show that. */
  public Timeline(Model model, OptionalDouble gap) {
    this.gap = gap;
    n = model.stateCount();
    discrete = model.discrete();
    period = model.period().map(Constant::value).orElse(0.0);
    row = new Row(model);
    held = new double[model.inputCount()];
    heldRounding = new double[held.length];
    unrest = new double[held.length];
    reset();
  }

  public void reset() {
    count = 0;
    usual = period;
    stepLength = period;
    row.time = Double.NEGATIVE_INFINITY;
    Arrays.fill(held, Double.NaN);
    Arrays.fill(unrest, 0);
  }

  /** Lets the inputs change between rows that are over a period apart. */
  public void letInputsVary() {
    varying = true;
  }

  /** Tells whether that has made a difference. */
  public boolean hasVaried() {
    return varied;
  }

  /** Returns why a row cannot have this time, or null if it can. */
  public @Nullable String fault(double time) {
    if (!Double.isFinite(time)) {
      return "the time must be a finite number";
    }
    return time >= row.time
        ? null
        : "time runs backwards, from %s to %s"
            .formatted(Decimals.text(row.time), Decimals.text(time));
  }

  /**
   * Returns the next row, which lasts until the next call.
   *
   * @param values the states and then the inputs, with NaN for each that is not given
   * @param rounding the most that writing each down has changed it
   */
  public Row next(long number, double time, double[] values, double[] rounding) {
    double step = time - row.time;
    row.number = number;
    row.time = time;
    row.restarts = count == 0 || isGap(step);
    if (count == 0 || step > 0) {
      count++;
    }
    row.spacing = usual;
    countSteps();
    System.arraycopy(values, 0, row.readings, 0, n);
    System.arraycopy(rounding, 0, row.rounding, 0, n);
    for (int j = 0; j < held.length; j++) {
      double given = values[n + j];
      row.command[j] = held[j];
      row.slack[j] = heldRounding[j];
      if (!Double.isNaN(given)) {
        if (varying && step > 1.5 * period && !row.restarts) {
          vary(j, given - held[j]);
        }
        held[j] = given;
        heldRounding[j] = rounding[n + j];
      }
    }
    return row;
  }

  private boolean isGap(double step) {
    // Until each column has had its turn, a long step may be the usual one.
    boolean known = count > n + held.length + 1;
    boolean isGap = gap.isPresent() ? step > gap.getAsDouble() : known && step > GAP * usual;
    if (step > 0) {
      usual = Math.max(Math.max(period, MEMORY * usual), isGap ? Math.min(step, 2 * usual) : step);
    }
    return isGap;
  }

  private void countSteps() {
    row.steps = 0;
    if (row.restarts) {
      lastStep = row.time;
    } else if (discrete && row.time > lastStep) {
      stepLength = stepLength > 0 ? stepLength : row.time - lastStep;
      row.steps = (int) Math.min(Integer.MAX_VALUE, Math.rint((row.time - lastStep) / stepLength));
      lastStep = row.steps > 0 ? row.time : lastStep;
    }
  }

  /** An input may go beyond its values in two rows, by as much as it has lately moved in a step. */
  private void vary(int j, double change) {
    if (!Double.isNaN(change)) {
      unrest[j] = Math.max(CALMING * unrest[j], Math.abs(change));
      row.command[j] += change / 2;
      row.slack[j] += Math.abs(change) / 2 + unrest[j];
      varied |= change != 0;
    }
  }
}
