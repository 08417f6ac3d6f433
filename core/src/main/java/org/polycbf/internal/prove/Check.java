package org.polycbf.internal.prove;

import java.util.Optional;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Interval;

/** A statement about every state of a piece, to be shown one cell at a time. */
interface Check {
  /** What became of a cell. */
  sealed interface Finding {}

  /** The statement holds on the whole cell. */
  record Holds() implements Finding {}

  /** The statement surely fails. */
  record Fails(Proof refutation) implements Finding {}

  /**
   * The cell is not settled.
   *
   * @param margin about how far it is from holding; lower ones are taken up first
   * @param state where it is furthest from holding
   * @param cut where to halve it, unless nothing more can be gained
   * @param next the same statement, tuned to the halves
   */
  record Open(double margin, double[] state, Optional<Halfspace> cut, Check next)
      implements Finding {}

  /** Checks a cell, which is part of the piece and lies in the box. Threads may call it at once. */
  Finding check(Polytope cell, Interval[] box);

  /** Names the statement for the user. */
  String subject();
}
