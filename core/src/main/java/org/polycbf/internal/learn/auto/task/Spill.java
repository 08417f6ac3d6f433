package org.polycbf.internal.learn.auto.task;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.polycbf.internal.check.StepError;
import org.polycbf.internal.learn.base.ScaledModel;
import org.polycbf.internal.learn.base.StepPlan;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * What the plant leaves out of the true motion, as boxes of rates over boxes of scaled states. A
 * row needs a margin to cover it. This is {@link StepError#margins} in doubles, erring high.
 *
 * @param gains one per stage
 * @param slack the share of a row's height, per second, that counts toward that margin
 * @param noise what a row needs on top of that
 */
record Spill(List<Patch> patches, double[] gains, double slack, NoiseMargin noise) {
  /** A box, as its middle and its half-widths. */
  record Box(double[] middle, double[] half) {
    /** Returns how far a row's slopes can take it from its value at the middle. */
    double swing(double[] row) {
      double sum = 0;
      for (int i = 0; i < half.length; i++) {
        sum += Math.abs(row[i]) * half[i];
      }
      return sum;
    }

    Box shadow(Axes axes) {
      return new Box(axes.pick(middle), axes.pick(half));
    }
  }

  /** Some states, the error there, and the rates as each stage maps them. */
  record Patch(Box states, Box error, Box[] stages) {}

  /** Patches are widened by this, so that those that the prover counts are surely among them. */
  private static final double OVERLAP = 1e-6;

  /** Returns up to so much on every rate, everywhere. */
  static Spill uniform(int n, double rate) {
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    Patch all =
        new Patch(
            new Box(new double[n], ones),
            new Box(new double[n], Vectors.times(rate, ones)),
            new Box[0]);
    return new Spill(rate > 0 ? List.of(all) : List.of(), new double[0], 0, NoiseMargin.NONE);
  }

  /** Leaves out the cells where nothing is known; see {@link #known}. */
  static Spill of(StepPlan plan, ScaledModel scaled) {
    List<Step.Stage> stages = plan.outline().stages();
    List<double[][]> maps =
        stages.stream()
            .map(
                stage ->
                    stage.map().stream()
                        .map(row -> row.stream().mapToDouble(BigDecimal::doubleValue).toArray())
                        .toArray(double[][]::new))
            .toList();
    List<Patch> patches = new ArrayList<>();
    for (StepError.Cell cell : plan.error().cells().stream().filter(Spill::isKnown).toList()) {
      double[] reach =
          Arrays.stream(scaled.toScaledLengths(half(cell.box()))).map(h -> h + OVERLAP).toArray();
      Box rates = new Box(middle(cell.rates()), half(cell.rates()));
      patches.add(
          new Patch(
              new Box(scaled.toScaled(middle(cell.box())), reach),
              widened(middle(cell.error()), half(cell.error()), scaled),
              maps.stream()
                  .map(
                      map ->
                          widened(
                              Vectors.times(map, rates.middle),
                              Arrays.stream(map).mapToDouble(rates::swing).toArray(),
                              scaled))
                  .toArray(Box[]::new)));
    }
    return new Spill(
        patches,
        stages.stream().mapToDouble(stage -> stage.gain().doubleValue()).toArray(),
        plan.error().slack(),
        plan.estimate()
            .map(e -> NoiseMargin.of(e.cost(), plan.outline(), scaled))
            .orElse(NoiseMargin.NONE));
  }

  private static Box widened(double[] middle, double[] half, ScaledModel scaled) {
    return new Box(
        scaled.toScaledLengths(middle), Vectors.times(1.001, scaled.toScaledLengths(half)));
  }

  /**
   * Returns flat walls that shut those cells out, each time cutting off the slab with most of them.
   */
  static List<double[]> known(StepError error, ScaledModel scaled) {
    List<double[]> walls = new ArrayList<>();
    List<StepError.Cell> cells = error.cells();
    while (!cells.stream().allMatch(Spill::isKnown)) {
      int n = cells.get(0).box().length;
      double[] best = new double[0];
      List<StepError.Cell> kept = List.of();
      double most = -1;
      for (int side = 0; side < 2 * n; side++) {
        int axis = side / 2;
        double sign = side % 2 == 0 ? 1 : -1;
        ToDoubleFunction<StepError.Cell> inner =
            cell ->
                sign * scaled.toScaled(middle(cell.box()))[axis]
                    + scaled.toScaledLengths(half(cell.box()))[axis];
        double edge = cells.stream().mapToDouble(inner).min().orElseThrow();
        Map<Boolean, List<StepError.Cell>> slab =
            cells.stream()
                .collect(Collectors.partitioningBy(cell -> inner.applyAsDouble(cell) <= edge));
        double share =
            slab.getOrDefault(true, List.of()).stream()
                .mapToInt(cell -> isKnown(cell) ? 0 : 1)
                .average()
                .orElse(0);
        if (share > most) {
          most = share;
          kept = slab.getOrDefault(false, List.of());
          best = new double[n + 1];
          best[axis] = sign;
          best[n] = -edge - OVERLAP;
        }
      }
      walls.add(best);
      cells = kept;
    }
    return walls;
  }

  private static boolean isKnown(StepError.Cell cell) {
    return Arrays.stream(cell.error()).allMatch(Interval::isFinite);
  }

  private static double[] middle(Interval[] box) {
    return Arrays.stream(box).mapToDouble(Interval::middle).toArray();
  }

  private static double[] half(Interval[] box) {
    return Arrays.stream(box).mapToDouble(side -> side.width() / 2).toArray();
  }

  /** Keeps the patches that no row shuts out. */
  Spill within(List<double[]> rows) {
    return new Spill(
        patches.stream().filter(patch -> touches(rows, patch.states)).toList(),
        gains,
        slack,
        noise);
  }

  private static boolean touches(List<double[]> rows, Box states) {
    for (double[] row : rows) {
      if (Vectors.height(row, states.middle) + states.swing(row) < 0) {
        return false;
      }
    }
    return true;
  }

  Spill shadow(Axes axes) {
    return new Spill(
        patches.stream()
            .map(
                p ->
                    new Patch(
                        p.states.shadow(axes),
                        p.error.shadow(axes),
                        Arrays.stream(p.stages)
                            .map(stage -> stage.shadow(axes))
                            .toArray(Box[]::new)))
            .toList(),
        gains,
        slack,
        noise.shadow(axes));
  }

  /** Returns the margin that a row needs, and gives the error that sets it. */
  double margin(double[] row, double[] worstError) {
    double most = 0;
    for (Patch patch : patches) {
      double loss = patch.error.swing(row) - Vectors.dot(row, patch.error.middle);
      if (loss <= most) {
        continue;
      }
      double middle = Vectors.height(row, patch.states.middle);
      double low = Math.max(0, middle - patch.states.swing(row));
      double high = middle + patch.states.swing(row);
      double needed = loss - slack * low;
      if (high >= 0 && needed > most && isTight(row, patch, low, high, needed)) {
        most = needed;
        Arrays.setAll(
            worstError, i -> patch.error.middle[i] - Math.signum(row[i]) * patch.error.half[i]);
      }
    }
    return most;
  }

  private boolean isTight(double[] row, Patch patch, double low, double high, double needed) {
    boolean tight = gains.length == 0;
    for (int j = 0; j < gains.length; j++) {
      double middle = Vectors.dot(row, patch.stages[j].middle);
      double swing = patch.stages[j].swing(row);
      if (middle + swing + gains[j] * high < 0) {
        return false;
      }
      tight |= middle - swing + gains[j] * low < needed;
    }
    return tight;
  }
}
