package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.polycbf.internal.check.Imitation;
import org.polycbf.internal.check.Rejection;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.OwnNotation;

/**
 * Turns a reduction with estimated ranges into one that a result can store, and the prover accepts.
 */
final class StoredReduction {
  /** An error this small beside its rate is rounding, which the search cannot see the ends of. */
  private static final double ROUNDING = 1e-9;

  private StoredReduction() {}

  /** Returns nothing if a formula is too long to write, or some range is not shown to hold. */
  static Optional<Reduction> of(
      Model model, Reduction estimate, double reserve, Deadline deadline) {
    List<String> names =
        Stream.of(model.states(), estimate.inputs(), estimate.disturbances())
            .flatMap(List::stream)
            .map(Range::name)
            .toList();
    OwnNotation notation = new OwnNotation(names);
    UnaryOperator<List<Formula>> write =
        formulas -> formulas.stream().map(formula -> notation.write(formula.value())).toList();
    try {
      Reduction written =
          new Reduction(
              estimate.states(),
              estimate.inputs(),
              estimate.disturbances(),
              write.apply(estimate.values()),
              write.apply(estimate.rates()),
              estimate.errors(),
              write.apply(estimate.law()));
      Imitation imitation = new Imitation(written.narrow(model), written);
      List<Expr> errors = imitation.errors();
      List<Range> ranges = new ArrayList<>();
      for (int i = 0; i < errors.size(); i++) {
        Range state = model.states().get(i);
        Interval range = new Extremes(errors.get(i), imitation.box()).range();
        double least = errors.get(i).isZero() ? 0 : ROUNDING * state.half();
        ranges.add(
            SimpleModel.outward(state.name(), range.plus(new Interval(-least, least)), reserve));
      }
      Reduction stored = written.withErrors(ranges);
      new Imitation(stored.narrow(model), stored).check(deadline);
      return Optional.of(stored);
    } catch (ArithmeticException | Rejection e) {

      return Optional.empty();
    }
  }
}
