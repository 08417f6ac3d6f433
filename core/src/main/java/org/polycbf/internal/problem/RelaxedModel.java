package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * The model that is proved safe may ask more than the user's does. A ceiling needs the opposite:
 * one in which a controller can do at least all that it can in the user's.
 */
public final class RelaxedModel {
  private RelaxedModel() {}

  /**
   * Gives the controller the disturbances that stand for {@code sign} and every value of an input's
   * function, and leaves out each limit on the inputs together that may ask more than was written.
   */
  public static Model of(Definition problem) {
    Model model = problem.model();
    AsWritten written = problem.written();
    int n = model.stateCount();
    List<Range> inputs = new ArrayList<>(model.inputs());
    List<InputLimit> limits =
        new ArrayList<>(written.caution().isEmpty() ? model.limits() : List.of());
    if (model.period().isPresent()) {
      // A limit is met at the reading, and a held input may pass it at the true state.
      limits.removeIf(limit -> limit.uses(0, n));
    }
    for (int j = 0; j < model.inputCount(); j++) {
      int variable = n + j;
      Optional<Interval> doubtful = doubtfulValues(written, j);
      if (doubtful.isPresent()) {
        inputs.set(j, widened(inputs.get(j), doubtful.get()));
        // A bound on the input carries over only to a function that never turns back.
        limits.removeIf(limit -> limit.uses(variable, variable + 1));
      }
    }
    int first = n + model.inputCount();
    int real = written.model().disturbances().size();
    List<Range> signs = model.disturbances().subList(real, model.disturbances().size());
    inputs.addAll(signs);
    return new Model(
        model.states(),
        inputs,
        model.disturbances().subList(0, real),
        Calculus.substitute(
            model.rates(),
            v -> Expr.variable(v < first ? v : v < first + real ? v + signs.size() : v - real)),
        model.walls(),
        model.blocks(),
        List.of(),
        Optional.empty(),
        Optional.empty(),
        Feedback.ideal(inputs),
        model.sensors(),
        limits,
        model.sides(),
        model.discrete());
  }

  private static Optional<Interval> doubtfulValues(AsWritten written, int input) {
    Expr function = written.inputFunctions().get(input);
    Range range = written.model().inputs().get(input);
    return function.op() == Op.VARIABLE || range.half() == 0
        ? Optional.empty()
        : Monotonicity.doubtfulValues(function, range.enclosure());
  }

  private static Range widened(Range range, Interval values) {
    Interval all = range.enclosure().hull(values);
    return new Range(
        range.name(), Constant.of(Rational.of(all.low())), Constant.of(Rational.of(all.high())));
  }
}
