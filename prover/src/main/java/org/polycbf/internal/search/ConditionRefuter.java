package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.check.Condition;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.search.PointValues.Bounds;

/**
 * Turns a suspect vertex into a counterexample to the condition, if it is one. Here every rounding
 * favours the claim, so a loose bound refutes nothing.
 */
final class ConditionRefuter {
  /** How many suspects are compared in doubles. */
  private static final int SUSPECTS = 48;

  /** So many inputs are tried with each sign in turn. Each doubles the work. */
  private static final int MOST_SPLIT = 6;

  private final Piece piece;
  private final Condition condition;
  private final IntFunction<MarginProgram> solvers;
  private final List<Range> inputs;
  private final int m;
  private final Tape termTape;

  /** Each row's h in doubles. */
  private final List<Halfspace> heights;

  ConditionRefuter(Piece piece, Condition condition, IntFunction<MarginProgram> solvers) {
    this.solvers = solvers;
    this.piece = piece;
    this.condition = condition;
    inputs = condition.model().inputs();
    m = inputs.size();
    termTape = new Tape(condition.terms());
    heights =
        condition.rows().stream()
            .map(row -> Arrays.stream(row.height().exact()).mapToDouble(Rational::doubleValue))
            .map(row -> Halfspace.of(row.toArray()))
            .toList();
  }

  /** Tries the suspect that looks worst in doubles, unless it looks fine. */
  Optional<Answer> refuteAmong(List<Vertex> suspects) {
    Estimate estimate = new Estimate();
    Optional<Vertex> worst = Optional.empty();
    double least = 0;
    for (Vertex suspect : suspects.subList(0, Math.min(SUSPECTS, suspects.size()))) {
      double margin = estimate.margin(suspect.point());
      if (margin < least) {
        least = margin;
        worst = Optional.of(suspect);
      }
    }
    return worst.flatMap(this::refuteAt);
  }

  /** Tries the few states that look worst in doubles. */
  Optional<Answer> refuteAmongStates(List<double[]> states) {
    Estimate estimate = new Estimate();
    return states.stream()
        .map(state -> Map.entry(estimate.margin(state), state))
        .filter(suspect -> suspect.getKey() < -1e-9)
        .sorted(Map.Entry.comparingByKey())
        .limit(3)
        .flatMap(
            suspect ->
                Counterexamples.near(piece, Counterexamples.exact(suspect.getValue()), this::fault)
                    .stream())
        .findFirst();
  }

  Optional<Answer> refuteAt(Vertex suspect) {
    Rational[] state = suspect.exact();
    return fault(state).flatMap(reason -> Counterexamples.near(piece, state, this::fault));
  }

  /** Looks for a state in or near a cell where the dynamics are surely undefined. */
  Optional<Answer> refuteUndefined(Polytope cell) {
    Tape.Evaluator evaluator = termTape.evaluator();
    double[] values = new double[condition.terms().size()];
    Stream<Vertex> broken =
        cell.corners().stream()
            .filter(
                corner -> {
                  evaluator.evaluate(corner.point(), values);
                  return !Arrays.stream(values).allMatch(Double::isFinite);
                });
    Rational[] target =
        broken.findFirst().map(Vertex::exact).orElse(Counterexamples.exact(cell.centre()));
    return Counterexamples.near(
        piece,
        target,
        state ->
            PointValues.whyUndefined(condition.terms(), state)
                .map(why -> "the dynamics are undefined: there is " + why));
  }

