package org.polycbf.internal.search;

import java.util.Optional;
import org.polycbf.internal.check.Cell;
import org.polycbf.internal.geometry.Halfspace;

/** Tries to show a rule on one cell at a time, or to refute it there. */
interface CellSearch {
  /** What became of a cell. */
  sealed interface Finding {}

  /** The rule closed the cell. */
  record Closed() implements Finding {}

  /** The statement surely fails. */
  record Fails(Answer refutation) implements Finding {}

  /**
   * The cell is not settled.
   *
   * @param margin about how far it is from holding; lower ones are taken up first
   * @param state where it is furthest from holding
   * @param cut where to halve it, unless nothing more can be gained
   * @param next the same search, tuned to the halves
   */
  record Open(double margin, double[] state, Optional<Halfspace> cut, CellSearch next)
      implements Finding {}

  /** Looks at a cell with an interior. Threads may call it at once. */
  Finding examine(Cell cell);

  /** Names the statement for the user. */
  String subject();
}
