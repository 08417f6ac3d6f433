package org.polycbf.internal.check;

import java.util.List;

/**
 * The second half of a claim: the filter always has an input, and it keeps the state in the piece.
 * Each way to show that is one rule here. All count on {@link Containment} for the piece being in
 * the state box.
 */
public sealed interface Invariance permits BarrierRule, StepRule, CurvedRule {
  Piece piece();

  /** Tells whether all that the rule needs has been checked. */
  boolean isShown();

  /** Returns the proved pieces into which the state may leave this one. See {@link HandOver}. */
  default List<Claim> heirs() {
    return List.of();
  }
}
