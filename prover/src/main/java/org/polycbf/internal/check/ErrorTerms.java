package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.RateLimits;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;

/**
 * The three terms of a {@link StepError}: misfit, curvature and switching. Their factors hold at
 * every instant of the period, and are in the units of {@link LinearFlow}.
 */
final class ErrorTerms {
  private final int n;
  private final LinearFlow flow;
  private final List<RateLimits.Limit> limits;

  /** What the changes of the limited rates add to the curvature. */
  private final Interval[] limited;

  /** The positive part of Phi, integrated with the weight that a steady drift has. */
  private final IntervalMatrix rising;

  /** The same for its negative part. */
  private final IntervalMatrix falling;

  /** Phi at any instant. */
  private final IntervalMatrix phi;

  /** How far Phi is from its mean up to any instant, on average. */
  private final IntervalMatrix wobble;

  /** What the blend of maps misses of M, per unit of the blend's weight. */
  private IntervalMatrix misfit;

  /** The time, per unit of the blend's weight. */
  private Interval stretch = Interval.ZERO;

  private double slack = Double.POSITIVE_INFINITY;

  /** Takes a step, and the enclosures of its stages' gains. */
  ErrorTerms(Model model, Step step, Interval[] gains, Alpha.Gain alpha, Blender blender) {
    n = model.stateCount();
    flow = new LinearFlow(model, step.jacobian());
    limits = step.rates().map(RateLimits::limits).orElse(List.of());
    rising = integral(entry -> entry.max(Interval.ZERO));
    falling = integral(entry -> entry.min(Interval.ZERO));
    limited = limited();
    phi = flow.sweeps.stream().reduce(IntervalMatrix::hull).orElseThrow();
    wobble = wobble();
    misfit = IntervalMatrix.diagonal(n, Interval.ZERO);
    List<List<List<BigDecimal>>> maps = step.stages().stream().map(Step.Stage::map).toList();
    compare(maps, flow.blend(maps, blender), gains, alpha.gain().enclosure());
  }

  /** Encloses, for any t, the integral to t of {@code 1 - s/t} times a part of Phi(s). */
  private IntervalMatrix integral(UnaryOperator<Interval> part) {
    int steps = flow.sweeps.size();
    IntervalMatrix sum = IntervalMatrix.diagonal(n, Interval.ZERO);
    for (int k = 0; k < steps; k++) {
      IntervalMatrix sweep = flow.sweeps.get(k);
      Interval weight = weight(k);
      sum = sum.plus(IntervalMatrix.of(n, (i, j) -> part.apply(sweep.at(i, j)).times(weight)));
    }
    return sum;
  }

  private Interval weight(int sweep) {
    int steps = flow.sweeps.size();
    return flow.spacing.times(steps - sweep).over(Interval.of(steps)).hull(Interval.ZERO);
  }

  /**
   * Phi(s) meets the change up to {@code t - s}, which is within the first slices of the period.
   */
  private Interval[] limited() {
    int steps = flow.sweeps.size();
    Interval[] sum = new Interval[n];
    Arrays.fill(sum, Interval.ZERO);
    for (RateLimits.Limit limit : limits) {
      for (int k = 0; k < steps; k++) {
        int slices = (limit.changes().size() * (steps - k) + steps - 1) / steps;
        Interval share = limit.meanChange(slices).over(flow.half(limit.state())).times(weight(k));
        for (int i = 0; i < n; i++) {
          sum[i] = sum[i].plus(flow.sweeps.get(k).at(i, limit.state()).times(share));
        }
      }
    }
    return sum;
  }

  /**
   * On average a function is within half its range of its mean, and two instants are a third of the
   * span apart.
   */
  private IntervalMatrix wobble() {
    IntervalMatrix slope = flow.jacobian.times(phi).times(flow.period.over(Interval.of(3)));
    return IntervalMatrix.of(
        n,
        (i, j) -> {
          double halfRange = phi.at(i, j).minus(phi.at(i, j)).times(0.5).high();
          double most = Math.min(halfRange, slope.at(i, j).magnitude());
          return new Interval(-most, most);
        });
  }

