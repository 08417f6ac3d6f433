package org.polycbf.internal.learn.auto.allowed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.MarginSolver;

/** A box to avoid, clipped to the scaled state box. One row must keep all of it out. */
public record Obstacle(double[] low, double[] high) {
  /** The distance at which to aim. Half of it passes. */
  public static final double MARGIN = 1e-6;

  /** Returns the row's greatest height on the box, which is negative if the row keeps it out. */
  public double peak(double[] row) {
    double sum = row[low.length];
    for (int i = 0; i < low.length; i++) {
      sum += row[i] * (row[i] > 0 ? high[i] : low[i]);
    }
    return sum;
  }

  public List<double[]> corners() {
    List<double[]> corners = new ArrayList<>();
    for (int bits = 0; bits < 1 << low.length; bits++) {
      double[] corner = new double[low.length];
      for (int i = 0; i < corner.length; i++) {
        corner[i] = (bits >> i & 1) == 0 ? low[i] : high[i];
      }
      corners.add(corner);
    }
    return corners;
  }

  /** Returns the blend of rows whose peak is least. It is negative if they miss the box. */
  public double[] bestBlend(List<double[]> rows) {
    int n = low.length;
    double[] table = new double[rows.size() * (1 + n)];
    for (int r = 0; r < rows.size(); r++) {
      table[r * (1 + n)] = rows.get(r)[n];
      System.arraycopy(rows.get(r), 0, table, r * (1 + n) + 1, n);
    }
    MarginSolver solver = new MarginSolver(n);
    solver.solve(table, rows.size(), low, high, 1e3, new double[n]);
    double[] blend = new double[n + 1];
    for (int k = 0; k < solver.basisSize(); k++) {
      Vectors.add(blend, solver.multiplier(k), rows.get(solver.basisRow(k)));
    }
    return blend;
  }

  /** Returns the row with this normal that just keeps the box out. */
  public double[] touching(double[] normal) {
    double[] row = Vectors.row(normal, new double[low.length], 0);
    row[low.length] = -peak(row) - MARGIN * Vectors.norm(row);
    return row;
  }

  /** Returns a row that keeps the box out and a state in, tangent to an ellipsoid if it can be. */
  public double[] separate(double[] kept, double[] centre, double[][] shape) {
    double[][] factor =
        Vectors.cholesky(Arrays.stream(shape).map(double[]::clone).toArray(double[][]::new));
    double[] away = Vectors.plus(centre, -1, nearest(centre));
    double[] normal = Vectors.backward(factor, Vectors.forward(factor, away.clone()));
    // Along a side of the box that faces the centre, any tilt only loses volume.
    Arrays.setAll(normal, i -> normal[i] * away[i] > 0 ? normal[i] : 0);
    double[] row = touching(normal);
    return Vectors.height(row, kept) > 0 ? row : touching(Vectors.plus(kept, -1, nearest(kept)));
  }

  /** Returns the point of the box that is nearest to a state. */
  public double[] nearest(double[] state) {
    double[] point = new double[state.length];
    Arrays.setAll(point, i -> Math.max(low[i], Math.min(high[i], state[i])));
    return point;
  }
}
