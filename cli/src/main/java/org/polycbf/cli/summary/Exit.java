package org.polycbf.cli.summary;

/** The exit codes. Scripts rely on their numbers. */
public enum Exit {
  DONE(0),
  NO(1),
  BAD_INPUT(2),
  UNDECIDED(3),
  FAULT(70);

  public final int code;

  Exit(int code) {
    this.code = code;
  }
}
