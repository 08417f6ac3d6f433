package org.polycbf.internal.problem;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;

/**
 * The model that is proved safe may ask more than the user's does. A ceiling needs the opposite:
 * one in which a controller can do at least all that it can in the user's.
 */
public final class RelaxedModel {
  private RelaxedModel() {}

  /**
   * Gives the controller the disturbances that stand for {@code sign}, and leaves out the limits on
   * the inputs together if some may be narrower than they were written.
   */
  public static Model of(Definition problem) {
    Model model = problem.model();
    int first = model.stateCount() + model.inputCount();
    int real = problem.written().model().disturbances().size();
    List<Range> signs = model.disturbances().subList(real, model.disturbances().size());
    return new Model(
        model.states(),
        Stream.concat(model.inputs().stream(), signs.stream()).toList(),
        model.disturbances().subList(0, real),
        Calculus.substitute(
            model.rates(),
            v -> Expr.variable(v < first ? v : v < first + real ? v + signs.size() : v - real)),
        model.walls(),
        model.blocks(),
        List.of(),
        Optional.empty(),
        Optional.empty(),
        Feedback.ideal(Stream.concat(model.inputs().stream(), signs.stream()).toList()),
        model.sensors(),
        problem.written().caution().isEmpty() ? model.limits() : List.of(),
        model.sides(),
        model.discrete());
  }
}
