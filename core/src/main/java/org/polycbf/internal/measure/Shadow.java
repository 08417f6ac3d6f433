package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.number.Vectors;

/**
 * The projection of a polytope on its first variables, known only through linear programs. Zero is
 * inside the polytope, and its first slabs are a box. It is for one thread.
 */
public final class Shadow {
  private final int n;
  private final List<Slab> slabs;
  private final Simplex whole;
  private final double[][] byState;

  /** In the distance along a ray, and the extra variables. */
  private final Simplex rays;

  public Shadow(int n, List<Slab> slabs) {
    this.n = n;
    this.slabs = List.copyOf(slabs);
    whole = new Simplex(slabs);
    byState = new double[n][];
    Arrays.setAll(byState, i -> slabs.stream().mapToDouble(slab -> slab.normal()[i]).toArray());
    int size = slabs.get(0).normal().length;
    // The slabs of the states are left out: the first stands for them all.
    List<Slab> cut = new ArrayList<>();
    for (Slab slab : slabs.subList(n - 1, slabs.size())) {
      cut.add(new Slab(Arrays.copyOfRange(slab.normal(), n - 1, size), slab.low(), slab.high()));
    }
    rays = new Simplex(cut);
    rays.setEnds(0, 0, 1);
  }

  int dimension() {
    return n;
  }

  /** Tells whether it is its own mirror image in zero. */
  boolean isEven() {
    return slabs.stream().allMatch(Slab::isEven);
  }

  /** Returns about how many operations one {@link #gauge} takes. */
  double work() {
    return slabs.size() * Math.pow(slabs.get(0).normal().length - n + 1, 2);
  }

  Slab side(int state) {
    return slabs.get(state);
  }

  /** Returns by how much the shadow must be scaled about zero for its edge to meet a point. */
  public double gauge(double[] x) {
    double boxed = 0;
    for (int i = 0; i < n; i++) {
      boxed = Math.max(boxed, x[i] / (x[i] > 0 ? side(i).high() : side(i).low()));
    }
    if (boxed == 0) {
      return 0;
    }
    double[] along = new double[slabs.size()];
    for (int i = 0; i < n; i++) {
      Vectors.add(along, x[i] / boxed, byState[i]);
    }
    for (int r = n; r < along.length; r++) {
      rays.setEntry(r - n + 1, 0, along[r]);
    }
    return boxed / Math.max(0, rays.maximise(outward()));
  }

  private double[] outward() {
    return Slab.axis(slabs.get(0).normal().length - n + 1, 0, 0, 0).normal();
  }

  /**
   * Returns, after {@link #gauge}, a normal whose product is that gauge at its point and at most
   * one all over the shadow. It is zero if the ray ended at the box.
   */
  double[] facet() {
    double[] normal = new double[n];
    double offset = 0;
    for (Simplex.Term term : rays.terms(outward())) {
      if (term.slab() == 0) {
        return new double[n];
      }
      Slab slab = slabs.get(term.slab() + n - 1);
      Vectors.add(normal, term.sign() * term.weight(), Arrays.copyOf(slab.normal(), n));
      offset += term.weight() * slab.end(term.sign());
    }
    return offset > 0 ? Vectors.times(1 / offset, normal) : new double[n];
  }

  /** Returns the point that is furthest in a direction. */
  double[] furthest(double[] direction) {
    whole.maximise(Arrays.copyOf(direction, slabs.get(0).normal().length));
    return Arrays.copyOf(whole.point(), n);
  }

  /**
   * Returns a lower triangle that maps a ball to about the shadow's shape, though not its size. It
   * is the shadow of the ellipsoid that the squares of the slabs add up to.
   */
  public double[][] frame() {
    int size = slabs.get(0).normal().length;
    // The extra variables come first, and the states in reverse, so the last block is theirs alone.
    double[][] triangle = new double[size][size];
    for (Slab slab : slabs) {
      double[] row = new double[size];
      Arrays.setAll(row, v -> slab.normal()[size - 1 - v] / slab.room());
      Triangle.absorb(triangle, row);
    }
    double[][] lower = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k <= i; k++) {
        lower[i][k] = triangle[size - 1 - i][size - 1 - k];
      }
    }
    double[][] frame = new double[n][n];
    for (int k = 0; k < n; k++) {
      double[] column = Vectors.forward(lower, Slab.axis(n, k, 0, 0).normal());
      for (int i = 0; i < n; i++) {
        frame[i][k] = column[i];
      }
    }
    return frame;
  }
}
