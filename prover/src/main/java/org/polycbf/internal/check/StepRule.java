package org.polycbf.internal.check;

import org.polycbf.internal.model.Deadline;

/**
 * Invariance with a period: some input always meets the piece's step condition, and by {@link
 * StepSafety} any that does is safe.
 */
public final class StepRule implements Invariance {
  private final Piece piece;
  private final StepSafety safety;
  private final ConditionRule existence;
  private volatile boolean marginsSuffice;

  /** Checks all that needs no search. */
  public StepRule(Piece piece) throws Rejection {
    this.piece = piece;
    safety = new StepSafety(piece.claim(), piece.bounds(piece.polytope()));
    existence =
        new ConditionRule(
            piece, Condition.of(safety.atAnyEstimate(), piece.barrier(), safety.raised()));
  }

  /** Returns the rule that some input meets the condition, which is left to show. */
  public ConditionRule existence() {
    return existence;
  }

  /** Checks that any input that meets the condition is safe. */
  public void checkMargins(Blender blender, Deadline deadline) throws Rejection {
    safety.checkMargins(model -> model, blender, deadline);
    marginsSuffice = true;
  }

  @Override
  public Piece piece() {
    return piece;
  }

  @Override
  public boolean isShown() {
    return marginsSuffice && existence.isShown();
  }
}
