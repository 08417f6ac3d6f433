package org.polycbf;

import org.polycbf.internal.service.LiveCheck;

/**
 * Holds a model against a running machine, a row at a time, as {@code calibrate} does. It keeps the
 * states that the readings so far allow, so it also notices a drift that is small beside the noise.
 * It is for one thread, and allocates nothing unless over 1,000 rows fall within one delay.
 */
public final class ModelMonitor {
  private final LiveCheck check;

  /** Makes one for a problem's model, with its disturbances, noise and delay. */
  public ModelMonitor(Problem problem) {
    check = new LiveCheck(problem.handle());
  }

  /**
   * Takes the next row. After a contradiction or a gap in time, the check starts again from the
   * readings.
   *
   * @param time in seconds, and no earlier than the last
   * @param state the readings, in the problem's order, with NaN for one that was not taken
   * @param input the command given at this time, which acts after the problem's delay until the
   *     next one does, with NaN for one that stays as it was
   * @return false if the model cannot explain the row
   * @throws BadInputException if time runs backwards, a value is infinite, or a length is wrong
   */
  public boolean accept(double time, double[] state, double[] input) {
    return check.accept(time, state, input);
  }

  /**
   * Tells whether the last row could be checked. None can until the first command acts, at the
   * start and after a gap, or where the model is undefined.
   */
  public boolean checked() {
    return check.checked();
  }

  /**
   * Returns how far a state's last reading was from the middle of what the model allowed, where -1
   * and 1 are the ends of that. It is NaN if the state was not read, or the row not checked.
   */
  public double error(int state) {
    return check.error(state);
  }

  /** Forgets all rows, so that the next may have any time. */
  public void reset() {
    check.reset();
  }
}
