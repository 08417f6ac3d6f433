package org.polycbf.runtime.internal;

import java.util.Arrays;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/**
 * A filter whose inputs act late. It remembers those that are on their way, runs the model on
 * through them from the reading, and filters at the state that it predicts for when the new one
 * acts. One step of that run is {@code x += map F(x, u)}, with the disturbances at their middle.
 */
public final class DelayCompensator implements SafetyFilter {
  /**
   * How to predict, in the user's units.
   *
   * @param pending how many inputs are on their way at a call: the delay in periods, rounded up
   * @param steps how many steps to take through each
   * @param firstMap n by n, in seconds, for the oldest input, of whose period only a part may be
   *     left
   * @param map likewise for the others
   */
  public record Prediction(int pending, int steps, double[][] firstMap, double[][] map) {}

  private final SafetyFilter filter;
  private final Dynamics dynamics;
  private final int steps;
  private final Columns firstMap;
  private final Columns map;
  private final double[] fallback;
  private final double[][] pending;
  private final double[] terms;
  private final double[] rates;
  private final double[] moved;
  private final double[] predicted;
  private int oldest;

  /**
   * Wraps a filter that takes its inputs to act at once.
   *
   * @param fallback finite, and within the limits
   */
  public DelayCompensator(
      SafetyFilter filter, Dynamics dynamics, Prediction prediction, double[] fallback) {
    this.filter = filter;
    this.dynamics = dynamics;
    this.fallback = fallback.clone();
    int n = filter.states();
    steps = prediction.steps();
    firstMap = new Columns(prediction.firstMap(), n);
    map = new Columns(prediction.map(), n);
    pending = new double[prediction.pending()][fallback.length];
    terms = new double[dynamics.termCount(n, fallback.length)];
    rates = new double[n];
    moved = new double[n];
    predicted = new double[n];
    reset();
  }

  @Override
  public int states() {
    return filter.states();
  }

  @Override
  public int inputs() {
    return filter.inputs();
  }

  @Override
  public Status apply(double[] state, double[] nominal, double[] safe) {
    boolean readable = state.length == predicted.length && Rows.finite(state);
    Status status = filter.apply(readable ? predict(state) : state, nominal, safe);
    System.arraycopy(safe, 0, pending[oldest], 0, safe.length);
    oldest = (oldest + 1) % pending.length;
    return status;
  }

  @Override
  public double margin(double[] state) {
    return filter.margin(state);
  }

  @Override
  public void reset() {
    oldest = 0;
    for (double[] input : pending) {
      System.arraycopy(fallback, 0, input, 0, input.length);
    }
  }

  /** The steps are added up apart from the state, whose rounding error would add up with them. */
  private double[] predict(double[] state) {
    Arrays.fill(moved, 0);
    System.arraycopy(state, 0, predicted, 0, state.length);
    for (int k = 0; k < pending.length; k++) {
      for (int step = 0; step < steps; step++) {
        findRates(pending[(oldest + k) % pending.length]);
        (k == 0 ? firstMap : map).addProduct(rates, 0, 1, moved);
        for (int i = 0; i < moved.length; i++) {
          predicted[i] = state[i] + moved[i];
        }
      }
    }
    return predicted;
  }

  /** The rates are affine in each disturbance, so the mean of the corners is the middle. */
  private void findRates(double[] input) {
    dynamics.evaluate(predicted, terms);
    Arrays.fill(rates, 0);
    int corners = dynamics.corners();
    for (int k = 0; k < corners * rates.length; k++) {
      rates[k % rates.length] +=
          Rows.value(terms, k * (1 + input.length), input.length, input) / corners;
    }
  }
}
