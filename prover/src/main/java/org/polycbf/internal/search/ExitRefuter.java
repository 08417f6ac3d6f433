package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.check.Piece;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Linearizer;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * For a curved piece with a period or in discrete time, looks for a state from which every input
 * lets one row fall too far, whatever the guards are.
 */
final class ExitRefuter {
  private static final int SAMPLES = 400;

  /** The time in which a row must turn negative is the period, or ten times less so many times. */
  private static final int SHORTER_TIMES = 8;

  /** The inputs' box is halved up to so many times over. */
  private static final int HALVINGS = 5;

  private final Piece piece;
  private final Model model;
  private final int n;
  private final List<Formula> rows;
  private final Interval[] inputs;
  private final List<Corner> corners = new ArrayList<>();

  /** The disturbances held at one corner: the rates, and for each row what must not be negative. */
  private record Corner(String text, Tape rates, List<Linearizer> needs) {}

  private ExitRefuter(Piece piece) {
    this.piece = piece;
    model = piece.model();
    n = model.stateCount();
    rows = piece.barrier().curves().orElseThrow().rows();
    inputs = model.inputs().stream().map(Range::enclosure).toArray(Interval[]::new);
    Terms terms = new Terms(model);
    for (List<Expr> rates : terms.cornerRates()) {
      corners.add(
          new Corner(
              terms.spreads().isEmpty()
                  ? terms.describeCorner(corners.size())
                  : " with some disturbance",
              new Tape(rates),
              rows.stream()
                  .map(row -> new Linearizer(List.of(need(row.value(), rates))))
                  .toList()));
    }
  }

  /** Takes a piece whose rows are known to be differentiable on it. */
  static Optional<Answer> refute(Piece piece, Deadline deadline) {
    ExitRefuter refuter = new ExitRefuter(piece);
    return SetPoints.of(piece.barrier(), piece.polytope().bounds()).sample(SAMPLES).stream()
        .takeWhile(any -> !deadline.passed())
        .map(Counterexamples::exact)
        .filter(state -> refuter.fault(state).isPresent())
        .limit(8)
        .flatMap(state -> Counterexamples.near(piece, state, refuter::fault).stream())
        .findFirst();
  }

  /** Returns a row's rate, or in discrete time how far it ends above what alpha allows. */
  private Expr need(Expr height, List<Expr> rates) {
    if (model.discrete()) {
      Expr next =
          Calculus.substitute(List.of(height), i -> Expr.variable(i).plus(rates.get(i))).get(0);
      Expr relief =
          Calculus.substitute(List.of(piece.claim().alpha().expression()), any -> height).get(0);
      return next.minus(height).plus(relief);
    }
    return IntStream.range(0, n)
        .filter(height::uses)
        .mapToObj(i -> Calculus.derivative(height, i).times(rates.get(i)))
        .reduce(Expr.ZERO, Expr::plus);
  }

  private Optional<String> fault(Rational[] state) {
    Interval[] start =
        Stream.concat(Arrays.stream(Rational.enclose(state)), Arrays.stream(inputs))
            .toArray(Interval[]::new);
    for (Corner corner : corners) {
      for (int r = 0; r < rows.size(); r++) {
        Linearizer need = corner.needs.get(r);
        if (!isBelow(need, start, 0, HALVINGS)) {
          continue;
        }
        String row = "row %d, %s,".formatted(r + 1, rows.get(r).text());
        Interval height = Tape.of(rows.get(r).value()).enclose(start).get(0);
        if (model.discrete() && staysInClaim(reach(corner, start, start, Interval.ONE))) {
          return Optional.of(
              "no input within the limits keeps %s from falling by more than alpha allows in one step%s"
                  .formatted(row, corner.text));
        }
        if (!model.discrete() && turnsNegative(corner, need, start, height)) {
          return Optional.of(
              "%s is %s and falls under every input within the limits%s, so the state leaves the set within a period"
                  .formatted(row, Decimals.text(Math.max(0, height.middle()), 4), corner.text));
        }
      }
    }
    return Optional.empty();
  }

  /** Looks for a time in which the path stays in a small box, where the row falls fast enough. */
  private boolean turnsNegative(Corner corner, Linearizer rate, Interval[] start, Interval height) {
    double time = model.period().orElseThrow().enclosure().low();
    for (int k = 0; k <= SHORTER_TIMES; k++, time /= 10) {
      Interval[] box = reach(corner, start, start, new Interval(-2 * time, 2 * time));
      for (int i = 0; i < n; i++) {
        box[i] = box[i].plus(new Interval(-time, time).times(1e-3 * model.states().get(i).half()));
      }
      Interval[] paths = reach(corner, start, box, new Interval(0, time));
      if (IntStream.range(0, n)
              .allMatch(
                  i ->
                      Surely.less(box[i].low(), paths[i].low())
                          && Surely.less(paths[i].high(), box[i].high()))
          && staysInClaim(paths)
          && isBelow(rate, paths, height.over(Interval.of(-time)).low(), HALVINGS)) {
        return true;
      }
    }
    return false;
  }

  private Interval[] reach(Corner corner, Interval[] start, Interval[] through, Interval time) {
    List<Interval> rates = corner.rates.enclose(through);
    Interval[] box = start.clone();
    IntStream.range(0, n).forEach(i -> box[i] = start[i].plus(rates.get(i).times(time)));
    return box;
  }

  /** The claim ends at an open side. */
  private boolean staysInClaim(Interval[] box) {
    return IntStream.range(0, n)
        .allMatch(
            i ->
                (!model.sides().get(i).isOpen(false)
                        || Surely.less(
                            model.states().get(i).low().enclosure().high(), box[i].low()))
                    && (!model.sides().get(i).isOpen(true)
                        || Surely.less(
                            box[i].high(), model.states().get(i).high().enclosure().low())));
  }

  private boolean isBelow(Linearizer function, Interval[] box, double bound, int halvings) {
    Interval range = function.enclose(box).get(0).range();
    if (Surely.less(range.high(), bound)) {
      return true;
    }
    // A rate is affine in the inputs, so halving them gains nothing.
    if (!model.discrete()
        || halvings == 0
        || inputs.length == 0
        || !Surely.less(range.low(), bound)) {
      return false;
    }
    int axis = n + halvings % inputs.length;
    return Stream.of(
            new Interval(box[axis].low(), box[axis].middle()),
            new Interval(box[axis].middle(), box[axis].high()))
        .allMatch(
            half -> {
              Interval[] part = box.clone();
              part[axis] = half;
              return isBelow(function, part, bound, halvings - 1);
            });
  }
}
