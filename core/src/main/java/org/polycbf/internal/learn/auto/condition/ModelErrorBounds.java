package org.polycbf.internal.learn.auto.condition;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.check.StepError;
import org.polycbf.internal.learn.auto.space.Axes;
import org.polycbf.internal.learn.period.StepPlan;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * Bounds on how far the true rates are from the plant's, each over a box of scaled states. A row
 * needs a margin to cover that error. This is {@link StepError#margins} in doubles, erring high.
 *
 * @param gains one per stage
 * @param slack the share of a row's height, per second, that counts toward that margin
 * @param noise what a row needs on top of that
 */
public record ModelErrorBounds(
    List<LocalBound> bounds, double[] gains, double slack, NoiseMargin noise) {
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

    double peak(double[] row) {
      return Vectors.height(row, middle) + swing(row);
    }

    Box project(Axes axes) {
      return new Box(axes.pick(middle), axes.pick(half));
    }
  }

  /** Some states, the error there, and the rates as each stage maps them. */
  record LocalBound(Box states, Box error, Box[] stages) {}

  /**
   * Boxes of states are widened by this, so that those that the prover counts are surely among
   * them.
   */
  private static final double OVERLAP = 1e-6;

  /** Returns one bound on the error of every rate, for the whole state box. */
  public static ModelErrorBounds uniform(int n, double rate) {
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    LocalBound all =
        new LocalBound(
            new Box(new double[n], ones),
            new Box(new double[n], Vectors.times(rate, ones)),
            new Box[0]);
    return new ModelErrorBounds(
        rate > 0 ? List.of(all) : List.of(), new double[0], 0, NoiseMargin.NONE);
  }

  /** Leaves out the cells where the error has no bound; see {@link #wallsExcludingUnbounded}. */
  public static ModelErrorBounds of(StepPlan plan, ScaledModel scaled) {
    List<Step.Stage> stages = plan.outline().stages();
    List<double[][]> maps =
        stages.stream()
            .map(
                stage ->
                    stage.map().stream()
                        .map(row -> row.stream().mapToDouble(BigDecimal::doubleValue).toArray())
                        .toArray(double[][]::new))
            .toList();
    List<LocalBound> bounds = new ArrayList<>();
    for (StepError.Cell cell :
        plan.error().cells().stream().filter(StepError.Cell::isBounded).toList()) {
      Box rates = new Box(middle(cell.rates()), half(cell.rates()));
      bounds.add(
          new LocalBound(
              states(cell, scaled),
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
    return new ModelErrorBounds(
        bounds,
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
   * Returns flat walls that exclude the cells with no bound. Each time it moves in the side that
   * excludes most of them for the depth that it goes.
   *
   * @param sides the unit rows of the outer polytope
   */
  public static List<double[]> wallsExcludingUnbounded(
      StepError error, ScaledModel scaled, List<double[]> sides) {
    List<double[]> walls = new ArrayList<>(sides);
    List<Box> left = new ArrayList<>();
    error.cells().stream()
        .filter(cell -> !cell.isBounded())
        .forEach(cell -> left.add(states(cell, scaled)));
    left.removeIf(box -> !touches(walls, box));
    while (!left.isEmpty()) {
      Slab best =
          IntStream.range(0, walls.size())
              .mapToObj(side -> bestSlab(side, walls.get(side), left))
              .max(Comparator.comparingDouble(Slab::worth))
              .orElseThrow();
      double[] wall = walls.get(best.side).clone();
      wall[wall.length - 1] -= best.depth;
      walls.set(best.side, wall);
      left.removeIf(box -> !touches(walls, box));
    }
    walls.removeAll(sides);
    return walls;
  }

  /** A depth to which to move a side in, and the volume that it excludes per unit of that. */
  private record Slab(int side, double depth, double worth) {}

  private static Slab bestSlab(int side, double[] wall, List<Box> boxes) {
    Slab best = new Slab(side, 0, -1);
    double volume = 0;
    for (Box box : boxes.stream().sorted(Comparator.comparingDouble(b -> b.peak(wall))).toList()) {
      volume += Arrays.stream(box.half).reduce(1, (a, b) -> a * b);
      double depth = box.peak(wall) + OVERLAP;
      best = volume / depth > best.worth ? new Slab(side, depth, volume / depth) : best;
    }
    return best;
  }

  private static Box states(StepError.Cell cell, ScaledModel scaled) {
    return new Box(
        scaled.toScaled(middle(cell.box())),
        Arrays.stream(scaled.toScaledLengths(half(cell.box()))).map(h -> h + OVERLAP).toArray());
  }

  private static double[] middle(Interval[] box) {
    return Arrays.stream(box).mapToDouble(Interval::middle).toArray();
  }

  private static double[] half(Interval[] box) {
    return Arrays.stream(box).mapToDouble(side -> side.width() / 2).toArray();
  }

  /** Keeps the bounds whose states no row excludes. */
  public ModelErrorBounds within(List<double[]> rows) {
    return new ModelErrorBounds(
        bounds.stream().filter(bound -> touches(rows, bound.states)).toList(), gains, slack, noise);
  }

  private static boolean touches(List<double[]> rows, Box states) {
    for (double[] row : rows) {
      if (states.peak(row) < 0) {
        return false;
      }
    }
    return true;
  }

  public ModelErrorBounds project(Axes axes) {
    return new ModelErrorBounds(
        bounds.stream()
            .map(
                p ->
                    new LocalBound(
                        p.states.project(axes),
                        p.error.project(axes),
                        Arrays.stream(p.stages)
                            .map(stage -> stage.project(axes))
                            .toArray(Box[]::new)))
            .toList(),
        gains,
        slack,
        noise.project(axes));
  }

  /** Returns the margin that a row needs, and gives the error that sets it. */
  double margin(double[] row, double[] worstError) {
    double most = 0;
    for (LocalBound bound : bounds) {
      double loss = bound.error.swing(row) - Vectors.dot(row, bound.error.middle);
      if (loss <= most) {
        continue;
      }
      double middle = Vectors.height(row, bound.states.middle);
      double low = Math.max(0, middle - bound.states.swing(row));
      double high = middle + bound.states.swing(row);
      double needed = loss - slack * low;
      if (high >= 0 && needed > most && isTight(row, bound, low, high, needed)) {
        most = needed;
        Arrays.setAll(
            worstError, i -> bound.error.middle[i] - Math.signum(row[i]) * bound.error.half[i]);
      }
    }
    return most;
  }

  private boolean isTight(double[] row, LocalBound bound, double low, double high, double needed) {
    boolean tight = gains.length == 0;
    for (int j = 0; j < gains.length; j++) {
      double middle = Vectors.dot(row, bound.stages[j].middle);
      double swing = bound.stages[j].swing(row);
      if (middle + swing + gains[j] * high < 0) {
        return false;
      }
      tight |= middle - swing + gains[j] * low < needed;
    }
    return tight;
  }
}
