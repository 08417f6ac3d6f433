package org.polycbf.internal.service;

import java.util.Locale;
import java.util.Optional;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.simulate.Disturbance;
import org.polycbf.internal.simulate.Noise;

/**
 * How the disturbances and the noise vary during a run.
 *
 * @param given a value for each disturbance if the kind is {@link Kind#GIVEN}, and else empty
 */
public record DisturbanceSignal(Kind kind, double[] given) {
  /** Noise is random, but where a kind says otherwise. */
  public enum Kind {
    /** Each stays at the value of its range that is nearest zero. */
    NONE,
    /** Each stays at the upper end of its range, and so does the noise. */
    CONSTANT,
    /** Each stays at a given value, which may be outside its range. */
    GIVEN,
    /** Each jumps at random times. */
    RANDOM,
    /** The disturbances and the noise are greedily hostile. */
    WORST
  }

  public static DisturbanceSignal of(Kind kind) {
    return new DisturbanceSignal(kind, new double[0]);
  }

  public static DisturbanceSignal fixedAt(double[] values) {
    return new DisturbanceSignal(Kind.GIVEN, values);
  }

  /** Returns the disturbances' values, unless they vary. */
  public Optional<double[]> fixedValues(ProblemHandle problem) {
    return disturbance(problem.written(), 0) instanceof Disturbance.Fixed fixed
        ? Optional.of(fixed.values())
        : Optional.empty();
  }

  /** Returns how the noise varies: {@code random}, {@code constant} or {@code worst}. */
  public String noiseWord() {
    return noise().name().toLowerCase(Locale.ROOT);
  }

  Disturbance disturbance(Model model, long seed) {
    return switch (kind) {
      case NONE -> Disturbance.none(model);
      case CONSTANT -> Disturbance.highest(model);
      case GIVEN -> new Disturbance.Fixed(given);
      case RANDOM -> new Disturbance.Random(seed);
      case WORST -> new Disturbance.Worst();
    };
  }

  Noise.Kind noise() {
    return switch (kind) {
      case CONSTANT -> Noise.Kind.CONSTANT;
      case WORST -> Noise.Kind.WORST;
      case NONE, GIVEN, RANDOM -> Noise.Kind.RANDOM;
    };
  }
}
