package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.util.List;

/** A state, in exact decimals, at which the claim fails, and why. */
public record Counterexample(List<BigDecimal> state, String reason) {
  public Counterexample {
    state = List.copyOf(state);
  }

  /** Returns the state in the nearest doubles. */
  public double[] point() {
    return state.stream().mapToDouble(BigDecimal::doubleValue).toArray();
  }
}
