package org.polycbf.internal.advice;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Periodicity;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.Definition;

/** Finds angles that lack {@code wrap}, and angles whose range is in degrees. */
final class Angles {
  private static final Expr TURN = Expr.PI.plus(Expr.PI);

  /** How near to a turn a range with a rounded pi comes, such as that from -3.14 to 3.14. */
  private static final double ROUNDED = 0.02;

  /** Two turns, in radians and in degrees. Less may well be radians, and more is no angle. */
  private static final double FEWEST_DEGREES = 4 * Math.PI;

  private static final double MOST_DEGREES = 720;

  private final Definition problem;
  private final Model model;
  private final List<Expr> expressions = new ArrayList<>();

  Angles(Definition problem) {
    this.problem = problem;
    model = problem.written().model();
    expressions.addAll(model.rates());
    model.walls().forEach(wall -> expressions.add(wall.slack()));
    problem.written().limits().forEach(limit -> expressions.add(limit.slack()));
  }

  Stream<String> unwrapped() {
    return IntStream.range(0, model.stateCount())
        .filter(i -> model.sides().get(i) == Sides.WALLS)
        .mapToObj(this::unwrapped)
        .flatMap(Optional::stream);
  }

  private Optional<String> unwrapped(int state) {
    Range range = model.states().get(state);
    Expr width = range.width();
    double excess = Math.abs(2 * range.half() - 2 * Math.PI);
    // What names a state nowhere repeats with any range, so then only pi marks it as an angle.
    boolean named = expressions.stream().anyMatch(e -> e.uses(state));
    boolean exact =
        repeats(state, width)
            && (excess < 1e-9 || (named && !repeats(state, width.over(Expr.number(2)))));
    if (!exact && !(named && excess < ROUNDED && repeats(state, TURN))) {
      return Optional.empty();
    }
    String name = range.name();
    return Optional.of(
        "%s: %s spans one turn and the problem repeats with it, but the ends of its range are walls. If it may go right round, %s%s"
            .formatted(
                entry("states", name).place(),
                name,
                exact ? "" : "make its range exactly one turn, such as [-pi, pi], and ",
                problem.document().find("wrap").isPresent()
                    ? "add " + name + " to wrap"
                    : "add 'wrap: [" + name + "]'"));
  }

  private boolean repeats(int state, Expr turn) {
    return Periodicity.repeats(expressions, state, turn);
  }

  Stream<String> inDegrees() {
    List<Expr> arguments =
        new Tape(expressions)
            .nodes().stream()
                .filter(node -> node.op() == Op.SIN || node.op() == Op.COS || node.op() == Op.TAN)
                .map(Expr::left)
                .toList();
    List<Range> ranges = Stream.concat(model.states().stream(), model.inputs().stream()).toList();
    return IntStream.range(0, ranges.size())
        .filter(v -> looksLikeDegrees(ranges.get(v)))
        .filter(v -> arguments.stream().anyMatch(argument -> isUnscaled(argument, v)))
        .mapToObj(v -> inDegrees(v < model.stateCount() ? "states" : "inputs", ranges.get(v)));
  }

  private String inDegrees(String key, Range range) {
    return "%s: the range of %s looks like degrees, but sin, cos and tan take radians. If it is, write '%s: [%sdeg, %sdeg]', and give its rate in radians too"
        .formatted(
            entry(key, range.name()).place(),
            range.name(),
            range.name(),
            Decimals.text(range.low().value()),
            Decimals.text(range.high().value()));
  }

  private static boolean looksLikeDegrees(Range range) {
    double size = Math.max(-range.low().value(), range.high().value());
    return size > FEWEST_DEGREES
        && size <= MOST_DEGREES
        && range.low().isRational()
        && range.high().isRational();
  }

  private static boolean isUnscaled(Expr argument, int variable) {
    Expr slope = Calculus.derivative(argument, variable);
    return slope.op() == Op.NUMBER && slope.value().abs().equals(Rational.ONE);
  }

  private Node.Entry entry(String key, String name) {
    return problem.document().section(key, "ranges").stream()
        .filter(entry -> entry.key().equals(name))
        .findFirst()
        .orElseThrow();
  }
}
