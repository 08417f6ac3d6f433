package org.polycbf.internal.simulate;

import java.util.OptionalDouble;
import org.polycbf.BadInputException;
import org.polycbf.internal.number.Decimals;

/**
 * Cuts a run into equal slots, of which the last may be short. Samples, filter calls and changes of
 * the disturbances all fall on their ends. A delayed input may arrive within one.
 *
 * @param perSample slots from one sample to the next
 * @param perCall slots from one filter call to the next, or 0 if the filter acts continuously
 * @param span the seconds that {@code perSpan} slots take, so that round times come out round
 */
record Schedule(double duration, int slots, int perSample, int perCall, double span, int perSpan) {
  private static final double SAMPLES_PER_SECOND = 100;
  private static final int FEWEST_INTERVALS = 1000;
  private static final int MOST_INTERVALS = 100_000;
  private static final int MOST_PERIODS = 1_000_000;

  /** How often a disturbance that varies may switch in a period, at least. */
  private static final int SWITCHES = 4;

  static Schedule of(double duration, OptionalDouble period, boolean varying) {
    double wanted = Math.rint(duration * SAMPLES_PER_SECOND);
    int intervals = (int) Math.max(FEWEST_INTERVALS, Math.min(MOST_INTERVALS, wanted));
    if (period.isEmpty()) {
      return new Schedule(duration, intervals, 1, 0, duration, intervals);
    }
    double hold = Math.min(period.getAsDouble(), 2 * duration);
    double periods = duration / hold;
    checkLength(duration, hold);
    int samplesPerCall = (int) Math.max(1, Math.rint(intervals / periods));
    int callsPerSample = (int) Math.max(1, Math.rint(periods / intervals));
    int split = varying ? (SWITCHES + samplesPerCall - 1) / samplesPerCall : 1;
    int perCall = samplesPerCall * split;
    int slots = (int) Math.ceil(periods * perCall - 1e-6);
    return new Schedule(duration, slots, split * callsPerSample, perCall, hold, perCall);
  }

  /**
   * Makes each step of a discrete model a slot. The run has the steps that fit, and at least one.
   */
  static Schedule ofSteps(double duration, double step) {
    checkLength(duration, step);
    int steps = (int) Math.max(1, Math.floor(duration / step + 1e-6));
    double end = Decimals.round(steps * step, 15).doubleValue();
    return new Schedule(end, steps, 1 + (steps - 1) / MOST_INTERVALS, 1, step, 1);
  }

  private static void checkLength(double duration, double period) {
    if (duration / period > MOST_PERIODS) {
      throw new BadInputException(
          "a run may last a million periods, which is "
              + Decimals.text(MOST_PERIODS * period, 6)
              + " s; give a shorter time");
    }
  }

  /** Returns the length of a slot in seconds. */
  double slot() {
    return span / perSpan;
  }

  /** Returns the time after so many slots. */
  double time(int done) {
    return done == slots ? duration : Decimals.round(span * done / perSpan, 15).doubleValue();
  }

  /** Returns how near to this time another must be to count as the same, but for rounding. */
  double blur(double time) {
    return 1e-9 * slot() + 1e-12 * time;
  }

  boolean samplesAfter(int done) {
    return done % perSample == 0 || done == slots;
  }

  boolean callsAfter(int done) {
    return perCall > 0 && done % perCall == 0 && span * done / perSpan <= duration + 1e-6 * slot();
  }
}
