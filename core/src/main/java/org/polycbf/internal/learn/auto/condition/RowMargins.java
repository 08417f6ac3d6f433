package org.polycbf.internal.learn.auto.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.number.Vectors;

/**
 * The margin that each row leaves for the prover, as a rate. It grows with how fast the system
 * crosses the row and with how far the dynamics are from affine.
 */
public final class RowMargins {
  private static final int SAMPLES = 64;

  /** The share of a row's speed that covers rounding. */
  private static final double ROUNDING = 2e-5;

  /** The share of the spare margin that a state must have. */
  final double requiredShare;

  /** The margin for the rows of the input limits, which are of about unit size. */
  final double limitSpare;

  private final double[][] motion;
  private final double[] nonlinearity;
  private final ModelErrorBounds errorBounds;

  /** Measures the plant on a polytope. */
  public RowMargins(Plant plant, Polytope polytope, MarginPolicy marginPolicy) {
    double share = marginPolicy.share();
    errorBounds = marginPolicy.errorBounds().within(Polytopes.rows(polytope));
    requiredShare = marginPolicy.requiredShare();
    int n = plant.n();
    List<Vertex> corners = polytope.corners();
    SplittableRandom random = new SplittableRandom(0);
    List<double[]> states = new ArrayList<>();
    List<double[]> terms = new ArrayList<>();
    double[] centre = polytope.centre();
    for (int k = 0; k < SAMPLES; k++) {
      double[] out = Vectors.plus(corners.get(random.nextInt(corners.size())).point(), -1, centre);
      double[] state = Vectors.plus(centre, k % 2 == 0 ? 1 : random.nextDouble(), out);
      double[] values = plant.terms().apply(state);
      if (Vectors.isFinite(values)) {
        states.add(Vectors.row(Vectors.plus(state, -1, centre), new double[n], 1));
        terms.add(values);
      }
    }
    double[] holdingInput = holdingInput(plant, centre);
    motion = new double[n][n];
    double drift = 0;
    for (double[] values : terms) {
      double[] rate = plant.rate(values, random.nextInt(plant.scenarios()), holdingInput);
      Vectors.addOuter(motion, 1.0 / terms.size(), rate);
      drift += Vectors.dot(rate, rate) / terms.size();
    }
    // An input counts for no more than it takes to beat the drift.
    double[] swing = new double[plant.m()];
    for (int j = 0; j < swing.length; j++) {
      double push = 0;
      for (double[] values : terms) {
        double[] slope = plant.column(values, 0, 1 + j);
        push += Vectors.dot(slope, slope) / terms.size();
      }
      swing[j] = (plant.high()[j] - plant.low()[j]) / 2;
      swing[j] = drift > 0 && push > 0 ? Math.min(swing[j], Math.sqrt(drift / push)) : swing[j];
      for (double[] values : terms) {
        Vectors.addOuter(
            motion, swing[j] * swing[j] / terms.size(), plant.column(values, 0, 1 + j));
      }
    }
    nonlinearity = new double[n];
    for (int k = 0; k < plant.extras().spreads() && !terms.isEmpty(); k++) {
      double[] variation = new double[n];
      double[] first = plant.spread(terms.get(0), 0, k);
      for (double[] values : terms) {
        double[] spread = plant.spread(values, 0, k);
        Vectors.addOuter(motion, 1.0 / terms.size(), spread);
        Arrays.setAll(variation, i -> Math.max(variation[i], Math.abs(spread[i] - first[i])));
      }
      Vectors.add(nonlinearity, share / 2, variation);
    }
    limitSpare = ROUNDING / 10 + (plant.affine() ? 0 : share * limitBend(plant, states, terms));
    for (int i = 0; i < n && !plant.affine(); i++) {
      int state = i;
      double[] rates =
          terms.stream().mapToDouble(t -> plant.rate(t, 0, holdingInput)[state]).toArray();
      nonlinearity[i] += share * misfit(states, rates, n + 1);
      for (int j = 0; j < swing.length; j++) {
        int at = i * (1 + swing.length) + 1 + j;
        double[] slopes = terms.stream().mapToDouble(t -> t[at]).toArray();
        nonlinearity[i] +=
            share
                * swing[j]
                * Arrays.stream(slopes).map(s -> Math.abs(s - slopes[0])).max().orElse(0)
                / 2;
      }
    }
  }

  /**
   * Returns about how far a few of the limits' rows are from affine in the state and inputs
   * together.
   */
  private static double limitBend(Plant plant, List<double[]> states, List<double[]> terms) {
    double bend = 0;
    for (int k = 0;
        k < plant.extras().limits() && !terms.isEmpty();
        k += 1 + plant.extras().limits() / 16) {
      int at = plant.limitIndex(k);
      bend =
          Math.max(
              bend,
              misfit(states, terms.stream().mapToDouble(t -> t[at]).toArray(), plant.n() + 1));
      for (double[] values : terms) {
        for (int j = 0; j < plant.m(); j++) {
          bend =
              Math.max(
                  bend,
                  Math.abs(values[at + 1 + j] - terms.get(0)[at + 1 + j])
                      * (plant.high()[j] - plant.low()[j])
                      / 4);
        }
      }
    }
    return bend;
  }

  /** Returns the input that best holds a state still. */
  public static double[] holdingInput(Plant plant, double[] state) {
    double[] terms = plant.terms().apply(state);
    double[][] slopes = new double[plant.n()][];
    int m = plant.m();
    Arrays.setAll(slopes, i -> Arrays.copyOfRange(terms, i * (1 + m) + 1, (i + 1) * (1 + m)));
    double[] input =
        Vectors.leastSquares(slopes, Vectors.times(-1, plant.column(terms, 0, 0)), m, 1e-30);
    return plant.clamp(Vectors.isFinite(input) ? input : new double[m]);
  }

  /** Returns the largest distance from the best affine fit. */
  private static double misfit(List<double[]> states, double[] values, int size) {
    double[] fit = Vectors.leastSquares(states.toArray(double[][]::new), values, size, 1e-14);
    double largest = 0;
    for (int k = 0; k < values.length; k++) {
      largest = Math.max(largest, Math.abs(values[k] - Vectors.dot(fit, states.get(k))));
    }
    return largest;
  }

  /** Returns the typical rate of change of the row's height. */
  public double speed(double[] row) {
    return Math.sqrt(Math.max(0, Vectors.dot(row, Vectors.times(motion, row))));
  }

  /**
   * Returns the margin without which the claim would be false, and gives the error that sets it.
   */
  double needed(double[] row, double[] worstError) {
    return errorBounds.margin(row, worstError);
  }

  /** Returns what noise and delay add to that, and adds the error that sets it. */
  double noise(double[] row, double[] worstError) {
    return errorBounds.noise().margin(row, worstError);
  }

  /** Returns the margin to aim for beyond that. */
  double spare(double[] row) {
    double sum = ROUNDING * speed(row);
    for (int i = 0; i < nonlinearity.length; i++) {
      sum += Math.abs(row[i]) * nonlinearity[i];
    }
    return sum;
  }
}