  private Optional<String> fault(Rational[] state) {
    Optional<List<Bounds>> terms = PointValues.of(condition.terms(), state);
    if (terms.isEmpty()) {
      return Optional.empty();
    }
    // Per row: the least and the greatest that each of its slopes may be, and its constant.
    List<Rational[]> least = new ArrayList<>();
    List<Rational[]> most = new ArrayList<>();
    for (Condition.Row row : condition.rows()) {
      Optional<List<Bounds>> relief =
          PointValues.of(List.of(condition.alpha().expression()), row.height().height(state));
      if (relief.isEmpty()) {
        return Optional.empty();
      }
      least.add(weigh(row, terms.get(), false));
      Rational[] upper = weigh(row, terms.get(), true);
      upper[m] = upper[m].plus(relief.get().get(0).above()).minus(leastLoad(row, terms.get()));
      most.add(upper);
    }
    // Which bound of a slope favours the claim depends on the sign of its input.
    List<Integer> inexact =
        IntStream.range(0, m)
            .filter(
                j ->
                    IntStream.range(0, most.size())
                        .anyMatch(r -> !most.get(r)[j].equals(least.get(r)[j])))
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -shorterSide(j)))
            .toList();
    int split = Math.min(MOST_SPLIT, inexact.size());
    for (int j : inexact.subList(split, inexact.size())) {
      if (Double.isInfinite(shorterSide(j))) {
        return Optional.empty();
      }
      coverBothSigns(j, least, most);
    }
    Optional<Shortfall> smallest = Optional.empty();
    for (int orthant = 0; orthant < 1 << split; orthant++) {
      int[] signs = new int[m];
      for (int k = 0; k < split; k++) {
        signs[inexact.get(k)] = (orthant >> k & 1) == 0 ? 1 : -1;
      }
      Optional<Shortfall> here = shortfall(least, most, signs);
      if (here.isPresent()
          && (smallest.isEmpty() || here.get().margin.compareTo(smallest.get().margin) > 0)) {
        smallest = here;
      }
    }
    return smallest.filter(best -> best.margin.signum() < 0).map(this::explain);
  }

  /** Bounds how far an input reaches from zero, on the side where that is less. */
  private double shorterSide(int j) {
    Interval range = inputs.get(j).enclosure();
    return Math.max(0, Math.min(-range.low(), range.high()));
  }

  /** Takes the slope that favours the longer side, and raises the constant to cover the other. */
  private void coverBothSigns(int j, List<Rational[]> least, List<Rational[]> most) {
    Interval range = inputs.get(j).enclosure();
    for (int r = 0; r < most.size(); r++) {
      Rational[] row = most.get(r);
      row[m] = row[m].plus(row[j].minus(least.get(r)[j]).times(Rational.of(shorterSide(j))));
      row[j] = -range.low() > range.high() ? least.get(r)[j] : row[j];
    }
  }

  private record Shortfall(List<Rational[]> rows, Rational[] input, Rational margin) {}

  /** Returns the best that inputs of these signs can do, unless the limits allow none. */
  private Optional<Shortfall> shortfall(
      List<Rational[]> least, List<Rational[]> most, int[] signs) {
    List<Rational[]> rows = new ArrayList<>();
    for (int r = 0; r < most.size(); r++) {
      Rational[] row = most.get(r).clone();
      for (int j = 0; j < m; j++) {
        row[j] = signs[j] < 0 ? least.get(r)[j] : row[j];
      }
      rows.add(row);
    }
    ExactProgram program = new ExactProgram(rows, m);
    Rational[] start = new Rational[m];
    for (int j = 0; j < m; j++) {
      Range range = inputs.get(j);
      start[j] = Rational.ZERO;
      if (range.low().isFinite()) {
        program.atLeast(j, range.low().below());
        start[j] = start[j].max(range.low().below());
      }
      if (range.high().isFinite()) {
        program.atMost(j, range.high().above());
        start[j] = start[j].min(range.high().above());
      }
      if (start[j].signum() * signs[j] < 0) {
        return Optional.empty();
      } else if (signs[j] > 0) {
        program.atLeast(j, Rational.ZERO);
      } else if (signs[j] < 0) {
        program.atMost(j, Rational.ZERO);
      }
    }
    Rational[] best = program.deepest(start, Rational.ZERO);
    return Optional.of(new Shortfall(rows, best, program.margin(best)));
  }

  /** Bounds the slopes of {@code w.F} in the inputs, and then its constant, from above or below. */
  private Rational[] weigh(Condition.Row row, List<Bounds> terms, boolean upward) {
    Rational[] sum = new Rational[m + 1];
    Arrays.fill(sum, Rational.ZERO);
    for (int i = 0; i < row.weights().size(); i++) {
      Rational weight = row.weights().get(i);
      for (int j = 0; j <= m; j++) {
        Bounds term = terms.get(condition.index(row, i, j < m ? 1 + j : 0));
        sum[j] =
            sum[j].plus(weight.times(weight.signum() > 0 == upward ? term.above() : term.below()));
      }
    }
    return sum;
  }

  /** Bounds from below what the separate disturbances cost a row. */
  private Rational leastLoad(Condition.Row row, List<Bounds> terms) {
    Rational load = row.load();
    for (int at : row.spreads()) {
      Rational below = Rational.ZERO;
      Rational above = Rational.ZERO;
      for (int i = 0; i < row.weights().size(); i++) {
        Rational one = row.weights().get(i).times(terms.get(at + i).below());
        Rational other = row.weights().get(i).times(terms.get(at + i).above());
        below = below.plus(one.min(other));
        above = above.plus(one.max(other));
      }
      load = load.plus(below.max(above.negate()).max(Rational.ZERO));
    }
    return load;
  }

  private String explain(Shortfall shortfall) {
    StringJoiner needs = new StringJoiner(", and ");
    for (int r = 0, shown = 0; r < shortfall.rows.size() && shown < m + 3; r++) {
      Rational[] row = shortfall.rows.get(r);
      if (Halfspace.height(row, shortfall.input).equals(shortfall.margin)) {
        shown++;
        StringBuilder sum = new StringBuilder(text(row[m]));
        for (int j = 0; j < m; j++) {
          if (row[j].signum() != 0) {
            sum.append(row[j].signum() > 0 ? " + " : " - ");
            sum.append(text(row[j].abs())).append('*').append(inputs.get(j).name());
          }
        }
        needs.add(condition.describe(condition.rows().get(r)) + " needs " + sum + " >= 0");
      }
    }
    return "%s: %s (short by %s at best)"
        .formatted(
            m == 0
                ? condition.name() + " fails"
                : "no input within the limits meets " + condition.name(),
            needs,
            Decimals.text(shortfall.margin.negate(), 4));
  }

  private static String text(Rational value) {
    return Decimals.text(value, 10);
  }

  /** The margin of the condition in doubles, to pick among suspects. */
  private final class Estimate {
    private final Tape.Evaluator evaluator = termTape.evaluator();
    private final DoubleUnaryOperator alpha = condition.alpha().function();
    private final MarginProgram solver = solvers.apply(m);
    private final double[] terms = new double[condition.terms().size()];
    private final double[] low = inputs.stream().mapToDouble(r -> r.low().value()).toArray();
    private final double[] high = inputs.stream().mapToDouble(r -> r.high().value()).toArray();

    double margin(double[] state) {
      evaluator.evaluate(state, terms);
      double[] table = new double[condition.rows().size() * (1 + m)];
      int at = 0;
      for (Condition.Row row : condition.rows()) {
        Halfspace rounded = heights.get(at / (1 + m));
        double size =
            row.isLimit() ? 1 : Math.max(Double.MIN_NORMAL, piece.polytope().size(rounded));
        double load = row.load().enclosure().low();
        for (int first : row.spreads()) {
          load += Math.abs(weigh(row, i -> first + i));
        }
        table[at] = (alpha.applyAsDouble(rounded.height(state)) - load) / size;
        for (int column = 0; column <= m; column++) {
          int slot = column;
          table[at++] += weigh(row, i -> condition.index(row, i, slot)) / size;
        }
      }
      return solver.solve(table, condition.rows().size(), low, high, 0, new double[m]);
    }

    private double weigh(Condition.Row row, IntUnaryOperator places) {
      double sum = 0;
      for (int i = 0; i < row.weights().size(); i++) {
        sum += row.weights().get(i).enclosure().low() * terms[places.applyAsInt(i)];
      }
      return sum;
    }
  }
}
