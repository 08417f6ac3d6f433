package org.polycbf.internal.service;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.polycbf.internal.ceiling.Bound;
import org.polycbf.internal.ceiling.CeilingSearch;
import org.polycbf.internal.learn.HardDeadline;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.measure.Estimate;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Decimals;

/** Proves a ceiling on the volume of every safe set, and holds a proved set against it. */
public final class CeilingService {
  /** How long to search if the user does not say. */
  public static final int USUAL_SECONDS = 20;

  /** The seconds that measuring a set may take past the stop. */
  private static final double GRACE = 0.5;

  /** An exact volume is right to this share, which is its rounding. */
  private static final double ROUNDING = 1e-9;

  /** A sampled volume is right to so many standard errors, and this share besides. */
  private static final double ERRORS = 6;

  private static final double SAMPLING = 0.01;

  private CeilingService() {}

  /**
   * Returns the lowest ceiling that is proved by the stop.
   *
   * @param lowered hears each lower ceiling, from any thread
   * @param stop any thread may ask it, and once true it must stay true
   * @throws IllegalStateException if a proved set is larger than the ceiling
   */
  public static CeilingHandle bound(
      ProblemOrResult input, long seed, int threads, DoubleConsumer lowered, BooleanSupplier stop) {
    Deadline deadline = stop::getAsBoolean;
    return beside(
        input,
        CeilingSearch.run(input.problem().definition(), seed, threads, lowered, deadline),
        deadline);
  }

  static CeilingHandle beside(ProblemOrResult input, Bound bound, Deadline deadline) {
    return new CeilingHandle(
        input.problem(),
        bound,
        input
            .result()
            .filter(ResultHandle::isProved)
            .map(result -> setVolume(result, bound, deadline))
            .orElse(OptionalDouble.empty()));
  }

  /**
   * A file does not say how well its volume is known, so one that is too large is measured anew.
   */
  private static OptionalDouble setVolume(ResultHandle result, Bound bound, Deadline deadline) {
    if (result.volume() <= bound.volume()) {
      return known(result.volume());
    }
    Optional<Estimate> measured =
        HardDeadline.await(
            deadline,
            GRACE,
            () ->
                Verification.estimate(
                    result.problem().model(), result.certificate().pieces(), deadline));
    if (measured.isPresent() && contradicts(measured.get(), bound)) {
      throw new IllegalStateException(
          ("TWO PROOFS DISAGREE: the proved set has volume %s, above the ceiling of %s."
                  + " Rely on neither. Run verify on the result, and please report this")
              .formatted(Decimals.text(measured.get().volume()), Decimals.text(bound.volume())));
    }
    return known(measured.map(Estimate::volume).orElse(0.0));
  }

  private static OptionalDouble known(double volume) {
    return volume > 0 ? OptionalDouble.of(volume) : OptionalDouble.empty();
  }

  private static boolean contradicts(Estimate set, Bound bound) {
    if (bound.error().isPresent() && bound.volume() == 0) {
      // No sample fell in the outer set, which may only be too small to find.
      return false;
    }
    boolean exact = set.error() == 0 && bound.error().isEmpty();
    return set.volume() * (1 - ERRORS * set.error() - (exact ? ROUNDING : SAMPLING))
        > bound.volume() + ERRORS * bound.error().orElse(0);
  }
}
