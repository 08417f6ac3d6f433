package org.polycbf.internal.model;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * Limits that a step condition puts on some rates, such as an arm's accelerations, with each
 * disturbance at its middle. Strong inputs bend the path within a period too much for any margin;
 * with these the bend is small.
 *
 * @param law each input in the states and then the limited rates, in order. It is a help to the
 *     proof alone.
 */
public record RateLimits(List<Limit> limits, List<Formula> law) {
  public RateLimits {
    limits = List.copyOf(limits);
    law = List.copyOf(law);
  }

  /**
   * One of them.
   *
   * @param rate the range that the filter keeps the state's rate in
   * @param changes for each equal slice of the period, the range of that rate's own rate while an
   *     input is held. Each has the state's name.
   */
  public record Limit(int state, Range rate, List<Range> changes) {
    public Limit {
      changes = List.copyOf(changes);
    }

    /** Encloses the change since the input was set, per second, until so many slices have ended. */
    public Interval meanChange(int slices) {
      Interval sum = Interval.ZERO;
      Interval mean = Interval.ZERO;
      for (int k = 0; k < slices; k++) {
        sum = sum.plus(changes.get(k).enclosure());
        mean = mean.hull(sum.over(Interval.of(k + 1)));
      }
      return mean;
    }

    /** Encloses the rate from the start of a period until so many of its slices have ended. */
    public Interval reach(Interval period, int slices) {
      Interval sum = Interval.ZERO;
      for (Range change : changes.subList(0, slices)) {
        sum = sum.plus(change.enclosure().hull(Interval.ZERO));
      }
      return rate.enclosure().plus(sum.times(period).over(Interval.of(changes.size())));
    }
  }

  public int slices() {
    return limits.isEmpty() ? 0 : limits.get(0).changes.size();
  }

  /** Returns the limited rates, in the states and inputs. */
  public List<Expr> rates(Model model) {
    List<Expr> rates = model.nominalRates();
    return limits.stream().map(limit -> rates.get(limit.state)).toList();
  }

  /** Returns a model with these among its limits on the inputs. */
  public Model addTo(Model model) {
    List<InputLimit> all = new ArrayList<>(model.limits());
    List<Expr> rates = rates(model);
    for (int k = 0; k < limits.size(); k++) {
      Range range = limits.get(k).rate;
      all.add(
          new InputLimit(
              List.of(rates.get(k), Expr.ONE),
              List.of(
                  List.of(Rational.ONE, range.low().above().negate()),
                  List.of(Rational.of(-1), range.high().below())),
              "on the rate of " + model.states().get(limits.get(k).state).name()));
    }
    return model.withLimits(all);
  }
}
