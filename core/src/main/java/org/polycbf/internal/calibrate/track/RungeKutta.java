package org.polycbf.internal.calibrate.track;

import java.util.Arrays;

/** The classical fourth-order step. Hipparchus's integrators allocate at each one. */
final class RungeKutta {
  private final Rates rates;
  private final double[] start;
  private final double[] rate;
  private final double[] sum;

  RungeKutta(Rates rates, int states) {
    this.rates = rates;
    start = new double[states];
    rate = new double[states];
    sum = new double[states];
  }

  /** Moves the states, which are the first of the variables. */
  void step(double[] point, double seconds) {
    System.arraycopy(point, 0, start, 0, start.length);
    Arrays.fill(sum, 0);
    for (int stage = 0; stage < 4; stage++) {
      rates.evaluate(point, rate);
      double weight = stage == 0 || stage == 3 ? seconds / 6 : seconds / 3;
      double ahead = stage < 2 ? seconds / 2 : seconds;
      for (int i = 0; i < start.length; i++) {
        sum[i] += weight * rate[i];
        point[i] = start[i] + (stage < 3 ? ahead * rate[i] : sum[i]);
      }
    }
  }
}
