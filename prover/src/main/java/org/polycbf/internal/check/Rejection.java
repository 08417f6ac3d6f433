package org.polycbf.internal.check;

/** Why a rule cannot be used. The message is fit to show to a user. */
public final class Rejection extends Exception {
  private static final long serialVersionUID = 1;

  Rejection(String reason) {
    super(reason, null, false, false);
  }
}
