package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.search.MaxDet;

/**
 * The largest ellipsoid {@code z.inverse(Q) z <= 1} about a rest point that a law {@code u = Y
 * inverse(Q) z} keeps, for the plant's slopes there. The conditions are linear matrix inequalities
 * in Q and Y; see Boyd, El Ghaoui, Feron and Balakrishnan.
 */
final class EllipsoidProgram {
  /** The share of each limit that the law leaves unused, for rounding. */
  private static final double SPARE = 5e-4;

  /**
   * What is asked of it.
   *
   * @param walls rows that it must keep
   * @param held states that it must hold
   * @param margin the rate at which the quadratic must fall on the edge
   * @param decay a further rate, which is all that there is to set against disturbances
   */
  record Demands(List<double[]> walls, List<double[]> held, double margin, double decay) {}

  /**
   * One way in which the state moves.
   *
   * @param jacobian the slopes of its rate, in the states and inputs
   * @param pushes what disturbances may add to that rate
   * @param mean takes a rate to its mean over a step, to second order
   * @param step its length; zero for the rate at an instant
   */
  private record Flow(RealMatrix jacobian, List<double[]> pushes, RealMatrix mean, double step) {}

  private final RestPoint rest;
  private final Demands demands;
  private final int n;
  private final int m;
  private final double speed;
  private final List<double[]> freedoms;
  private final List<double[]> limits;
  private final List<Flow> flows = new ArrayList<>();

  /**
   * Sets it up.
   *
   * @param speed a typical rate, which keeps the matrices of like size
   * @param movable whether the centre may move, which is exact only for a short way
   */
  EllipsoidProgram(Model model, double speed, RestPoint rest, Demands demands, boolean movable) {
    this.rest = rest;
    this.demands = demands;
    this.speed = speed;
    n = model.stateCount();
    m = model.inputCount();
    freedoms = movable ? rest.freedoms() : List.of();
    limits = rest.limits();
    RealMatrix same = MatrixUtils.createRealIdentityMatrix(n);
    for (int s = 0; s < rest.plant.scenarios(); s++) {
      RealMatrix jacobian = rest.jacobian(s);
      flows.add(new Flow(jacobian, rest.pushes(s), same, model.discrete() ? 1 : 0));
      if (model.period().isPresent()) {
        double period = model.period().get().value();
        RealMatrix mean =
            same.add(jacobian.getSubMatrix(0, n - 1, 0, n - 1).scalarMultiply(period / 2));
        flows.add(new Flow(jacobian, rest.pushes(s), mean, period));
      }
    }
  }

  Optional<Ellipsoid> solve(Deadline deadline) {
    int count =
        n * (n + 1) / 2
            + n * (int) IntStream.range(0, m).filter(rest::isFree).count()
            + freedoms.size()
            + flows.stream().mapToInt(flow -> flow.pushes.size()).sum();
    return MaxDet.solve(
            count, values -> new Point(values).matrices(), n > 16 ? 0.02 : 1e-3, deadline)
        .map(values -> new Point(values).ellipsoid());
  }

  /** The program's variables. */
  private final class Point {
    private final PrimitiveIterator.OfDouble values;

    /** Q, and Y below it. */
    private final RealMatrix both = MatrixUtils.createRealMatrix(n + m, n);

    private final double[][] q;
    private final double[] shift = new double[n + m];

    Point(double[] all) {
      values = Arrays.stream(all).iterator();
      for (int i = 0; i < n + m; i++) {
        for (int k = 0; k < Math.min(i + 1, n) && (i < n || rest.isFree(i - n)); k++) {
          both.setEntry(i, k, values.nextDouble());
          if (i < n) {
            both.setEntry(k, i, both.getEntry(i, k));
          }
        }
      }
      q = Arrays.copyOf(both.getData(), n);
      freedoms.forEach(direction -> Vectors.add(shift, values.nextDouble(), direction));
    }

    Ellipsoid ellipsoid() {
      double[][] axes = Vectors.cholesky(q);
      double[][] gain = new double[m][];
      Arrays.setAll(gain, j -> Vectors.backward(axes, Vectors.forward(axes, both.getRow(n + j))));
      return new Ellipsoid(freedoms.isEmpty() ? rest : rest.moved(shift), axes, gain);
    }

    List<double[][]> matrices() {
      List<double[][]> all = new ArrayList<>();
      all.add(q);
      for (double[] wall : demands.walls) {
        double[] normal = Arrays.copyOf(wall, n);
        double room = squared(Vectors.height(wall, rest.state), Vectors.dot(normal, shift));
        all.add(new double[][] {{room - Vectors.dot(normal, Vectors.times(q, normal))}});
      }
      for (double[] limit : limits) {
        double[] slopes = Arrays.copyOf(limit, n + m);
        all.add(
            bordered(
                (1 - 2 * SPARE) * squared(limit[n + m], Vectors.dot(slopes, shift)),
                both.preMultiply(slopes)));
      }
      for (double[] state : demands.held) {
        all.add(
            bordered(
                1 - 20 * SPARE,
                Vectors.plus(Vectors.plus(state, -1, rest.state), -1, Arrays.copyOf(shift, n))));
      }
      flows.forEach(flow -> addFalling(flow, all));
      return all;
    }

    /**
     * Returns a tangent below the square of a height that may change, or less if it is negative.
     */
    private double squared(double height, double change) {
      return Math.abs(height) * (height + 2 * change);
    }

    /** Returns what is definite if {@code edge.inverse(Q) edge < corner}. */
    private double[][] bordered(double corner, double[] edge) {
      double[][] matrix = new double[n + 1][];
      for (int i = 0; i < n; i++) {
        matrix[i] = Arrays.copyOf(q[i], n + 1);
        matrix[i][n] = edge[i];
      }
      matrix[n] = Arrays.copyOf(edge, n + 1);
      matrix[n][n] = corner;
      return matrix;
    }

    /**
     * Adds that the quadratic falls on the edge. By the S-procedure each push gets a share of the
     * decay, and by a Schur complement a step pays for its length squared.
     */
    private void addFalling(Flow flow, List<double[][]> all) {
      int k = flow.pushes.size();
      int size = n + k + (flow.step > 0 ? n : 0);
      RealMatrix moves = MatrixUtils.createRealMatrix(n, n + k);
      moves.setSubMatrix(flow.jacobian.multiply(both).getData(), 0, 0);
      IntStream.range(0, k).forEach(d -> moves.setColumn(n + d, flow.pushes.get(d)));
      RealMatrix means = flow.mean.multiply(moves);
      double root = Math.sqrt(flow.step * speed);
      double[][] matrix = new double[size][size];
      double unspent = demands.decay / speed;
      for (int d = 0; d < k; d++) {
        matrix[n + d][n + d] = values.nextDouble();
        unspent -= matrix[n + d][n + d];
      }
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n + k; j++) {
          double mean = means.getEntry(i, j) / speed;
          matrix[i][j] -= mean + (j < n ? (demands.margin + demands.decay) / speed * q[i][j] : 0);
          matrix[j][i] -= mean;
          if (flow.step > 0) {
            matrix[n + k + i][j] = root * moves.getEntry(i, j) / speed;
            matrix[j][n + k + i] = matrix[n + k + i][j];
          }
        }
        if (flow.step > 0) {
          System.arraycopy(q[i], 0, matrix[n + k + i], n + k, n);
        }
      }
      all.add(matrix);
      if (k > 0) {
        all.add(new double[][] {{unspent}});
      }
    }
  }
}
