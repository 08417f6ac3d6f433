package org.polycbf.internal.learn.auto.condition;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.polycbf.internal.check.Change;
import org.polycbf.internal.check.NoiseCost;
import org.polycbf.internal.learn.auto.space.Axes;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * The margin that a row needs for the error of the filter's estimate. It is twice the {@link
 * NoiseCost}: once to be safe for every true state, and once to have an input at every estimate.
 *
 * @param stages per stage, scaled rates g such that it costs a row a the sum of all {@code |a.g|}
 */
record NoiseMargin(List<List<double[]>> stages) {
  static final NoiseMargin NONE = new NoiseMargin(List.of());

  /** Twice, and a hair for what is rounded up on the way to the prover. */
  private static final double FACTOR = 2.001;

  static NoiseMargin of(NoiseCost cost, Step step, ScaledModel scaled) {
    return new NoiseMargin(
        step.stages().stream()
            .map(
                stage ->
                    cost.changes().stream()
                        .map(change -> rates(cost, change, stage))
                        .map(rates -> rates.stream().map(scaled::toScaledLengths).toList())
                        .min(
                            Comparator.comparingDouble(
                                rates -> rates.stream().mapToDouble(Vectors::norm).sum()))
                        .orElseThrow())
            .toList());
  }

  /** Splits {@code (M slopes + k I) e + M rest} into its middle's columns, and a box about them. */
  private static List<double[]> rates(NoiseCost cost, Change change, Step.Stage stage) {
    int n = stage.map().size();
    double[][] columns = new double[n][n];
    double[][] box = new double[n][n];
    for (int i = 0; i < n; i++) {
      double[] map = stage.map().get(i).stream().mapToDouble(BigDecimal::doubleValue).toArray();
      for (int k = 0; k < n; k++) {
        Interval entry = Interval.of(i == k ? stage.gain().doubleValue() : 0);
        for (int j = 0; j < n; j++) {
          entry = entry.plus(change.slope(j, k).times(map[j]));
        }
        columns[k][i] = FACTOR * entry.middle() * cost.error(k);
        box[i][i] += FACTOR * entry.width() / 2 * cost.error(k);
        box[i][i] += FACTOR * change.rest(k).times(map[k]).magnitude();
      }
    }
    List<double[]> rates = new ArrayList<>(List.of(columns));
    rates.addAll(List.of(box));
    return rates;
  }

  NoiseMargin project(Axes axes) {
    return new NoiseMargin(
        stages.stream()
            .map(rates -> rates.stream().map(axes::pick).filter(g -> Vectors.norm(g) > 0).toList())
            .toList());
  }

  /** Returns the margin, and adds the error in the rates that sets it to {@code worstError}. */
  double margin(double[] row, double[] worstError) {
    double most = 0;
    List<double[]> dearest = List.of();
    for (List<double[]> rates : stages) {
      double sum = 0;
      for (double[] rate : rates) {
        sum += Math.abs(Vectors.dot(row, rate));
      }
      dearest = sum > most ? rates : dearest;
      most = Math.max(most, sum);
    }
    dearest.forEach(rate -> Vectors.add(worstError, -Math.signum(Vectors.dot(row, rate)), rate));
    return most;
  }
}
