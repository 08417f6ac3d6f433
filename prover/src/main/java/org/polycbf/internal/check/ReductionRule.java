package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * The rule that a claim holds if it holds for a simpler model, which the real one can imitate all
 * over a box that holds the piece. No vertex is listed here.
 *
 * <p>With a period, the simple claim shows only that some input meets the step condition. That any
 * such input is safe is shown for the real model, by {@link StepSafety}.
 */
public final class ReductionRule {
  /** A wall that the box is clear of by so much need not tie any states together. */
  private static final Expr HAIR = Expr.number(Rational.of(1e-100));

  private final Claim whole;
  private final Reduction reduction;
  private final Model boxed;
  private final Optional<StepSafety> safety;
  private final Claim simple;
  private volatile boolean imitates;

  /** Takes a claim whose piece has a reduction, and writes the simple claim. */
  public ReductionRule(Claim whole, Deadline deadline) throws Rejection {
    this.whole = whole;
    Barrier piece = whole.barrier();
    reduction = piece.reduction().orElseThrow();
    boxed = reduction.narrow(whole.model());
    requireForm();
    requireRanges();
    Interval[] box = boxed.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    safety =
        boxed.period().isPresent() ? Optional.of(new StepSafety(whole, box)) : Optional.empty();
    try {
      simple =
          new Claim(
              reduction.model(
                  whole.model(), wall -> Floor.holds(wall.slack().minus(HAIR), box, deadline)),
              new Barrier(piece.rows(), safety.map(rule -> withSimpleInputs(rule.raised()))),
              whole.alpha());
    } catch (IllegalArgumentException e) {
      throw new Rejection("for the simple model of the reduction, " + e.getMessage());
    }
  }

  private void requireForm() throws Rejection {
    int n = boxed.stateCount();
    int first = n + reduction.inputs().size();
    int end = first + reduction.disturbances().size();
    boolean fits =
        reduction.states().size() == n
            && reduction.rates().size() == n
            && reduction.errors().size() == n
            && reduction.law().size() == boxed.inputCount()
            && reduction.values().size() == reduction.disturbances().size()
            && Stream.concat(reduction.law().stream(), reduction.values().stream())
                .noneMatch(formula -> formula.value().uses(first, Integer.MAX_VALUE))
            && reduction.rates().stream()
                .noneMatch(rate -> rate.value().uses(end, Integer.MAX_VALUE))
            && Stream.of(
                    boxed.states(),
                    reduction.inputs(),
                    reduction.disturbances(),
                    reduction.errors())
                .flatMap(List::stream)
                .allMatch(
                    range ->
                        range.enclosure().isFinite() && range.low().isSurelyAtMost(range.high()));
    if (!fits) {
      throw new Rejection(
          "a reduction needs finite ranges, and a law and values in the states and its own inputs");
    }
  }

  /** The filter takes an angle at the turn nearest the piece; see {@link Containment}. */
  private void requireRanges() throws Rejection {
    Model real = whole.model();
    double[] errors =
        whole.barrier().estimate().map(Step.Estimate::sizes).orElse(new double[real.stateCount()]);
    for (int i = 0; i < real.stateCount(); i++) {
      Range outer = real.states().get(i);
      Range inner = boxed.states().get(i);
      if (!outer.low().isSurelyAtMost(inner.low()) || !inner.high().isSurelyAtMost(outer.high())) {
        throw new Rejection(
            "the reduction's range of " + outer.name() + " is not within the state box");
      }
      if (!Surely.less(0, inner.half())) {
        throw new Rejection("the reduction's range of " + outer.name() + " has no interior");
      }
      boolean clear =
          boxed.sides().get(i) == Sides.WRAP
              ? whole.barrier().goesRound(real, i)
              : Surely.less(inner.half() + errors[i], (1 - Containment.SEAM_GAP) * outer.half());
      if (real.sides().get(i) == Sides.WRAP && !clear) {
        throw new Rejection(
            "the set must go right round "
                + outer.name()
                + ", or the reduction's range must leave a gap");
      }
    }
  }

  private Step withSimpleInputs(Step step) {
    List<List<BigDecimal>> ranges =
        reduction.inputs().stream()
            .map(Range::enclosure)
            .map(range -> List.of(new BigDecimal(range.low()), new BigDecimal(range.high())))
            .toList();
    return new Step(step.stages(), step.margins(), ranges, step.jacobian());
  }

  public Claim whole() {
    return whole;
  }

  /** Returns what is left to prove, once {@link #check} has passed. */
  public Claim simple() {
    return simple;
  }

  /** Checks all that concerns the real model. */
  public void check(Blender blender, Deadline deadline) throws Rejection {
    Model driven = safety.isPresent() ? reduction.narrow(safety.get().atAnyEstimate()) : boxed;
    new Imitation(driven, reduction).check(deadline);
    if (safety.isPresent()) {
      safety.get().checkMargins(reduction::narrow, blender, deadline);
    }
    imitates = true;
  }

  boolean isShown() {
    return imitates;
  }
}
