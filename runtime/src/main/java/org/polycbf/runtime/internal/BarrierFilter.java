package org.polycbf.runtime.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/**
 * The filter for a union of pieces {@code h(x) >= 0}, of any shape. Of those that hold the state,
 * it uses the one that allows the nearest input with {@code h' + alpha(h) >= 0} for every
 * disturbance, or with its condition for a period if it has one, within the {@link JointLimits}.
 * Where no input does, {@link Recovery} decides what to give up.
 */
public final class BarrierFilter implements SafetyFilter {
  private final int states;
  private final int inputs;
  private final int corners;
  private final int spreads;
  private final Dynamics dynamics;
  private final Coordinates coordinates;
  private final JointLimits limits;
  private final FilterData.Side[] sides;
  private final DoubleUnaryOperator alpha;
  private final PieceCondition[] pieces;
  private final Corrector[] correctors;
  private final double[] fallback;

  /** Guards hold all that a curved piece needs of the model. */
  private final boolean needsModel;

  /** Per piece, how far outside the state is. Those that are least are tried. */
  private final double[] distances;

  /** A state at which only what names no state has a value. */
  private final double[] unknown;

  private final double[] terms;
  private final double[] rows;
  private final int[] ranks;
  private final double[] wanted;
  private final double[] steered;
  private final double[] candidate;

  /** Makes a filter whose pieces are all plain. */
  public BarrierFilter(FilterData data, Dynamics dynamics, DoubleUnaryOperator alpha) {
    this(data, dynamics, alpha, CurvedTerms.NONE);
  }

  /**
   * Makes a filter, with all the memory that it will need.
   *
   * @param alpha an odd increasing function, applied to the rows exactly as they are stored
   */
  public BarrierFilter(
      FilterData data, Dynamics dynamics, DoubleUnaryOperator alpha, CurvedTerms curves) {
    this.dynamics = dynamics;
    this.alpha = alpha;
    states = data.halfWidth().length;
    inputs = data.low().length;
    corners = dynamics.corners();
    if (corners < 1) {
      throw new IllegalArgumentException("the dynamics have " + corners + " corners");
    }
    spreads = dynamics.spreads();
    coordinates = new Coordinates(data.angles(), states);
    limits = new JointLimits(data, corners * states * (1 + inputs));
    sides = data.sides().toArray(new FilterData.Side[0]);
    pieces = new PieceCondition[data.pieces().size()];
    correctors = new Corrector[pieces.length];
    int conditions = 0;
    for (int p = 0; p < pieces.length; p++) {
      FilterData.Piece piece = data.pieces().get(p);
      double[] low = data.lowIn(piece);
      double[] high = data.highIn(piece);
      boolean curved = piece.curved().isPresent();
      pieces[p] =
          curved
              ? new CurvedRows(p, piece, data.halfWidth(), curves)
              : piece.lifted().isPresent()
                  ? new LiftedPiece(data, piece, corners)
                  : new PieceRows(piece, data.halfWidth(), low, high);
      double tolerance = piece.tolerance() * (curved ? CurvedRows.FINE : 1);
      correctors[p] = new Corrector(low, high, data.weights(), tolerance);
      conditions = Math.max(conditions, pieces[p].mostRows(corners));
    }
    needsModel = limits.size() > 0 || data.pieces().stream().anyMatch(p -> p.curved().isEmpty());
    fallback = new double[inputs];
    for (int j = 0; j < inputs; j++) {
      fallback[j] = Rows.clamp(data.fallback()[j], data.low()[j], data.high()[j]);
    }
    distances = new double[pieces.length];
    unknown = new double[states];
    Arrays.fill(unknown, Double.NaN);
    terms = new double[dynamics.termCount(states, inputs)];
    ranks = new int[conditions + limits.size()];
    rows = new double[ranks.length * (1 + inputs)];
    wanted = new double[inputs];
    steered = new double[inputs];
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
    if (!isReadable(state)) {
      if (limits.size() > 0) {
        dynamics.evaluate(unknown, terms);
        limits.update(terms);
        limits.enforce(safe);
      }
      return Status.INVALID;
    }
    boolean inside = false;
    for (int p = 0; p < pieces.length; p++) {
      boolean held = pieces[p].mayHold(state);
      distances[p] = held ? 0 : 1;
      inside |= held;
    }
    if (needsModel) {
      dynamics.evaluate(coordinates.of(state), terms);
    }
    if (!limits.update(terms)) {
      readable = false;
      System.arraycopy(fallback, 0, wanted, 0, inputs);
    }
    Status status = choose(state, inside ? 0 : leastDistance(state), safe);
    if (status == Status.INFEASIBLE || status == Status.INVALID) {
      // A piece may have had no answer, or have narrowed the inputs to some that break a limit.
      limits.enforce(safe);
    }
    if (!readable || status == Status.INVALID) {
      return Status.INVALID;
    }
    // Beside an edge, facets that are moved out by the error let in a little more than was proved.
    boolean beyond =
        !inside || (status == Status.INFEASIBLE && margin(state) < -FilterData.FORGIVEN);
    return beyond ? Status.RECOVERING : status;
  }

