package org.polycbf.internal.calibrate.track;

import java.util.Arrays;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;

/**
 * Checks each row of a log against all the states that the rows before it allow. It allocates
 * nothing, and is for one thread.
 */
public final class Monitor {
  /** What a row showed. After any but the first, the check starts again from the readings. */
  public enum Finding {
    EXPLAINED,
    CONTRADICTED,
    /** There is nothing to check it against: the log starts, or what acted is unknown. */
    UNCHECKED,
    /** The model is undefined on the way to it, or too stiff to follow. */
    LOST
  }

  /** What any reading may be off by, in half-widths of the state box. */
  private static final double TOLERANCE = 1e-6;

  private static final int MOST_JUMPS = 100_000;

  private final int n;
  private final Model model;
  private final double[] half;
  private final double[] noise;
  private final StateSet set;
  private final Motion motion;
  private final Commands commands;
  private final double[] lastReading;
  private final double[] lastRead;
  private final double[] errors;
  private final double[] bounds;
  private boolean fresh;
  private boolean tracking;
  private double time;
  private int culprit;

  /** Takes a model as its user wrote it. */
  public Monitor(Model model) {
    this.model = model;
    n = model.stateCount();
    half = model.states().stream().mapToDouble(Range::half).toArray();
    noise = new double[n];
    Arrays.setAll(noise, i -> model.feedback().noise(i).value() + TOLERANCE * half[i]);
    set = new StateSet(model);
    motion = new Motion(model, set);
    commands = new Commands(model);
    lastReading = new double[n];
    lastRead = new double[n];
    errors = new double[n];
    bounds = new double[n];
    for (int k = 0; k < model.disturbances().size(); k++) {
      Range range = model.disturbances().get(k);
      allow(k, range.low().value(), range.high().value());
    }
    reset();
  }

  /** Gives a disturbance another range. */
  public void allow(int disturbance, double low, double high) {
    int at = n + model.inputCount() + disturbance;
    set.centre[at] = low / 2 + high / 2;
    set.radius[at] = high / 2 - low / 2;
  }

  /** Takes the next row for the first. */
  public void reset() {
    fresh = true;
  }

  public Finding accept(Row row) {
    Arrays.fill(errors, Double.NaN);
    Finding finding = Finding.UNCHECKED;
    if (fresh || row.restarts) {
      fresh = false;
      commands.forget();
      motion.reset();
      Arrays.fill(lastReading, Double.NaN);
    } else {
      finding = advance(row);
    }
    time = row.time;
    if (finding == Finding.EXPLAINED && hasLostCountOfTurns(row)) {
      finding = Finding.UNCHECKED;
    }
    if (finding == Finding.EXPLAINED && !(compare(row) && cut(row))) {
      finding = Finding.CONTRADICTED;
    }
    for (int i = 0; i < n; i++) {
      if (!Double.isNaN(row.readings[i])) {
        lastReading[i] = row.readings[i];
        lastRead[i] = time;
      }
    }
    if (finding != Finding.EXPLAINED) {
      begin(row);
    }
    return finding;
  }

  /** Returns the state whose reading was the last contradiction. */
  public int culprit() {
    return culprit;
  }

  /** Returns the last row's reading less the middle of what the model allowed, or NaN. */
  public double error(int state) {
    return errors[state];
  }

  /** Returns the most that the {@link #error} could have been, either way. */
  public double bound(int state) {
    return bounds[state];
  }

  private Finding advance(Row row) {
    Finding finding = tracking ? Finding.EXPLAINED : Finding.UNCHECKED;
    if (row.time > time) {
      commands.send(time, row);
    }
    double blur = Commands.blur(row.time, row.time - time);
    for (double now = time; now < row.time; ) {
      double until = commands.hold(now, row.time, blur / 4, set.centre, set.radius);
      if (!commands.isKnown()) {
        finding = Finding.UNCHECKED;
      } else if (finding == Finding.EXPLAINED && !move(row, until - now, blur)) {
        motion.reset();
        finding = Finding.LOST;
      }
      now = until;
    }
    return finding;
  }

  private boolean move(Row row, double seconds, double blur) {
    if (!model.discrete()) {
      return motion.flow(seconds, blur);
    }
    boolean moved = row.steps <= MOST_JUMPS;
    for (int step = 0; step < row.steps && moved; step++) {
      moved = motion.jump();
    }
    return moved;
  }

  /** With half a turn of doubt, the nearest turn of an angle need not be the right one. */
  private boolean hasLostCountOfTurns(Row row) {
    boolean lost = false;
    for (int i = 0; i < n; i++) {
      lost |=
          set.radius[i] + noise[i] >= half[i]
              && model.sides().get(i) == Sides.WRAP
              && !Double.isNaN(row.readings[i]);
    }
    return lost;
  }

  /** Measures each error, and blames the one that is furthest past its bound, if any is. */
  private boolean compare(Row row) {
    double worst = 1;
    for (int i = 0; i < n; i++) {
      double low = set.low(i);
      double high = set.high(i);
      errors[i] = offset(row, i) - (low + high) / 2;
      bounds[i] = (high - low) / 2 + noise[i] + row.rounding[i];
      if (Math.abs(errors[i]) > worst * bounds[i]) {
        worst = Math.abs(errors[i]) / bounds[i];
        culprit = i;
      }
    }
    return worst == 1;
  }

  /** Readings that are each possible may not be so together. */
  private boolean cut(Row row) {
    for (int i = 0; i < n; i++) {
      if (Double.isNaN(row.readings[i])) {
        continue;
      }
      double offset = offset(row, i);
      double size = noise[i] + row.rounding[i];
      double low = set.low(i);
      double high = set.high(i);
      if (!set.keep(i, offset - size, offset + size)) {
        culprit = i;
        errors[i] = offset - (low + high) / 2;
        bounds[i] = Math.max(0, high - low) / 2 + size;
        return false;
      }
    }
    return true;
  }

  private double offset(Row row, int i) {
    double offset = row.readings[i] - set.centre[i];
    return model.sides().get(i) == Sides.WRAP ? Math.IEEEremainder(offset, 2 * half[i]) : offset;
  }

  /** An old reading is taken to go stale by a half-width in each usual step. */
  private void begin(Row row) {
    tracking = true;
    for (int i = 0; i < n; i++) {
      double age = time - lastRead[i];
      tracking &= !Double.isNaN(lastReading[i]);
      set.centre[i] = lastReading[i];
      set.radius[i] = noise[i] + row.rounding[i];
      set.radius[i] += age > 0 ? half[i] * Math.min(2, age / row.spacing) : 0;
    }
    set.begin();
  }
}
