package org.polycbf.internal.geometry;

import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * The exact point where n independent planes meet, known at once in doubles with a bound on their
 * error, and in fractions on demand.
 *
 * <p>Errors are relative to the scale of each axis: the largest magnitude in the box that the
 * polytope was cut from.
 */
public final class Vertex {
  /** Twice the unit roundoff. The spare half covers the rounding of the bounds themselves. */
  static final double EPSILON = 0x1p-52;

  /** Covers underflow. */
  private static final double TINY = 1e-290;

  /** Beyond this error, a new vertex is computed afresh from its planes. */
  private static final double LARGEST_ERROR = 1e-10;

  final double[] near;
  private final double error;
  private final Halfspace[] planes;
  private final double[] scale;
  private volatile BigInteger @Nullable [] integers;

  Vertex(double[] near, double error, Halfspace[] planes, double[] scale) {
    this.near = near;
    this.error = error;
    this.planes = planes;
    this.scale = scale;
  }

  /** Returns where the last of the planes crosses the edge from strictly inside to outside. */
  static Vertex between(Vertex in, Vertex out, Halfspace cut, Halfspace[] planes) {
    double[] scale = in.scale;
    double above = Math.max(0, cut.height(in.near));
    double gap = above + Math.max(0, -cut.height(out.near));
    double share = above / gap;
    double[] point = new double[scale.length];
    double length = 0;
    for (int i = 0; i < point.length; i++) {
      double step = out.near[i] - in.near[i];
      point[i] = in.near[i] + share * step;
      length = Math.max(length, Math.abs(step) / scale[i]);
    }
    // If both heights are off by at most e, the share is off by at most e / gap.
    double size = cut.size(scale);
    double inherited = Math.max(in.error, out.error);
    double shareError = Math.max(in.doubt(size), out.doubt(size)) / gap;
    double error = 1.001 * (inherited + shareError * (length + 2 * inherited)) + 8 * EPSILON;
    if (Surely.atMost(error, LARGEST_ERROR) && Double.isFinite(gap)) {
      return new Vertex(point, error, planes, scale);
    }
    double[] refined = Refinement.meet(planes, scale, point);
    if (refined != null) {
      return new Vertex(refined, EPSILON, planes, scale);
    }
    Vertex fresh = new Vertex(point, EPSILON, planes, scale);
    BigInteger[] exact = fresh.integers();
    for (int i = 0; i < point.length; i++) {
      point[i] = Rational.nearest(exact[i], exact[point.length]);
    }
    return fresh;
  }

  /** Returns the coordinates in doubles. */
  public double[] point() {
    return near.clone();
  }

  public double coordinate(int axis) {
    return near[axis];
  }

  /** Returns a bound on the error of a coordinate. */
  public double radius(int axis) {
    return (error + EPSILON) * scale[axis] * 1.001;
  }

  public Rational[] exact() {
    BigInteger[] whole = integers();
    Rational[] point = new Rational[near.length];
    Arrays.setAll(point, i -> Rational.of(whole[i], whole[near.length]));
    return point;
  }

  /** Returns the halfspace's height here in doubles, to within {@link #doubt}. */
  public double height(Halfspace halfspace) {
    return halfspace.height(near);
  }

  /** Returns the exact sign of the halfspace's height here. */
  public int side(Halfspace halfspace) {
    return side(halfspace, halfspace.size(scale));
  }

  int side(Halfspace halfspace, double size) {
    double height = halfspace.height(near);
    if (Surely.less(doubt(size), Math.abs(height))) {
      return height > 0 ? 1 : -1;
    }
    for (Halfspace plane : planes) {
      if (Arrays.equals(plane.integers(), halfspace.integers())) {
        return 0;
      }
    }
    return IntegerMatrix.dot(halfspace.integers(), integers(), 0).signum();
  }

  /**
   * Bounds the error of {@link Halfspace#height(double[])} here, given the {@link Polytope#size} of
   * the halfspace. It covers the error of the point, of the row, and of the sum.
   */
  public double doubt(double size) {
    return doubt(error, near.length, size);
  }

  /** Returns a {@link #doubt} that holds for every vertex. */
  static double largestDoubt(int dimension, double size) {
    return doubt(LARGEST_ERROR, dimension, size);
  }

  private static double doubt(double error, int dimension, double size) {
    // Near overflow no bound is claimed.
    return Surely.less(size, 1e300)
        ? (1.001 * error + (dimension + 3) * EPSILON) * size + TINY
        : Double.POSITIVE_INFINITY;
  }

  /** Returns the numerators and then their positive denominator. */
  public BigInteger[] homogeneous() {
    return integers().clone();
  }

  private BigInteger[] integers() {
    BigInteger[] known = integers;
    if (known == null) {
      CancellablePool.check();
      known =
          IntegerMatrix.meet(
              Arrays.stream(planes).map(Halfspace::integers).toArray(BigInteger[][]::new));
      integers = known;
    }
    return known;
  }
}