  @Override
  public double margin(double[] state) {
    if (!isReadable(state)) {
      return Double.NaN;
    }
    double margin = depth(state);
    for (FilterData.Side side : sides) {
      margin = Math.min(margin, side.depth(state));
    }
    return margin;
  }

  /** Returns the depth of a finite state in the best piece. */
  private double depth(double[] state) {
    double margin = Double.NEGATIVE_INFINITY;
    for (PieceCondition piece : pieces) {
      margin = piece.isNear(state) ? Math.max(margin, piece.depth(state)) : margin;
    }
    if (margin >= -FilterData.FORGIVEN) {
      return margin;
    }
    // Outside the set, the nearest piece may be any.
    for (PieceCondition piece : pieces) {
      margin = piece.isNear(state) ? margin : Math.max(margin, piece.depth(state));
    }
    return margin;
  }

  /** Tells whether one piece holds every state that could have been read as this one. */
  public boolean surelyHolds(double[] state) {
    for (PieceCondition piece : pieces) {
      if (isReadable(state) && piece.surelyHolds(state)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the first piece is lifted. */
  public boolean isLifted() {
    return pieces[0] instanceof LiftedPiece;
  }

  private boolean isReadable(double[] state) {
    return state.length == states && Rows.finite(state);
  }

  private double leastDistance(double[] state) {
    double least = Double.POSITIVE_INFINITY;
    for (int p = 0; p < pieces.length; p++) {
      distances[p] = pieces[p].distance(state);
      least = Math.min(least, distances[p]);
    }
    return least;
  }

  /** Of the pieces at this distance, takes the answer that falls least short, then the nearest. */
  private Status choose(double[] state, double distance, double[] safe) {
    double least = Double.POSITIVE_INFINITY;
    for (int p = 0; p < pieces.length; p++) {
      double shortfall = distances[p] > distance ? Double.NaN : answer(p, state);
      if (shortfall == PieceCondition.PASSES) {
        System.arraycopy(wanted, 0, safe, 0, inputs);
        return Status.PASSED;
      }
      if (Double.isFinite(shortfall)
          && (shortfall < least
              || (shortfall == least && correctors[p].nearer(candidate, safe, wanted)))) {
        least = shortfall;
        System.arraycopy(candidate, 0, safe, 0, inputs);
      }
    }
    if (least == 0) {
      return Status.CORRECTED;
    }
    return Double.isFinite(least) ? Status.INFEASIBLE : Status.INVALID;
  }

  /**
   * Writes a piece's input to the candidate.
   *
   * @return how far it falls short, which is not finite if the piece has none; or {@code PASSES}
   */
  private double answer(int p, double[] state) {
    if (!(pieces[p] instanceof LiftedPiece lifted)) {
      return correct(p, state, wanted);
    }
    double shortfall = lifted.correct(state, terms, corners, limits, wanted, candidate);
    if (!(shortfall > 0)) {
      return shortfall;
    }
    System.arraycopy(candidate, 0, steered, 0, inputs);
    return Double.isFinite(correct(p, state, steered)) ? shortfall : Double.NaN;
  }

  /** The same for the condition that a piece writes, and the input that is nearest a target. */
  private double correct(int p, double[] state, double[] target) {
    PieceCondition piece = pieces[p];
    int count = piece.writeCondition(state, terms, corners, spreads, alpha, rows);
    if (count < 0) {
      return Double.NaN;
    }
    Corrector corrector = correctors[p];
    if (corrector.accepts(rows, count, target, piece.tolerance()) && limits.accepts(target)) {
      return PieceCondition.PASSES;
    }
    int all = limits.size() == 0 ? count : limits.append(rows, count, piece.limitScale());
    double shortfall = corrector.correct(rows, all, target, candidate);
    if (shortfall > 0 && Double.isFinite(shortfall)) {
      piece.rank(rows, count, corners, ranks);
      Arrays.fill(ranks, count, all, Recovery.LIMIT);
      corrector.recover(rows, all, ranks, target, candidate);
      return piece.isRounding(shortfall) ? 0 : shortfall;
    }
    return shortfall;
  }
}
