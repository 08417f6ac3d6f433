package org.polycbf.runtime.internal;

import java.util.function.DoubleUnaryOperator;

/**
 * A continuous and strictly monotone function, through which the model takes one of the user's
 * inputs. Its values at the ends of the range and at the fallback are given, so that they are the
 * very numbers that the filter has, however the function rounds.
 *
 * @param input the input's place
 * @param function it allocates nothing
 */
public record InputCurve(
    int input,
    DoubleUnaryOperator function,
    double low,
    double high,
    double fallback,
    double atLow,
    double atHigh,
    double atFallback) {
  /** A smooth function needs about ten steps of false position. Halving takes over after these. */
  private static final int SECANTS = 24;

  /** So many halvings, of the exponent and then of the digits, leave no double between any two. */
  private static final int HALVINGS = 68;

  /** Returns the value at an input within the range. */
  double at(double u) {
    if (u == low || u == high) {
      return u == low ? atLow : atHigh;
    }
    return Rows.clamp(function.applyAsDouble(u), Math.min(atLow, atHigh), Math.max(atLow, atHigh));
  }

  /** Returns the input within the range whose value is nearest this one, by the Illinois method. */
  double inverse(double value) {
    if (value == atFallback) {
      return fallback;
    }
    double a = low;
    double b = high;
    double missA = atLow - value;
    double missB = atHigh - value;
    double best = Math.abs(missA) <= Math.abs(missB) ? a : b;
    double least = Math.min(Math.abs(missA), Math.abs(missB));
    for (int k = 0; k < SECANTS + HALVINGS && least > 0x1p-52 * Math.abs(value); k++) {
      double u = b - (b - a) * (missB / (missB - missA));
      if (k >= SECANTS || !isBetween(u, a, b)) {
        u = middle(a, b);
      }
      double miss = isBetween(u, a, b) ? at(u) - value : Double.NaN;
      if (Double.isNaN(miss)) {
        break;
      }
      if (Math.abs(miss) < least) {
        best = u;
        least = Math.abs(miss);
      }
      if ((miss < 0) == (missB < 0)) {
        missA /= 2;
      } else {
        a = b;
        missA = missB;
      }
      b = u;
      missB = miss;
    }
    return best;
  }

  private static boolean isBetween(double u, double a, double b) {
    return u > Math.min(a, b) && u < Math.max(a, b);
  }

  /** Splits the doubles between two about evenly, which a root very near zero needs. */
  private static double middle(double a, double b) {
    if (isBetween(0, a, b)) {
      return 0;
    }
    double small = Math.max(Math.min(Math.abs(a), Math.abs(b)), Double.MIN_NORMAL);
    double large = Math.max(Math.abs(a), Math.abs(b));
    return large > 4 * small
        ? Math.copySign(Math.sqrt(small) * Math.sqrt(large), a + b)
        : a / 2 + b / 2;
  }
}
