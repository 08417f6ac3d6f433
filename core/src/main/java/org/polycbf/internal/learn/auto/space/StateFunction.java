package org.polycbf.internal.learn.auto.space;

/** A function of the state that may not be negative in a safe set. Threads may share it. */
public interface StateFunction {
  /** Returns the value, which is finite. */
  double value(double[] state);

  double[] gradient(double[] state);

  /** Tells whether its least value over a polytope is at a vertex. */
  boolean isConcave();
}
