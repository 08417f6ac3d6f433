package org.polycbf.internal.service;

import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.polycbf.internal.ceiling.Bound;
import org.polycbf.internal.model.Deadline;

/** Stands in for the search, so that what is said and drawn can be held against closed forms. */
public final class KnownCeiling {
  private KnownCeiling() {}

  public static CeilingHandle of(
      ProblemOrResult input, double volume, OptionalDouble error, Predicate<double[]> lost) {
    return CeilingService.beside(input, new Bound(volume, error, lost), Deadline.NEVER);
  }
}
