package org.polycbf.runtime.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * An awkward problem built around its optimality conditions, so that the answer is known. Many rows
 * pass through the optimum; some are repeated, almost parallel, sparse or constant.
 */
final class Planted {
  final int variables;
  final double[] units;
  final double[] low;
  final double[] high;
  final double[] optimum;
  final double[] weights;
  final double[] target;
  final double[] rows;
  final int count;

  private final Random random;
  private final double level;
  private final boolean whole;
  private final List<double[]> drawn = new ArrayList<>();

  /** The greatest margin is {@code level}. */
  static Planted margin(int seed, double level) {
    return new Planted(seed, level, true);
  }

  /** The optimum is the point nearest the target at which no row is negative. */
  static Planted projection(int seed) {
    return new Planted(seed, 0, false);
  }

  private Planted(int seed, double level, boolean balanced) {
    this.level = level;
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    variables = random.nextInt(11);
    whole = random.nextBoolean();
    units = new double[variables];
    low = new double[variables];
    high = new double[variables];
    optimum = new double[variables];
    weights = new double[variables];
    target = new double[variables];
    double[] push = drawLimits();
    for (int k = random.nextInt(variables + 1); k > 0; k--) {
      double[] slope = slope();
      double multiplier = whole ? 1 : 0.1 + random.nextDouble();
      addRow(slope, 0);
      for (int j = 0; j < variables; j++) {
        push[j] += multiplier * slope[j];
      }
    }
    if (balanced) {
      addRow(Arrays.stream(push).map(p -> -p).toArray(), 0);
    }
    for (int k = random.nextInt(seed % 50 == 0 ? 1000 : 40); k > 0; k--) {
      addRow(slope(), random.nextInt(3) == 0 ? 0 : Math.pow(10, -6 * random.nextDouble()));
    }
    Collections.shuffle(drawn, random);
    count = drawn.size();
    rows = drawn.stream().flatMapToDouble(Arrays::stream).toArray();
    changeUnits(push);
  }

  /** Returns the least row at u, by the plain formula. */
  double least(double[] u) {
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < count; r++) {
      least = Math.min(least, Rows.value(rows, r * (1 + variables), variables, u));
    }
    return least;
  }

  boolean withinLimits(double[] u) {
    boolean within = Rows.finite(u);
    for (int j = 0; j < variables; j++) {
      within &= low[j] <= u[j] && u[j] <= high[j];
    }
    return within;
  }

  /** Draws the optimum and its limits, and returns how hard those limits push on it. */
  private double[] drawLimits() {
    double[] push = new double[variables];
    double open = random.nextBoolean() ? 0 : random.nextDouble() * 1.5;
    for (int j = 0; j < variables; j++) {
      optimum[j] = number();
      low[j] = optimum[j] - (random.nextDouble() < open ? Double.POSITIVE_INFINITY : 2);
      high[j] = optimum[j] + (random.nextDouble() < open ? Double.POSITIVE_INFINITY : 1);
      int kind = random.nextInt(8);
      if (kind == 0 || kind == 1) {
        low[j] = optimum[j];
        push[j] += Math.abs(number());
      }
      if (kind == 1 || kind == 2) {
        high[j] = optimum[j];
        push[j] -= Math.abs(number());
      }
    }
    return push;
  }

  private double[] slope() {
    double[] slope = new double[variables];
    int kind = random.nextInt(drawn.isEmpty() ? 3 : 6);
    double[] other = kind < 3 ? slope : drawn.get(random.nextInt(drawn.size()));
    double tilt = kind == 3 ? 0 : Math.pow(10, -3 - random.nextInt(13));
    for (int j = 0; j < variables; j++) {
      slope[j] =
          switch (kind) {
            case 0, 1 -> number();
            case 2 -> random.nextInt(4) == 0 ? number() : 0;
            default -> other[1 + j] + tilt * number();
          };
    }
    return slope;
  }

  private void addRow(double[] slope, double slack) {
    double[] row = new double[1 + variables];
    System.arraycopy(slope, 0, row, 1, variables);
    row[0] = level + slack - Rows.value(row, 0, variables, optimum);
    drawn.add(row);
  }

  private void changeUnits(double[] push) {
    boolean wild = random.nextBoolean();
    for (int j = 0; j < variables; j++) {
      double weight = Math.pow(10, 2 * random.nextDouble() - 1);
      units[j] = wild ? Math.pow(10, random.nextInt(19) - 9) : 1;
      weights[j] = weight / (units[j] * units[j]);
      target[j] = (optimum[j] - push[j] / weight) * units[j];
      optimum[j] *= units[j];
      low[j] *= units[j];
      high[j] *= units[j];
      for (int r = 0; r < count; r++) {
        rows[r * (1 + variables) + 1 + j] /= units[j];
      }
    }
  }

  private double number() {
    return whole ? random.nextInt(5) - 2 : random.nextGaussian();
  }
}
