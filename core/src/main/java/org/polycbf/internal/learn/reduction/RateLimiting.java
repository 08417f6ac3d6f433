package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.polycbf.internal.check.RateChanges;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.RateLimits;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.OwnNotation;

/**
 * Finds how fast the driven rates change within a period, if the filter keeps them within limits.
 */
final class RateLimiting {
  private static final int ROUNDS = 40;
  private static final int SLICES = 10;

  private final Decomposition parts;
  private final List<String> names;
  private final List<Formula> law;
  private final List<Expr> changes;

  private RateLimiting(Decomposition parts) {
    this.parts = parts;
    names = new ArrayList<>(parts.model.states().stream().map(Range::name).toList());
    IntStream.range(0, parts.p)
        .forEach(k -> SimpleModel.declare("rate_", parts.stateOf(parts.n + k), names));
    law = parts.law.inputs().stream().map(new OwnNotation(names)::write).toList();
    Interval[] none = Collections.nCopies(parts.p, Interval.ZERO).toArray(Interval[]::new);
    RateChanges at = new RateChanges(parts.model, limits(none, none, none, 0));
    Interval[] anyRate = at.box(0);
    Arrays.fill(
        anyRate,
        parts.n,
        parts.n + parts.p,
        new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    changes = at.changes(anyRate);
  }

  /** Returns nothing where such limits have no proof, or the model is affine and needs none. */
  static Optional<RateLimiting> of(Decomposition parts) {
    Model model = parts.model;
    boolean suits =
        model.period().isPresent()
            && model.feedback().isIdeal()
            && parts.p == model.inputCount()
            && model.rates().stream().noneMatch(CancellingLaw::jumps)
            && Calculus.curvedVariables(model.rates(), parts.n).length > 0;
    try {
      return suits ? Optional.of(new RateLimiting(parts)) : Optional.empty();
    } catch (ArithmeticException tooLong) {
      return Optional.empty();
    }
  }

  /**
   * Returns limits that are some times as wide as a reduction's inputs, which must be the driven
   * rates themselves. A change widens the rates that a path meets, and so itself; that may not end.
   */
  Optional<RateLimits> around(Reduction reduction, Model boxed, double factor, double reserve) {
    Interval[] rates =
        reduction.inputs().stream()
            .map(range -> range.enclosure().times(factor))
            .toArray(Interval[]::new);
    try {
      Interval[] start = new RateChanges(boxed, limits(rates, rates, rates, 0)).box(0);
      List<Followed> followed =
          changes.stream().map(change -> new Followed(change, start)).toList();
      Interval[] first =
          followed.stream().map(change -> change.range(start)).toArray(Interval[]::new);
      Interval[] ranges = first.clone();
      for (int round = 0; round < ROUNDS; round++) {
        RateLimits limits = limits(rates, first, ranges, 1.5 * reserve);
        Interval[] box = new RateChanges(boxed, limits).box(SLICES);
        boolean settled = true;
        for (int k = 0; k < parts.p; k++) {
          ranges[k] = followed.get(k).range(box);
          Interval needed = SimpleModel.outward("", ranges[k], reserve).enclosure();
          Interval claimed = limits.limits().get(k).changes().get(SLICES - 1).enclosure();
          settled &= claimed.hull(needed).equals(claimed);
          // A step ahead saves most of the rounds.
          ranges[k] =
              ranges[k].hull(
                  ranges[k].times(1 + 0.5 * Math.max(0, ranges[k].width() / claimed.width() - 1)));
        }
        if (settled) {
          return Optional.of(
              tightened(limits, boxed, followed, last -> limits(rates, first, last, reserve)));
        }
      }
      return Optional.empty();
    } catch (ArithmeticException unbounded) {
      return Optional.empty();
    }
  }

  /**
   * Takes back what was stepped ahead. Narrower changes meet narrower rates, so they still hold.
   */
  private RateLimits tightened(
      RateLimits wide,
      Model boxed,
      List<Followed> followed,
      Function<Interval[], RateLimits> ending) {
    RateLimits limits = wide;
    for (int round = 0; round < 3; round++) {
      Interval[] box = new RateChanges(boxed, limits).box(SLICES);
      limits =
          ending.apply(followed.stream().map(change -> change.range(box)).toArray(Interval[]::new));
    }
    return limits;
  }

  /** A change whose extremes are searched for once, and then followed as the box grows. */
  private static final class Followed {
    private final Expr change;
    private final Interval[] start;
    private final double[] lowest;
    private final double[] highest;

    Followed(Expr change, Interval[] start) {
      this.change = change;
      this.start = start;
      Extremes extremes = new Extremes(change, start);
      lowest = extremes.lowest(1);
      highest = extremes.lowest(-1);
    }

    Interval range(Interval[] box) {
      Extremes extremes = new Extremes(change, box);
      return new Interval(
          extremes.at(extremes.lowest(1, List.of(extremes.like(lowest, start)))),
          extremes.at(extremes.lowest(-1, List.of(extremes.like(highest, start)))));
    }
  }

  /** Takes each change to grow evenly, from its range when a period starts to that when it ends. */
  private RateLimits limits(Interval[] rates, Interval[] first, Interval[] last, double reserve) {
    List<RateLimits.Limit> limits = new ArrayList<>();
    for (int k = 0; k < parts.p; k++) {
      int state = parts.stateOf(parts.n + k);
      List<Range> slices = new ArrayList<>();
      for (int slice = 1; slice <= SLICES; slice++) {
        double share = (double) slice / SLICES;
        slices.add(
            SimpleModel.outward(
                names.get(state), first[k].times(1 - share).plus(last[k].times(share)), reserve));
      }
      limits.add(
          new RateLimits.Limit(
              state, SimpleModel.outward(names.get(parts.n + k), rates[k], 0), slices));
    }
    return new RateLimits(limits, law);
  }
}
