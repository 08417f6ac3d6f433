package org.polycbf.internal.result;

import java.util.Arrays;
import org.polycbf.internal.number.Vectors;

/**
 * Coordinates in which a polytope is about round: those of Dikin's ellipsoid at its analytic
 * centre. A poor frame would only make a filter slower.
 *
 * @param factor lower triangular. The coordinates of v are {@code transpose(factor) (v - centre)}.
 * @param slacks each row's height at the centre, or something positive if there is no interior
 */
record RoundFrame(double[] centre, double[][] factor, double[] slacks) {
  private static final int MOST_STEPS = 40;

  /** The weight of a pull to the origin, for a polytope that has no bounds. */
  private static final double PULL = 1e-6;

  /** The least slack, as a share of a row's length. */
  private static final double THINNEST = 1e-5;

  /** Takes rows with the constant last, of a polytope that lies within about [-1, 1]. */
  static RoundFrame of(double[][] rows) {
    int size = rows[0].length - 1;
    double[] centre = new double[size];
    double[] floors = new double[rows.length];
    double[] slacks = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      double length = Vectors.norm(Arrays.copyOf(rows[r], size));
      floors[r] = length > 0 ? THINNEST * length : 1;
      slacks[r] = rows[r][size] > floors[r] ? rows[r][size] : floors[r] / THINNEST;
    }
    // Newton's method, from a start that need not be inside.
    for (int step = 1; true; step++) {
      double[][] hessian = new double[size][size];
      double[] move = Vectors.times(-PULL, centre);
      double[] gaps = new double[rows.length];
      for (int r = 0; r < rows.length; r++) {
        gaps[r] = Vectors.height(rows[r], centre) - slacks[r];
        Vectors.addOuter(hessian, 1 / (slacks[r] * slacks[r]), rows[r]);
        Vectors.add(move, (1 - gaps[r] / slacks[r]) / slacks[r], rows[r]);
      }
      for (int i = 0; i < size; i++) {
        hessian[i][i] += PULL;
      }
      double[][] factor = Vectors.cholesky(hessian);
      Vectors.backward(factor, Vectors.forward(factor, move));
      double change = 0;
      for (int r = 0; r < rows.length; r++) {
        gaps[r] += Vectors.dot(rows[r], move);
        change = Math.max(change, Math.abs(gaps[r]) / slacks[r]);
      }
      if (!(change > 0.1) || step == MOST_STEPS) {
        return new RoundFrame(centre, factor, slacks);
      }
      double share = Math.min(1, 0.7 / change);
      Vectors.add(centre, share, move);
      Arrays.setAll(slacks, r -> Math.max(slacks[r] + share * gaps[r], floors[r]));
    }
  }
}
