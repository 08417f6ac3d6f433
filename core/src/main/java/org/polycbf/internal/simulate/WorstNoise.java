package org.polycbf.internal.simulate;

import java.util.function.ToDoubleFunction;
import org.polycbf.internal.number.Vectors;

/**
 * Hostile readings for one run. A bias that makes the state look safe lures it to the edge. Once
 * that gains no more, the error also flips in bursts, so that each answer meets a reading that
 * belies the last. It never tries a reading on the filter, which may remember its calls.
 */
final class WorstNoise implements Noise.Source {
  /** Calls with no new lowest margin before a burst: enough for the longest delay to pass. */
  private static final int PATIENCE = 80;

  private static final int BURST = 20;

  /** A margin that falls by less than this has settled. */
  private static final double SETTLED = 1e-9;

  private final double[] sizes;
  private double lowest = Double.POSITIVE_INFINITY;
  private int stale;

  WorstNoise(double[] sizes) {
    this.sizes = sizes;
  }

  @Override
  public double[] read(double[] state, ToDoubleFunction<double[]> outlook) {
    double margin = outlook.applyAsDouble(state);
    if (margin < lowest - SETTLED) {
      lowest = margin;
      stale = 0;
    } else {
      stale++;
    }
    boolean flips = stale % (PATIENCE + BURST) >= PATIENCE && stale % 2 == 0;
    return Vectors.plus(state, flips ? -1 : 1, bias(state, outlook));
  }

  /** Settles one state at a time, since the corners are too many to try. */
  private double[] bias(double[] state, ToDoubleFunction<double[]> outlook) {
    double[] error = new double[sizes.length];
    for (int i = 0; i < sizes.length; i++) {
      if (sizes[i] > 0) {
        error[i] = -sizes[i];
        double below = outlook.applyAsDouble(Vectors.plus(state, 1, error));
        error[i] = sizes[i];
        if (below > outlook.applyAsDouble(Vectors.plus(state, 1, error))) {
          error[i] = -sizes[i];
        }
      }
    }
    return error;
  }
}
