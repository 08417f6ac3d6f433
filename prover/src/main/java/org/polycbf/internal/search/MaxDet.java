package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

/**
 * Maximises the determinant of one symmetric matrix while others stay positive definite. All are
 * affine in the same variables, which they must bound. It is a primal-dual interior-point method
 * that needs no feasible start, with the direction of Helmberg, Kojima and Monteiro.
 */
public final class MaxDet {
  private static final int MOST_STEPS = 120;
  private static final double FIRST_DUAL = 100;

  /** A dual of this size shows that there is no solution. */
  private static final double HUGE = 1e18;

  /**
   * A matrix's slope in one variable, as {@code G + transpose(G)}. G has few rows even where the
   * slope has many, as for {@code A Q + Q transpose(A)}.
   *
   * @param rows the row of each entry of G, in ascending order
   */
  private record Slope(int variable, int[] rows, int[] columns, double[] values) {
    static Optional<Slope> of(int variable, double[][] base, double[][] moved) {
      int size = base.length;
      int[] degrees = new int[size];
      List<int[]> places = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        for (int k = 0; k <= i; k++) {
          if (moved[i][k] != base[i][k]) {
            degrees[i]++;
            degrees[k]++;
            places.add(new int[] {i, k});
          }
        }
      }
      places.replaceAll(at -> degrees[at[0]] >= degrees[at[1]] ? at : new int[] {at[1], at[0]});
      places.sort(Comparator.comparingInt(at -> at[0]));
      double[] values = new double[places.size()];
      for (int e = 0; e < values.length; e++) {
        int i = Math.max(places.get(e)[0], places.get(e)[1]);
        int k = Math.min(places.get(e)[0], places.get(e)[1]);
        values[e] = (moved[i][k] - base[i][k]) / (i == k ? 2 : 1);
      }
      return places.isEmpty()
          ? Optional.empty()
          : Optional.of(
              new Slope(
                  variable,
                  places.stream().mapToInt(at -> at[0]).toArray(),
                  places.stream().mapToInt(at -> at[1]).toArray(),
                  values));
    }

    void addTo(double[][] matrix, double weight) {
      for (int e = 0; e < values.length; e++) {
        matrix[rows[e]][columns[e]] += weight * values[e];
        matrix[columns[e]][rows[e]] += weight * values[e];
      }
    }

    /** Returns the trace of the slope times a matrix. */
    double trace(double[][] matrix) {
      double sum = 0;
      for (int e = 0; e < values.length; e++) {
        sum += values[e] * (matrix[rows[e]][columns[e]] + matrix[columns[e]][rows[e]]);
      }
      return sum;
    }

