package org.polycbf.internal.sensor;

import java.util.List;
import java.util.OptionalDouble;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;

/**
 * How a file's lengths become the model's. The product rounds once, which is among the few ulps
 * that {@link org.polycbf.internal.model.Sensed} allows for.
 *
 * @param given the entry's {@code scale}, if it has one
 * @param box the range of each state that the file gives, by which a missing scale is noticed
 */
public record LengthScale(OptionalDouble given, List<Interval> box) {
  /** Leaves lengths as they are, wherever they lie. */
  public static final LengthScale NONE = new LengthScale(OptionalDouble.empty(), List.of());

  private static final double LARGEST = 1e9;

  /** Refuses a factor that no pair of units has. */
  public static void check(double factor, Place place) {
    if (!(factor >= 1 / LARGEST && factor <= LARGEST)) {
      throw place.error(
          "scale must be from 1e-9 to 1e9, such as 0.001 for a file in millimetres and a model in"
              + " metres, but is "
              + Decimals.text(factor));
    }
  }

  public double factor() {
    return given.orElse(1);
  }
}
