package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

/**
 * The linear program of one step of growing, and an interior point method for it (Mehrotra's).
 *
 * <p>A few shared variables move the facets. Each witness adds a group of rows with variables of
 * its own, which are eliminated before the shared ones are solved for. That, and starting in no
 * time, is why a general solver is not used.
 */
final class ElasticProgram {
  private static final int MOST_ITERATIONS = 40;

  /** {@code constant + slopes.x[columns] + give * slack >= 0} */
  record Inequality(int[] columns, double[] slopes, double constant) {}

  private record Group(int first, int size, int firstRow, int endRow, int[] shared) {}

  private final int shared;
  private final List<double[]> variables = new ArrayList<>();
  private final List<Inequality> rows = new ArrayList<>();
  private final List<Group> groups = new ArrayList<>();
  private int iterations;
  private double[] x = new double[0];
  private double[] duals = new double[0];

  /** The shared variables lie in [-1, 1]. Their cost is minimised. */
  ElasticProgram(double[] costs) {
    shared = costs.length;
    for (double cost : costs) {
      variables.add(new double[] {-1, 1, cost, 0});
    }
  }

  /** Returns the column that the next group's first own variable will have. */
  int nextColumn() {
    return variables.size();
  }

  int rowCount() {
    return rows.size();
  }

  /**
   * Adds rows that may be broken at a price.
   *
   * @param limits the range of each of the group's own variables
   * @param gives how much a unit of the group's slack lifts each row
   */
  void add(List<double[]> limits, List<Inequality> group, double[] gives, double price) {
    int first = variables.size();
    limits.forEach(
        range -> variables.add(new double[] {range[0], range[1], 0, (range[0] + range[1]) / 2}));
    int slack = variables.size();
    double needed = 0;
    double scale = Double.POSITIVE_INFINITY;
    double[] sizes = new double[group.size()];
    for (int k = 0; k < sizes.length; k++) {
      Inequality row = group.get(k);
      double value = row.constant;
      for (int c = 0; c < row.columns.length; c++) {
        value += row.slopes[c] * variables.get(row.columns[c])[3];
        sizes[k] += Math.abs(row.slopes[c]);
      }
      sizes[k] += Math.abs(row.constant) + 1e-13;
      needed = Math.max(needed, (0.1 * sizes[k] - value) / gives[k]);
      scale = Math.min(scale, 0.1 * sizes[k] / gives[k]);
    }
    // The slack starts at one, where every row holds with room to spare.
    double unit = Math.max(needed, scale);
    variables.add(new double[] {0, 100, price * unit, 1});
    int firstRow = rows.size();
    for (int k = 0; k < sizes.length; k++) {
      Inequality row = group.get(k);
      int[] columns = Arrays.copyOf(row.columns, row.columns.length + 1);
      double[] slopes = Arrays.copyOf(row.slopes, columns.length);
      columns[row.columns.length] = slack;
      slopes[row.columns.length] = gives[k] * unit;
      rows.add(
          new Inequality(columns, Vectors.times(1 / sizes[k], slopes), row.constant / sizes[k]));
    }
    int[] touched =
        group.stream()
            .flatMapToInt(row -> Arrays.stream(row.columns))
            .filter(c -> c < shared)
            .distinct()
            .sorted()
            .toArray();
    groups.add(new Group(first, slack + 1 - first, firstRow, rows.size(), touched));
  }

