package org.polycbf.runtime.internal;

/**
 * The model {@code x' = f(x) + g(x) u}, once for each corner of the disturbance box. A disturbance
 * that enters separately is at its middle there, and may add its <em>spread</em> to the rates, or
 * take it off.
 */
public interface Dynamics {
  /** Returns the number of corners: one when there is no disturbance. */
  int corners();

  /** Returns the number of quantities that the joint limits weigh. */
  default int quantities() {
    return 0;
  }

  /** Returns the number of spreads. */
  default int spreads() {
    return 0;
  }

  /** Returns how many terms {@link #evaluate} writes. */
  default int termCount(int states, int inputs) {
    return (corners() * states + quantities()) * (1 + inputs) + spreads() * states;
  }

  /**
   * Evaluates the model in the user's units, without allocating. Where it is undefined, some value
   * is not finite.
   *
   * @param terms receives, for corner {@code c} and state {@code i}, from index {@code (c * states
   *     + i) * (1 + inputs)}: {@code f_i}, then row {@code i} of {@code g}. Each quantity follows
   *     in the same form, and then each spread, with an entry for each state.
   */
  void evaluate(double[] state, double[] terms);
}
