package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.check.CellBounds;
import org.polycbf.internal.check.ExactVertexCheck;
import org.polycbf.internal.check.Reference;
import org.polycbf.internal.check.RowBound;
import org.polycbf.internal.check.VertexCheck;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.number.Rational;

/** Looks in doubles for an input at one vertex of a cell after another. It is for one thread. */
final class InputSearch {
  /**
   * A vertex that doubles could not settle.
   *
   * @param change the best change of input found
   * @param margin the least row there, at about unit size
   * @param broken the rows that this change might break
   */
  record Doubt(int corner, Vertex vertex, double[] change, double margin, List<RowBound> broken) {}

  /** A margin that is plenty for the check in doubles. */
  private static final double AMPLE = 1e-4;

  private final List<RowBound> rows;
  private final Reference reference;
  private final VertexCheck check;
  private final int m;

  /** The inputs whose gain varies. The solver gets a second variable for the fall of each. */
  private final int[] varying;

  private final MarginProgram solver;
  private final double[] low;
  private final double[] high;
  private final double[] table;
  private final double[] solution;
  private final double[] change;

  InputSearch(CellBounds bounds, IntFunction<MarginProgram> solvers) {
    rows = bounds.rows();
    reference = bounds.reference();
    check = bounds.inDoubles();
    m = reference.size();
    varying = IntStream.range(0, m).filter(this::varies).toArray();
    int variables = m + varying.length;
    solver = solvers.apply(variables);
    low = new double[variables];
    high = new double[variables];
    for (int j = 0; j < m; j++) {
      low[j] = reference.least(j);
      high[j] = reference.most(j);
    }
    for (int k = 0; k < varying.length; k++) {
      low[m + k] = low[varying[k]];
      low[varying[k]] = 0;
    }
    table = new double[rows.size() * (1 + variables)];
    solution = new double[variables];
    change = new double[m];
  }

  private boolean varies(int j) {
    return rows.stream().anyMatch(row -> row.gain(j).width() > 1e-12 * row.gain(j).magnitude());
  }

  /** Returns nothing if the check accepted an input for the corner. */
  Optional<Doubt> doubt(int corner, Vertex vertex) {
    int count = check.select(corner);
    // The last vertex's change often serves again.
    if (check.offer(change)) {
      return Optional.empty();
    }
    suggest(count);
    if (check.offer(change)) {
      return Optional.empty();
    }
    List<RowBound> broken = new ArrayList<>();
    double margin = 0;
    for (int k = 0; k < count; k++) {
      double value = check.lowest(k, change);
      if (!(value > 0)) {
        broken.add(check.row(k));
        margin = Math.min(margin, value * check.row(k).weight());
      }
    }
    return Optional.of(new Doubt(corner, vertex, change.clone(), margin, broken));
  }

  private void suggest(int count) {
    int at = 0;
    int used = 0;
    for (int k = 0; k < count; k++) {
      // A row that no input reaches would only hide the margin of the others.
      if (check.swing(k) > 0) {
        RowBound row = check.row(k);
        used++;
        table[at++] = check.floor(k) * row.weight();
        for (int j = 0; j < m; j++) {
          table[at++] = row.gain(j).low() * row.weight();
        }
        for (int j : varying) {
          table[at++] = row.gain(j).high() * row.weight();
        }
      }
    }
    solver.solve(table, used, low, high, AMPLE, solution);
    for (int k = 0; k < varying.length; k++) {
      solution[varying[k]] += solution[m + k];
    }
    for (int j = 0; j < m; j++) {
      double wanted = Double.isFinite(solution[j]) ? solution[j] : 0;
      change[j] = Math.max(reference.least(j), Math.min(reference.most(j), wanted));
    }
  }

  /** Looks again in fractions, and tells whether the check accepted an input after all. */
  static boolean settle(Doubt doubt, CellBounds bounds) {
    int m = doubt.change.length;
    ExactVertexCheck check = bounds.inFractions(doubt.corner);
    ExactProgram program = new ExactProgram(check.rows(), 2 * m);
    check.limits().forEach(program::limit);
    Rational[] start = new Rational[2 * m];
    for (int j = 0; j < m; j++) {
      start[2 * j] = Rational.of(Math.max(0, doubt.change[j]));
      start[2 * j + 1] = Rational.of(Math.max(0, -doubt.change[j]));
    }
    return check.offer(program.deepest(start, Rational.ZERO));
  }
}
