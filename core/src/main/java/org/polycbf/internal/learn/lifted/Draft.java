package org.polycbf.internal.learn.lifted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.measure.Shadow;
import org.polycbf.internal.measure.Simplex;
import org.polycbf.internal.measure.Slab;
import org.polycbf.internal.number.Vectors;

/**
 * A quick outline of a loop's set, by which designs are compared: the rows of every few steps, for
 * as long as they may matter.
 *
 * @param steps how many steps ahead that is
 */
record Draft(Loop loop, List<Slab> slabs, int steps) {
  /** The time between its rows, over that of a typical motion. */
  private static final double STRIDE = 0.3;

  /**
   * Returns nothing if the motion takes too many steps to die down, or disturbances leave no room.
   */
  static Optional<Draft> of(Loop loop, double speed, int mostSteps) {
    int n = loop.plant.n;
    int stride = (int) Math.max(1, STRIDE * loop.design.gain() / speed);
    List<Slab> slabs = new ArrayList<>(loop.limits);
    List<Slab> ahead = new ArrayList<>(loop.limits);
    ahead.subList(n, loop.size).clear();
    for (int step = 1; step <= mostSteps; step++) {
      ahead.replaceAll(loop::before);
      if (!ahead.stream().allMatch(slab -> slab.room() > 0)) {
        return Optional.empty();
      }
      ahead.removeIf(slab -> hasFaded(slab, loop));
      if (ahead.isEmpty()) {
        return Optional.of(new Draft(loop, slabs, step));
      }
      if (step % stride == 0) {
        slabs.addAll(ahead);
      }
    }
    return Optional.empty();
  }

  /** The extra variables are taken to be about as large as the inputs that they stand for. */
  private static boolean hasFaded(Slab slab, Loop loop) {
    double sum = 0;
    for (int v = 0; v < loop.size; v++) {
      sum += Math.abs(slab.normal()[v]) * (v < loop.plant.n ? Site.half(loop.limits.get(v)) : 1);
    }
    return sum < 0.5 * slab.room();
  }

  /** Returns a number in proportion to those that its piece would have. */
  double size() {
    return (double) steps * loop.size;
  }

  Shadow shadow() {
    return new Shadow(loop.plant.n, slabs);
  }

  /** Returns the loop with bounds on its extra variables that take nothing from the set. */
  Loop bounded() {
    Simplex program = new Simplex(slabs);
    boolean even = slabs.stream().allMatch(Slab::isEven);
    double[] units = new double[loop.size - loop.plant.n];
    Arrays.setAll(
        units,
        k -> {
          double[] up = slabs.get(loop.plant.n + k).normal();
          double low = even ? 0 : program.maximise(Vectors.times(-1, up));
          return 1.1 * Math.max(low, program.maximise(up));
        });
    return loop.bounded(units);
  }
}
