package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.polycbf.internal.expr.AffineForm;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;

/**
 * At every state of a piece the dynamics are defined, and some input meets a {@link Condition}. It
 * is shown cell by cell, through {@link CellBounds}.
 */
public final class ConditionRule {
  private final Condition condition;
  private final Cover cover;

  public ConditionRule(Piece piece, Condition condition) {
    this.condition = condition;
    cover = new Cover(piece);
  }

  boolean isShown() {
    return doubtfulLimits(condition.model()).isEmpty() && cover.isClosed();
  }

  /**
   * Finds limits that are within rounding of each other: they may be reversed, and hold no input.
   */
  public static Optional<Range> doubtfulLimits(Model model) {
    return model.inputs().stream()
        .filter(range -> !range.low().isSurelyAtMost(range.high()))
        .findFirst();
  }

  /** Returns the states at which the condition must hold. */
  public Piece piece() {
    return cover.piece;
  }

  public Condition condition() {
    return condition;
  }

  /** Returns the first cell, which is the whole piece. */
  public Cell whole() {
    return cover.whole();
  }

  /**
   * Bounds the rows on a cell with an interior, unless the dynamics or alpha may be undefined
   * there, or overflow. A row that every input meets is shown there and then, for all parts of the
   * cell.
   *
   * @param about an input near those that will be offered. Any is sound.
   */
  public Optional<CellBounds> bound(Cell cell, double[] about) {
    cover.requireOwn(cell);
    Reference reference = new Reference(condition.model().inputs(), about);
    Polytope polytope = cell.polytope();
    Optional<List<RowBound>> bounds =
        bound(cell, cell.box(), reference).or(() -> bound(cell, polytope.tightBounds(), reference));
    if (bounds.isEmpty()) {
      return Optional.empty();
    }
    List<RowBound> breakable = new ArrayList<>();
    for (RowBound bound : bounds.get()) {
      if (bound.isMetByEveryInput(polytope, reference)) {
        cell.markShown(bound.index());
      } else {
        breakable.add(bound);
      }
    }
    return Optional.of(new CellBounds(cell, condition, reference, breakable));
  }

  /**
   * Closes a cell with an interior if a law is shown to meet every row and range there. It may do
   * so with no margin at all.
   *
   * @param law an expression of the states for each input. Any is sound.
   */
  public boolean close(Cell cell, List<Expr> law, Implication.Search search) {
    cover.requireOwn(cell);
    Model model = condition.model();
    int n = model.stateCount();
    List<Expr> inputs = List.copyOf(law);
    List<Expr> goals = new ArrayList<>();
    for (int j = 0; j < model.inputCount(); j++) {
      Range range = model.inputs().get(j);
      if (inputs.get(j).uses(n, Integer.MAX_VALUE)) {
        return false;
      }
      goals.add(range.low().isFinite() ? inputs.get(j).minus(range.low().expression()) : Expr.ZERO);
      goals.add(
          range.high().isFinite() ? range.high().expression().minus(inputs.get(j)) : Expr.ZERO);
    }
    goals.addAll(
        Calculus.substitute(
            condition.rows().stream().map(condition::expression).toList(),
            v -> v < n ? Expr.variable(v) : inputs.get(v - n)));
    Region region = cell.region();
    Implication implication = new Implication(region);
    boolean met =
        region.defines(inputs)
            && region.defines(condition.terms())
            && goals.stream().allMatch(goal -> implication.holds(goal, search));
    if (met) {
      cell.close();
    }
    return met;
  }

  /**
   * Takes a row off a cell with an interior if every input is shown to meet it there, perhaps with
   * no margin.
   */
  public void showForEveryInput(Cell cell, int row, Implication.Search search) {
    cover.requireOwn(cell);
    Region states = cell.region();
    Interval[] box =
        Stream.concat(
                Arrays.stream(states.box()),
                condition.model().inputs().stream().map(Range::enclosure))
            .toArray(Interval[]::new);
    if (new Implication(new Region(box, states.rows()))
        .holds(condition.expression(condition.rows().get(row)), search)) {
      cell.markShown(row);
    }
  }

  private Optional<List<RowBound>> bound(Cell cell, Interval[] box, Reference reference) {
    List<AffineForm> terms = condition.enclose(box, reference);
    // Exact rows need no bound: one that overflows leaves each vertex for fractions to settle.
    boolean exact = condition.isExact() && reference.isRational();
    if (!exact && !terms.stream().allMatch(AffineForm::isFinite)) {
      return Optional.empty();
    }
    Polytope polytope = cell.polytope();
    List<RowBound> rows =
        cell.rowsLeft(condition.rows().size())
            .mapToObj(row -> new RowBound(condition, row, polytope, box, terms))
            .toList();
    return exact || rows.stream().allMatch(RowBound::isFinite)
        ? Optional.of(rows)
        : Optional.empty();
  }
}