  /**
   * Returns the shared variables at about the optimum. Each row's columns must ascend.
   *
   * @param tolerance the duality gap at which to stop, where the shared variables' costs sum to one
   */
  double[] solve(double tolerance, Deadline deadline) {
    int count = variables.size();
    int all = rows.size() + 2 * count;
    x = variables.stream().mapToDouble(v -> v[3]).toArray();
    // The constraints are the rows, then the lower and the upper limit of each variable.
    double[] gaps = apply(x);
    duals = new double[all];
    for (int k = 0; k < all; k++) {
      int v = (k - rows.size()) / 2;
      boolean lower = (k - rows.size()) % 2 == 0;
      gaps[k] +=
          k < rows.size()
              ? rows.get(k).constant
              : lower ? -variables.get(v)[0] : variables.get(v)[1];
      duals[k] = 0.1 / gaps[k] + (k < rows.size() || !lower ? 0 : Math.max(0, variables.get(v)[2]));
    }
    double[] weights = new double[all];
    double[] targets = new double[all];
    double[] dualStep = new double[all];
    double[] descent = pull(targets);
    double infeasibility = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS && !deadline.passed(); iteration++) {
      double gap = Vectors.dot(gaps, duals);
      if (gap < tolerance && infeasibility < tolerance / 10) {
        break;
      }
      for (int k = 0; k < all; k++) {
        weights[k] = duals[k] / gaps[k];
        targets[k] = 0;
      }
      Factorization factors = new Factorization(weights);
      iterations++;
      for (int pass = 0; pass < 2; pass++) {
        double[] step = factors.solve(pass == 0 ? descent.clone() : pull(targets));
        double[] gapStep = apply(step);
        for (int k = 0; k < all; k++) {
          dualStep[k] = targets[k] - duals[k] - weights[k] * gapStep[k];
        }
        double primal = longest(gaps, gapStep);
        double dual = longest(duals, dualStep);
        if (!Vectors.isFinite(step)) {
          return Arrays.copyOf(x, shared);
        } else if (pass == 0) {
          double predicted =
              Vectors.dot(Vectors.plus(gaps, primal, gapStep), Vectors.plus(duals, dual, dualStep));
          double centre = Math.pow(predicted / gap, 2) * gap / all;
          for (int k = 0; k < all; k++) {
            targets[k] = (centre - primal * dual * gapStep[k] * dualStep[k]) / gaps[k];
          }
        } else {
          Vectors.add(x, primal, step);
          Vectors.add(gaps, primal, gapStep);
          Vectors.add(duals, dual, dualStep);
          infeasibility *= 1 - dual;
        }
      }
    }
    return Arrays.copyOf(x, shared);
  }

  /** Returns about how many nanoseconds solving took on a typical core, counted and not timed. */
  long work() {
    long each = (long) shared * shared * shared / 25;
    for (Inequality row : rows) {
      each += (long) row.columns.length * (10 + row.columns.length / 3);
    }
    for (Group group : groups) {
      each += 200 + (long) group.size * group.shared.length * (5 + group.shared.length / 3);
    }
    return each * iterations;
  }

  /** Returns how hard a row pressed on the solution. */
  double pressure(int row) {
    return duals[row];
  }

  /** Returns the price that the solution pays for broken rows in the first groups. */
  double penalty(int count) {
    return groups.stream()
        .limit(count)
        .mapToInt(g -> g.first + g.size - 1)
        .mapToDouble(v -> x[v] * variables.get(v)[2])
        .sum();
  }

  int groupCount() {
    return groups.size();
  }

  private static double longest(double[] values, double[] step) {
    double length = 1 / 0.99;
    for (int k = 0; k < values.length; k++) {
      length = values[k] + length * step[k] < 0 ? -values[k] / step[k] : length;
    }
    return 0.99 * length;
  }

  private double[] apply(double[] step) {
    double[] result = new double[rows.size() + 2 * step.length];
    int k = 0;
    for (Inequality row : rows) {
      double sum = 0;
      for (int c = 0; c < row.columns.length; c++) {
        sum += row.slopes[c] * step[row.columns[c]];
      }
      result[k++] = sum;
    }
    for (double value : step) {
      result[k++] = value;
      result[k++] = -value;
    }
    return result;
  }

  /** Returns the constraints' pull under these multipliers, less the costs. */
  private double[] pull(double[] multipliers) {
    double[] result = new double[variables.size()];
    int k = 0;
    for (Inequality row : rows) {
      for (int c = 0; c < row.columns.length; c++) {
        result[row.columns[c]] += row.slopes[c] * multipliers[k];
      }
      k++;
    }
    for (int v = 0; v < result.length; v++, k += 2) {
      result[v] += multipliers[k] - multipliers[k + 1] - variables.get(v)[2];
    }
    return result;
  }

  /** The Cholesky factor of the normal equations, with each group's own variables first. */
  private final class Factorization {
    private final double[][] common = new double[shared][shared];
    private final double[][][] own = new double[groups.size()][][];

    /** Per group and own variable: its coupling to the shared columns that the group touches. */
    private final double[][][] links = new double[groups.size()][][];

    Factorization(double[] weights) {
      int[] place = new int[shared];
      for (int v = 0; v < shared; v++) {
        common[v][v] = weights[rows.size() + 2 * v] + weights[rows.size() + 2 * v + 1];
      }
      for (int g = 0; g < groups.size(); g++) {
        Group group = groups.get(g);
        for (int c = 0; c < group.shared.length; c++) {
          place[group.shared[c]] = c;
        }
        own[g] = new double[group.size][group.size];
        links[g] = new double[group.size][group.shared.length];
        for (int v = 0, k = rows.size() + 2 * group.first; v < group.size; v++, k += 2) {
          own[g][v][v] = weights[k] + weights[k + 1];
        }
        for (int r = group.firstRow; r < group.endRow; r++) {
          accumulate(rows.get(r), weights[r], group.first, own[g], links[g], place);
        }
        eliminate(group, Vectors.cholesky(own[g]), links[g]);
      }
      Vectors.cholesky(common);
    }

    private void accumulate(
        Inequality row, double weight, int first, double[][] mine, double[][] link, int[] place) {
      int[] columns = row.columns;
      double[] slopes = row.slopes;
      for (int a = 0; a < columns.length; a++) {
        double scaled = weight * slopes[a];
        if (columns[a] < shared) {
          double[] target = common[columns[a]];
          for (int b = 0; b <= a; b++) {
            target[columns[b]] += scaled * slopes[b];
          }
          continue;
        }
        int v = columns[a] - first;
        for (int b = 0; b <= a; b++) {
          if (columns[b] < shared) {
            link[v][place[columns[b]]] += scaled * slopes[b];
          } else {
            mine[v][columns[b] - first] += scaled * slopes[b];
          }
        }
      }
    }

    private void eliminate(Group group, double[][] factor, double[][] link) {
      int[] columns = group.shared;
      for (int v = 0; v < group.size; v++) {
        double[] mine = link[v];
        for (int earlier = 0; earlier < v; earlier++) {
          Vectors.add(mine, -factor[v][earlier], link[earlier]);
        }
        for (int a = 0; a < columns.length; a++) {
          mine[a] /= factor[v][v];
          double[] target = common[columns[a]];
          for (int b = 0; b <= a; b++) {
            target[columns[b]] -= mine[a] * mine[b];
          }
        }
      }
    }

    double[] solve(double[] right) {
      double[][] parts = new double[groups.size()][];
      for (int g = 0; g < parts.length; g++) {
        Group group = groups.get(g);
        parts[g] =
            Vectors.forward(
                own[g], Arrays.copyOfRange(right, group.first, group.first + group.size));
        for (int v = 0; v < group.size; v++) {
          for (int c = 0; c < group.shared.length; c++) {
            right[group.shared[c]] -= links[g][v][c] * parts[g][v];
          }
        }
      }
      Vectors.backward(common, Vectors.forward(common, right));
      for (int g = 0; g < parts.length; g++) {
        Group group = groups.get(g);
        for (int v = 0; v < group.size; v++) {
          for (int c = 0; c < group.shared.length; c++) {
            parts[g][v] -= links[g][v][c] * right[group.shared[c]];
          }
        }
        System.arraycopy(Vectors.backward(own[g], parts[g]), 0, right, group.first, group.size);
      }
      return right;
    }
  }
}
