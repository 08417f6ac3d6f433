package org.polycbf.internal.check;

import java.util.List;
import java.util.Optional;
import org.polycbf.internal.model.Deadline;

/** That a claim holds. The methods here that make one are the only ways to "proved". */
public final class Proof {
  private final Claim claim;
  private final List<Claim> heirs;

  private Proof(Claim claim, List<Claim> heirs) {
    this.claim = claim;
    this.heirs = heirs;
  }

  public Claim claim() {
    return claim;
  }

  /** Returns the pieces that this one hands over to. It holds only in a set that has them too. */
  public List<Claim> heirs() {
    return heirs;
  }

  /** Returns a proof if one and the same piece is shown to be allowed and to be invariant. */
  public static Optional<Proof> of(Containment containment, Invariance invariance) {
    Piece piece = containment.piece();
    boolean shown =
        piece.equals(invariance.piece()) && containment.isShown() && invariance.isShown();
    return shown ? Optional.of(new Proof(piece.claim(), invariance.heirs())) : Optional.empty();
  }

  /** Returns a proof if what a search offers shows all of the claim for an ellipsoid. */
  public static Optional<Proof> of(
      EllipsoidRule rule, EllipsoidRule.Search search, Deadline deadline) throws Rejection {
    return rule.isShown(search, deadline)
        ? Optional.of(new Proof(rule.claim(), List.of()))
        : Optional.empty();
  }

  /** Returns a proof of a lifted piece if its rule has no objection. */
  public static Optional<Proof> of(LiftedRule rule) {
    return rule.objection().isEmpty()
        ? Optional.of(new Proof(rule.claim(), List.of()))
        : Optional.empty();
  }

  /** Returns a proof of a whole, given one of each of its parts in order. */
  public static Optional<Proof> of(IndependentParts parts, List<Proof> proofs) {
    List<Claim> proved = proofs.stream().map(Proof::claim).toList();
    boolean shown =
        !proved.isEmpty()
            && proved.equals(parts.claims())
            && proofs.stream().allMatch(proof -> proof.heirs.isEmpty());
    return shown ? Optional.of(new Proof(parts.whole(), List.of())) : Optional.empty();
  }

  /**
   * Returns a proof for a real model, given one for the simple model that it is shown to imitate.
   */
  public static Optional<Proof> of(ReductionRule rule, Proof simple) {
    boolean shown = rule.isShown() && simple.claim.equals(rule.simple()) && simple.heirs.isEmpty();
    return shown ? Optional.of(new Proof(rule.whole(), List.of())) : Optional.empty();
  }
}
