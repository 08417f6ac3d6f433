package org.polycbf.internal.learn.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.measure.EvenPoints;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.MarginSolver;

/**
 * Estimates the volume that a small model can keep in its box. Along each of some fixed rays from
 * rest, a linear program finds how far out a plan of inputs exists against each steady extreme of
 * the disturbances. Unlike that of a grown set, this volume changes smoothly with the model.
 *
 * <p>Its vectors hold the states from rest and the inputs from their middles, in half-widths, and
 * then a one.
 */
final class KernelEstimate {
  private static final int MOVES = 11;
  private static final int RAYS_A_STATE = 32;
  private static final int MOST_SCENARIOS = 16;

  /** A scenario that binds on none of so many rays is not tried on the others. */
  private static final int SCREENING = 16;

  /**
   * A disturbance that may switch costs more than a steady one. This stands for that, for each
   * state beyond two.
   */
  private static final double SWITCHING = 0.075;

  /** The plans last so many times as long as the inputs take to move the slowest state. */
  private static final double HORIZONS = 6;

  private final Model model;
  private final double[] rest;
  private final int n;
  private final int m;
  private final Tape.Evaluator rates;
  private final MarginSolver solver;
  private final double[] low;
  private final double[] high;

  private KernelEstimate(Model model, double[] rest) {
    this.model = model;
    this.rest = rest;
    n = model.stateCount();
    m = model.inputCount();
    rates = new Tape(model.rates()).evaluator();
    solver = new MarginSolver(m * MOVES);
    high = new double[m * MOVES];
    Arrays.fill(high, Double.POSITIVE_INFINITY);
    low = Vectors.times(-1, high);
  }

  /**
   * Returns the log of the volume, or nothing if even a state at rest is lost.
   *
   * @param gain the inverse of the shortest time for which an input is held
   */
  static OptionalDouble of(Model model, double[] rest, double gain) {
    return new KernelEstimate(model, rest).logVolume(gain);
  }

  private OptionalDouble logVolume(double gain) {
    int count = model.disturbances().size();
    double step = 1 / Math.max(gain, 1e-9);
    int[] lengths = lengths(step(step, new double[count]));
    SplittableRandom random = new SplittableRandom(0);
    List<double[]> scenarios = new ArrayList<>();
    for (int s = 0; s < Math.min(MOST_SCENARIOS, 1 << Math.min(count, 8)); s++) {
      int corner = 1 << Math.min(count, 8) <= MOST_SCENARIOS ? s : s < 2 ? -s : random.nextInt();
      double[] signs = new double[count];
      Arrays.setAll(
          signs, k -> ((corner >> k & 1) == 0 ? -1 : 1) * (1 + SWITCHING * Math.max(0, n - 2)));
      Optional<double[]> rows = aboutBestPlan(rows(step(step, signs), lengths));
      if (rows.isEmpty()) {
        return OptionalDouble.empty();
      }
      scenarios.add(rows.get());
    }
    Interval[] box = new Interval[n];
    Arrays.setAll(box, i -> new Interval(end(i, false), end(i, true)));
    EvenPoints points = new EvenPoints(box);
    Set<Integer> binding = new HashSet<>();
    double sum = 0;
    for (int k = 0; k < RAYS_A_STATE * n; k++) {
      double[] ray = points.get(k + 1);
      double out =
          IntStream.range(0, n).mapToDouble(i -> ray[i] / end(i, ray[i] > 0)).max().orElse(1);
      double gauge = 1;
      int worst = -1;
      for (int s = 0; s < scenarios.size(); s++) {
        double own =
            k < SCREENING || binding.contains(s)
                ? gauge(scenarios.get(s), Vectors.times(1 / out, ray), gauge)
                : 0;
        worst = own > gauge ? s : worst;
        gauge = Math.max(gauge, own);
      }
      binding.add(worst);
      sum += Math.pow(gauge, -n);
    }
    double size =
        Math.log(sum / (RAYS_A_STATE * n))
            + model.states().stream().mapToDouble(range -> Math.log(2 * range.half())).sum();
    return Double.isFinite(size) ? OptionalDouble.of(size) : OptionalDouble.empty();
  }

  private double end(int state, boolean upper) {
    Range range = model.states().get(state);
    return ((upper ? range.high() : range.low()).value() - rest[state]) / range.half();
  }

