package org.polycbf.internal.measure;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.polycbf.internal.number.Vectors;

/**
 * The dual simplex method for few variables and very many dense slabs, whose widths are about one.
 * The first slabs are the sides of a finite box, one for each variable. It is for one thread.
 */
public final class Simplex {
  private static final double TOLERANCE = 1e-9;

  /** The objective is tilted by so much, which keeps the method from going round in circles. */
  private static final double TILT = 1e-10;

  private final int size;
  private final int count;

  /** By variable, since the compiler then uses vector instructions to evaluate all the slabs. */
  private final double[][] columns;

  private final double[] low;
  private final double[] high;
  private final double[] values;
  private final double[] tilts;

  /** The slabs that meet at the point, which side of each, and their weights in the objective. */
  private final int[] basis;

  private final int[] signs;
  private final double[] weights;

  /** The columns of the inverse of those sides' outward normals. */
  private final double[][] inverse;

  private final double[] point;

  public Simplex(List<Slab> slabs) {
    size = slabs.get(0).normal().length;
    count = slabs.size();
    columns = new double[size][count];
    for (int r = 0; r < count; r++) {
      double[] normal = slabs.get(r).normal();
      for (int v = 0; v < size; v++) {
        columns[v][r] = normal[v];
      }
    }
    low = slabs.stream().mapToDouble(Slab::low).toArray();
    high = slabs.stream().mapToDouble(Slab::high).toArray();
    values = new double[count];
    tilts = new SplittableRandom(0).doubles(size, 1, 2).toArray();
    basis = new int[size];
    signs = new int[size];
    weights = new double[size];
    inverse = new double[size][size];
    point = new double[size];
  }

  public void setEnds(int slab, double from, double to) {
    low[slab] = from;
    high[slab] = to;
  }

  /** Returns a variable's entry in each slab, to be changed in place. */
  double[] column(int variable) {
    return columns[variable];
  }

  /** Returns the greatest value of an objective, or minus infinity if the slabs share no point. */
  public double maximise(double[] objective) {
    return maximise(objective, Double.NEGATIVE_INFINITY);
  }

  /** The same, but it stops at the first upper bound on that value that is low enough. */
  public double maximise(double[] objective, double enough) {
    double tilt = TILT * Math.min(1, Vectors.norm(objective));
    for (int v = 0; v < size; v++) {
      basis[v] = v;
      signs[v] = objective[v] < 0 ? -1 : 1;
      weights[v] = Math.abs(objective[v]) + tilt * tilts[v];
      Arrays.fill(inverse[v], 0);
      inverse[v][v] = signs[v];
      point[v] = signs[v] > 0 ? high[v] : low[v];
    }
    for (int pivots = 0; pivots < 200 + 60 * size; pivots++) {
      int entering = Vectors.dot(objective, point) > enough ? mostViolated() : -1;
      if (entering < 0) {
        break;
      }
      if (!pivot(entering)) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return Vectors.dot(objective, point);
  }

  private int mostViolated() {
    Arrays.fill(values, 0);
    for (int v = 0; v < size; v++) {
      add(values, point[v], columns[v]);
    }
    int worst = -1;
    double most = TOLERANCE;
    for (int r = 0; r < count; r++) {
      if (values[r] - high[r] > most || low[r] - values[r] > most) {
        worst = r;
        most = Math.max(values[r] - high[r], low[r] - values[r]);
      }
    }
    return worst;
  }

  private boolean pivot(int entering) {
    int sign = values[entering] > high[entering] ? 1 : -1;
    double excess = sign * (values[entering] - (sign > 0 ? high[entering] : low[entering]));
    double[] shares = Vectors.times(inverse, normal(entering, sign));
    double least = 0;
    for (double share : shares) {
      least = Math.max(least, 1e-11 * Math.abs(share));
    }
    int leaving = -1;
    for (int k = 0; k < size; k++) {
      if (shares[k] > least
          && (leaving < 0 || weights[k] * shares[leaving] < weights[leaving] * shares[k])) {
        leaving = k;
      }
    }
    if (leaving < 0) {
      return false;
    }
    double step = weights[leaving] / shares[leaving];
    inverse[leaving] = Vectors.times(1 / shares[leaving], inverse[leaving]);
    for (int k = 0; k < size; k++) {
      if (k != leaving) {
        add(inverse[k], -shares[k], inverse[leaving]);
        weights[k] = Math.max(0, weights[k] - step * shares[k]);
      }
    }
    weights[leaving] = step;
    basis[leaving] = entering;
    signs[leaving] = sign;
    add(point, -excess, inverse[leaving]);
    return true;
  }

  private static void add(double[] sum, double factor, double[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }

  private double[] normal(int slab, int sign) {
    double[] normal = new double[size];
    for (int v = 0; v < size; v++) {
      normal[v] = sign * columns[v][slab];
    }
    return normal;
  }

  /** Returns where the last objective was greatest. */
  public double[] point() {
    return point.clone();
  }

  /** So much of {@code sign} times a slab's normal. */
  public record Term(int slab, int sign, double weight) {}

  /** Returns sides that add up to the last objective, and so show the bound on it. */
  public List<Term> terms(double[] objective) {
    double[] exact = new double[size];
    // The second and third rounds take out what the inverse has lost to rounding.
    for (int round = 0; round < 3; round++) {
      double[] rest = objective.clone();
      for (int k = 0; k < size; k++) {
        add(rest, -exact[k], normal(basis[k], signs[k]));
      }
      add(exact, 1, Vectors.times(inverse, rest));
    }
    return IntStream.range(0, size)
        .filter(k -> exact[k] > 0)
        .mapToObj(k -> new Term(basis[k], signs[k], exact[k]))
        .toList();
  }
}
