package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

/**
 * Maximises the determinant of one symmetric matrix while others stay positive definite, by a
 * barrier method. All are affine in the same variables, which they must bound.
 */
final class MaxDet {
  /** How far the logarithm of the determinant may be from the largest. */
  private static final double GAP = 1e-3;

  private static final double HEAVIEST = 1e13;
  private static final int MOST_STEPS = 60;

  /** A matrix at zero, the variables that it depends on, and its slope in each. */
  private record Block(double[][] base, int[] variables, double[][][] slopes) {
    double[][] at(double[] point) {
      double[][] sum = Arrays.stream(base).map(double[]::clone).toArray(double[][]::new);
      for (int k = 0; k < variables.length; k++) {
        for (int i = 0; i < sum.length; i++) {
          Vectors.add(sum[i], point[variables[k]], slopes[k][i]);
        }
      }
      return sum;
    }

    /** Adds a multiple of the identity, as one more variable. */
    Block eased(int variable) {
      int[] more = Arrays.copyOf(variables, variables.length + 1);
      more[variables.length] = variable;
      double[][][] all = Arrays.copyOf(slopes, more.length);
      all[variables.length] = MatrixUtils.createRealIdentityMatrix(base.length).getData();
      return new Block(base, more, all);
    }
  }

  private final List<Block> blocks;
  private double[] point;

  private MaxDet(List<Block> blocks, double[] start) {
    this.blocks = blocks;
    point = start;
  }

  /**
   * Returns the best variables, or nothing if none were found that make every matrix definite.
   *
   * @param matrices gives them, with the one to maximise first
   */
  static Optional<double[]> solve(
      int count, Function<double[], List<double[][]>> matrices, Deadline deadline) {
    List<Block> blocks = blocks(count, matrices);
    return feasible(count, blocks, deadline)
        .map(
            start -> {
              MaxDet search = new MaxDet(blocks, start);
              int order = blocks.stream().mapToInt(block -> block.base.length).sum();
              for (double weight = 1;
                  weight < 10 * order / GAP && !deadline.passed();
                  weight *= 10) {
                search.centre(weight);
              }
              return search.point;
            });
  }

  private static List<Block> blocks(int count, Function<double[], List<double[][]>> matrices) {
    List<double[][]> bases = matrices.apply(new double[count]);
    List<List<double[][]>> moved = new ArrayList<>();
    for (int v = 0; v < count; v++) {
      double[] unit = new double[count];
      unit[v] = 1;
      moved.add(matrices.apply(unit));
    }
    List<Block> blocks = new ArrayList<>();
    for (int b = 0; b < bases.size(); b++) {
      int at = b;
      double[][] base = bases.get(b);
      int[] used =
          IntStream.range(0, count)
              .filter(v -> !Arrays.deepEquals(moved.get(v).get(at), base))
              .toArray();
      double[][][] slopes = new double[used.length][base.length][];
      for (int k = 0; k < used.length; k++) {
        double[][] there = moved.get(used[k]).get(b);
        Arrays.setAll(slopes[k], i -> Vectors.plus(there[i], -1, base[i]));
      }
      blocks.add(new Block(base, used, slopes));
    }
    return blocks;
  }

  /** Adds a multiple of the identity to every matrix, and drives that multiple below zero. */
  private static Optional<double[]> feasible(int count, List<Block> blocks, Deadline deadline) {
    double[] start = new double[count + 1];
    start[count] =
        1
            + blocks.stream()
                .mapToDouble(block -> Arrays.stream(block.base).mapToDouble(Vectors::norm).sum())
                .max()
                .orElseThrow();
    List<Block> eased = new ArrayList<>();
    eased.add(
        new Block(
            new double[][] {{2 * start[count]}}, new int[] {count}, new double[][][] {{{-1}}}));
    blocks.forEach(block -> eased.add(block.eased(count)));
    MaxDet search = new MaxDet(eased, start);
    for (double weight = 10; weight < HEAVIEST && !deadline.passed(); weight *= 10) {
      search.centre(weight);
      if (search.point[count] < 0) {
        return Optional.of(Arrays.copyOf(search.point, count));
      }
    }
    return Optional.empty();
  }

  /** Takes Newton's steps toward the largest sum of the logarithms, with a weight on the first. */
  private void centre(double weight) {
    double value = value(point, weight);
    for (int step = 0; step < MOST_STEPS && Double.isFinite(value); step++) {
      double[] gradient = new double[point.length];
      double[][] curvature = new double[point.length][point.length];
      for (int b = 0; b < blocks.size(); b++) {
        add(blocks.get(b), b == 0 ? weight : 1, gradient, curvature);
      }
      double[][] factor = Vectors.cholesky(curvature);
      double[] change = Vectors.backward(factor, Vectors.forward(factor, gradient.clone()));
      double gain = Vectors.dot(gradient, change);
      double length = 1;
      double next = value(Vectors.plus(point, length, change), weight);
      while (length > 1e-6 && !(next > value + 0.1 * length * gain)) {
        length /= 2;
        next = value(Vectors.plus(point, length, change), weight);
      }
      if (!(next > value)) {
        return;
      }
      point = Vectors.plus(point, length, change);
      value = next;
      if (gain < 0.05) {
        return;
      }
    }
  }

  /** Adds a block's part of the gradient, and of the lower half of minus the Hessian. */
  private void add(Block block, double weight, double[] gradient, double[][] curvature) {
    int size = block.base.length;
    double[][] factor = Vectors.cholesky(block.at(point));
    double[][] seen = new double[block.variables.length][size * (size + 1) / 2];
    double[][] half = new double[size][size];
    for (int k = 0; k < seen.length; k++) {
      for (int i = 0; i < size; i++) {
        double[] column = Vectors.forward(factor, block.slopes[k][i].clone());
        for (int j = 0; j < size; j++) {
          half[j][i] = column[j];
        }
      }
      for (int i = 0, at = 0; i < size; i++) {
        Vectors.forward(factor, half[i]);
        gradient[block.variables[k]] += weight * half[i][i];
        for (int j = 0; j <= i; j++) {
          seen[k][at++] = half[i][j] * (i == j ? 1 : Math.sqrt(2));
        }
      }
      for (int other = 0; other <= k; other++) {
        curvature[block.variables[k]][block.variables[other]] +=
            weight * Vectors.dot(seen[k], seen[other]);
      }
    }
  }

  /** Returns minus infinity where a matrix is not definite. */
  private double value(double[] at, double weight) {
    double sum = 0;
    for (int b = 0; b < blocks.size(); b++) {
      double[][] matrix = blocks.get(b).at(at);
      for (int p = 0; p < matrix.length; p++) {
        if (!(matrix[p][p] > 0)) {
          return Double.NEGATIVE_INFINITY;
        }
        sum += (b == 0 ? weight : 1) * Math.log(matrix[p][p]);
        for (int i = p + 1; i < matrix.length; i++) {
          Vectors.add(matrix[i], -matrix[i][p] / matrix[p][p], matrix[p]);
        }
      }
    }
    return sum;
  }
}
