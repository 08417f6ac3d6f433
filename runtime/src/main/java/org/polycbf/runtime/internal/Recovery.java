package org.polycbf.runtime.internal;

/**
 * Decides what to give up when no input meets all the rows {@code c + G u >= 0}.
 *
 * <p>Rows come in ranks. Rank by rank, it raises the lowest row as far as it goes, up to zero, then
 * the lowest of the rest, and so on. A row that has had its turn is <em>settled</em>: it is shifted
 * so that zero is the level it got, and binds all later turns. Each turn that ends below zero fixes
 * the input along one more direction, so there are at most as many of those as inputs.
 */
final class Recovery {
  /** The rank of a limit on the inputs together. */
  static final int LIMIT = 0;

  /** The rank of a facet that the state meets, and that some input can keep. */
  static final int KEEPABLE = 1;

  /** The rank of one that the state meets, but nears too fast for any input. */
  static final int SLIPPING = 2;

  /** The rank of one that the state has crossed. */
  static final int BROKEN = 3;

  /**
   * An input is not spent on a row that it moves by only this share of both its shortfall and the
   * most that any input moves any row.
   */
  private static final double NEGLIGIBLE = 1e-9;

  /** The limits within which the settled rows are to be met. Some may have closed to a point. */
  final double[] low;

  final double[] high;

  private final int inputs;
  private final int stride;
  private final MarginSolver solver;
  private final double[] units;
  private final double[] limitRow;
  private final Span fixed;
  private int settled;

  Recovery(MarginSolver solver, int inputs) {
    this.solver = solver;
    this.inputs = inputs;
    stride = 1 + inputs;
    low = new double[inputs];
    high = new double[inputs];
    units = new double[inputs];
    limitRow = new double[stride];
    fixed = new Span(units);
  }

  /**
   * Reorders and shifts the rows until all are settled, within finite {@link #low} and {@link
   * #high} that the caller has set. An input that no row uses may have infinite ones.
   *
   * @param u receives an input that meets them
   */
  void settle(double[] rows, int count, int[] ranks, double[] u) {
    for (int j = 0; j < inputs; j++) {
      u[j] = Rows.clamp(0, low[j], high[j]);
    }
    double widest = 0;
    for (int j = 0; j < inputs; j++) {
      double gain = Rows.largest(rows, count, inputs, j);
      widest = gain > 0 ? Math.max(widest, gain * (high[j] - low[j])) : widest;
    }
    for (int r = 0; r < count; r++) {
      dropNegligible(rows, r * stride, widest, u);
    }
    for (int j = 0; j < inputs; j++) {
      double gain = low[j] < high[j] ? Rows.largest(rows, count, inputs, j) : 0;
      units[j] = gain < Double.MIN_NORMAL ? 0 : 1 / gain;
    }
    fixed.clear();
    settled = 0;
    for (int rank = LIMIT; rank <= BROKEN; rank++) {
      int end = settled;
      for (int r = settled; r < count; r++) {
        if (ranks[r] == rank) {
          swap(rows, ranks, r, end++);
        }
      }
      raise(rows, end, ranks, u);
    }
  }

  private void dropNegligible(double[] rows, int at, double widest, double[] u) {
    double worthwhile = Math.min(widest, -Rows.highest(rows, at, low, high));
    for (int j = 0; j < inputs; j++) {
      if (Math.abs(rows[at + 1 + j]) * (high[j] - low[j]) <= NEGLIGIBLE * worthwhile) {
        rows[at] += rows[at + 1 + j] * u[j];
        rows[at + 1 + j] = 0;
      }
    }
  }

  /** Settles the rows up to end. */
  private void raise(double[] rows, int end, int[] ranks, double[] u) {
    boolean last = false;
    while (true) {
      for (int r = settled; r < end; r++) {
        if (last || fixed.holds(rows, r * stride)) {
          shift(rows, r * stride, u);
          swap(rows, ranks, r, settled++);
        }
      }
      if (settled == end) {
        return;
      }
      int before = fixed.size();
      if (solver.raise(rows, settled, end, low, high, u) < 0) {
        fixBinding(rows, u);
      }
      last = fixed.size() == before;
    }
  }

  /** What holds the lowest row down is met with equality by every input that does as well. */
  private void fixBinding(double[] rows, double[] u) {
    for (int k = 0; k < solver.activeSize(); k++) {
      int label = solver.activeLabel(k);
      if (!solver.binds(k)) {
        continue;
      }
      if (label >= 0) {
        fixed.add(rows, label * stride);
      } else {
        int j = -1 - label;
        low[j] = u[j];
        high[j] = u[j];
        limitRow[1 + j] = 1;
        fixed.add(limitRow, 0);
        limitRow[1 + j] = 0;
      }
    }
  }

  /** Lifts a row until u meets it, with a little room for rounding. */
  private void shift(double[] rows, int at, double[] u) {
    double push = 0;
    double size = 0;
    for (int j = 0; j < inputs; j++) {
      push += rows[at + 1 + j] * u[j];
      size += Math.abs(rows[at + 1 + j] * u[j]);
    }
    rows[at] = Math.max(rows[at], Corrector.ROOM * size - push);
  }

  private void swap(double[] rows, int[] ranks, int a, int b) {
    int rank = ranks[a];
    ranks[a] = ranks[b];
    ranks[b] = rank;
    for (int j = 0; j < stride; j++) {
      double entry = rows[a * stride + j];
      rows[a * stride + j] = rows[b * stride + j];
      rows[b * stride + j] = entry;
    }
  }
}
