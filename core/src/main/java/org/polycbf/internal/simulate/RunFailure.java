package org.polycbf.internal.simulate;

/** Ends a run that cannot go on. The message is the cause, fit to show to a user. */
final class RunFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  RunFailure(String cause) {
    super(cause, null, false, false);
  }
}
