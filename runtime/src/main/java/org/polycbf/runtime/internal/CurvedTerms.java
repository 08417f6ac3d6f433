package org.polycbf.runtime.internal;

/**
 * The functions of the state that make pieces curved, in the user's units. They do not allocate.
 * Where one is undefined, its value is not finite.
 */
public interface CurvedTerms {
  /** For a filter whose pieces are all plain. */
  CurvedTerms NONE = new CurvedTerms() {};

  /** Writes, for each curved row of a piece, its height and how wrong noise can make that. */
  default void heights(int piece, double[] state, double[] terms) {}

  /** Writes, for each {@link FilterData.Guard} of a piece, c and then G for the inputs it names. */
  default void guards(int piece, double[] state, double[] terms) {}
}
