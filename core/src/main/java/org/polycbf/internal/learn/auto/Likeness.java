package org.polycbf.internal.learn.auto;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;

/** Whether two models are the same but for their names. No proof rests on it. */
final class Likeness {
  private Likeness() {}

  /** Models with sensors never are, since what those forbid is not compared. */
  static boolean holds(Model a, Model b) {
    return all(a.states(), b.states(), Likeness::same)
        && all(a.inputs(), b.inputs(), Likeness::same)
        && all(a.disturbances(), b.disturbances(), Likeness::same)
        && all(a.rates(), b.rates(), Tape::same)
        && all(
            a.walls(),
            b.walls(),
            (x, y) -> x.obstacle() == y.obstacle() && Tape.same(x.slack(), y.slack()))
        && all(a.blocks(), b.blocks(), (x, y) -> all(x.sides(), y.sides(), Likeness::same))
        && all(a.starts(), b.starts(), Arrays::equals)
        && a.alpha().equals(b.alpha())
        && a.period().equals(b.period())
        && same(a.feedback(), b.feedback())
        && a.sensors().isEmpty()
        && b.sensors().isEmpty()
        && all(
            a.limits(),
            b.limits(),
            (x, y) -> x.rows().equals(y.rows()) && all(x.quantities(), y.quantities(), Tape::same))
        && a.sides().equals(b.sides())
        && a.discrete() == b.discrete();
  }

  private static boolean same(Feedback a, Feedback b) {
    return all(a.noise(), b.noise(), Likeness::same)
        && same(a.delay(), b.delay())
        && a.wholePeriods() == b.wholePeriods()
        && Arrays.equals(a.fallback(), b.fallback());
  }

  private static boolean same(Range a, Range b) {
    return same(a.low(), b.low()) && same(a.high(), b.high());
  }

  private static boolean same(Constant a, Constant b) {
    return Tape.same(a.expression(), b.expression());
  }

  private static <T> boolean all(List<T> a, List<T> b, BiPredicate<T, T> same) {
    return a.size() == b.size()
        && IntStream.range(0, a.size()).allMatch(k -> same.test(a.get(k), b.get(k)));
  }
}
