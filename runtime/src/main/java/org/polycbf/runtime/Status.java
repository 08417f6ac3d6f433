package org.polycbf.runtime;

/**
 * What a {@link SafetyFilter} did. The guarantee covers only the first two, and only for a proved
 * set. No constant will be added, so a switch may list them all.
 */
public enum Status {
  /** The nominal input was safe, and is returned bit for bit. */
  PASSED,

  /** The nominal input was not safe; the nearest safe input is returned. */
  CORRECTED,

  /**
   * The state is outside the safe set, or past an open side. The input keeps the nearest piece's
   * facets that the state still meets, then heads back across the others as fast as alpha asks or
   * the limits allow, and only then is near the nominal one.
   */
  RECOVERING,

  /**
   * The state is inside the set, but no input meets the condition, which happens only for an
   * unproved set. The input is chosen as for {@link #RECOVERING}.
   */
  INFEASIBLE,

  /**
   * A value was missing or not finite: in the state, in the nominal input, or in the model at that
   * state. The fallback input is returned, filtered if only the nominal input was at fault.
   */
  INVALID
}
