package org.polycbf.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Condition;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;

/**
 * Finds rows of a condition that seem to be zero, whatever the input, all along a side of a box,
 * and guards that no input moves.
 */
final class IdleRows {
  private static final int SAMPLES = 4;

  private IdleRows() {}

  /** Returns their places. No enclosure could settle them. */
  static List<Integer> of(Condition condition, Interval[] box) {
    List<Range> inputs = condition.model().inputs();
    // A row of a plain piece can be such only if it lies along an axis.
    int[] places =
        IntStream.range(0, condition.rows().size())
            .filter(
                r ->
                    condition.rows().get(r).isLimit()
                        || condition.rows().get(r).weights().stream()
                                .filter(weight -> weight.signum() != 0)
                                .count()
                            == 1)
            .toArray();
    Tape.Evaluator evaluator =
        new Tape(
                Arrays.stream(places)
                    .mapToObj(r -> condition.expression(condition.rows().get(r)))
                    .toList())
            .evaluator();
    SplittableRandom random = new SplittableRandom(0);
    double[] values = new double[places.length];
    double[][] largest = new double[1 + 2 * box.length][places.length];
    for (int k = 0; k < SAMPLES * largest.length; k++) {
      double[] point =
          DoubleStream.concat(
                  Arrays.stream(box)
                      .mapToDouble(side -> side.low() + side.width() * random.nextDouble()),
                  inputs.stream().mapToDouble(range -> range.clamp(random.nextDouble(-1, 1))))
              .toArray();
      int side = k / SAMPLES;
      if (side < 2 * box.length) {
        point[side / 2] = side % 2 == 0 ? box[side / 2].low() : box[side / 2].high();
      }
      evaluator.evaluate(point, values);
      Arrays.setAll(largest[side], r -> Math.max(largest[side][r], Math.abs(values[r])));
    }
    return IntStream.range(0, places.length)
        .filter(
            r ->
                isUnmoved(condition, places[r])
                    || Arrays.stream(largest)
                        .anyMatch(side -> side[r] < 1e-13 * largest[2 * box.length][r]))
        .mapToObj(r -> places[r])
        .toList();
  }

  /** A position's wall is such a guard, and has no margin where the state can rest against it. */
  private static boolean isUnmoved(Condition condition, int place) {
    Condition.Row row = condition.rows().get(place);
    return row.isLimit()
        && !condition.expression(row).uses(condition.model().stateCount(), Integer.MAX_VALUE);
  }
}
