package org.polycbf.internal.simulate;

import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Vectors;

/**
 * Advances a run by explicit steps, and by implicit ones for a while after those have stalled. A
 * discrete model takes its own steps.
 */
final class Stepper {
  /** How many slots stay with the stiff stepper before the explicit one is tried again. */
  private static final int STIFF_SPELL = 20;

  private final ExplicitStepper explicit;
  private final StiffStepper stiff;
  private final ClosedLoop loop;
  private final RunMonitor monitor;
  private final boolean discrete;
  private int stiffUntil;

  /** Makes one for slots of so many seconds. */
  Stepper(Model model, ClosedLoop loop, RunMonitor monitor, double slot) {
    this.loop = loop;
    this.monitor = monitor;
    discrete = model.discrete();
    double[] sizes = model.states().stream().mapToDouble(Range::half).toArray();
    explicit = new ExplicitStepper(loop, monitor, sizes, slot);
    stiff = new StiffStepper(loop, monitor, sizes, slot);
  }

  /** Advances the monitor to a time in the slot of this number, or throws {@link RunFailure}. */
  void advance(int slot, double end) {
    if (discrete) {
      Run.Moment now = monitor.latest();
      if (slot > 0) {
        monitor.jump(
            end, Vectors.plus(now.state(), 1, loop.computeDerivatives(now.time(), now.state())));
      }
      return;
    }
    if (slot > stiffUntil && !explicit.advance(end)) {
      stiffUntil = slot + STIFF_SPELL;
    }
    if (slot <= stiffUntil) {
      stiff.advance(end);
    }
  }
}