    /** Adds {@code left G right} to a matrix, for a symmetric left. */
    void addBetween(double[][] left, double[][] right, double[][] sum) {
      double[] row = new double[sum.length];
      for (int e = 0; e < values.length; e++) {
        Vectors.add(row, values[e], right[columns[e]]);
        if (e + 1 == values.length || rows[e + 1] != rows[e]) {
          for (int i = 0; i < sum.length; i++) {
            Vectors.add(sum[i], left[rows[e]][i], row);
          }
          Arrays.fill(row, 0);
        }
      }
    }
  }

  /** One of the matrices, the definite slack that is to equal it, and its dual. */
  private static final class Block {
    final double[][] base;
    final List<Slope> slopes = new ArrayList<>();
    final int size;
    double[][] slack;
    double[][] dual;
    double[][] inverse;
    double[][] slackChange;
    double[][] dualChange;

    Block(double[][] lower) {
      size = lower.length;
      base = new double[size][size];
      for (int i = 0; i < size; i++) {
        for (int k = 0; k <= i; k++) {
          base[i][k] = lower[i][k];
          base[k][i] = lower[i][k];
        }
      }
      slack = diagonal(size, 1 + Arrays.stream(base).mapToDouble(Vectors::norm).max().orElse(0));
      dual = diagonal(size, FIRST_DUAL / slack[0][0]);
      inverse = slack;
      slackChange = slack;
      dualChange = dual;
    }

    double[][] at(double[] point) {
      double[][] sum = plus(base, 0, base);
      slopes.forEach(slope -> slope.addTo(sum, point[slope.variable]));
      return sum;
    }

    /** Adds its part of the lower half of Newton's matrix. */
    void addCurvature(double[][] curvature) {
      double[][] factor = Vectors.cholesky(plus(slack, 0, slack));
      inverse = diagonal(size, 1);
      Arrays.stream(inverse).forEach(row -> Vectors.backward(factor, Vectors.forward(factor, row)));
      double[][] seen = new double[size][size];
      for (int a = 0; a < slopes.size(); a++) {
        Slope slope = slopes.get(a);
        Arrays.stream(seen).forEach(row -> Arrays.fill(row, 0));
        slope.addBetween(inverse, dual, seen);
        slope.addBetween(dual, inverse, seen);
        for (Slope other : slopes.subList(0, a + 1)) {
          curvature[slope.variable][other.variable] += other.trace(seen);
        }
      }
    }

    /** Sets the changes that go with new variables, for slack times dual to reach a target. */
    void aim(double[] point, double target) {
      slackChange = plus(at(point), -1, slack);
      double[][] product = times(times(inverse, slackChange), dual);
      dualChange = new double[size][size];
      for (int i = 0; i < size; i++) {
        for (int k = 0; k < size; k++) {
          dualChange[i][k] =
              (target * (inverse[i][k] + inverse[k][i]) - product[i][k] - product[k][i]) / 2
                  - dual[i][k];
        }
      }
    }

    double gap() {
      return IntStream.range(0, size).mapToDouble(i -> Vectors.dot(slack[i], dual[i])).sum();
    }
  }

  private final List<Block> blocks;
  private double[] point;

  private MaxDet(int count, Function<double[], List<double[][]>> matrices) {
    point = new double[count];
    blocks = matrices.apply(point).stream().map(Block::new).toList();
    for (int v = 0; v < count; v++) {
      double[] unit = new double[count];
      unit[v] = 1;
      List<double[][]> moved = matrices.apply(unit);
      for (int b = 0; b < blocks.size(); b++) {
        Slope.of(v, blocks.get(b).base, moved.get(b)).ifPresent(blocks.get(b).slopes::add);
      }
    }
  }

  /**
   * Returns the best variables, or nothing if none were found that make every matrix definite.
   *
   * @param matrices gives at least two, with the one to maximise first. Their lower halves are
   *     read.
   * @param gap about how far the logarithm of the determinant may be from the largest
   */
  public static Optional<double[]> solve(
      int count, Function<double[], List<double[][]>> matrices, double gap, Deadline deadline) {
    return new MaxDet(count, matrices).solve(gap, deadline);
  }

  private Optional<double[]> solve(double gap, Deadline deadline) {
    List<Block> others = blocks.subList(1, blocks.size());
    int order = others.stream().mapToInt(block -> block.size).sum();
    Optional<double[]> best = Optional.empty();
    double highest = Double.NEGATIVE_INFINITY;
    double length = 0.5;
    for (int step = 0; step < MOST_STEPS && length > 1e-5 && !deadline.passed(); step++) {
      double left = others.stream().mapToDouble(Block::gap).sum();
      if (!(left < HUGE)) {
        break;
      }
      double share = Math.max(0.1, (1 - length) * (1 - length));
      length = step(Math.max(share * left, gap / 2) / order);
      double value = logDeterminant(blocks.get(0).at(point));
      if (Double.isFinite(value)
          && others.stream().allMatch(block -> Double.isFinite(logDeterminant(block.at(point))))) {
        boolean settled = left < gap && length > 0.5 && Math.abs(value - highest) < gap;
        if (value > highest) {
          best = Optional.of(point);
          highest = value;
        }
        if (settled) {
          break;
        }
      }
    }
    return best;
  }

  /** Takes one of Newton's steps, and returns the share of it that could be taken. */
  private double step(double target) {
    double[][] curvature = new double[point.length][point.length];
    double[] change = new double[point.length];
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      block.addCurvature(curvature);
      block.aim(point, b == 0 ? Math.max(1, target) : target);
      double[][] next = plus(block.dual, 1, block.dualChange);
      block.slopes.forEach(slope -> change[slope.variable] += slope.trace(next));
    }
    Vectors.backward(Vectors.cholesky(curvature), Vectors.forward(curvature, change));
    double primal = 1;
    double dual = 1;
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      block.aim(Vectors.plus(point, 1, change), b == 0 ? Math.max(1, target) : target);
      primal = shortened(primal, block.slack, block.slackChange);
      dual = shortened(dual, block.dual, block.dualChange);
    }
    point = Vectors.plus(point, primal, change);
    for (Block block : blocks) {
      block.slack = plus(block.slack, primal, block.slackChange);
      block.dual = plus(block.dual, dual, block.dualChange);
    }
    return Math.min(primal, dual);
  }

  /** Returns a length up to the one given, at which a matrix stays well short of singular. */
  private static double shortened(double most, double[][] matrix, double[][] change) {
    double length = most;
    while (length > 1e-6 && !Double.isFinite(logDeterminant(plus(matrix, 1.08 * length, change)))) {
      length *= 0.85;
    }
    return length;
  }

  /** Returns minus infinity unless the matrix is definite, and overwrites it. */
  private static double logDeterminant(double[][] matrix) {
    double sum = 0;
    for (int p = 0; p < matrix.length; p++) {
      if (!(matrix[p][p] > 0)) {
        return Double.NEGATIVE_INFINITY;
      }
      sum += Math.log(matrix[p][p]);
      for (int i = p + 1; i < matrix.length; i++) {
        Vectors.add(matrix[i], -matrix[i][p] / matrix[p][p], matrix[p]);
      }
    }
    return sum;
  }

  private static double[][] diagonal(int size, double value) {
    double[][] matrix = new double[size][size];
    IntStream.range(0, size).forEach(i -> matrix[i][i] = value);
    return matrix;
  }

  private static double[][] plus(double[][] a, double factor, double[][] b) {
    double[][] sum = new double[a.length][];
    Arrays.setAll(sum, i -> Vectors.plus(a[i], factor, b[i]));
    return sum;
  }

  private static double[][] times(double[][] a, double[][] b) {
    double[][] product = new double[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k < a.length; k++) {
        Vectors.add(product[i], a[i][k], b[k]);
      }
    }
    return product;
  }
}
