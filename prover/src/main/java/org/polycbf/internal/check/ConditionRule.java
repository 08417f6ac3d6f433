package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.expr.AffineForm;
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
