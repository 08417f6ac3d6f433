package org.polycbf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.polycbf.internal.number.Vectors;

/**
 * A machine written out by hand and run in fine steps, to make logs that owe nothing to polycbf.
 */
final class Machine {
  private static final int SUBSTEPS = 40;

  /** The rates, given the time, the state, the input that acts, and signals from -1 to 1. */
  interface Law {
    double[] rates(double t, double[] x, double u, double[] w);
  }

  private final Law law;
  private final double[] start;
  double[] noise;
  double delay;
  double period = 0.02;
  double unevenness;
  ToDoubleFunction<Random> command = random -> random.nextDouble(-1, 1);

  Machine(Law law, double... start) {
    this.law = law;
    this.start = start;
    noise = new double[start.length];
  }

  /** Returns rows of the time, the readings and the command. Noise is often at its bound. */
  List<double[]> run(double seconds, long seed) {
    Random random = new Random(seed);
    List<double[]> rows = new ArrayList<>();
    Deque<double[]> pending = new ArrayDeque<>();
    double[] x = start.clone();
    double[] w = new double[2];
    double given = 0;
    double acting = 0;
    for (double t = 0; t < seconds; ) {
      given = random.nextInt(8) == 0 ? command.applyAsDouble(random) : given;
      double[] row = new double[x.length + 2];
      row[0] = t;
      for (int i = 0; i < x.length; i++) {
        row[1 + i] = x[i] + noise[i] * signal(random);
      }
      row[row.length - 1] = given;
      rows.add(row);
      pending.add(new double[] {t + delay, given});
      double end = t + period * (1 + unevenness * random.nextDouble(-1, 1));
      while (t < end) {
        while (!pending.isEmpty() && pending.element()[0] <= t) {
          acting = pending.remove()[1];
        }
        if (random.nextInt(SUBSTEPS) == 0) {
          w[random.nextInt(w.length)] = signal(random);
        }
        double next = Math.min(end, t + period / SUBSTEPS);
        next = pending.isEmpty() ? next : Math.min(next, pending.element()[0]);
        x = step(t, x, acting, w, next - t);
        t = next;
      }
    }
    return rows;
  }

  private static double signal(Random random) {
    return Math.max(-1, Math.min(1, random.nextDouble(-2, 2)));
  }

  private double[] step(double t, double[] x, double u, double[] w, double h) {
    double[] a = law.rates(t, x, u, w);
    double[] b = law.rates(t, Vectors.plus(x, h / 2, a), u, w);
    double[] c = law.rates(t, Vectors.plus(x, h / 2, b), u, w);
    double[] d = law.rates(t, Vectors.plus(x, h, c), u, w);
    double[] next = new double[x.length];
    Arrays.setAll(next, i -> x[i] + h * (a[i] + 2 * b[i] + 2 * c[i] + d[i]) / 6);
    return next;
  }

  static String csv(String header, List<double[]> rows) {
    return rows.stream()
        .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }
}
