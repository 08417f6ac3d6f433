package org.polycbf.internal.advice;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.problem.Definition;

/**
 * Spots a next-state map that is read as rates. In a map each state carries over, with a slope near
 * one or, if it decays, between zero and one. In rates that would make every state unstable.
 */
final class NextStateMap {
  private static final int SAMPLES = 31;
  private static final double STEEPEST = 1.5;
  private static final double LEAST_MEAN = 0.6;

  /** In half-widths. With one state, {@code x + u} is as likely a rate unless u moves it little. */
  private static final double SMALL_STEP = 0.3;

  private NextStateMap() {}

  static Optional<String> warning(Definition problem) {
    Model model = problem.written().model();
    if (problem.document().find("discrete").isPresent() || !looksLikeOne(model)) {
      return Optional.empty();
    }
    return Optional.of(
        Warnings.place(problem, "dynamics", "A")
            + ": every rate is about its own state, as in a next-state map. If these give the next"
            + " state, add 'discrete: true'; if they are rates, 'discrete: false' says so");
  }

  private static boolean looksLikeOne(Model model) {
    List<Expr> rates = model.rates();
    DoubleSummaryStatistics slopes = new DoubleSummaryStatistics();
    for (int i = 0; i < rates.size(); i++) {
      slopes.accept(median(Calculus.derivative(rates.get(i), i), model));
      if (!(slopes.getMin() > 0 && slopes.getMax() < STEEPEST)) {
        return false;
      }
    }
    Expr step = rates.get(0).minus(Expr.variable(0)).apply(Op.ABS);
    return slopes.getAverage() >= LEAST_MEAN
        && (rates.size() > 1 || median(step, model) < SMALL_STEP * model.states().get(0).half());
  }

  private static double median(Expr expression, Model model) {
    List<Range> ranges =
        Stream.of(model.states(), model.inputs(), model.disturbances())
            .flatMap(List::stream)
            .toList();
    Tape.Evaluator evaluator = Tape.of(expression).evaluator();
    SplittableRandom random = new SplittableRandom(0);
    double[] values = new double[SAMPLES];
    Arrays.setAll(
        values,
        k -> evaluator.evaluate(ranges.stream().mapToDouble(r -> draw(r, random)).toArray()));
    Arrays.sort(values);
    return values[SAMPLES / 2];
  }

  private static double draw(Range range, SplittableRandom random) {
    double share = random.nextDouble(-1, 1);
    return Double.isFinite(range.half())
        ? range.centre() + share * range.half()
        : range.clamp(share);
  }
}
