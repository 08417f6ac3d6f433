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
  private final double steepness;

  /**
   * The slabs are dealt into hands, and a pivot looks only at one. Neighbours are much alike, so
   * each hand stands well for all.
   */
  private final int hands;

  /** By hand and then by variable, since the compiler then uses vector instructions. */
  private final double[][][] columns;

  private final double[][] low;
  private final double[][] high;
  private final double[] values;
  private int hand;
  private final double[] tilts;

  /** The slabs that meet at the point, which side of each, and their weights in the objective. */
  private final int[] basis;

  private final int[] signs;
  private final double[] weights;

  /** The columns of the inverse of those sides' outward normals. */
  private final double[][] inverse;

  private final double[] point;

  private boolean solved;

  public Simplex(List<Slab> slabs) {
    this(slabs, TILT);
  }

  /** A steeper tilt takes fewer pivots, and ends about that much further from the best value. */
  Simplex(List<Slab> slabs, double tilt) {
    steepness = tilt;
    size = slabs.get(0).normal().length;
    int count = slabs.size();
    hands = 1 + count / Math.max(128, 6 * size);
    values = new double[(count + hands - 1) / hands];
    columns = new double[hands][size][values.length];
    low = new double[hands][values.length];
    high = new double[hands][values.length];
    for (int r = 0; r < count; r++) {
      Slab slab = slabs.get(r);
      for (int v = 0; v < size; v++) {
        setEntry(r, v, slab.normal()[v]);
      }
      setEnds(r, slab.low(), slab.high());
    }
    tilts = new SplittableRandom(0).doubles(size, 1, 2).toArray();
    basis = new int[size];
    signs = new int[size];
    weights = new double[size];
    inverse = new double[size][size];
    point = new double[size];
  }

  public void setEnds(int slab, double from, double to) {
    low[slab % hands][slab / hands] = from;
    high[slab % hands][slab / hands] = to;
  }

  public void setEntry(int slab, int variable, double value) {
    columns[slab % hands][variable][slab / hands] = value;
  }

  private double end(int slab, int sign) {
    return (sign > 0 ? high : low)[slab % hands][slab / hands];
  }

  /** Returns the greatest value of an objective, or minus infinity if the slabs share no point. */
  public double maximise(double[] objective) {
    return maximise(objective, Double.NEGATIVE_INFINITY);
  }

  /** The same, but it stops at the first upper bound on that value that is low enough. */
  public double maximise(double[] objective, double enough) {
    hand = 0;
    solved = false;
    double tilt = steepness * Math.min(1, Vectors.norm(objective));
    for (int v = 0; v < size; v++) {
      basis[v] = v;
      signs[v] = objective[v] < 0 ? -1 : 1;
      weights[v] = Math.abs(objective[v]) + tilt * tilts[v];
      Arrays.fill(inverse[v], 0);
      inverse[v][v] = signs[v];
      point[v] = end(v, signs[v]);
    }
    for (int pivots = 0; pivots < 200 + 60 * size; pivots++) {
      if (!(Vectors.dot(objective, point) > enough)) {
        break;
      }
      int entering = violated();
      if (entering < 0) {
        solved = true;
        break;
      }
      if (!pivot(entering)) {
        return Double.NEGATIVE_INFINITY;
      }
    }
    return Vectors.dot(objective, point);
  }

  /** Returns the worst slab of the next hand that has one which the point is outside, or -1. */
  private int violated() {
    int worst = -1;
    for (int tried = 0; tried < hands && worst < 0; tried++) {
      hand = (hand + 1) % hands;
      Arrays.fill(values, 0);
      for (int v = 0; v < size; v++) {
        Vectors.add(values, point[v], columns[hand][v]);
      }
      double[] from = low[hand];
      double[] to = high[hand];
      double most = TOLERANCE;
      for (int k = 0; k < values.length; k++) {
        if (values[k] - to[k] > most || from[k] - values[k] > most) {
          worst = k * hands + hand;
          most = Math.max(values[k] - to[k], from[k] - values[k]);
        }
      }
    }
    return worst;
  }

  private boolean pivot(int entering) {
    double value = values[entering / hands];
    int sign = value > end(entering, 1) ? 1 : -1;
    double excess = sign * (value - end(entering, sign));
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
        Vectors.add(inverse[k], -shares[k], inverse[leaving]);
        weights[k] = Math.max(0, weights[k] - step * shares[k]);
      }
    }
    weights[leaving] = step;
    basis[leaving] = entering;
    signs[leaving] = sign;
    Vectors.add(point, -excess, inverse[leaving]);
    return true;
  }

  private double[] normal(int slab, int sign) {
    double[] normal = new double[size];
    for (int v = 0; v < size; v++) {
      normal[v] = sign * columns[slab % hands][v][slab / hands];
    }
    return normal;
  }

  /** Tells whether the last search ended within all slabs. If not, its value is only a bound. */
  boolean isSolved() {
    return solved;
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
        Vectors.add(rest, -exact[k], normal(basis[k], signs[k]));
      }
      Vectors.add(exact, 1, Vectors.times(inverse, rest));
    }
    return IntStream.range(0, size)
        .filter(k -> exact[k] > 0)
        .mapToObj(k -> new Term(basis[k], signs[k], exact[k]))
        .toList();
  }
}
