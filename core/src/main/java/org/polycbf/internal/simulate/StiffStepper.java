package org.polycbf.internal.simulate;

import java.util.Arrays;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;

/**
 * Linearly implicit Euler steps, {@code (I - h J) dx = h F}, for what explicit steps cannot follow;
 * Hipparchus has no stiff integrator. Two half steps against a whole one give the error, and
 * extrapolation gives second order. Once its attempts are spent it takes steps of a fixed length,
 * so an input that chatters costs accuracy, never unbounded time.
 */
final class StiffStepper {
  private static final double TOLERANCE = 1e-7;

  /** A forced step that errs by more than this no longer follows the state at all. */
  private static final double LOST = 1e-2;

  private static final double NUDGE = 1e-9;
  private static final int ATTEMPTS = 20_000;
  private static final int ATTEMPTS_REGAINED = 100;
  private static final int FORCED_STEPS = 100;

  private final ClosedLoop loop;
  private final RunMonitor monitor;
  private final double[] sizes;
  private final double interval;
  private double length;
  private int attempts = ATTEMPTS;

  /** Makes one for states of these sizes, to be advanced by {@code interval} seconds at a time. */
  StiffStepper(ClosedLoop loop, RunMonitor monitor, double[] sizes, double interval) {
    this.loop = loop;
    this.monitor = monitor;
    this.sizes = sizes;
    this.interval = interval;
    length = interval;
  }

  /** Advances the monitor to a time, or throws {@link RunFailure}. */
  void advance(double end) {
    attempts = Math.min(ATTEMPTS, attempts + ATTEMPTS_REGAINED);
    while (monitor.latest().time() < end) {
      boolean forced = attempts == 0;
      if (forced) {
        length = interval / FORCED_STEPS;
      } else {
        attempts--;
      }
      double time = monitor.latest().time();
      attempt(Math.min(end, Math.max(time + length, Math.nextUp(time))), forced);
    }
  }

  private void attempt(double end, boolean forced) {
    double time = monitor.latest().time();
    double[] state = monitor.latest().state();
    double h = end - time;
    double[] whole = step(time, state, h);
    double[] halves = step(time + h / 2, step(time, state, h / 2), h / 2);
    double[] next = new double[state.length];
    Arrays.setAll(next, i -> 2 * halves[i] - whole[i]);
    // A kink in the second half of the step is seen only from its end.
    double[] onward = step(end, next, h / 2);
    double error = 0;
    for (int i = 0; i < state.length; i++) {
      double bend = (onward[i] - next[i]) - (halves[i] - state[i]) / 2;
      double worst = Math.max(Math.abs(halves[i] - whole[i]), Math.abs(bend) / 2);
      error = Math.max(error, worst / size(state, i));
    }
    if (forced && !(error <= LOST)) {
      throw new RunFailure(
          Double.isNaN(error)
              ? "the model or the nominal input has no finite value just past here"
              : "it blew up: the state changes too fast to follow");
    }
    if (forced || error <= TOLERANCE) {
      monitor.forgive(error);
      monitor.accept(end, t -> blend(state, next, (t - time) / h));
    }
    double factor = Double.isNaN(error) ? 0 : 0.8 * Math.sqrt(TOLERANCE / error);
    length = Math.min(interval, h * Math.max(0.2, Math.min(5, factor)));
  }

  private double[] step(double time, double[] state, double h) {
    int n = state.length;
    double[] rate = loop.computeDerivatives(time, state);
    double[][] matrix = new double[n][n];
    for (int k = 0; k < n; k++) {
      double[] nudged = state.clone();
      nudged[k] += NUDGE * size(state, k);
      double[] other = loop.computeDerivatives(time, nudged);
      for (int i = 0; i < n; i++) {
        double slope = (other[i] - rate[i]) / (nudged[k] - state[k]);
        matrix[i][k] = (i == k ? 1 : 0) - (Double.isFinite(slope) ? h * slope : 0);
      }
    }
    DecompositionSolver solver =
        new LUDecomposition(MatrixUtils.createRealMatrix(matrix), Double.MIN_NORMAL).getSolver();
    double[] damped =
        solver.isNonSingular() ? solver.solve(new ArrayRealVector(rate)).toArray() : rate;
    double[] next = new double[n];
    Arrays.setAll(next, i -> state[i] + h * damped[i]);
    return next;
  }

  private double size(double[] state, int axis) {
    return Math.max(sizes[axis], Math.abs(state[axis]) / 100);
  }

  private static double[] blend(double[] from, double[] to, double share) {
    double[] state = new double[from.length];
    Arrays.setAll(state, i -> (1 - share) * from[i] + share * to[i]);
    return state;
  }
}
