package org.polycbf.internal.ceiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.check.ceiling.Inclusion;
import org.polycbf.internal.check.ceiling.PlaneRule;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Vectors;

/** An {@link Inclusion} in the units of a {@link Horizon}, with each disturbance at its middle. */
final class ScaledInclusion {
  /**
   * An error that moves its state by less than this share of what the rest does is left to the
   * prover.
   */
  private static final double FAINT = 1e-6;

  private final Model model;

  /** The states whose rates have a bound. */
  private final int[] states;

  private final int choices;

  /** The rates, as a square matrix in which only the states' rows are not zero. */
  private final double[][] rates;

  private final List<double[]> rows = new ArrayList<>();
  private final double[] rowSizes;
  private final double speed;

  ScaledInclusion(Model model, Inclusion inclusion) {
    this.model = model;
    int n = model.stateCount();
    states = IntStream.range(0, n).filter(i -> inclusion.error(i).isFinite()).toArray();
    int[] chosen =
        IntStream.range(0, n + model.inputCount())
            .filter(v -> Arrays.binarySearch(states, v) < 0 && inclusion.range(v).isFinite())
            .toArray();
    int[] loose =
        IntStream.range(0, states.length)
            .filter(
                k ->
                    inclusion.error(states[k]).width()
                        > FAINT
                            * IntStream.range(0, n + model.inputCount())
                                .filter(v -> inclusion.slope(states[k], v) != 0)
                                .mapToDouble(
                                    v ->
                                        Math.abs(inclusion.slope(states[k], v))
                                            * inclusion.range(v).width())
                                .sum())
            .toArray();
    choices = chosen.length + loose.length;
    int[] variables = IntStream.concat(Arrays.stream(states), Arrays.stream(chosen)).toArray();
    rates = new double[states.length + choices + 1][states.length + choices + 1];
    for (int k = 0; k < states.length; k++) {
      int i = states[k];
      rates[k] =
          scaled(inclusion, variables, v -> inclusion.slope(i, v), inclusion.error(i).middle());
      int own = Arrays.binarySearch(loose, k);
      if (own >= 0) {
        rates[k][variables.length + own] = inclusion.error(i).width() / 2;
      }
      rates[k] = Vectors.times(1 / model.states().get(i).half(), rates[k]);
    }
    rowSizes = new double[inclusion.rowCount()];
    for (int r = 0; r < rowSizes.length; r++) {
      int at = r;
      double[] row =
          scaled(
              inclusion,
              variables,
              v -> inclusion.row(at, v),
              inclusion.row(r, inclusion.variableCount()));
      rowSizes[r] = Vectors.norm(row) + Double.MIN_NORMAL;
      rows.add(Vectors.times(1 / rowSizes[r], row));
    }
    speed = Arrays.stream(rates).mapToDouble(Vectors::norm).max().orElse(0);
  }

  private double[] scaled(
      Inclusion inclusion, int[] variables, IntToDoubleFunction slopes, double constant) {
    double[] row = new double[rates.length];
    for (int k = 0; k < variables.length; k++) {
      row[k] = slopes.applyAsDouble(variables[k]) * inclusion.range(variables[k]).width() / 2;
    }
    row[row.length - 1] =
        constant
            + IntStream.range(0, inclusion.variableCount())
                .filter(v -> inclusion.range(v).isFinite())
                .mapToDouble(v -> slopes.applyAsDouble(v) * inclusion.range(v).middle())
                .sum();
    return row;
  }

  int states() {
    return states.length;
  }

  int choices() {
    return choices;
  }

  /** Returns the rows that are never negative. */
  List<double[]> rows() {
    return rows;
  }

  /** Returns how fast the fastest state moves, in half-widths per second. */
  double speed() {
    return speed;
  }

  /** Returns the map of so many seconds, or of one step. */
  RealMatrix step(double seconds) {
    int squarings = model.discrete() ? 0 : Math.max(0, 3 + Math.getExponent(seconds * speed));
    RealMatrix change =
        MatrixUtils.createRealMatrix(rates).scalarMultiply(Math.scalb(seconds, -squarings));
    RealMatrix identity = MatrixUtils.createRealIdentityMatrix(rates.length);
    RealMatrix map = identity;
    for (int order = model.discrete() ? 1 : 6; order > 0; order--) {
      map = identity.add(change.multiply(map).scalarMultiply(1.0 / order));
    }
    for (int k = 0; k < squarings; k++) {
      map = map.multiply(map);
    }
    return map;
  }

  /** Returns how fast a costate grows as time runs back, with so much of each of the first rows. */
  double[] backward(double[] costate, double[] weights) {
    double[] sum = new double[rates.length];
    for (int k = 0; k < costate.length; k++) {
      Vectors.add(sum, costate[k], rates[k]);
    }
    for (int r = 0; r < weights.length; r++) {
      Vectors.add(sum, -weights[r], rows.get(r));
    }
    return Arrays.copyOf(sum, costate.length);
  }

  /** Returns a stretch of a costate in the user's units. */
  PlaneRule.Stretch stretch(double seconds, double[][] points, double[] weights) {
    double[][] own = new double[points.length][model.stateCount()];
    for (int j = 0; j < points.length; j++) {
      for (int k = 0; k < states.length; k++) {
        own[j][states[k]] = points[j][k] / model.states().get(states[k]).half();
      }
    }
    return new PlaneRule.Stretch(
        seconds,
        own,
        IntStream.range(0, weights.length).mapToDouble(r -> weights[r] / rowSizes[r]).toArray());
  }

  /** Returns a row of the user's states in these, leaving out those that the controller chooses. */
  double[] row(double[] given) {
    double[] row = new double[states.length + 1];
    for (int k = 0; k < states.length; k++) {
      row[k] = given[states[k]] * model.states().get(states[k]).half();
    }
    row[states.length] =
        Vectors.height(given, model.states().stream().mapToDouble(Range::centre).toArray());
    return row;
  }
}
