package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Algebra;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/**
 * Encloses the rates along every path from a box of states and held inputs, for one period and any
 * disturbances. The enclosures hold for as long as the path stays near the state box.
 */
final class Excursion {
  private static final int ATTEMPTS = 10;

  private final int n;
  private final Interval duration;
  private final Interval[] disturbances;
  private final Interval[] outer;
  private final Tape rates;
  private final Tape slopes;
  private final Differences differences;
  private final int firstDisturbance;

  Excursion(Model model) {
    n = model.stateCount();
    firstDisturbance = n + model.inputCount();
    duration = model.period().orElseThrow().enclosure().hull(Interval.ZERO);
    disturbances = model.disturbances().stream().map(Range::enclosure).toArray(Interval[]::new);
    outer = new Interval[n];
    for (int i = 0; i < n; i++) {
      // A path may cross a seam. Beyond one more turn it meets no rate that is new.
      double halves = model.sides().get(i) == Sides.WRAP ? 2 + 1e-9 : 1e-9;
      outer[i] = widen(model.states().get(i).enclosure(), halves * model.states().get(i).half());
    }
    rates = new Tape(model.rates());
    List<Expr> derivatives = new ArrayList<>();
    for (int v = 0; v < firstDisturbance + disturbances.length; v++) {
      derivatives.addAll(Calculus.derivatives(model.rates(), v));
    }
    slopes = new Tape(derivatives);
    differences = new Differences(model.rates());
  }

