package org.polycbf;

/**
 * A problem, barrier, result or option that cannot be used. The message is fit to show to a user:
 * it names the file and the line, where there is one, and the cause. Its wording may change.
 */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates one whose message names the place and the cause. */
  public BadInputException(String message) {
    super(message);
  }

  /** Creates one whose message names the place and the cause, and keeps the underlying failure. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
