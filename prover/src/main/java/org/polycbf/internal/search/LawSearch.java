package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.check.Cell;
import org.polycbf.internal.check.ConditionRule;
import org.polycbf.internal.check.Region;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Rational;

/**
 * Looks for laws that meet a curved piece's guards by algebra, which alone can show a margin of
 * zero. It tries the piece's own law everywhere, then on each side of zero, and there also inputs
 * at their limits.
 */
final class LawSearch {
  private static final int MOST_INPUTS_AT_LIMITS = 2;

  private final ConditionRule rule;
  private final Model model;
  private final List<Expr> law;
  private final Deadline deadline;
  private final List<Expr> rows;
  private final Tape.Evaluator evaluator;

  LawSearch(ConditionRule rule, List<Expr> law, Deadline deadline) {
    this.rule = rule;
    this.law = law;
    this.deadline = deadline;
    model = rule.condition().model();
    rows = rule.condition().rows().stream().map(rule.condition()::expression).toList();
    evaluator = new Tape(rows).evaluator();
  }

  /** Closes what it can, and returns the cells that are left. */
  List<Cell> cellsLeft() {
    List<Cell> cells = left(List.of(rule.whole()), List.of(law));
    List<Expr> bends = new ArrayList<>(rows);
    bends.addAll(sizes(i -> law.stream().anyMatch(input -> input.uses(i))));
    List<Halfspace> kinks = Kinks.planes(bends, model.stateCount());
    List<Halfspace> cuts =
        kinks.isEmpty() && !cells.isEmpty() && model.inputCount() <= MOST_INPUTS_AT_LIMITS
            ? Kinks.planes(sizes(this::turnsAnInput), model.stateCount())
            : kinks;
    List<List<Expr>> laws = new ArrayList<>(cuts.isEmpty() ? List.of() : List.of(law));
    laws.addAll(atLimits());
    return left(Kinks.split(cells, cuts), laws);
  }

  private List<Expr> sizes(IntPredicate states) {
    return IntStream.range(0, model.stateCount())
        .filter(states)
        .mapToObj(i -> Expr.variable(i).apply(Op.ABS))
        .toList();
  }

  /** Tells whether an input's effect on some row changes sign with a state, as a brake's does. */
  private boolean turnsAnInput(int state) {
    int n = model.stateCount();
    List<Expr> atZero = Calculus.substitute(rows, v -> v == state ? Expr.ZERO : Expr.variable(v));
    return IntStream.range(0, rows.size())
        .anyMatch(
            r ->
                rows.get(r).uses(n, Integer.MAX_VALUE)
                    && !atZero.get(r).uses(n, Integer.MAX_VALUE));
  }

  /** Tries to close one cell with the inputs at their limits or at rest. */
  boolean closesAtLimits(Cell cell) {
    return left(List.of(cell), atLimits()).isEmpty();
  }

  private List<List<Expr>> atLimits() {
    List<List<Expr>> laws =
        model.inputCount() <= MOST_INPUTS_AT_LIMITS ? List.of(List.of()) : List.of();
    for (Range range : model.inputs()) {
      laws =
          laws.stream()
              .flatMap(
                  start ->
                      Stream.of(range.low(), range.high(), Constant.of(Rational.of(range.clamp(0))))
                          .filter(Constant::isFinite)
                          .map(
                              end ->
                                  Stream.concat(start.stream(), Stream.of(end.expression()))
                                      .toList()))
              .toList();
    }
    return laws;
  }

  private List<Cell> left(List<Cell> cells, List<List<Expr>> laws) {
    List<Cell> left = new ArrayList<>();
    for (Cell cell : cells.stream().filter(one -> !one.polytope().isEmpty()).toList()) {
      Region region = cell.region();
      List<double[]> states = new SetPoints(region.box(), region.rows()).sample(200);
      if (laws.stream()
          .noneMatch(
              one ->
                  !deadline.passed()
                      && seemsToServe(one, states)
                      && rule.close(cell, one, Multipliers.search()))) {
        left.add(cell);
      }
    }
    return left;
  }

  private boolean seemsToServe(List<Expr> candidate, List<double[]> states) {
    Tape.Evaluator inputs = new Tape(candidate).evaluator();
    double[] input = new double[candidate.size()];
    double[] values = new double[rows.size()];
    double[] least = new double[rows.size()];
    double[] largest = new double[rows.size()];
    for (double[] state : states) {
      inputs.evaluate(state, input);
      evaluator.evaluate(
          DoubleStream.concat(Arrays.stream(state), Arrays.stream(input)).toArray(), values);
      Arrays.setAll(least, r -> Math.min(least[r], values[r]));
      Arrays.setAll(largest, r -> Math.max(largest[r], Math.abs(values[r])));
    }
    return IntStream.range(0, values.length).allMatch(r -> least[r] >= -1e-9 * largest[r] - 1e-13);
  }
}
