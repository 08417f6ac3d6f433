package org.polycbf;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Random;
import java.util.function.BiConsumer;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/**
 * Drives a plant through a filter. The commands, the disturbance and the noise all sit at the ends
 * of their ranges, and flip at a pace that differs from run to run.
 *
 * @param push the size of the commands
 * @param lateParts the delay, in quarters of a period
 */
record HostileLoop(
    Plant plant, double period, double push, double[] noise, int lateParts, double[] fallback) {
  static final int PARTS = 4;
  private static final double[] CHANCES = {0, 0.01, 0.1, 0.5};

  /** The rates, for a disturbance from -1 to 1. */
  interface Plant {
    double[] rate(double[] x, double[] u, double d);
  }

  /** Shows the watcher the true state after each part of a period, with the latest status. */
  void run(
      SafetyFilter filter,
      double[] start,
      int ticks,
      Random random,
      BiConsumer<double[], Status> watcher) {
    Signs commands = new Signs(fallback.length, random);
    Signs errors = new Signs(start.length, random);
    Signs load = new Signs(1, random);
    Deque<double[]> pending = new ArrayDeque<>();
    for (int k = 0; k < lateParts; k++) {
      pending.add(fallback);
    }
    double[] x = start;
    for (int tick = 0; tick < ticks; tick++) {
      double[] reading = errors.next();
      for (int i = 0; i < x.length; i++) {
        reading[i] = x[i] + reading[i] * noise[i];
      }
      double[] u = Vectors.times(push, commands.next());
      Status status = filter.apply(reading, u, u);
      for (int part = 0; part < PARTS; part++) {
        pending.add(u);
        x = advance(x, pending.remove(), load.next()[0]);
        watcher.accept(x, status);
      }
    }
  }

  /** Two steps of the classical Runge-Kutta method. */
  private double[] advance(double[] from, double[] u, double d) {
    double dt = period / PARTS / 2;
    double[] x = from.clone();
    double[] leads = {0, 0.5, 0.5, 1};
    for (int step = 0; step < 2; step++) {
      double[] base = x.clone();
      double[] slope = new double[x.length];
      for (double lead : leads) {
        slope = plant.rate(Vectors.plus(base, lead * dt, slope), u, d);
        Vectors.add(x, dt / (lead == 0.5 ? 3 : 6), slope);
      }
    }
    return x;
  }

  private static final class Signs {
    private final Random random;
    private final double chance;
    private final double[] signs;

    Signs(int count, Random random) {
      this.random = random;
      chance = CHANCES[random.nextInt(CHANCES.length)];
      signs = random.ints(count, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
    }

    double[] next() {
      Arrays.setAll(signs, k -> random.nextDouble() < chance ? -signs[k] : signs[k]);
      return signs.clone();
    }
  }
}
