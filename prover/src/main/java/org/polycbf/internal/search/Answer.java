package org.polycbf.internal.search;

import java.math.BigDecimal;
import java.util.List;
import org.polycbf.internal.check.Claim;
import org.polycbf.internal.check.Proof;

/** The prover's answer about one claim. */
public sealed interface Answer {
  Claim claim();

  /** The claim holds. Only the check can make its proof. */
  record Proved(Proof proof) implements Answer {
    @Override
    public Claim claim() {
      return proof.claim();
    }
  }

  /**
   * The claim fails at exactly this state, for a reason that the user can check by hand.
   *
   * @param allowed whether the state is allowed, so that the fault lies in how it moves
   */
  record Refuted(Claim claim, List<BigDecimal> state, String reason, boolean allowed)
      implements Answer {
    public Refuted(Claim claim, List<BigDecimal> state, String reason) {
      this(claim, state, reason, false);
    }

    Refuted ofMotion() {
      return new Refuted(claim, state, reason, true);
    }

    /** Returns the state in the nearest doubles. */
    public double[] point() {
      return state.stream().mapToDouble(BigDecimal::doubleValue).toArray();
    }
  }

  /** Work or precision ran out near this state. The reason says where, and what to try. */
  record Undecided(Claim claim, double[] state, String reason) implements Answer {}

  /** The rows describe a set that is empty or has no interior, which is bad input. */
  record Degenerate(Claim claim, String reason) implements Answer {}
}
