package org.polycbf.internal.geometry;

/** A polytope has more vertices than it is sensible to hold in memory. */
public final class TooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  TooLargeException(int limit) {
    super("the set has more than " + limit + " vertices");
  }
}
