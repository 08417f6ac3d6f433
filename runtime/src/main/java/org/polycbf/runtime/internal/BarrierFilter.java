package org.polycbf.runtime.internal;

import java.util.function.DoubleUnaryOperator;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/**
 * The filter for a union of polytopes {@code h = A x + b >= 0}. Of the pieces that hold the state,
 * it uses the one that allows the nearest input with {@code A F(x, u, d) + alpha(h) >= 0} at every
 * corner of the disturbance box, or with its step condition if it has one.
 */
public final class BarrierFilter implements SafetyFilter {
  private final int states;
  private final int inputs;
  private final int corners;
  private final Dynamics dynamics;
  private final DoubleUnaryOperator alpha;
  private final PieceRows[] pieces;
  private final Corrector[] correctors;
  private final double[] fallback;
  private final double[] depths;
  private final double[] terms;
  private final double[] rows;
  private final double[] wanted;
  private final double[] candidate;

  /**
   * Makes a filter, with all the memory that it will need.
   *
   * @param alpha an odd increasing function, applied to the rows exactly as they are stored
   */
  public BarrierFilter(FilterData data, Dynamics dynamics, DoubleUnaryOperator alpha) {
    this.dynamics = dynamics;
    this.alpha = alpha;
    states = data.halfWidth().length;
    inputs = data.low().length;
    corners = dynamics.corners();
    if (corners < 1) {
      throw new IllegalArgumentException("the dynamics have " + corners + " corners");
    }
    pieces = new PieceRows[data.pieces().size()];
    correctors = new Corrector[pieces.length];
    int conditions = 0;
    for (int p = 0; p < pieces.length; p++) {
      FilterData.Piece piece = data.pieces().get(p);
      double[] low = piece.step().map(FilterData.Step::low).orElse(data.low());
      double[] high = piece.step().map(FilterData.Step::high).orElse(data.high());
      pieces[p] = new PieceRows(piece, data.halfWidth(), low, high);
      correctors[p] = new Corrector(low, high, data.weights());
      conditions = Math.max(conditions, pieces[p].conditions());
    }
    fallback = new double[inputs];
    for (int j = 0; j < inputs; j++) {
      fallback[j] = Rows.clamp(data.fallback()[j], data.low()[j], data.high()[j]);
    }
    depths = new double[pieces.length];
    terms = new double[corners * states * (1 + inputs)];
    rows = new double[corners * conditions * (1 + inputs)];
    wanted = new double[inputs];
    candidate = new double[inputs];
  }

  @Override
  public int states() {
    return states;
  }

  @Override
  public int inputs() {
    return inputs;
  }

  @Override
  public Status apply(double[] state, double[] nominal, double[] safe) {
    if (safe.length != inputs) {
      throw new IllegalArgumentException(
          "safe has length " + safe.length + ", but there are " + inputs + " inputs");
    }
    boolean readable = nominal.length == inputs && Rows.finite(nominal);
    System.arraycopy(readable ? nominal : fallback, 0, wanted, 0, inputs);
    // From here on, not even a model that throws can leave the nominal input in safe.
    System.arraycopy(fallback, 0, safe, 0, inputs);
    double margin = margin(state);
    if (Double.isNaN(margin)) {
      return Status.INVALID;
    }
    dynamics.evaluate(state, terms);
    boolean inside = margin >= -Corrector.FORGIVEN;
    Status status = choose(state, inside ? -Corrector.FORGIVEN : margin, safe);
    if (!readable || status == Status.INVALID) {
      return Status.INVALID;
    }
    return inside ? status : Status.RECOVERING;
  }

  @Override
  public double margin(double[] state) {
    if (state.length != states || !Rows.finite(state)) {
      return Double.NaN;
    }
    double margin = Double.NEGATIVE_INFINITY;
    for (int p = 0; p < pieces.length; p++) {
      depths[p] = pieces[p].isNear(state) ? pieces[p].locate(state) : Double.NEGATIVE_INFINITY;
      margin = Math.max(margin, depths[p]);
    }
    if (margin >= -Corrector.FORGIVEN) {
      return margin;
    }
    // Outside the set, the nearest piece may be any.
    for (int p = 0; p < pieces.length; p++) {
      if (!pieces[p].isNear(state)) {
        depths[p] = pieces[p].locate(state);
        margin = Math.max(margin, depths[p]);
      }
    }
    return margin;
  }

  /** Of the pieces with this depth or more, takes the least relaxed answer, then the nearest. */
  private Status choose(double[] state, double depth, double[] safe) {
    double least = Double.POSITIVE_INFINITY;
    for (int p = 0; p < pieces.length; p++) {
      int count =
          depths[p] < depth ? -1 : pieces[p].writeCondition(state, terms, corners, alpha, rows);
      if (count < 0) {
        continue;
      }
      Corrector corrector = correctors[p];
      if (corrector.accepts(rows, count, wanted)) {
        System.arraycopy(wanted, 0, safe, 0, inputs);
        return Status.PASSED;
      }
      double relaxation = corrector.correct(rows, count, wanted, candidate);
      if (Double.isFinite(relaxation)
          && (relaxation < least
              || (relaxation == least && corrector.nearer(candidate, safe, wanted)))) {
        least = relaxation;
        System.arraycopy(candidate, 0, safe, 0, inputs);
      }
    }
    if (least == 0) {
      return Status.CORRECTED;
    }
    return Double.isFinite(least) ? Status.INFEASIBLE : Status.INVALID;
  }
}
