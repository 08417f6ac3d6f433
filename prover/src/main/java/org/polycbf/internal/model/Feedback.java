package org.polycbf.internal.model;

import java.util.List;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.number.Rational;

/**
 * How the loop falls short of an ideal one: its readings may be wrong, and its inputs act late.
 *
 * @param noise per state, the most by which a reading is wrong either way; empty if there is none
 * @param delay the seconds from a reading until the input computed from it acts
 * @param wholePeriods the delay in periods, rounded down
 * @param fallback per input, what acts until the filter's first input does
 */
public record Feedback(List<Constant> noise, Constant delay, int wholePeriods, double[] fallback) {
  public static final Constant ZERO = Constant.of(Rational.ZERO);
  public static final Feedback IDEAL = new Feedback(List.of(), ZERO, 0, new double[0]);

  /** The longest delay, in periods. */
  public static final int MOST_PERIODS = 50;

  /** Why a filter whose estimate may be wrong has no proof for a union. */
  public static final String ONE_PIECE =
      "several pieces have no proof with noise, or with a delay in a model that is curved or has disturbances: the filter could not tell which piece holds the true state. Use one piece";

  public Feedback {
    noise = List.copyOf(noise);
    fallback = fallback.clone();
  }

  @Override
  public double[] fallback() {
    return fallback.clone();
  }

  /** Returns one with no noise and no delay, for a model with these inputs. */
  public static Feedback ideal(List<Range> inputs) {
    return new Feedback(
        List.of(), ZERO, 0, inputs.stream().mapToDouble(range -> range.clamp(0)).toArray());
  }

  public Constant noise(int state) {
    return noise.isEmpty() ? ZERO : noise.get(state);
  }

  public boolean hasNoise() {
    return noise.stream().anyMatch(size -> !size.enclosure().isZero());
  }

  public boolean hasDelay() {
    return !delay.enclosure().isZero();
  }

  public boolean isIdeal() {
    return !hasNoise() && !hasDelay();
  }
}
