package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.polycbf.internal.learn.base.ScaledModel;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.prove.StepError;

/**
 * What the plant leaves out of the true motion, as boxes of rates over boxes of scaled states. A
 * row needs a margin to cover it. See {@link StepError}.
 *
 * @param slack the share of a row's height, per second, that counts toward that margin
 */
record Spill(List<Patch> patches, double slack) {
  /** Two boxes, each as its middle and its half-widths. */
  record Patch(double[] state, double[] stateHalf, double[] rate, double[] rateHalf) {}

  /** Patches are widened by this, so that those that the prover counts are surely among them. */
  private static final double OVERLAP = 1e-6;

  /** Returns up to so much on every rate, everywhere. */
  static Spill uniform(int n, double rate) {
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    Patch all = new Patch(new double[n], ones, new double[n], Vectors.times(rate, ones));
    return new Spill(rate > 0 ? List.of(all) : List.of(), 0);
  }

  /** Leaves out the cells where nothing is known: the prover objects if a set reaches one. */
  static Spill of(StepError error, ScaledModel scaled) {
    return new Spill(
        error.cells().stream()
            .filter(Spill::isKnown)
            .map(
                cell ->
                    new Patch(
                        scaled.toScaled(middle(cell.box())),
                        Arrays.stream(scaled.toScaledLengths(half(cell.box())))
                            .map(h -> h + OVERLAP)
                            .toArray(),
                        scaled.toScaledLengths(middle(cell.error())),
                        Vectors.times(1.001, scaled.toScaledLengths(half(cell.error())))))
            .toList(),
        error.slack());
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
        patches.stream()
            .filter(
                p ->
                    rows.stream()
                        .allMatch(
                            row -> Vectors.height(row, p.state) + swing(row, p.stateHalf) >= 0))
            .toList(),
        slack);
  }

  Spill shadow(Axes axes) {
    return new Spill(
        patches.stream()
            .map(
                p ->
                    new Patch(
                        axes.pick(p.state),
                        axes.pick(p.stateHalf),
                        axes.pick(p.rate),
                        axes.pick(p.rateHalf)))
            .toList(),
        slack);
  }

  double margin(double[] row) {
    double most = 0;
    for (Patch patch : patches) {
      most = Math.max(most, margin(row, patch));
    }
    return most;
  }

  /** Returns the rate that sets a row's margin, by which the margin changes as the row tilts. */
  double[] worstRate(double[] row) {
    double[] rate = new double[row.length - 1];
    double most = 0;
    for (Patch patch : patches) {
      if (margin(row, patch) > most) {
        most = margin(row, patch);
        Arrays.setAll(rate, i -> patch.rate[i] - Math.signum(row[i]) * patch.rateHalf[i]);
      }
    }
    return rate;
  }

  private double margin(double[] row, Patch patch) {
    double height = Vectors.height(row, patch.state);
    double swing = swing(row, patch.stateHalf);
    double loss = swing(row, patch.rateHalf) - Vectors.dot(row, patch.rate);
    return height + swing < 0 ? 0 : loss - slack * Math.max(0, height - swing);
  }

  private static double swing(double[] row, double[] half) {
    double sum = 0;
    for (int i = 0; i < half.length; i++) {
      sum += Math.abs(row[i]) * half[i];
    }
    return sum;
  }
}
