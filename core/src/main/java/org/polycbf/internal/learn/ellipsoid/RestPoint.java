package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.number.Vectors;

/** A scaled state and input at which a plant stands still, and the plant's slopes there. */
final class RestPoint {
  final Plant plant;
  final double[] state;
  final double[] input;
  private final int n;
  private final int m;
  private final double[] terms;
  private final double[][] slopes;

  RestPoint(Plant plant, double[] state, double[] input) {
    this.plant = plant;
    this.state = state;
    this.input = input;
    n = plant.n();
    m = plant.m();
    terms = plant.terms().apply(state);
    slopes = plant.slopes(state);
  }

  /** Returns the slopes of the rates in a scenario: in the states, and then in the inputs. */
  RealMatrix jacobian(int scenario) {
    double[][] columns = new double[n + m][];
    Arrays.setAll(
        columns,
        v ->
            v < n
                ? plant.rate(slopes[v], scenario, input)
                : isFree(v - n) ? plant.column(terms, scenario, 1 + v - n) : new double[n]);
    return MatrixUtils.createRealMatrix(columns).transpose();
  }

  /** Returns the rates that the disturbances may add or take away in a scenario. */
  List<double[]> pushes(int scenario) {
    return Stream.concat(
            Stream.of(
                Vectors.plus(plant.rate(terms, scenario, input), -1, plant.meanRate(state, input))),
            IntStream.range(0, plant.extras().spreads())
                .mapToObj(k -> plant.spread(terms, scenario, k)))
        .filter(push -> Vectors.norm(push) > 0)
        .toList();
  }

  /** An input at the end of its range cannot answer both ways, so it is left where it is. */
  boolean isFree(int j) {
    return Math.min(input[j] - plant.low()[j], plant.high()[j] - input[j]) > 1e-6;
  }

  /**
   * Returns the limits on the inputs, each as slopes in the states and inputs and then its value
   * here.
   */
  List<double[]> limits() {
    List<double[]> rows = new ArrayList<>();
    for (int side = 0; side < 2 * m; side++) {
      int j = side / 2;
      double[] row = new double[n + m + 1];
      row[n + j] = side % 2 == 0 ? 1 : -1;
      row[n + m] = side % 2 == 0 ? input[j] - plant.low()[j] : plant.high()[j] - input[j];
      if (isFree(j)) {
        rows.add(row);
      }
    }
    for (int r = 0; r < plant.extras().limits(); r++) {
      double[] row = new double[n + m + 1];
      for (int v = 0; v < n + m; v++) {
        row[v] = v < n ? plant.limit(slopes[v], r, input) : terms[plant.limitIndex(r) + 1 + v - n];
      }
      row[n + m] = plant.limit(terms, r, input);
      rows.add(row);
    }
    return rows;
  }

  /** Returns unit directions, in the states and inputs, along which the plant stays at rest. */
  List<double[]> freedoms() {
    List<double[]> basis = new ArrayList<>();
    double[][] axes = MatrixUtils.createRealIdentityMatrix(n + m).getData();
    for (double[] row : meanJacobian()) {
      Vectors.extend(basis, Vectors.times(1 / (Vectors.norm(row) + 1e-300), row), 1e-7);
    }
    IntStream.range(0, m)
        .filter(j -> !isFree(j))
        .forEach(j -> Vectors.extend(basis, axes[n + j], 1e-7));
    int bound = basis.size();
    Arrays.stream(axes).forEach(axis -> Vectors.extend(basis, axis, 1e-3));
    return basis.subList(bound, basis.size());
  }

  /** Returns the rest point nearest to this one plus a change in the states and inputs. */
  RestPoint moved(double[] change) {
    RestPoint point = plus(change);
    for (int step = 0; step < 5; step++) {
      double[][] rows = point.meanJacobian();
      double[] rate = plant.meanRate(point.state, point.input);
      for (int i = 0; i < n; i++) {
        double size = Vectors.norm(rows[i]) + 1e-300;
        rows[i] = Vectors.times(1 / size, rows[i]);
        rate[i] /= -size;
      }
      point = point.plus(Vectors.leastSquares(rows, rate, n + m, 1e-10));
    }
    return point;
  }

  private RestPoint plus(double[] change) {
    return new RestPoint(
        plant,
        Vectors.plus(state, 1, Arrays.copyOf(change, n)),
        plant.clamp(Vectors.plus(input, 1, Arrays.copyOfRange(change, n, n + m))));
  }

  private double[][] meanJacobian() {
    return IntStream.range(0, plant.scenarios())
        .mapToObj(this::jacobian)
        .reduce(RealMatrix::add)
        .orElseThrow()
        .scalarMultiply(1.0 / plant.scenarios())
        .getData();
  }
}
