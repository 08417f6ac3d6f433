package org.polycbf.runtime;

/**
 * Changes a wanted input as little as it must to keep the state in a safe set.
 *
 * <p>States and inputs are in the problem's order and units. The guarantee assumes that readings
 * are right to within the problem's noise, and that each input acts after the problem's delay; both
 * are zero unless it gives them. Call it once each period of the problem; if the problem has none,
 * the guarantee assumes a fast loop. With rows scaled to unit length in the state box scaled to
 * [-1, 1], being in the set forgives 1e-9, and what the condition forgives cannot add up to more.
 *
 * <p>With a delay, a filter remembers the inputs that it has returned and takes each to have been
 * applied, so use it for one loop, exactly once a period. With none, no answer depends on an
 * earlier call.
 *
 * <p>A filter allocates nothing and does a bounded amount of work per call. It is not thread-safe:
 * give each thread its own. You may implement this interface, to wrap a filter or to stand in for
 * one in a test: any method that it gains will have a default.
 */
public interface SafetyFilter {
  /** Returns the number of states. */
  int states();

  /** Returns the number of inputs, which may be zero. */
  int inputs();

  /**
   * Finds the input nearest the nominal one, in the problem's weighted distance, that is within the
   * limits and meets the barrier or step condition of a piece that holds the state.
   *
   * @param state the current state, as it was read; a wrong length or a value that is not finite
   *     gives {@link Status#INVALID}
   * @param nominal the wanted input; likewise
   * @param safe receives the input to use, which is finite and within its range whatever the
   *     status, and meets the limits on the inputs together if it can; may be the same array as
   *     {@code nominal}
   * @return what was done, and whether the guarantee applies
   * @throws IllegalArgumentException if the length of {@code safe} is not {@link #inputs()}
   */
  Status apply(double[] state, double[] nominal, double[] safe);

  /**
   * Returns how deep a state lies in the safe set: the least scaled row of the best piece, in
   * half-widths of the state box. It is negative outside the set, and NaN if the state has a wrong
   * length or a value that is not finite.
   */
  double margin(double[] state);

  /**
   * Forgets the inputs that were returned so far, and takes those on their way to be the fallback,
   * as in a new filter. Call it when the loop starts again. With no delay it does nothing.
   */
  default void reset() {}
}
