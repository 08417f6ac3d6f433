package org.polycbf.runtime.internal;

import java.util.List;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** Takes and returns the user's own inputs, for a filter that works after their functions. */
public final class OwnInputs implements SafetyFilter {
  private final SafetyFilter filter;
  private final InputCurve[] curves;

  /** The nominal input, within the range of each function. */
  private final double[] own;

  private final double[] wanted;

  public OwnInputs(SafetyFilter filter, List<InputCurve> curves) {
    this.filter = filter;
    this.curves = curves.toArray(new InputCurve[0]);
    own = new double[filter.inputs()];
    wanted = new double[filter.inputs()];
  }

  @Override
  public int states() {
    return filter.states();
  }

  @Override
  public int inputs() {
    return filter.inputs();
  }

  @Override
  public Status apply(double[] state, double[] nominal, double[] safe) {
    boolean readable = nominal.length == own.length && Rows.finite(nominal);
    boolean clamped = readable && map(nominal);
    Status status = filter.apply(state, readable ? wanted : nominal, safe);
    for (InputCurve curve : curves) {
      int j = curve.input();
      boolean kept = readable && status != Status.INVALID && safe[j] == wanted[j];
      safe[j] = kept ? own[j] : curve.inverse(safe[j]);
    }
    return clamped && status == Status.PASSED ? Status.CORRECTED : status;
  }

  @Override
  public double margin(double[] state) {
    return filter.margin(state);
  }

  @Override
  public void reset() {
    filter.reset();
  }

  /** Finds the wanted input. Returns whether the nominal one was beyond a function's range. */
  private boolean map(double[] nominal) {
    System.arraycopy(nominal, 0, wanted, 0, wanted.length);
    boolean clamped = false;
    for (InputCurve curve : curves) {
      int j = curve.input();
      own[j] = Rows.clamp(nominal[j], curve.low(), curve.high());
      clamped |= own[j] != nominal[j];
      wanted[j] = curve.at(own[j]);
    }
    return clamped;
  }
}
