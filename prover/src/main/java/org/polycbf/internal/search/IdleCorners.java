package org.polycbf.internal.search;

import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.check.Cell;
import org.polycbf.internal.check.Condition;
import org.polycbf.internal.check.ConditionRule;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

/**
 * Another search for a condition, with algebra where that fails at a state at which nothing moves
 * whatever the input, as when an epidemic is over. No enclosure has the margin that it needs there.
 *
 * @param cuts how many more cuts to make before algebra is tried
 */
record IdleCorners(ConditionRule rule, CellSearch search, Deadline deadline, int cuts)
    implements CellSearch {
  private static final int PAUSE = 3;

  /** Leaves the search alone unless some corner of the piece is idle. */
  static CellSearch of(ConditionRule rule, CellSearch search, Deadline deadline) {
    return rule.condition().curvedStates().length > 0
            && hasIdleCorner(rule.condition(), rule.piece().polytope())
        ? new IdleCorners(rule, search, deadline, 0)
        : search;
  }

  private static boolean hasIdleCorner(Condition condition, Polytope cell) {
    Tape.Evaluator evaluator = new Tape(condition.terms()).evaluator();
    int size = cell.dimension() * (1 + condition.model().inputCount());
    double[] terms = new double[condition.terms().size()];
    evaluator.evaluate(cell.centre(), terms);
    double usual = Vectors.norm(Arrays.copyOf(terms, size));
    return cell.corners().stream()
        .anyMatch(
            corner -> {
              evaluator.evaluate(corner.point(), terms);
              return Vectors.norm(Arrays.copyOf(terms, size)) < 1e-9 * usual;
            });
  }

  @Override
  public Finding examine(Cell cell) {
    Finding finding = search.examine(cell);
    if (!(finding instanceof Open open)) {
      return finding;
    }
    boolean idle = hasIdleCorner(rule.condition(), cell.polytope());
    if (idle && cuts == 0 && new LawSearch(rule, List.of(), deadline).closesAtLimits(cell)) {
      return new Closed();
    }
    return new Open(
        open.margin(),
        open.state(),
        open.cut(),
        idle
            ? new IdleCorners(rule, open.next(), deadline, cuts == 0 ? PAUSE : cuts - 1)
            : open.next());
  }

  @Override
  public String subject() {
    return search.subject();
  }
}
