package org.polycbf.internal.check.ceiling;

/** How a box of states lies to what is known to be lost without following the motion. */
public enum Standing {
  /** It seems to meet none of that. */
  CLEAR,
  /** It may meet some. */
  MIXED,
  /** It is proved to lie within that. */
  FORBIDDEN;

  Standing or(boolean forbidden, boolean mixed) {
    return forbidden || this == FORBIDDEN ? FORBIDDEN : mixed ? MIXED : this;
  }
}
