package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.model.AffineSystem;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * For an affine model whose input is held: how far a row's mean rate, up to any time within a
 * period, can be from the mean of what the step condition takes it to be. It works row by row over
 * the ranges, so it needs no cells. docs/mathematics.md derives the three terms.
 */
public final class HeldError {
  private static final int MOST_WIDENINGS = 50;

  /** {@code (I - M + s J) F} for s of zero, half the period and all of it. */
  private final Interval[][] atStart;

  private final Interval[][] halfWay;
  private final Interval[][] atEnd;

  /** The states, the inputs, the middles of the disturbances, and one. */
  private final Interval[] steady;

  /** How far each disturbance can be from its middle, and zero for the rest. */
  private final Interval[] varying;

  /** {@code J J}, and a box for what it multiplies. */
  private final Interval[][] square;

  private final Interval[] remainder;

  /**
   * Takes the map {@code M} of a step condition's only stage, and the ranges that it gives the
   * inputs. The path starts in the state box.
   */
  public HeldError(Model model, List<List<BigDecimal>> map, List<List<BigDecimal>> inputs) {
    int n = model.stateCount();
    int first = n + model.inputCount();
    Interval period = model.period().orElseThrow().enclosure();
    Interval[][] rates = new AffineSystem(model).rates();
    Interval[][] jacobian =
        Arrays.stream(rates).map(rate -> Arrays.copyOf(rate, n)).toArray(Interval[][]::new);
    Interval[][] stage = Forms.enclose(map);
    atStart = misfit(stage, jacobian, Interval.ZERO, rates);
    halfWay = misfit(stage, jacobian, period.times(0.5), rates);
    atEnd = misfit(stage, jacobian, period, rates);
    square = Forms.product(jacobian, jacobian);

    steady = Forms.zero(rates[0].length);
    varying = Forms.zero(rates[0].length);
    Interval[][] ends = Forms.enclose(inputs);
    for (int v = 0; v < first; v++) {
      steady[v] = v < n ? model.states().get(v).enclosure() : ends[v - n][0].hull(ends[v - n][1]);
    }
    for (int k = 0; k < model.disturbances().size(); k++) {
      Interval range = model.disturbances().get(k).enclosure();
      steady[first + k] = Interval.of(range.middle());
      varying[first + k] = range.minus(steady[first + k]);
    }
    steady[steady.length - 1] = Interval.ONE;

    Interval[] speeds = new Interval[n];
    Arrays.setAll(speeds, i -> Forms.range(rates[i], steady).plus(Forms.range(rates[i], varying)));
    Interval factor = Interval.ZERO.hull(period.power(2).over(Interval.of(6)));
    remainder =
        Arrays.stream(carried(speeds, jacobian, period))
            .map(factor::times)
            .toArray(Interval[]::new);
  }

  private static Interval[][] misfit(
      Interval[][] stage, Interval[][] jacobian, Interval time, Interval[][] rates) {
    IntervalMatrix gap =
        IntervalMatrix.of(
            stage.length,
            (i, k) ->
                Interval.of(i == k ? 1 : 0).minus(stage[i][k]).plus(jacobian[i][k].times(time)));
    return Forms.product(gap.entries(), rates);
  }

  /** Encloses {@code exp(J s) v} for v in a box and s within the period, by Picard's iteration. */
  private static Interval[] carried(Interval[] start, Interval[][] jacobian, Interval period) {
    Interval times = Interval.ZERO.hull(period);
    Interval[] box = start;
    for (int round = 0; round < MOST_WIDENINGS; round++) {
      Interval[] wider =
          Arrays.stream(box)
              .map(side -> new Interval(-1, 1).times(1.05 * side.magnitude()))
              .toArray(Interval[]::new);
      Interval[] reached = new Interval[start.length];
      Arrays.setAll(reached, i -> start[i].plus(Forms.range(jacobian[i], wider).times(times)));
      if (IntStream.range(0, start.length)
          .allMatch(
              i -> wider[i].isFinite() && Surely.atMost(reached[i].magnitude(), wider[i].high()))) {
        return reached;
      }
      box = reached;
    }
    return Arrays.stream(start).map(any -> Interval.UNDEFINED).toArray(Interval[]::new);
  }

  /** Encloses the error of a row that starts with these slopes in the states. */
  public Interval of(Interval[] row) {
    Interval[] early = Forms.combine(row, atStart);
    Interval mean =
        Forms.range(early, steady).hull(Forms.range(Forms.combine(row, halfWay), steady));
    Interval switching =
        Forms.range(early, varying).hull(Forms.range(Forms.combine(row, atEnd), varying));
    return mean.plus(switching).plus(Forms.range(Forms.combine(row, square), remainder));
  }
}
