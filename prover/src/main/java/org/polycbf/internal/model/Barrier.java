package org.polycbf.internal.model;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Periodicity;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * The rows of {@code h = A x + b} for one piece, in the user's units, as the exact decimals that
 * files hold. Each row has its entries of A and then its entry of b.
 *
 * @param step what the filter of a plain piece enforces, where the model has a period
 * @param curves if the piece is curved. The rows are then only those of a polytope that holds it.
 * @param lifting if the piece is lifted. The rows are then only those of a box that holds it, and
 *     the step has a margin for each row of the lifting.
 * @param reduction if a plain piece is proved through a simpler model
 */
public record Barrier(
    List<List<BigDecimal>> rows,
    Optional<Step> step,
    Optional<Curves> curves,
    Optional<Lifting> lifting,
    Optional<Reduction> reduction) {
  public Barrier {
    rows = rows.stream().map(List::copyOf).toList();
  }

  public Barrier(List<List<BigDecimal>> rows, Optional<Step> step, Optional<Curves> curves) {
    this(rows, step, curves, Optional.empty(), Optional.empty());
  }

  public Barrier(Lifting lifting, Optional<Step> step) {
    this(lifting.box(), step, Optional.empty(), Optional.of(lifting), Optional.empty());
  }

  public Barrier(List<List<BigDecimal>> rows) {
    this(rows, Optional.empty());
  }

  public Barrier(List<List<BigDecimal>> rows, Optional<Step> step) {
    this(rows, step, Optional.empty());
  }

  public Barrier(List<List<BigDecimal>> hull, Curves curves) {
    this(hull, Optional.empty(), Optional.of(curves));
  }

  public Barrier with(Reduction simpler) {
    return new Barrier(rows, step, curves, lifting, Optional.of(simpler));
  }

  /** Tells whether the rows are the whole of the piece. */
  public boolean isPlain() {
    return curves.isEmpty() && lifting.isEmpty();
  }

  /** Returns the limits that its step condition puts on the rates. */
  public Optional<RateLimits> rateLimits() {
    return step.flatMap(Step::rates);
  }

  /** Returns what the filter's condition allows for noise and delay. */
  public Optional<Step.Estimate> estimate() {
    return step.flatMap(Step::estimate).or(() -> curves.flatMap(Curves::estimate));
  }

  /** Returns a row as an expression. */
  public Expr height(int row) {
    Rational[] exact = exactRow(row);
    int n = exact.length - 1;
    return IntStream.range(0, n)
        .mapToObj(i -> Expr.number(exact[i]).times(Expr.variable(i)))
        .reduce(Expr.ZERO, Expr::plus)
        .plus(Expr.number(exact[n]));
  }

  public int size() {
    return rows.size();
  }

  public Rational[] exactRow(int row) {
    return rows.get(row).stream().map(Rational::of).toArray(Rational[]::new);
  }

  public List<Halfspace> halfspaces() {
    return IntStream.range(0, size()).mapToObj(row -> Halfspace.of(exactRow(row))).toList();
  }

  /**
   * Returns the piece, clipped to a box that reaches well beyond the state box on every side. So if
   * the answer is not empty and lies in the state box, it is the whole piece.
   */
  public Polytope polytope(Model model) {
    return polytope(model, Deadline.NEVER);
  }

  /** The same, but a large piece is given up at a deadline. */
  public Polytope polytope(Model model, Deadline deadline) {
    return Polytope.box(surround(model)).cut(halfspaces(), deadline::passed);
  }

  /**
   * Tells, row by row, whether the filter must keep it. It need not keep one that lies on or beyond
   * an open side, or on the seam of an angle that the piece goes right round.
   */
  public boolean[] defended(Model model) {
    boolean[] defended = new boolean[size()];
    Arrays.fill(defended, true);
    for (int i = 0; i < model.stateCount(); i++) {
      Sides sides = model.sides().get(i);
      boolean round = goesRound(model, i);
      for (int r = 0; r < size() && sides != Sides.WALLS; r++) {
        boolean high = rows.get(r).get(i).signum() < 0;
        defended[r] &= !((round || sides.isOpen(high)) && isSide(model, r, i));
      }
    }
    return defended;
  }

  /**
   * Tells whether a state is an angle that no row names, but for those on its seam and curved ones
   * that repeat.
   */
  public boolean goesRound(Model model, int state) {
    Expr turn = model.states().get(state).width();
    return model.sides().get(state) == Sides.WRAP
        && curves.stream()
            .allMatch(
                c ->
                    Periodicity.repeats(c.heights(), state, turn)
                        && Periodicity.repeats(c.lawValues(), state, turn))
        && IntStream.range(0, size())
            .allMatch(r -> rows.get(r).get(state).signum() == 0 || isSide(model, r, state));
  }

  /** Tells whether a row names one state alone, and holds all over that state's range. */
  private boolean isSide(Model model, int row, int state) {
    int n = model.stateCount();
    if (IntStream.range(0, n).anyMatch(i -> (rows.get(row).get(i).signum() != 0) != (i == state))) {
      return false;
    }
    Rational[] exact = exactRow(row);
    Range range = model.states().get(state);
    Rational end = exact[state].signum() > 0 ? range.low().below() : range.high().above();
    return exact[state].times(end).plus(exact[n]).signum() >= 0;
  }

  /** Returns the box that a piece is clipped to. */
  public static Interval[] surround(Model model) {
    return model.states().stream()
        .map(
            range ->
                new Interval(
                    Math.nextDown(range.low().enclosure().low() - range.half()),
                    Math.nextUp(range.high().enclosure().high() + range.half())))
        .toArray(Interval[]::new);
  }

  /** Returns A in the nearest doubles. */
  public double[][] a() {
    return rows.stream()
        .map(row -> row.stream().limit(row.size() - 1L).mapToDouble(BigDecimal::doubleValue))
        .map(row -> row.toArray())
        .toArray(double[][]::new);
  }

  /** Returns b in the nearest doubles. */
  public double[] b() {
    return rows.stream().mapToDouble(row -> row.get(row.size() - 1).doubleValue()).toArray();
  }
}
