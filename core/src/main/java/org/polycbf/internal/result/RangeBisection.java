package org.polycbf.internal.result;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.MarginSolver;

/**
 * Finds how far a piece reaches by linear programs, where there is no time to list its vertices.
 */
final class RangeBisection {
  private static final double PRECISION = 2e-7;

  /** The solver may miss a margin by so much, and the range must err outward. */
  private static final double FORGIVEN = 1e-11;

  private final int n;
  private final int count;
  private final MarginSolver solver;

  /** Unit rows, each with its constant first, for the state box scaled to [-1, 1]. */
  private final double[] rows;

  private RangeBisection(Model model, Barrier piece) {
    n = model.stateCount();
    count = piece.size();
    solver = new MarginSolver(n);
    rows = new double[count * (n + 1)];
    double[] centre = model.states().stream().mapToDouble(Range::centre).toArray();
    double[][] a = piece.a();
    double[] b = piece.b();
    for (int r = 0; r < count; r++) {
      double[] row = a[r];
      double[] normal = new double[n];
      Arrays.setAll(normal, i -> row[i] * model.states().get(i).half());
      double length = Vectors.norm(normal) + 1e-300;
      rows[r * (n + 1)] = (Vectors.dot(row, centre) + b[r]) / length;
      System.arraycopy(Vectors.times(1 / length, normal), 0, rows, r * (n + 1) + 1, n);
    }
  }

  /** Returns each state's range, to about 2e-7 half-widths, for a piece within the state box. */
  static List<Interval> ranges(Model model, Barrier piece) {
    RangeBisection search = new RangeBisection(model, piece);
    return IntStream.range(0, model.stateCount())
        .mapToObj(
            i -> {
              Range state = model.states().get(i);
              return Interval.of(state.centre() + state.half() * search.end(i, -1))
                  .hull(Interval.of(state.centre() + state.half() * search.end(i, 1)));
            })
        .toList();
  }

  /** Returns the farthest coordinate toward one side of an axis. */
  private double end(int axis, int side) {
    double[] low = new double[n];
    double[] high = new double[n];
    Arrays.fill(low, -1);
    Arrays.fill(high, 1);
    double[] point = new double[n];
    double reached = -side;
    double missed = side;
    for (int k = 0; Math.abs(missed - reached) > PRECISION; k++) {
      // The side of the box comes first, since many sets reach it.
      double middle = k == 0 ? side * (1 - 1e-7) : (reached + missed) / 2;
      (side > 0 ? low : high)[axis] = middle;
      if (solver.solve(rows, count, low, high, 1e-9, point) >= -FORGIVEN) {
        reached = middle;
      } else {
        missed = middle;
      }
    }
    return missed;
  }
}
