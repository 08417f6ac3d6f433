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

  /** The corner that lowers the margin fastest. It is greedy, so a cunning one may do worse. */
  record Worst() implements Disturbance {
    @Override
    public Source begin(List<Range> ranges) {
      return outlook -> {
        double[] worst = corner(ranges, 0);
        double least = outlook.applyAsDouble(worst);
        for (int index = 1; index < 1 << ranges.size(); index++) {
          double[] corner = corner(ranges, index);
          double margin = outlook.applyAsDouble(corner);
          if (margin < least) {
            least = margin;
            worst = corner;
          }
        }
        return worst;
      };
    }

    private static double[] corner(List<Range> ranges, int index) {
      double[] corner = new double[ranges.size()];
      Arrays.setAll(
          corner,
          k -> ((index >> k & 1) == 0 ? ranges.get(k).low() : ranges.get(k).high()).value());
      return corner;
    }
  }
}
