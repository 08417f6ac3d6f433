package org.polycbf.internal.prove;

import java.math.BigDecimal;
import java.util.List;

/** The prover's answer about one piece. */
public sealed interface Proof {
  /** The claim holds. Only the prover can make one. */
  final class Proved implements Proof {
    Proved() {}
  }

  /** The claim fails at exactly this state, for a reason that the user can check by hand. */
  record Refuted(List<BigDecimal> state, String reason) implements Proof {}

  /** Work or precision ran out near this state. The reason says where, and what to try. */
  record Undecided(double[] state, String reason) implements Proof {}

  /** The rows describe a set that is empty or has no interior, which is bad input. */
  record Degenerate(String reason) implements Proof {}
}
