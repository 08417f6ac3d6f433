package org.polycbf.runtime.internal;

import java.util.List;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/**
 * Withdraws the guarantee once a reading is past an open side, and leaves the input as it is. It
 * stands outside any prediction, since the claim lasts until the state has really crossed.
 */
public final class OpenSides implements SafetyFilter {
  private final SafetyFilter filter;
  private final FilterData.Side[] sides;

  public OpenSides(SafetyFilter filter, List<FilterData.Side> sides) {
    this.filter = filter;
    this.sides = sides.toArray(new FilterData.Side[0]);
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
    boolean past = false;
    for (FilterData.Side side : sides) {
      past |= state.length == states() && side.depth(state) < -side.noise() - FilterData.FORGIVEN;
    }
    Status status = filter.apply(state, nominal, safe);
    return past && status != Status.INVALID ? Status.RECOVERING : status;
  }

  @Override
  public double margin(double[] state) {
    return filter.margin(state);
  }

  @Override
  public void reset() {
    filter.reset();
  }
}
