package org.polycbf.internal.learn.ellipsoid;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.number.Vectors;

/**
 * The scaled states {@code centre + axes s} with {@code |s| <= 1}, and a law for them.
 *
 * @param rest its centre, and the input there
 * @param axes lower triangular
 * @param gain the law's slopes, by input
 */
record Ellipsoid(RestPoint rest, double[][] axes, double[][] gain) {

  /** Returns its volume over that of the unit ball. */
  double size() {
    return IntStream.range(0, axes.length).mapToDouble(i -> axes[i][i]).reduce(1, (a, b) -> a * b);
  }

  /** Returns its size over that of the upright ellipsoid with the same ranges. */
  double fullness() {
    return IntStream.range(0, axes.length)
        .mapToDouble(i -> axes[i][i] / Vectors.norm(axes[i]))
        .reduce(1, (a, b) -> a * b);
  }

  Ellipsoid times(double factor) {
    return new Ellipsoid(
        rest,
        Arrays.stream(axes).map(row -> Vectors.times(factor, row)).toArray(double[][]::new),
        gain);
  }

  double[] at(double[] ball) {
    return Vectors.plus(rest.state, 1, Vectors.times(axes, ball));
  }

  /** Returns a difference of states, or a rate, as it is for the unit ball. */
  double[] inBall(double[] change) {
    return Vectors.forward(axes, change.clone());
  }

  boolean holds(double[] state) {
    return Vectors.norm(inBall(Vectors.plus(state, -1, rest.state))) <= 1;
  }

  /** Returns how far it lets a row fall from the row's value at the centre. */
  double reach(double[] row) {
    double[] sum = new double[axes.length];
    for (int i = 0; i < axes.length; i++) {
      Vectors.add(sum, row[i], axes[i]);
    }
    return Vectors.norm(sum);
  }

  /** Returns the largest factor for {@link #times} that keeps it within some walls. */
  double room(List<double[]> walls) {
    return walls.stream()
        .mapToDouble(wall -> Vectors.height(wall, rest.state) / reach(wall))
        .min()
        .orElseThrow();
  }
}
