package org.polycbf.internal.prove;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.runtime.internal.MarginSolver;

/**
 * Shows that a vertex has an input that meets a cell's {@link RowBound}s. A solver in doubles
 * suggests the input; only the checks here are believed. It is for one thread.
 */
final class VertexCheck {
  /**
   * A vertex that doubles could not settle.
   *
   * @param change the best change of input found
   * @param margin the least row there, at about unit size
   * @param pressing the rows that some change within the limits might break
   * @param broken those that this change might break
   */
  record Doubt(
      Vertex vertex,
      double[] change,
      double margin,
      List<RowBound> pressing,
      List<RowBound> broken) {}

  /** A margin that is plenty for the check in doubles. */
  private static final double AMPLE = 1e-4;

  private final RowBound[] rows;
  private final Reference reference;
  private final int m;
  private final double[] sizes;
  private final double[] swings;

  /** The inputs whose gain varies. The solver gets a second variable for the fall of each. */
  private final int[] varying;

  private final MarginSolver solver;
  private final double[] low;
  private final double[] high;
  private final double[] table;
  private final double[] solution;
  private final double[] change;
  private final double[] floors;
  private final int[] pressing;
  private int count;

  VertexCheck(RowBound[] rows, Polytope cell, Reference reference) {
    this.rows = rows;
    this.reference = reference;
    m = reference.input.length;
    sizes = Arrays.stream(rows).mapToDouble(row -> cell.size(row.plane())).toArray();
    swings = Arrays.stream(rows).mapToDouble(row -> row.swing(reference)).toArray();
    varying = IntStream.range(0, m).filter(this::varies).toArray();
    int variables = m + varying.length;
    solver = new MarginSolver(variables);
    low = Arrays.copyOf(reference.least, variables);
    high = Arrays.copyOf(reference.most, variables);
    for (int k = 0; k < varying.length; k++) {
      low[m + k] = low[varying[k]];
      low[varying[k]] = 0;
    }
    table = new double[rows.length * (1 + variables)];
    solution = new double[variables];
    change = new double[m];
    floors = new double[rows.length];
    pressing = new int[rows.length];
  }

  private boolean varies(int j) {
    return Arrays.stream(rows)
        .anyMatch(row -> row.gains()[j].width() > 1e-12 * row.gains()[j].magnitude());
  }

  /** Returns nothing if the vertex surely has an input. */
  Optional<Doubt> doubt(Vertex vertex) {
    count = 0;
    for (int r = 0; r < rows.length; r++) {
      floors[r] = vertex.height(rows[r].plane()) - vertex.doubt(sizes[r]);
      if (!(floors[r] > swings[r])) {
        pressing[count++] = r;
      }
    }
    // The last vertex's change often serves again.
    if (meetsAll()) {
      return Optional.empty();
    }
    suggest();
    if (meetsAll()) {
      return Optional.empty();
    }
    List<RowBound> candidates = new ArrayList<>();
    List<RowBound> broken = new ArrayList<>();
    double margin = 0;
    for (int k = 0; k < count; k++) {
      RowBound row = rows[pressing[k]];
      candidates.add(row);
      double value = lowest(pressing[k]);
      if (!(value > 0)) {
        broken.add(row);
        margin = Math.min(margin, value * row.weight());
      }
    }
    return Optional.of(new Doubt(vertex, change.clone(), margin, candidates, broken));
  }

  private boolean meetsAll() {
    for (int k = 0; k < count; k++) {
      if (!(lowest(pressing[k]) > 0)) {
        return false;
      }
    }
    return true;
  }

  /** Returns a number that is positive only if the row's bound is, at the current change. */
  private double lowest(int r) {
    Interval[] gains = rows[r].gains();
    double sum = floors[r];
    double size = Math.abs(sum);
    for (int j = 0; j < m; j++) {
      double term = change[j] * (change[j] > 0 ? gains[j].low() : gains[j].high());
      sum += term;
      size += Math.abs(term);
    }
    return sum - ((m + 2) * 0x1p-52 * size + 1e-290);
  }

  private void suggest() {
    int at = 0;
    int used = 0;
    for (int k = 0; k < count; k++) {
      int r = pressing[k];
      // A row that no input reaches would only hide the margin of the others.
      if (swings[r] > 0) {
        RowBound row = rows[r];
        used++;
        table[at++] = floors[r] * row.weight();
        for (int j = 0; j < m; j++) {
          table[at++] = row.gains()[j].low() * row.weight();
        }
        for (int j : varying) {
          table[at++] = row.gains()[j].high() * row.weight();
        }
      }
    }
    solver.solve(table, used, low, high, AMPLE, solution);
    for (int k = 0; k < varying.length; k++) {
      solution[varying[k]] += solution[m + k];
    }
    for (int j = 0; j < m; j++) {
      double wanted = Double.isFinite(solution[j]) ? solution[j] : 0;
      change[j] = Math.max(reference.least[j], Math.min(reference.most[j], wanted));
    }
  }

  /** Tells, in exact arithmetic, whether a vertex in doubt has an input after all. */
  static boolean settle(Doubt doubt, Condition condition, Reference reference) {
    int m = doubt.change.length;
    Rational[] state = doubt.vertex.exact();
    ExactProgram program =
        new ExactProgram(
            doubt.pressing.stream().map(row -> row.exactAt(state, condition, reference)).toList(),
            2 * m);
    Rational[] start = new Rational[2 * m];
    for (int j = 0; j < m; j++) {
      reference.limit(program, j);
      start[2 * j] = Rational.of(Math.max(0, doubt.change[j]));
      start[2 * j + 1] = Rational.of(Math.max(0, -doubt.change[j]));
    }
    return program.isMetBy(program.deepest(start, Rational.ZERO));
  }
}
