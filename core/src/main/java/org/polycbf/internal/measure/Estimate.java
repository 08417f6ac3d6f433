package org.polycbf.internal.measure;

import java.util.Arrays;

/**
 * A volume, and how well it is known.
 *
 * @param error the standard error as a share of the volume; zero if it is exact but for rounding
 */
public record Estimate(double volume, double error) {
  public static Estimate exact(double volume) {
    return new Estimate(volume, 0);
  }

  /** Returns the mean of some independent samples. */
  static Estimate mean(double[] samples) {
    double mean = Arrays.stream(samples).average().orElseThrow();
    double squares = Arrays.stream(samples).map(one -> Math.pow(one / mean - 1, 2)).sum();
    return new Estimate(
        mean, mean > 0 ? Math.sqrt(squares / samples.length / (samples.length - 1)) : 0);
  }

  Estimate times(Estimate other) {
    return new Estimate(volume * other.volume, Math.hypot(error, other.error));
  }

  Estimate plus(Estimate other) {
    double sum = volume + other.volume;
    return new Estimate(
        sum, sum > 0 ? Math.hypot(volume * error, other.volume * other.error) / sum : 0);
  }
}
