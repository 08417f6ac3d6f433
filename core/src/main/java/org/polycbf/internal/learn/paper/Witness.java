package org.polycbf.internal.learn.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Vectors;

/**
 * A state at which conditions are imposed. A sample stays where it is. A counterexample moves with
 * the set's boundary instead: were it fixed, the boundary would slip past it and fail just beyond.
 */
record Witness(double[] state, List<Witness.Sensitivity> sensitivities) {
  /** Keeps a corner of almost parallel facets from moving without bound. */
  private static final double DAMPING = 1e-6;

  /** The state moves by {@code direction} for each unit that a row rises at {@code anchor}. */
  record Sensitivity(int row, double[] anchor, double[] direction) {}

  static Witness fixed(double[] state) {
    return new Witness(state, List.of());
  }

  /**
   * Returns a witness on a ray from the centre, a share of the way to the boundary.
   *
   * @param ray a direction times that share
   */
  static Witness onRay(List<double[]> rows, double[] centre, double[] ray) {
    int row = exit(rows, centre, ray);
    double reach = reach(rows.get(row), centre, ray);
    if (Double.isInfinite(reach)) {
      return fixed(centre);
    }
    double share = Vectors.norm(ray);
    double[] anchor = Vectors.plus(centre, reach, ray);
    double rate = share * reach / Vectors.height(rows.get(row), centre);
    return new Witness(
        Vectors.plus(centre, share * reach, ray),
        List.of(new Sensitivity(row, anchor, Vectors.times(rate, ray))));
  }

  /** Returns the ray for which {@link #onRay} gives this state of the set. */
  static double[] ray(List<double[]> rows, double[] centre, double[] state) {
    double[] way = Vectors.plus(state, -1, centre);
    double share = 1 / reach(rows.get(exit(rows, centre, way)), centre, way);
    return share > 0 ? Vectors.times(Math.min(1, share) / Vectors.norm(way), way) : way;
  }

  /** Returns the same ray, all the way to the boundary. */
  static double[] toBoundary(double[] ray) {
    return Vectors.times(1 / Math.max(Double.MIN_NORMAL, Vectors.norm(ray)), ray);
  }

  /** Returns a witness for each corner of a set that was cut from a box by the rows. */
  static List<Witness> corners(Polytope set, List<double[]> rows) {
    int n = set.dimension();
    List<Witness> witnesses = new ArrayList<>();
    for (var corner : set.corners()) {
      int[] on = new int[n];
      double[][] normals = new double[n][];
      for (int slot = 0; slot < n; slot++) {
        int row = set.rowAt(witnesses.size(), slot);
        on[slot] = row - (set.rows().size() - rows.size());
        normals[slot] = Arrays.copyOf(set.rows().get(row).row(), n);
      }
      witnesses.add(corner(corner.point(), on, MatrixUtils.createRealMatrix(normals)));
    }
    return witnesses;
  }

  /** Returns the witness that stays halfway between this and another. */
  Witness halfwayTo(Witness other) {
    List<Sensitivity> halves = new ArrayList<>();
    for (Witness end : List.of(this, other)) {
      for (Sensitivity sensitivity : end.sensitivities) {
        halves.add(
            new Sensitivity(
                sensitivity.row, sensitivity.anchor, Vectors.times(0.5, sensitivity.direction)));
      }
    }
    return new Witness(Vectors.times(0.5, Vectors.plus(state, 1, other.state)), halves);
  }

  /** To stay on rows N that rise by dh, a corner moves by -N'(N N' + damping)^-1 dh. */
  private static Witness corner(double[] state, int[] on, RealMatrix normals) {
    RealMatrix gram = normals.multiplyTransposed(normals);
    for (int i = 0; i < on.length; i++) {
      gram.addToEntry(i, i, DAMPING);
    }
    RealMatrix moves = new LUDecomposition(gram).getSolver().solve(normals);
    List<Sensitivity> sensitivities = new ArrayList<>();
    for (int slot = 0; slot < on.length; slot++) {
      if (on[slot] >= 0) {
        sensitivities.add(new Sensitivity(on[slot], state, Vectors.times(-1, moves.getRow(slot))));
      }
    }
    return new Witness(state, sensitivities);
  }

  private static int exit(List<double[]> rows, double[] centre, double[] way) {
    int first = 0;
    for (int i = 1; i < rows.size(); i++) {
      if (reach(rows.get(i), centre, way) < reach(rows.get(first), centre, way)) {
        first = i;
      }
    }
    return first;
  }

  private static double reach(double[] row, double[] centre, double[] way) {
    double fall = -Vectors.dot(row, way);
    return fall > 0 ? Vectors.height(row, centre) / fall : Double.POSITIVE_INFINITY;
  }
}
