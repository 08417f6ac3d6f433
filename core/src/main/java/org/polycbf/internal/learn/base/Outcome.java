package org.polycbf.internal.learn.base;

import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.prove.Proof;

/** What a learner ends with. */
public sealed interface Outcome {
  /** Its best set, and what the prover said of it. */
  record Found(Barrier barrier, Proof proof) implements Outcome {}

  /** No set, and the likely cause. */
  record None(String reason) implements Outcome {}
}
