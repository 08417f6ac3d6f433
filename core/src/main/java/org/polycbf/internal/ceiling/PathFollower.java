package org.polycbf.internal.ceiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.polycbf.internal.check.ceiling.OuterSet;
import org.polycbf.internal.check.ceiling.StateCell;
import org.polycbf.internal.check.ceiling.Zonotope;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;

/**
 * Chooses the disturbances and the steps of time with which to follow a cell's paths. Threads may
 * share it.
 */
final class PathFollower {
  private static final int MOST_STEPS = 16;
  private static final int MOST_DISCRETE_STEPS = 60;
  private static final int MOST_HALVINGS = 4;

  /** A step moves so many times the root of the cell's size, both as shares of the box. */
  private static final double STRIDE = 0.5;

  /**
   * Once the enclosure has lost so many cells' widths, a fresh start from the cells does better.
   */
  private static final double MOST_ERROR = 1;

  private static final int MOST_SIGNALS = 4;

  private final Model model;
  private final OuterSet set;
  private final int n;
  private final double[] widths;
  private final ThreadLocal<Tape.Evaluator> rates;
  private final long seed;

  PathFollower(Model model, OuterSet set, long seed) {
    this.model = model;
    this.set = set;
    this.seed = seed;
    n = model.stateCount();
    widths = model.states().stream().mapToDouble(range -> 2 * range.half()).toArray();
    rates = ThreadLocal.withInitial(new Tape(model.rates())::evaluator);
  }

  /** Drops a cell if it can, and otherwise returns cells that its paths met. */
  List<StateCell> tryToDrop(StateCell cell) {
    List<StateCell> met = new ArrayList<>();
    double size = Math.pow(0.5, (double) cell.depth() / n);
    for (boolean[] signal : signals(cell)) {
      double seconds = STRIDE * Math.sqrt(size) / speed(cell, signal);
      OuterSet.Paths paths = set.follow(cell, signal);
      int steps = model.discrete() ? MOST_DISCRETE_STEPS : MOST_STEPS;
      for (int step = 0, halvings = 0; step < steps && !cell.isLost(); step++) {
        Optional<OuterSet.Paths> next = paths.later(seconds);
        double error =
            next.map(later -> error(later.reach()) / size).orElse(Double.POSITIVE_INFINITY);
        if (step == halvings
            && error > MOST_ERROR / 2
            && halvings < MOST_HALVINGS
            && !model.discrete()) {
          seconds /= 2;
          halvings++;
          continue;
        }
        if (next.isEmpty()) {
          break;
        }
        paths = next.get();
        paths.settle((reach, other) -> Separation.direction(reach, other, n)).ifPresent(met::add);
        if (error > MOST_ERROR) {
          break;
        }
      }
    }
    return met;
  }

  private double error(Zonotope reach) {
    double most = 0;
    for (int i = 0; i < n; i++) {
      most = Math.max(most, reach.error(i) / widths[i]);
    }
    return most;
  }

  /**
   * Returns every corner of the disturbances, or of many those that push outward and a few others.
   */
  private List<boolean[]> signals(StateCell cell) {
    int count = model.disturbances().size();
    List<boolean[]> signals = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(seed + Arrays.hashCode(cell.box()));
    for (int corner = 0; corner < Math.min(MOST_SIGNALS, 1 << Math.min(count, 8)); corner++) {
      boolean[] ends = new boolean[count];
      for (int k = 0; k < count; k++) {
        ends[k] =
            1 << Math.min(count, 8) <= MOST_SIGNALS
                ? (corner >> k & 1) == 1
                : corner == 0 ? pushesOut(cell, k) : random.nextBoolean();
      }
      signals.add(ends);
    }
    return signals;
  }

  private boolean pushesOut(StateCell cell, int disturbance) {
    boolean[] ends = new boolean[model.disturbances().size()];
    double[] low = rates(cell, 0, ends);
    ends[disturbance] = true;
    double[] high = rates(cell, 0, ends);
    return IntStream.range(0, n)
            .mapToDouble(
                i ->
                    (high[i] - low[i])
                        * (cell.side(i).middle() - model.states().get(i).centre())
                        / widths[i])
            .sum()
        > 0;
  }

  /** Returns about how fast a state of the cell can move, in widths of the box. */
  private double speed(StateCell cell, boolean[] signal) {
    double speed = 1e-9;
    for (int side = -1; side <= 1; side += 2) {
      for (double rate : rates(cell, side, signal)) {
        speed = Double.isFinite(rate) ? Math.max(speed, Math.abs(rate)) : speed;
      }
    }
    return speed;
  }

  /**
   * Returns the rates at the centre, in widths, with each input so many half-widths from its
   * middle.
   */
  private double[] rates(StateCell cell, int side, boolean[] signal) {
    double[] point = new double[n + model.inputCount() + signal.length];
    for (int v = 0; v < point.length; v++) {
      if (v < n) {
        point[v] = cell.side(v).middle();
      } else if (v < n + model.inputCount()) {
        Range range = model.inputs().get(v - n);
        point[v] =
            Double.isFinite(range.half()) ? range.centre() + side * range.half() : range.clamp(0);
      } else {
        Range range = model.disturbances().get(v - n - model.inputCount());
        point[v] = (signal[v - n - model.inputCount()] ? range.high() : range.low()).value();
      }
    }
    double[] values = new double[n];
    rates.get().evaluate(point, values);
    Arrays.setAll(values, i -> values[i] / widths[i]);
    return values;
  }
}
