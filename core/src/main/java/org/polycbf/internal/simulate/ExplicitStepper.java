package org.polycbf.internal.simulate;

import java.util.Arrays;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;

/** Accurate steps by Dormand-Prince 5(4), for as long as they are cheap. */
final class ExplicitStepper {
  private static final double TOLERANCE = 1e-10;

  /** A lifted piece's input is slow to find and has thousands of kinks, which each cost steps. */
  private static final double LIFTED_TOLERANCE = 1e-8;

  private static final int EVALUATIONS = 5000;

  private final ClosedLoop loop;
  private final RunMonitor monitor;
  private final DormandPrince54Integrator integrator;

  /** Makes one for states of these sizes, to be advanced by {@code interval} seconds at a time. */
  ExplicitStepper(ClosedLoop loop, RunMonitor monitor, double[] sizes, double interval) {
    this.loop = loop;
    this.monitor = monitor;
    double tolerance = loop.isLifted() ? LIFTED_TOLERANCE : TOLERANCE;
    double[] absolute = Arrays.stream(sizes).map(size -> size * tolerance).toArray();
    double[] relative = new double[sizes.length];
    Arrays.fill(relative, tolerance / 100);
    integrator = new DormandPrince54Integrator(interval * 1e-11, interval, absolute, relative);
    integrator.setInitialStepSize(interval);
    integrator.setMaxEvaluations(EVALUATIONS);
    integrator.addStepHandler(
        step ->
            monitor.accept(
                step.getCurrentState().getTime(),
                time -> step.getInterpolatedState(time).getPrimaryState()));
  }

  /** Advances the monitor to a time, or as far as it can, and tells whether it arrived. */
  boolean advance(double end) {
    try {
      integrator.integrate(
          loop, new ODEState(monitor.latest().time(), monitor.latest().state()), end);
      return true;
    } catch (MathRuntimeException tooHard) {
      // The work ran out, the step vanished, or a trial step met a state with no rate.
      return false;
    }
  }
}
