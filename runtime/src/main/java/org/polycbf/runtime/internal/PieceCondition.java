package org.polycbf.runtime.internal;

import java.util.function.DoubleUnaryOperator;

/**
 * A piece of any shape: how deep a finite state lies in it, and what it asks of the input there.
 */
interface PieceCondition {
  /** In place of how far a corrected input falls short: the wanted one needs no correction. */
  double PASSES = -1;

  /** Returns the most rows that {@link #writeCondition} writes. */
  int mostRows(int corners);

  /** Tells whether a state is in the piece's box. If not, the piece does not hold it. */
  boolean isNear(double[] state);

  /** Returns the least scaled row. */
  double depth(double[] state);

  /** Tells whether a state in the piece could have been read as this one. */
  boolean mayHold(double[] state);

  /** Tells whether every state that could have been read as this one is in the piece. */
  boolean surelyHolds(double[] state);

  /** Returns how far outside a state is, to be compared with other pieces. */
  double distance(double[] state);

  /**
   * Writes the condition as scaled rows {@code c + G u}. It leaves out those that every input
   * within the limits meets, such as those of distant facets.
   *
   * @param state the state that {@link #mayHold} last held, or that {@link #distance} was given
   * @param terms the model there, as {@link Dynamics#evaluate} gives it
   * @return how many rows it wrote, or -1 if some number in them is not finite
   */
  int writeCondition(
      double[] state,
      double[] terms,
      int corners,
      int spreads,
      DoubleUnaryOperator alpha,
      double[] rows);

  /** Gives each row that was written the {@link Recovery} rank of the facet that it guards. */
  void rank(double[] rows, int count, int corners, int[] ranks);

  /** Returns how far below zero a wanted input may leave a row, and still pass. */
  double tolerance();

  /**
   * Tells whether the condition that was last written may fall so far short by rounding alone. A
   * tolerance can be finer than doubles resolve the rates.
   */
  boolean isRounding(double shortfall);

  /**
   * Returns the size that joint limits take beside the condition that was last written. What it
   * forgives is then at most 1e-9 of them, whatever the unit of time.
   */
  double limitScale();
}