  /** Returns one Euler step, linearised at rest, with each disturbance so many half-widths out. */
  private RealMatrix step(double time, double[] signs) {
    List<Range> ranges =
        Stream.of(model.states(), model.inputs(), model.disturbances())
            .flatMap(List::stream)
            .toList();
    double[] point = new double[ranges.size()];
    Arrays.setAll(
        point,
        v ->
            v < n
                ? rest[v]
                : ranges.get(v).centre()
                    + (v < n + m ? 0 : signs[v - n - m] * ranges.get(v).half()));
    double[] units = ranges.stream().limit(n + (long) m).mapToDouble(Range::half).toArray();
    double[][] slopes = Trim.slopes(rates, n, point, units);
    double[] drift = new double[n];
    rates.evaluate(point, drift);
    RealMatrix step = MatrixUtils.createRealIdentityMatrix(n + m + 1);
    for (int i = 0; i < n; i++) {
      for (int v = 0; v <= n + m; v++) {
        step.addToEntry(i, v, time * (v < n + m ? slopes[i][v] : drift[i]) / units[i]);
      }
    }
    return step;
  }

  /** Returns for how many steps each move of a plan is held: one, and then longer and longer. */
  private int[] lengths(RealMatrix step) {
    double slowest = 1;
    for (int i = 0; i < n; i++) {
      double steps = 1;
      double before = 0;
      for (RealMatrix power = step; steps < 500; power = power.multiply(power), steps *= 2) {
        double moved = Arrays.stream(power.getRow(i), n, n + m).map(Math::abs).sum();
        if (moved >= 1) {
          steps *= before > 0 ? Math.pow(2, -Math.log(moved) / Math.log(moved / before)) : 1;
          break;
        }
        before = moved;
      }
      slowest = Math.max(slowest, steps);
    }
    double last = HORIZONS * slowest / 3;
    return IntStream.range(0, MOVES)
        .map(k -> (int) Math.round(Math.pow(last, k / (MOVES - 1.0))))
        .toArray();
  }

  /**
   * Returns the limits along a plan, each as its slopes in the start and the moves, and a constant.
   */
  private List<double[]> rows(RealMatrix step, int[] lengths) {
    int size = n + m * MOVES + 1;
    RealMatrix path = MatrixUtils.createRealMatrix(n + m + 1, size);
    IntStream.range(0, n).forEach(i -> path.setEntry(i, i, 1));
    path.setEntry(n + m, size - 1, 1);
    List<double[]> rows = new ArrayList<>();
    for (int k = 0; k < MOVES; k++) {
      for (int j = 0; j < m; j++) {
        path.setRow(n + j, new double[size]);
        path.setEntry(n + j, n + k * m + j, 1);
      }
      path.setSubMatrix(step.power(lengths[k]).multiply(path).getData(), 0, 0);
      for (int side = 0; side < 2 * (n + m); side++) {
        int v = side / 2;
        boolean upper = side % 2 == 1;
        if (v >= n || model.sides().get(v).isWall(upper)) {
          double[] row = Vectors.times(upper ? -1 : 1, path.getRow(v));
          row[size - 1] += v < n ? Math.abs(end(v, upper)) : 1;
          rows.add(row);
        }
      }
    }
    return rows;
  }

  /**
   * Divides each row by what it spares on the best plan from rest. Shrinking a start and its plan
   * toward those then mends all rows in step. Each row becomes its slopes in the start and the
   * moves.
   */
  private Optional<double[]> aboutBestPlan(List<double[]> rows) {
    int moves = m * MOVES;
    double[] program = new double[rows.size() * (1 + moves)];
    for (int r = 0; r < rows.size(); r++) {
      program[r * (1 + moves)] = rows.get(r)[n + moves];
      System.arraycopy(rows.get(r), n, program, r * (1 + moves) + 1, moves);
    }
    double[] plan = new double[moves];
    if (!(solver.solve(program, rows.size(), low, high, 1, plan) > 1e-3)) {
      return Optional.empty();
    }
    double[] point = new double[n + moves];
    System.arraycopy(plan, 0, point, n, moves);
    return Optional.of(
        rows.stream()
            .flatMapToDouble(
                row ->
                    Arrays.stream(Vectors.times(1 / Vectors.height(row, point), row), 0, n + moves))
            .toArray());
  }

  /**
   * Returns by what a start must be divided for a plan to exist, or some least value if that is
   * more.
   */
  private double gauge(double[] rows, double[] start, double least) {
    int moves = m * MOVES;
    int count = rows.length / (n + moves);
    double[] program = new double[count * (1 + moves)];
    for (int r = 0; r < count; r++) {
      for (int i = 0; i < n; i++) {
        program[r * (1 + moves)] += rows[r * (n + moves) + i] * start[i];
      }
      System.arraycopy(rows, r * (n + moves) + n, program, r * (1 + moves) + 1, moves);
    }
    return -solver.solve(program, count, low, high, -least, new double[moves]);
  }
}
