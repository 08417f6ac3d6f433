package org.polycbf.internal.learn.base;

import java.util.List;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.prove.Proof;

/** What a learner ends with. */
public sealed interface Outcome {
  /** The pieces of its best set, and what the prover said of each. */
  record Found(List<Barrier> pieces, List<Proof> proofs) implements Outcome {
    public Found(Barrier barrier, Proof proof) {
      this(List.of(barrier), List.of(proof));
    }

    /** Returns the first piece. */
    public Barrier barrier() {
      return pieces.get(0);
    }

    /** Returns the first piece's proof. */
    public Proof proof() {
      return proofs.get(0);
    }
  }

  /** No set, and the likely cause. */
  record None(String reason) implements Outcome {
    public static final None OUT_OF_TIME =
        new None("time ran out before any set was proved. Try a longer time limit.");
  }
}
