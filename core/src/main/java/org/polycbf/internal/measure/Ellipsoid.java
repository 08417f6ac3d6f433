package org.polycbf.internal.measure;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.check.Ball;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/** The points {@code centre + frame z} for z in the unit ball. The frame is triangular. */
record Ellipsoid(double[] centre, double[][] frame) {
  private static final int CORNERS = 180;

  /** Returns where a row is not negative, if it is a quadratic that bounds every state. */
  static Optional<Ellipsoid> of(Expr row, double[] near) {
    int n = near.length;
    return Ball.states(row, n)
        .map(
            states -> {
              double[] zero = new double[n];
              double[][] frame = new double[n][];
              Arrays.setAll(
                  frame,
                  i ->
                      values(
                          IntStream.range(0, n)
                              .mapToObj(k -> Calculus.derivative(states.get(i), k))
                              .toList(),
                          zero));
              return new Ellipsoid(values(states, zero), frame);
            })
        .or(() -> inDoubles(row, near));
  }

  /** For a row whose numbers are not fractions. One that is thin would lose too many digits. */
  private static Optional<Ellipsoid> inDoubles(Expr row, double[] near) {
    int n = near.length;
    if (!IntStream.range(0, n).allMatch(row::uses)) {
      return Optional.empty();
    }
    List<Expr> slopes = IntStream.range(0, n).mapToObj(i -> Calculus.derivative(row, i)).toList();
    if (Calculus.mayJump(row) || !slopes.stream().allMatch(s -> Calculus.isAffine(s, 0, n))) {
      return Optional.empty();
    }
    double[][] bend = new double[n][];
    Arrays.setAll(bend, i -> Vectors.times(-0.5, values(Calculus.derivatives(slopes, i), near)));
    double[][] factor =
        Vectors.cholesky(Arrays.stream(bend).map(double[]::clone).toArray(double[][]::new));
    if (!IntStream.range(0, n)
        .allMatch(i -> bend[i][i] > 0 && factor[i][i] > 1e-3 * Math.sqrt(bend[i][i]))) {
      return Optional.empty();
    }
    double[] way = Vectors.backward(factor, Vectors.forward(factor, values(slopes, near)));
    double[] centre = Vectors.plus(near, 0.5, way);
    double radius = Math.sqrt(values(List.of(row), centre)[0]);
    double[][] frame = new double[n][n];
    for (int i = 0; i < n; i++) {
      frame[i][i] = radius;
      Vectors.forward(factor, frame[i]);
    }
    return radius > 0 ? Optional.of(new Ellipsoid(centre, frame)) : Optional.empty();
  }

  /** Returns the one with the mean and the spread of some points. */
  static Ellipsoid fitted(List<double[]> points) {
    int n = points.get(0).length;
    double[] mean = new double[n];
    points.forEach(point -> Vectors.add(mean, 1.0 / points.size(), point));
    double[][] spread = new double[n][n];
    points.forEach(p -> Vectors.addOuter(spread, 1.0 / points.size(), Vectors.plus(p, -1, mean)));
    return new Ellipsoid(mean, Vectors.cholesky(spread));
  }

  private static double[] values(List<Expr> expressions, double[] state) {
    double[] values = new double[expressions.size()];
    new Tape(expressions).evaluator().evaluate(state, values);
    return values;
  }

  /** Writes the point for {@code scale z}. */
  void place(double scale, double[] z, double[] point) {
    for (int i = 0; i < point.length; i++) {
      point[i] = centre[i] + scale * Vectors.dot(frame[i], z);
    }
  }

  /** Returns by how much the frame multiplies volumes. */
  double stretch() {
    return IntStream.range(0, centre.length)
        .mapToDouble(i -> frame[i][i])
        .reduce(1, (a, b) -> a * b);
  }

  double volume() {
    return ball(centre.length) * stretch();
  }

  /** Returns the volume of the unit ball. */
  static double ball(int n) {
    return n < 2 ? n + 1 : 2 * Math.PI / n * ball(n - 2);
  }

  /** Returns a state's range, with room for rounding. */
  Interval range(int axis) {
    double reach = Vectors.norm(frame[axis]) * (1 + 1e-9) + 4 * Math.ulp(centre[axis]);
    return new Interval(centre[axis] - reach, centre[axis] + reach);
  }

  /** Returns the corners of its projection on a plane. */
  List<double[]> projection(int across, int up) {
    double[] x = frame[across];
    double[] y = frame[up];
    double[][] flat =
        Vectors.cholesky(
            new double[][] {{Vectors.dot(x, x), 0}, {Vectors.dot(x, y), Vectors.dot(y, y)}});
    double[] middle = {centre[across], centre[up]};
    return IntStream.range(0, CORNERS)
        .mapToDouble(k -> 2 * Math.PI * k / CORNERS)
        .mapToObj(turn -> new double[] {Math.cos(turn), Math.sin(turn)})
        .map(way -> Vectors.plus(middle, 1, Vectors.times(flat, way)))
        .toList();
  }
}
