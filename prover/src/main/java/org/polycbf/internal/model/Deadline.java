package org.polycbf.internal.model;

/** Tells long work when to stop: at a time limit, or when the user interrupts. */
@FunctionalInterface
public interface Deadline {
  Deadline NEVER = () -> false;

  /** Returns one that passes so many seconds from now, which may be infinitely many. */
  static Deadline after(double seconds) {
    long start = System.nanoTime();
    return () -> System.nanoTime() - start >= seconds * 1e9;
  }

  /** Tells whether to stop now. Any thread may ask, and once true it stays true. */
  boolean passed();
}
