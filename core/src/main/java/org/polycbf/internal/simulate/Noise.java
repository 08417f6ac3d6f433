package org.polycbf.internal.simulate;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;

/**
 * How the readings of a run are wrong.
 *
 * @param sizes per state, the most by which a reading is wrong either way
 */
public record Noise(double[] sizes, Kind kind, long seed) {
  /** How the errors vary from call to call. */
  public enum Kind {
    /** Drawn afresh: half the time at an end of their range, and else anywhere in it. */
    RANDOM,
    /** At their upper ends. */
    CONSTANT,
    /** As {@link WorstNoise} chooses. */
    WORST
  }

  /** The readings of one run. */
  @FunctionalInterface
  interface Source {
    /**
     * Returns the next reading of a true state, and changes neither afterwards.
     *
     * @param outlook the margin that a state would have a moment later
     */
    double[] read(double[] state, ToDoubleFunction<double[]> outlook);
  }

  /** Returns the model's noise, with a size for every state. */
  public static double[] sizes(Model model) {
    return IntStream.range(0, model.stateCount())
        .mapToDouble(i -> model.feedback().noise(i).value())
        .toArray();
  }

  boolean isZero() {
    return Arrays.stream(sizes).allMatch(size -> size == 0);
  }

  /** Begins a run. The same run always gets the same errors. */
  Source begin() {
    if (isZero()) {
      return (state, outlook) -> state;
    }
    return switch (kind) {
      case RANDOM -> random();
      case CONSTANT -> (state, outlook) -> Vectors.plus(state, 1, sizes);
      case WORST -> new WorstNoise(sizes);
    };
  }

  private Source random() {
    // Split off, so that the errors do not echo a random disturbance with the same seed.
    SplittableRandom random = new SplittableRandom(seed).split();
    return (state, outlook) -> {
      double[] reading = new double[state.length];
      Arrays.setAll(
          reading, i -> state[i] + sizes[i] * Math.max(-1, Math.min(1, random.nextDouble(-2, 2))));
      return reading;
    };
  }
}