  /**
   * Between two instants the weights are interpolated. At a share s of the way, M is off its chord
   * by {@code s (1 - s) spacing^2 J Phi / 2}, and the weight is at least s times the later one.
   */
  private void compare(
      List<List<List<BigDecimal>>> stageMaps, double[][] blends, Interval[] gains, Interval alpha) {
    List<IntervalMatrix> maps = stageMaps.stream().map(flow::scale).toList();
    IntervalMatrix bend = IntervalMatrix.diagonal(n, Interval.ZERO);
    for (int k = 0; k < blends.length; k++) {
      IntervalMatrix rest = flow.integrals.get(k + 1);
      Interval total = Interval.ZERO;
      Interval left =
          k < blends.length - 1 ? Interval.ONE : Interval.ONE.min(alpha.times(flow.period));
      for (int j = 0; j < maps.size(); j++) {
        Interval weight = Interval.of(Math.max(0, blends[k][j]));
        rest = rest.plus(maps.get(j).times(weight.negate()));
        total = total.plus(weight);
        left = left.minus(weight.times(gains[j]));
      }
      Interval inverse = Interval.ONE.over(total);
      Interval sag = flow.spacing.power(2).times(inverse).times(new Interval(-0.5, 0));
      misfit = misfit.hull(rest.times(inverse));
      bend = bend.hull(flow.jacobian.times(flow.sweeps.get(k)).times(sag));
      stretch = stretch.hull(flow.spacing.times(k + 1).times(inverse));
      slack = Math.min(slack, left.times(inverse).low());
    }
    misfit = misfit.plus(bend);
  }

  /** See {@link StepError#slack}. */
  double slack() {
    return slack;
  }

  /** Returns E for a box of states and inputs, in the user's units. */
  Interval[] error(Excursion excursion, Interval[] box) {
    Interval[] reach = excursion.reach(box);
    IntervalMatrix jacobian = excursion.jacobian(reach);
    Interval[] pace = excursion.pace(box, reach, jacobian);
    Interval[] smooth = curvature(Change.of(jacobian), pace, true);
    Interval[] curved =
        excursion
            .beyond(jacobian, reach, excursion.moves(pace))
            .map(change -> Differences.tighter(smooth, curvature(change, pace, false)))
            .orElse(smooth);
    Interval[] linear = misfit.times(scaled(excursion.rates(box)));
    Interval[] switched = wobble.times(scaled(excursion.spread(box)));
    Interval[] error = new Interval[n];
    Arrays.setAll(
        error, i -> linear[i].plus(stretch.times(curved[i].plus(switched[i]))).times(flow.half(i)));
    return error;
  }

  /**
   * Encloses, per second, what J misses of the rates' change along a path.
   *
   * @param smooth whether the change is by the slopes alone, so that limits on the rates bound it
   */
  private Interval[] curvature(Change change, Interval[] pace, boolean smooth) {
    IntervalMatrix surprise =
        IntervalMatrix.of(
            n,
            (i, k) ->
                change
                    .slope(i, k)
                    .times(flow.half(k))
                    .over(flow.half(i))
                    .minus(flow.jacobian.at(i, k)));
    Interval[] drift = surprise.times(scaled(pace));
    Interval[] expected = flow.jacobian.times(scaled(pace));
    for (RateLimits.Limit limit : smooth ? limits : List.<RateLimits.Limit>of()) {
      int i = limit.state();
      // A finite drift shows that the slopes exist, which the bound on the change counts on.
      if (drift[i].isFinite()) {
        drift[i] = expected[i].negate();
      }
    }
    Interval[] up = rising.times(drift);
    Interval[] down = falling.times(drift);
    // The rest need not start from zero, so it has its whole weight.
    Interval[] sum = phi.times(scaled(change.rest));
    Arrays.setAll(sum, i -> sum[i].plus(up[i].plus(down[i])));
    if (smooth && !limits.isEmpty()) {
      Arrays.setAll(sum, i -> sum[i].plus(limited[i]));
    }
    return sum;
  }

  private Interval[] scaled(Interval[] rates) {
    return IntStream.range(0, n)
        .mapToObj(i -> rates[i].over(flow.half(i)))
        .toArray(Interval[]::new);
  }
}
