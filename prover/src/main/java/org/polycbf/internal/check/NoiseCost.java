package org.polycbf.internal.check;

import java.util.Arrays;
import java.util.stream.Stream;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * How far a row of a step condition can differ between the true state and the filter's estimate of
 * it. For a stage {@code a.M F + k h} and an error e, by the mean value theorem that is at most
 *
 * <pre>  |a.M dF/dx + k a| . e</pre>
 */
public final class NoiseCost {
  private final int n;
  private final double[] error;
  private final IntervalMatrix jacobian;

  /**
   * Bounds it for all inputs within the model's limits.
   *
   * @param region a box that holds the true state
   * @param error per state, how far the estimate may be from it
   */
  public NoiseCost(Model model, Interval[] region, double[] error) {
    n = model.stateCount();
    this.error = error.clone();
    Interval[] box =
        Stream.concat(
                Arrays.stream(Predictor.widened(region, error)),
                model.inputs().stream().map(Range::enclosure))
            .toArray(Interval[]::new);
    Excursion excursion = new Excursion(model);
    // A slope may be defined where its rate is not, as that of a logarithm is.
    boolean defined = Arrays.stream(excursion.rates(box)).allMatch(Interval::isFinite);
    jacobian =
        defined ? excursion.jacobian(box) : IntervalMatrix.of(n, (i, k) -> Interval.UNDEFINED);
  }

  /** Tells whether the rates and their slopes are bounded wherever an estimate can be. */
  public boolean isFinite() {
    return Double.isFinite(jacobian.norm());
  }

  public double error(int state) {
    return error[state];
  }

  /** Encloses the derivative of one rate by one state. */
  public Interval slope(int rate, int state) {
    return jacobian.at(rate, state);
  }

  /** Returns the cost to each row of a piece in its dearest stage, or NaN. */
  public double[] of(Barrier piece, Step step) {
    double[] costs = new double[piece.size()];
    for (Step.Row row : step.withoutMargins(piece).rows(piece)) {
      Interval[] weights = Rational.enclose(row.weights());
      Interval cost = Interval.ZERO;
      for (int k = 0; k < n; k++) {
        Interval gradient = row.offset()[k].enclosure();
        for (int i = 0; i < n; i++) {
          gradient = gradient.plus(weights[i].times(jacobian.at(i, k)));
        }
        cost = cost.plus(gradient.abs().times(error[k]));
      }
      costs[row.source()] = Math.max(costs[row.source()], cost.high());
    }
    return costs;
  }
}
