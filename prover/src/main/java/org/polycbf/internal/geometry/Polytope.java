package org.polycbf.internal.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * An immutable, bounded, convex polytope that has an interior or else counts as empty.
 *
 * <p>It is held as a graph of <em>corners</em>. Each lies on exactly n rows and has n neighbours,
 * one for each row that it can leave. To keep it so, every row is thought of as moved outward by an
 * infinitesimal far larger than those of the rows before it. A vertex where more than n rows meet
 * then becomes several corners at one point, and the corners' hull is exactly the polytope.
 */
public final class Polytope {
  final double[] scale;
  final Vertex[] vertices;

  /** From index {@code corner * n}: the rows that it lies on. */
  final int[] tight;

  /** Beside each entry of {@link #tight}: the corner reached by leaving that row. */
  final int[] next;

  private final List<Halfspace> rows;
  private final List<Vertex> corners;

  Polytope(double[] scale, List<Halfspace> rows, Vertex[] vertices, int[] tight, int[] next) {
    this.scale = scale;
    this.rows = rows;
    this.vertices = vertices;
    corners = Collections.unmodifiableList(Arrays.asList(vertices));
    this.tight = tight;
    this.next = next;
  }

  /**
   * Returns a box with finite sides, each {@code low < high}. Its rows are the lower and then the
   * upper side of each axis.
   *
   * @throws TooLargeException if there are too many dimensions
   */
  public static Polytope box(double[] low, double[] high) {
    int n = low.length;
    int count = Cutter.checkCount(1L << Math.min(n, 40), n);
    double[] scale = new double[n];
    List<Halfspace> rows = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      if (!Surely.less(low[i], high[i])) {
        throw new IllegalArgumentException("a box runs from " + low[i] + " to " + high[i]);
      }
      // The floor keeps errors relative to the scale clear of underflow.
      scale[i] = Math.max(1e-200, Math.max(Math.abs(low[i]), Math.abs(high[i])));
      rows.add(Halfspace.above(n, i, Rational.of(low[i])));
      rows.add(Halfspace.below(n, i, Rational.of(high[i])));
    }
    Vertex[] vertices = new Vertex[count];
    int[] tight = new int[count * n];
    int[] next = new int[count * n];
    for (int v = 0; v < count; v++) {
      double[] point = new double[n];
      Halfspace[] planes = new Halfspace[n];
      for (int i = 0; i < n; i++) {
        int upper = (v >> i) & 1;
        point[i] = upper == 1 ? high[i] : low[i];
        planes[i] = rows.get(2 * i + upper);
        tight[v * n + i] = 2 * i + upper;
        next[v * n + i] = v ^ (1 << i);
      }
      vertices[v] = new Vertex(point, 0, planes, scale);
    }
    return new Polytope(scale, List.copyOf(rows), vertices, tight, next);
  }

  /** The same, with the sides as intervals. */
  public static Polytope box(Interval... sides) {
    return box(
        Arrays.stream(sides).mapToDouble(Interval::low).toArray(),
        Arrays.stream(sides).mapToDouble(Interval::high).toArray());
  }

  /**
   * Returns the part within all the halfspaces, which are appended to the rows.
   *
   * @throws TooLargeException if it has too many corners, or too many rows for their number
   */
  public Polytope cut(List<Halfspace> halfspaces) {
    return cut(halfspaces, () -> false);
  }

  /** The same, but a large polytope also throws once it is out of time. */
  public Polytope cut(List<Halfspace> halfspaces, BooleanSupplier outOfTime) {
    Cutter cutter = new Cutter(this, outOfTime);
    halfspaces.forEach(cutter::cut);
    return cutter.result();
  }

  public Polytope cut(Halfspace halfspace) {
    return cut(List.of(halfspace));
  }

  public int dimension() {
    return scale.length;
  }

  /** Tells whether it has no interior. */
  public boolean isEmpty() {
    return vertices.length == 0;
  }

  /** Returns every row that it was cut by, redundant or not. */
  public List<Halfspace> rows() {
    return rows;
  }

  /** Returns the point of each corner. Every vertex is among them, perhaps more than once. */
  public List<Vertex> corners() {
    return corners;
  }

  /** Returns the index of a row that a corner lies on, for a slot below the dimension. */
  public int rowAt(int corner, int slot) {
    return tight[corner * dimension() + slot];
  }

  /** Returns the corner at the far end of the edge that leaves the row in that slot. */
  public int neighbour(int corner, int slot) {
    return next[corner * dimension() + slot];
  }

  /** Returns the measure of a halfspace that {@link Vertex#doubt} takes. */
  public double size(Halfspace halfspace) {
    return halfspace.size(scale);
  }

  /** Returns the mean of the corners, which is inside. */
  public double[] centre() {
    double[] centre = new double[dimension()];
    for (Vertex vertex : vertices) {
      for (int i = 0; i < centre.length; i++) {
        centre[i] += vertex.near[i] / vertices.length;
      }
    }
    return centre;
  }

  /** Returns a box that surely holds it, and is larger than need be only by rounding errors. */
  public Interval[] bounds() {
    Interval[] box = new Interval[dimension()];
    for (int i = 0; i < box.length; i++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (Vertex vertex : vertices) {
        low = Math.min(low, vertex.near[i] - vertex.radius(i));
        high = Math.max(high, vertex.near[i] + vertex.radius(i));
      }
      box[i] = new Interval(low, high);
    }
    return box;
  }

  /** Returns the smallest box of doubles that holds it. It is exact, and so not quick. */
  public Interval[] tightBounds() {
    Interval[] box = bounds();
    for (int i = 0; i < box.length; i++) {
      Interval hull = vertices[0].exact()[i].enclosure();
      for (Vertex vertex : vertices) {
        double radius = vertex.radius(i);
        if (vertex.near[i] - radius < hull.low() || vertex.near[i] + radius > hull.high()) {
          hull = hull.hull(vertex.exact()[i].enclosure());
        }
      }
      box[i] = hull;
    }
    return box;
  }
}