  /** Returns a box that holds the paths: one that its own rates cannot carry a path out of. */
  Interval[] reach(Interval[] from) {
    Interval[] box = from.clone();
    Interval[] lean = from.clone();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      Interval[] speeds = rates(box);
      if (!Arrays.stream(speeds).allMatch(Interval::isDefined)) {
        // Where the rates end, there is room to grow only the way that the paths go.
        box = lean.clone();
        speeds = rates(box);
      }
      Interval[] reached = from.clone();
      boolean kept = true;
      for (int i = 0; i < n; i++) {
        reached[i] = from[i].plus(duration.times(speeds[i]));
        kept &=
            Surely.less(box[i].low(), reached[i].low())
                || Surely.atMost(box[i].low(), outer[i].low());
        kept &=
            Surely.less(reached[i].high(), box[i].high())
                || Surely.atMost(outer[i].high(), box[i].high());
        reached[i] = reached[i].intersect(outer[i]);
      }
      if (kept) {
        return reached;
      }
      for (int i = 0; i < n; i++) {
        double growth = 0.1 * Math.max(0, reached[i].width() - from[i].width());
        box[i] = widen(reached[i], growth).intersect(outer[i]);
        Interval onward = reached[i].plus(duration.times(speeds[i]).times(0.1));
        lean[i] = widen(onward, 0).intersect(outer[i]);
      }
    }
    System.arraycopy(outer, 0, box, 0, n);
    return box;
  }

  /**
   * Encloses the mean rate along each path up to any instant, given the paths' box and its
   * Jacobian. The rates over that box do, but where the system damps itself Gronwall's inequality
   * does better: with A the Jacobian's magnitudes, less its damping, if v is a bound then so is
   * {@code |F| + T/2 A v}.
   */
  Interval[] pace(Interval[] from, Interval[] reach, IntervalMatrix jacobian) {
    Interval[] start = rates(from);
    Interval[] pace = rates(reach);
    if (Double.isNaN(jacobian.norm())) {
      return pace;
    }
    IntervalMatrix growth =
        IntervalMatrix.of(
            n,
            (i, k) ->
                (i == k ? jacobian.at(i, k).max(Interval.ZERO) : jacobian.at(i, k).abs())
                    .times(duration)
                    .times(0.5));
    Interval[] bound =
        Arrays.stream(pace).map(rate -> Interval.of(rate.magnitude())).toArray(Interval[]::new);
    for (int pass = 0; pass < 3; pass++) {
      Interval[] added = growth.times(bound);
      Arrays.setAll(
          bound, i -> Interval.of(Math.min(bound[i].high(), start[i].abs().plus(added[i]).high())));
    }
    Arrays.setAll(pace, i -> pace[i].intersect(bound[i].hull(bound[i].negate())));
    return pace;
  }

  Interval[] rates(Interval[] box) {
    return rates.enclose(variables(box)).toArray(Interval[]::new);
  }

  /** Encloses the rates' derivatives by the states. At a kink it holds both sides. */
  IntervalMatrix jacobian(Interval[] box) {
    List<Interval> values = slopes.enclose(variables(box));
    return IntervalMatrix.of(n, (i, k) -> values.get(k * n + i));
  }

  /**
   * Returns the states along which to halve a box whose paths have no bound: those in an operation
   * that is defined at some of its states, but not all the way. A poor choice is still sound.
   */
  int[] culprits(Interval[] from) {
    Interval[] speeds = rates(from);
    Interval[] near = from.clone();
    Interval[] low = from.clone();
    Interval[] high = from.clone();
    for (int i = 0; i < n; i++) {
      Interval move = speeds[i].isFinite() ? duration.times(speeds[i]) : Interval.ZERO;
      near[i] = widen(from[i].plus(move), 0.2 * move.width()).intersect(outer[i]);
      low[i] = Interval.of(from[i].low());
      high[i] = Interval.of(from[i].high());
    }
    BitSet states = new BitSet();
    if (Stream.of(low, high).anyMatch(x -> Arrays.stream(rates(x)).allMatch(Interval::isFinite))) {
      Interval[] box = variables(near);
      rates.fold(
          new Algebra<Interval>() {
            @Override
            public Interval leaf(Expr node) {
              return Tape.enclosure(node, box);
            }

            @Override
            public Interval apply(Expr node, Interval a, Interval b) {
              Interval values = node.op().apply(a, b);
              if (a.isFinite() && b.isFinite() && !values.isFinite()) {
                Expr operand = node.op() == Op.DIVIDE ? node.right() : node;
                IntStream.range(0, n).filter(operand::uses).forEach(states::set);
              }
              return values;
            }
          });
    }
    return states.stream().toArray();
  }

  /** See {@link Differences#beyond}. */
  Optional<Change> beyond(IntervalMatrix jacobian, Interval[] box, Interval[] apart) {
    return differences.beyond(jacobian, variables(box), apart);
  }

  /** Encloses how far a path has come at any instant, given its {@link #pace}. */
  Interval[] moves(Interval[] pace) {
    return Arrays.stream(pace).map(duration::times).toArray(Interval[]::new);
  }

  /** Encloses how far the disturbances move each rate from where it is at their middle. */
  Interval[] spread(Interval[] box) {
    return spread(
        box,
        Arrays.stream(disturbances).map(d -> Interval.of(d.middle())).toArray(Interval[]::new));
  }

  /** The same from where it is at some values within their ranges. */
  Interval[] spread(Interval[] box, Interval[] from) {
    Interval[] variables = variables(box);
    Interval[] spread = new Interval[n];
    Arrays.fill(spread, Interval.ZERO);
    List<Interval> values =
        firstDisturbance < variables.length ? slopes.enclose(variables) : List.of();
    for (int v = firstDisturbance; v < variables.length; v++) {
      Interval offset = variables[v].minus(from[v - firstDisturbance]);
      for (int i = 0; i < n; i++) {
        spread[i] = spread[i].plus(values.get(v * n + i).times(offset));
      }
    }
    return spread;
  }

  private Interval[] variables(Interval[] box) {
    return Stream.concat(Arrays.stream(box), Arrays.stream(disturbances)).toArray(Interval[]::new);
  }

  private static Interval widen(Interval side, double by) {
    return new Interval(Math.nextDown(side.low() - by), Math.nextUp(side.high() + by));
  }
}
