package org.polycbf.internal.learn.curved;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.learn.period.EstimatePlan;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Notation;

/**
 * Makes curved pieces for one problem, with what its period, noise and delay need. It is for one
 * thread.
 */
public final class CurvedPieces {
  private final Notation notation;
  private final List<List<BigDecimal>> inputs;
  private final Optional<Step.Estimate> estimate;

  public CurvedPieces(Definition problem) {
    Model model = problem.model();
    notation = new Notation(problem);
    inputs =
        model.period().isPresent() || model.discrete()
            ? StepPlan.inputs(model, reach(model))
            : List.of();
    Interval[] box = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    Model narrowed = new Curves(List.of(), List.of(), inputs, Optional.empty()).narrow(model);
    estimate =
        model.feedback().isIdeal()
            ? Optional.empty()
            : EstimatePlan.of(narrowed, box).map(EstimatePlan::estimate);
  }

  /** Only an infinite range is narrowed, since the filter would not pass what lies beyond. */
  private static double[] reach(Model model) {
    double[] reach = new ScaledModel(model).usefulReach(TimeScale.idealGain(model));
    Arrays.setAll(reach, j -> model.inputs().get(j).enclosure().isFinite() ? 2 : reach[j]);
    return reach;
  }

  /** Returns the part of a hull where no row is negative. */
  public Barrier of(List<List<BigDecimal>> hull, List<Expr> rows, List<Expr> law) {
    return written(hull, rows.stream().map(notation::write).toList(), law);
  }

  Barrier written(List<List<BigDecimal>> hull, List<Formula> rows, List<Expr> law) {
    return new Barrier(
        hull, new Curves(rows, law.stream().map(notation::write).toList(), inputs, estimate));
  }

  Formula write(Expr row) {
    return notation.write(row);
  }
}
