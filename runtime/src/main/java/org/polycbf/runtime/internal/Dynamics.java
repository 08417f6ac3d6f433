package org.polycbf.runtime.internal;

/** The model {@code x' = f(x) + g(x) u}, once for each corner of the disturbance box. */
public interface Dynamics {
  /** Returns the number of corners: one when there is no disturbance. */
  int corners();

  /**
   * Evaluates the model in the user's units, without allocating. Where it is undefined, some value
   * is not finite.
   *
   * @param terms receives, for corner {@code c} and state {@code i}, from index {@code (c * states
   *     + i) * (1 + inputs)}: {@code f_i}, then row {@code i} of {@code g}
   */
  void evaluate(double[] state, double[] terms);
}
