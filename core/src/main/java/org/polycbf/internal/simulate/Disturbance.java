package org.polycbf.internal.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;

/** How a model's disturbances vary during a run. They are constant within each slot of time. */
public sealed interface Disturbance {
  /** Returns the disturbances that stay at the value nearest zero. */
  static Fixed none(Model model) {
    return new Fixed(model.disturbances().stream().mapToDouble(range -> range.clamp(0)).toArray());
  }

  /** Returns the disturbances that stay at their upper ends. */
  static Fixed highest(Model model) {
    return new Fixed(model.disturbances().stream().mapToDouble(d -> d.high().value()).toArray());
  }

  /** Begins a run. The same run always gets the same values. */
  Source begin(List<Range> ranges);

  /** The values of one run. */
  @FunctionalInterface
  interface Source {
    /**
     * Returns the values for the next slot, in an array that nobody changes.
     *
     * @param outlook the margin that some values would leave at the end of the slot
     */
    double[] next(ToDoubleFunction<double[]> outlook);
  }

  /** One value for each disturbance, which may be outside its range. */
  record Fixed(double[] values) implements Disturbance {
    @Override
    public Source begin(List<Range> ranges) {
      return outlook -> values;
    }
  }

  /** Each jumps in one slot of four: half the time to an end of its range, else to anywhere. */
  record Random(long seed) implements Disturbance {
    @Override
    public Source begin(List<Range> ranges) {
      SplittableRandom random = new SplittableRandom(seed);
      double[] values = ranges.stream().mapToDouble(range -> draw(range, random)).toArray();
      return outlook -> {
        Arrays.setAll(
            values, k -> random.nextInt(4) == 0 ? draw(ranges.get(k), random) : values[k]);
        return values.clone();
      };
    }

    private static double draw(Range range, SplittableRandom random) {
      return range.clamp(range.centre() + range.half() * random.nextDouble(-2, 2));
    }
  }

  /**
   * A corner that lowers the margin fast. Corners are too many to try, so it settles one
   * disturbance at a time, and then tries each at its other end. A cunning one may do worse.
   */
  record Worst() implements Disturbance {
    @Override
    public Source begin(List<Range> ranges) {
      return outlook -> {
        double[] values = ranges.stream().mapToDouble(Range::centre).toArray();
        for (int sweep = 0; sweep < Math.min(2, values.length); sweep++) {
          for (int k = 0; k < values.length; k++) {
            values[k] = ranges.get(k).low().value();
            double below = outlook.applyAsDouble(values);
            values[k] = ranges.get(k).high().value();
            if (!(outlook.applyAsDouble(values) < below)) {
              values[k] = ranges.get(k).low().value();
            }
          }
        }
        return values;
      };
    }
  }
}
