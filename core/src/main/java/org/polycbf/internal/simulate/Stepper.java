package org.polycbf.internal.simulate;

/** Advances a run by explicit steps, and by implicit ones for a while after those have stalled. */
final class Stepper {
  /** How many slots stay with the stiff stepper before the explicit one is tried again. */
  private static final int STIFF_SPELL = 20;

  private final ExplicitStepper explicit;
  private final StiffStepper stiff;
  private int stiffUntil;

  /** Makes one for states of these sizes, and slots of so many seconds. */
  Stepper(ClosedLoop loop, RunMonitor monitor, double[] sizes, double slot) {
    explicit = new ExplicitStepper(loop, monitor, sizes, slot);
    stiff = new StiffStepper(loop, monitor, sizes, slot);
  }

  /** Advances the monitor to a time in the slot of this number, or throws {@link RunFailure}. */
  void advance(int slot, double end) {
    if (slot > stiffUntil && !explicit.advance(end)) {
      stiffUntil = slot + STIFF_SPELL;
    }
    if (slot <= stiffUntil) {
      stiff.advance(end);
    }
  }
}
