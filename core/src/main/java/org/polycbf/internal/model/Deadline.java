package org.polycbf.internal.model;

/** Tells long work when to stop: at a time limit, or when the user interrupts. */
@FunctionalInterface
public interface Deadline {
  Deadline NEVER = () -> false;

  /** Tells whether to stop now. Any thread may ask, and once true it stays true. */
  boolean passed();
}
