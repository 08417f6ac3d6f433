package org.polycbf.internal.check;

import java.util.Arrays;
import java.util.List;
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
 *
 * <p>Any other {@link Change} serves too, with {@code |a.M rest|} added.
 */
public final class NoiseCost {
  private final int n;
  private final double[] error;
  private final List<Change> changes;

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
    IntervalMatrix jacobian = excursion.jacobian(box);
    changes =
        Stream.concat(
                Stream.of(Change.of(jacobian)),
                excursion.beyond(jacobian, box, Predictor.within(error)).stream())
            .filter(change -> defined && change.isFinite())
            .toList();
  }

  /** Tells whether the rates and their change are bounded wherever an estimate can be. */
  public boolean isFinite() {
    return !changes.isEmpty();
  }

  public double error(int state) {
    return error[state];
  }

  /** Returns the bounds on the rates' change. A row pays for the one that costs it least. */
  public List<Change> changes() {
    return changes;
  }

  /** Returns the cost to each row of a piece in its dearest stage, or NaN. */
  public double[] of(Barrier piece, Step step) {
    double[] costs = new double[piece.size()];
    for (Step.Row row : step.withoutMargins(piece).rows(piece)) {
      double cost =
          changes.stream().mapToDouble(change -> of(row, change)).min().orElse(Double.NaN);
      costs[row.source()] = Math.max(costs[row.source()], cost);
    }
    return costs;
  }

  private double of(Step.Row row, Change change) {
    Interval[] weights = Rational.enclose(row.weights());
    Interval cost = IntervalMatrix.dot(weights, change.rest).abs();
    for (int k = 0; k < n; k++) {
      Interval gradient = row.offset()[k].enclosure();
      for (int i = 0; i < n; i++) {
        gradient = gradient.plus(weights[i].times(change.slope(i, k)));
      }
      cost = cost.plus(gradient.abs().times(error[k]));
    }
    return cost.high();
  }
}
