package org.polycbf.runtime.internal;

import java.util.Arrays;

/** The limits on the inputs together at one state, as rows {@code c + G u >= 0}. */
final class JointLimits {
  /** By how much of its size an input may break a limit, and still count as meeting it. */
  private static final double TOLERANCE = 1e-12;

  private final int stride;
  private final int[] firsts;
  private final double[][] weights;
  private final Corrector corrector;
  private final double[] rows;
  private final int[] ranks;
  private final double[] given;
  private int count;

  /** Takes the index in the model's terms at which the quantities begin. */
  JointLimits(FilterData data, int start) {
    stride = 1 + data.low().length;
    firsts = data.limits().stream().mapToInt(limit -> start + limit.first() * stride).toArray();
    weights = data.limits().stream().map(limit -> limit.weights().clone()).toArray(double[][]::new);
    corrector = new Corrector(data.low(), data.high(), data.weights(), TOLERANCE);
    rows = new double[firsts.length * stride];
    ranks = new int[firsts.length];
    Arrays.fill(ranks, Recovery.LIMIT);
    given = new double[data.low().length];
  }

  /** Returns how many rows there can be. */
  int size() {
    return firsts.length;
  }

  /** Finds the rows from the model's terms. Leaves out those not finite, and then returns false. */
  boolean update(double[] terms) {
    count = 0;
    for (int r = 0; r < firsts.length; r++) {
      boolean finite = true;
      for (int j = 0; j < stride; j++) {
        double sum = 0;
        for (int q = 0; q < weights[r].length; q++) {
          sum += weights[r][q] * terms[firsts[r] + q * stride + j];
        }
        rows[count * stride + j] = sum;
        finite &= Double.isFinite(sum);
      }
      count += finite ? 1 : 0;
    }
    return count == firsts.length;
  }

  /** Returns how many rows there are at this state. */
  int count() {
    return count;
  }

  double[] rows() {
    return rows;
  }

  boolean accepts(double[] u) {
    return count == 0 || corrector.accepts(rows, count, u);
  }

  /** Adds the rows, scaled, to so many others. Returns how many there are then. */
  int append(double[] others, int before, double scale) {
    for (int k = 0; k < count * stride; k++) {
      others[before * stride + k] = rows[k] * scale;
    }
    return before + count;
  }

  /** Moves an input to the nearest that meets the rows, or meets them best. It uses them up. */
  void enforce(double[] u) {
    if (accepts(u)) {
      return;
    }
    System.arraycopy(u, 0, given, 0, u.length);
    double shortfall = corrector.correct(rows, count, given, u);
    if (shortfall > 0 && Double.isFinite(shortfall)) {
      corrector.recover(rows, count, ranks, given, u);
    }
  }
}
