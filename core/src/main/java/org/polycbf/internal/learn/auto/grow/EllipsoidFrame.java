package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.measure.Measure;
import org.polycbf.internal.number.Vectors;

/**
 * Coordinates in which a polytope is about round and of unit size. Moves measured in them suit a
 * thin or tiny set as well as a large one.
 */
public final class EllipsoidFrame {
  public final Measure measure;
  public final double[] centre;
  private final int n;
  private final double[][] axes;

  public EllipsoidFrame(Polytope polytope) {
    this(polytope, new Measure(polytope));
  }

  /** Takes the polytope's own measure. */
  EllipsoidFrame(Polytope polytope, Measure measure) {
    n = polytope.dimension();
    this.measure = measure;
    double[] inside = polytope.centre();
    int[] facets = Facets.touching(polytope);
    double[] shares = new double[facets.length];
    centre = inside.clone();
    for (int k = 0; k < facets.length; k++) {
      shares[k] =
          measure.area(facets[k])
              * polytope.rows().get(facets[k]).height(inside)
              / n
              / measure.volume();
      Vectors.add(
          centre, shares[k] * n / (n + 1), Vectors.plus(measure.centroid(facets[k]), -1, inside));
    }
    axes = new double[n][n];
    for (int k = 0; k < facets.length; k++) {
      Vectors.addOuter(axes, n * shares[k], Vectors.plus(measure.centroid(facets[k]), -1, centre));
    }
    Vectors.cholesky(axes);
  }

  /** Returns the matrix of the ellipsoid that is this frame's unit ball. */
  public double[][] shape() {
    return Arrays.stream(axes).map(axis -> Vectors.times(axes, axis)).toArray(double[][]::new);
  }

  /** Returns a displacement in this frame. */
  double[] offset(double[] to, double[] from) {
    return Vectors.forward(axes, Vectors.plus(to, -1, from));
  }

  /** Returns, in this frame, the gradient of one state. It must not be changed. */
  double[] axis(int state) {
    return axes[state];
  }

  /** Returns a row's normal, or a gradient, in this frame. */
  double[] normal(double[] row) {
    double[] normal = new double[n];
    for (int i = 0; i < n; i++) {
      Vectors.add(normal, row[i], axes[i]);
    }
    return normal;
  }

  /** Returns the row with this normal in the frame, and this height at a state. */
  double[] row(double[] normal, double[] state, double height) {
    return Vectors.row(Vectors.backward(axes, normal.clone()), state, height);
  }

  double[] unit(double[] row) {
    return Vectors.times(1 / Vectors.norm(normal(row)), row);
  }

  /** Returns orthonormal directions, in this frame, within the plane of a unit row. */
  List<double[]> tangents(double[] row) {
    List<double[]> directions = new ArrayList<>(List.of(normal(row)));
    for (int i = 0; i < n && directions.size() < n; i++) {
      double[] axis = new double[n];
      axis[i] = 1;
      Vectors.extend(directions, axis, 0.7 / Math.sqrt(n));
    }
    return directions.subList(1, directions.size());
  }
}
