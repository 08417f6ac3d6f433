package org.polycbf.internal.check;

import java.util.Optional;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;

/** Invariance with no period: the barrier condition holds, or a stronger one that is easier. */
public final class BarrierRule implements Invariance {
  private final Piece piece;
  private final Alpha alpha;
  private final ConditionRule condition;

  private BarrierRule(Piece piece, Model model, Alpha alpha) {
    this.piece = piece;
    this.alpha = alpha;
    condition = new ConditionRule(piece, Condition.of(model, piece.barrier(), alpha));
  }

  /** Returns the rule for the condition as it is claimed. */
  public static BarrierRule of(Piece piece) {
    return new BarrierRule(piece, piece.model(), piece.claim().alpha());
  }

  /** Returns the rule with a {@link GainBelow} in place of an alpha that is not a gain. */
  public static Optional<BarrierRule> withGainBelow(Piece piece) {
    return piece.claim().alpha() instanceof Alpha.Curve curve
        ? GainBelow.of(piece, curve).map(gain -> new BarrierRule(piece, piece.model(), gain))
        : Optional.empty();
  }

  /**
   * Returns this rule with every input at zero, if the limits allow that and it leaves the rates
   * affine, as for a unicycle. Then a margin of zero is decided exactly.
   */
  public Optional<BarrierRule> coasting() {
    return piece
        .model()
        .coasting()
        .map(idle -> new BarrierRule(piece, idle, alpha))
        .filter(rule -> rule.condition.condition().isExact());
  }

  /** Returns what is left to show. */
  public ConditionRule condition() {
    return condition;
  }

  @Override
  public Piece piece() {
    return piece;
  }

  @Override
  public boolean isShown() {
    return piece.model().period().isEmpty()
        && piece.barrier().curves().isEmpty()
        && condition.isShown();
  }
}
