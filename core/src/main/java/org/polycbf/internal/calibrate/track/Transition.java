package org.polycbf.internal.calibrate.track;

import java.util.Arrays;

/** How the linear part of a model moves an offset through one step. It is kept while it holds. */
final class Transition {
  /** Steps that differ by this share differ only by the rounding of their times. */
  private static final double SAME = 1e-8;

  private final int n;
  private final double accuracy;
  private final double[] slopes;
  private final double[] work;
  private double seconds = Double.NaN;

  /** The exponential over half the step. */
  final double[] halfway;

  final double[] whole;

  /** The exponential's integral over the step, which takes a rate to the change that it makes. */
  final double[] integral;

  Transition(int n, double accuracy) {
    this.n = n;
    this.accuracy = accuracy;
    slopes = new double[n * n];
    work = new double[n * n];
    halfway = new double[n * n];
    whole = new double[n * n];
    integral = new double[n * n];
  }

  /** Makes it one step of a discrete model, in which nothing moves until the end. */
  void jump(Rates rates) {
    for (int i = 0; i < n; i++) {
      System.arraycopy(rates.slopes(i), 0, whole, i * n, n);
      whole[i * n + i] += 1;
      halfway[i * n + i] = 1;
    }
  }

  /** Makes it a step of so many seconds, of which the slopes' norm is at most the inverse. */
  void flow(Rates rates, double norm, double step) {
    boolean same = Math.abs(step - seconds) <= SAME * step;
    for (int i = 0; i < n; i++) {
      double[] row = rates.slopes(i);
      for (int j = 0; j < n; j++) {
        same &= slopes[i * n + j] == row[j];
        slopes[i * n + j] = row[j];
      }
    }
    if (same) {
      return;
    }
    seconds = step;
    int order = 1;
    for (double term = norm * step / 2; term > accuracy; term *= norm * step / 2 / order) {
      order++;
    }
    // By Horner's rule, the last series but one is the integral's.
    Arrays.fill(halfway, 0);
    for (int k = order + 1; k > 0; k--) {
      System.arraycopy(halfway, 0, work, 0, work.length);
      Matrices.multiply(slopes, work, halfway, n);
      double factor = step / 2 / k;
      for (int at = 0; at < work.length; at++) {
        halfway[at] *= factor;
      }
      for (int i = 0; i < n; i++) {
        halfway[i * n + i] += 1;
      }
    }
    Matrices.multiply(halfway, halfway, whole, n);
    Matrices.multiply(halfway, work, integral, n);
    for (int at = 0; at < work.length; at++) {
      integral[at] = (integral[at] + work[at]) * step / 2;
    }
  }
}
