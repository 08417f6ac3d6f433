package org.polycbf;

/** What is known about a safe set. No constant will be added, so a switch may list them all. */
public enum Verdict {
  /** The claim holds over the real numbers, with all rounding accounted for. */
  PROVED,
  /** The claim fails at a state that the result names. */
  REFUTED,
  /** Time or precision ran out, or the result was edited after it was proved. */
  UNDECIDED,
  /** Learning found no safe set. */
  NONE
}
