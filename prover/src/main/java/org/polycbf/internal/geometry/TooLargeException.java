package org.polycbf.internal.geometry;

/**
 * A polytope has more vertices than it is sensible to hold in memory, or than there is time to
 * list.
 */
public final class TooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public TooLargeException(String message) {
    super(message);
  }
}
