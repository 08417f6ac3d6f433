package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Cancellation;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.RateLimits;
import org.polycbf.internal.number.Interval;

/**
 * Checks how fast the rates of some {@link RateLimits} change while an input is held. The law makes
 * those rates stand in for the inputs, so that the limits become the sides of a box.
 *
 * <p>The variables are the states, the limited rates, and then two copies of the disturbances.
 */
public final class RateChanges {
  private final Model model;
  private final RateLimits limits;
  private final List<Expr> law;
  private final int n;
  private final int p;

  /** Takes a model with a period, whose box holds the piece. */
  public RateChanges(Model model, RateLimits limits) {
    this.model = model;
    this.limits = limits;
    law = limits.law().stream().map(Formula::value).toList();
    n = model.stateCount();
    p = limits.limits().size();
  }

  /**
   * Returns a box with an interior around all that a path can reach in the first slices of a
   * period, if the changes are as claimed.
   */
  public Interval[] box(int slices) {
    Interval period = model.period().orElseThrow().enclosure();
    return Stream.of(
            model.states().stream().map(Range::enclosure).map(RateChanges::around),
            limits.limits().stream()
                .map(limit -> limit.reach(period, slices))
                .map(RateChanges::around),
            model.disturbances().stream().map(Range::enclosure),
            model.disturbances().stream().map(Range::enclosure))
        .flatMap(part -> part)
        .toArray(Interval[]::new);
  }

  private static Interval around(Interval side) {
    double hair = 1e-9 * side.width();
    return new Interval(Math.nextDown(side.low() - hair), Math.nextUp(side.high() + hair));
  }

  /** Returns {@code dF/dx F} for each limited rate, wherever that is defined in a box. */
  public List<Expr> changes(Interval[] box) {
    List<Expr> moving =
        Imitation.under(law, model.rates(), n, n + p + model.disturbances().size()).stream()
            .map(rate -> Cancellation.of(rate, box))
            .toList();
    List<Expr> changes = new ArrayList<>();
    for (RateLimits.Limit limit : limits.limits()) {
      Expr sum = Expr.ZERO;
      for (int k = 0; k < n; k++) {
        Expr slope = Calculus.derivative(model.rates().get(limit.state()), k);
        sum = sum.plus(Imitation.under(law, List.of(slope), n, n + p).get(0).times(moving.get(k)));
      }
      changes.add(Cancellation.of(sum, box));
    }
    return changes;
  }

  /** That the model and its slopes are defined along the paths is left to {@link StepError}. */
  public void check(Deadline deadline) throws Rejection {
    if (!model.feedback().isIdeal() || model.rates().stream().anyMatch(Floor::jumps)) {
      throw new Rejection(
          "limits on the rates have no proof with noise, a delay, or a rate that jumps");
    }
    int slices = limits.slices();
    if (slices == 0
        || limits.limits().stream().anyMatch(limit -> limit.changes().size() != slices)) {
      throw new Rejection("each limit on a rate needs a change for every slice of the period");
    }
    Interval[] box = box(slices);
    if (law.size() != model.inputCount()
        || law.stream()
            .anyMatch(input -> input.uses(n + p, Integer.MAX_VALUE) || Floor.jumps(input))
        || !Arrays.stream(box).allMatch(Interval::isFinite)
        || !new Region(box, List.of()).defines(law)
        || !givesBackEveryInput(box)) {
      throw new Rejection(
          "the law of the limits on the rates is not shown to give back every input");
    }
    List<Expr> changes = changes(box);
    for (int k = 0; k < p; k++) {
      RateLimits.Limit limit = limits.limits().get(k);
      for (int slice = 0; slice < slices; slice++) {
        if (!Floor.isWithin(changes.get(k), limit.changes().get(slice), box(slice + 1), deadline)) {
          throw new Rejection(
              "the rate of %s is not shown to change as slowly as the step condition says"
                  .formatted(model.states().get(limit.state()).name()));
        }
      }
    }
  }

  private boolean givesBackEveryInput(Interval[] box) {
    List<Expr> rates = limits.rates(model);
    List<Expr> inputs = Calculus.substitute(law, v -> v < n ? Expr.variable(v) : rates.get(v - n));
    Interval[] anyInput = Arrays.copyOf(box, n + law.size());
    Arrays.fill(
        anyInput,
        n,
        anyInput.length,
        new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    return IntStream.range(0, law.size())
        .allMatch(
            j -> Cancellation.of(inputs.get(j).minus(Expr.variable(n + j)), anyInput).isZero());
  }
}
