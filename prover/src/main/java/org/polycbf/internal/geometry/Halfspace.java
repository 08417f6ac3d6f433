package org.polycbf.internal.geometry;

import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;

/** The points where {@code a.x + b >= 0}, with exact coefficients. A row holds a and then b. */
public final class Halfspace {
  /** The nearest doubles, or NaN where they would be far off, which forces exact arithmetic. */
  final double[] near;

  private final Rational @Nullable [] fractions;
  private volatile BigInteger @Nullable [] integers;
  private volatile double @Nullable [] rest;

  private Halfspace(double[] near, Rational @Nullable [] fractions) {
    this.near = near;
    this.fractions = fractions;
  }

  /** Takes the exact binary values of finite doubles. */
  public static Halfspace of(double[] row) {
    return new Halfspace(row.clone(), null);
  }

  public static Halfspace of(double[] a, double b) {
    double[] row = Arrays.copyOf(a, a.length + 1);
    row[a.length] = b;
    return new Halfspace(row, null);
  }

  public static Halfspace of(Rational[] given) {
    Rational[] row = given.clone();
    double[] near = new double[row.length];
    for (int i = 0; i < row.length; i++) {
      double value = row[i].doubleValue();
      near[i] = row[i].signum() == 0 || Math.abs(value) > Double.MIN_NORMAL ? value : Double.NaN;
    }
    return new Halfspace(near, row);
  }

  /** Returns {@code x[axis] >= bound}. */
  public static Halfspace above(int dimension, int axis, Rational bound) {
    Rational[] row = new Rational[dimension + 1];
    Arrays.fill(row, Rational.ZERO);
    row[axis] = Rational.ONE;
    row[dimension] = bound.negate();
    return of(row);
  }

  /** Returns {@code x[axis] <= bound}. */
  public static Halfspace below(int dimension, int axis, Rational bound) {
    return above(dimension, axis, bound).flip();
  }

  /** Tells whether this is a halfspace of that dimension. One made of doubles may not be finite. */
  public boolean fits(int dimension) {
    return near.length == dimension + 1 && (fractions != null || Vectors.isFinite(near));
  }

  /** Returns the other side, which shares the boundary. */
  public Halfspace flip() {
    return of(Arrays.stream(exact()).map(Rational::negate).toArray(Rational[]::new));
  }

  /** Returns the row in the nearest doubles. */
  public double[] row() {
    return near.clone();
  }

  public Rational[] exact() {
    return fractions != null
        ? fractions.clone()
        : Arrays.stream(near).mapToObj(Rational::of).toArray(Rational[]::new);
  }

  /** Returns {@code a.x + b} in doubles. */
  public double height(double[] point) {
    return height(point, 0);
  }

  /** The same, for a point that starts at an index. */
  double height(double[] points, int from) {
    int n = near.length - 1;
    double sum = near[n];
    for (int i = 0; i < n; i++) {
      sum += near[i] * points[from + i];
    }
    return sum;
  }

  /** Returns {@code a.x + b} exactly. */
  public Rational height(Rational[] point) {
    return height(exact(), point);
  }

  /** Returns {@code a.x + b} exactly, for a row that holds a and then b. */
  public static Rational height(Rational[] row, Rational[] point) {
    Rational sum = row[point.length];
    for (int i = 0; i < point.length; i++) {
      sum = sum.plus(row[i].times(point[i]));
    }
    return sum;
  }

  /** Returns {@code |b| + sum |a_i| scale_i}, to which errors in heights are proportional. */
  double size(double[] scale) {
    double sum = Math.abs(near[scale.length]);
    for (int i = 0; i < scale.length; i++) {
      sum += Math.abs(near[i]) * scale[i];
    }
    return sum;
  }

  /** Returns what each of the nearest doubles, which must be finite, falls short by. */
  double[] rest() {
    double[] known = rest;
    if (known == null) {
      known = new double[near.length];
      for (int i = 0; fractions != null && i < near.length; i++) {
        known[i] = fractions[i].minus(Rational.of(near[i])).doubleValue();
      }
      rest = known;
    }
    return known;
  }

  /** Returns a positive multiple of the row in whole numbers. */
  BigInteger[] integers() {
    BigInteger[] known = integers;
    if (known == null) {
      known = IntegerMatrix.clearDenominators(exact());
      integers = known;
    }
    return known;
  }
}
