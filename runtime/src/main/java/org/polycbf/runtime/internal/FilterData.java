package org.polycbf.runtime.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The numbers that define a filter, in the user's units. A filter copies them.
 *
 * @param halfWidth half the state box's width along each state
 * @param low each input's lower limit, which may be minus infinity or equal to the upper one
 * @param high each input's upper limit, which may be infinity
 * @param weights each input's weight w in the squared distance {@code sum w (u - nominal)^2}
 * @param fallback the input to use when a value is unreadable; it is brought within the limits
 * @param pieces those whose union is the safe set; at least one
 * @param limits what the inputs must meet together
 * @param angles the states that wrap, each about the middle of its range
 * @param sides the open sides of the state box, which are no rows of any piece
 */
public record FilterData(
    double[] halfWidth,
    double[] low,
    double[] high,
    double[] weights,
    double[] fallback,
    List<Piece> pieces,
    List<Limit> limits,
    List<Angle> angles,
    List<Side> sides) {

  /** How far outside a scaled row a state may be and still count as inside, in half-widths. */
  public static final double FORGIVEN = 1e-9;

  /**
   * One row of a limit on the inputs together: a weighted sum of quantities is not negative. The
   * weights bring the limit to a size of about one.
   *
   * @param first the place, among the {@link Dynamics#quantities}, of the first that it weighs
   */
  public record Limit(int first, double[] weights) {}

  /** A state that is taken at the turn that is nearest to a middle. */
  public record Angle(int state, double turn, double middle) {}

  /**
   * An open side, where a state has the value {@code end}.
   *
   * @param inward one over the state's half-width; negative at the high side
   * @param noise how wrong a reading of the state may be, in half-widths
   */
  public record Side(int state, double end, double inward, double noise) {
    double depth(double[] x) {
      return (x[state] - end) * inward;
    }
  }

  /**
   * The polytope {@code a x + b >= 0}, or a curved or lifted part of it.
   *
   * @param step what to enforce in place of {@code a F + alpha(a x + b) >= 0}
   * @param tolerance how far below zero a scaled row of the condition may be, in half-widths per
   *     second
   * @param error per state, how far the true state may be from the one that the filter is given
   * @param from the low corner of a box around every state that counts as inside, with its error
   *     and what is forgiven; it may be infinite
   * @param to likewise the high corner
   * @param angles those that the rows name, each about the middle of the piece's own range in it
   * @param curved if present, the polytope is only the piece's hull, and its rows are not enforced
   * @param lifted if present, the polytope is only those rows that name no extra variable
   */
  public record Piece(
      double[][] a,
      double[] b,
      Optional<Step> step,
      double tolerance,
      double[] error,
      double[] from,
      double[] to,
      List<Angle> angles,
      Optional<Curved> curved,
      Optional<LiftedData> lifted) {
    /** Makes a plain piece with no angles, and no bounds to its box. */
    public Piece(double[][] a, double[] b, Optional<Step> step, double tolerance, double[] error) {
      this(
          a,
          b,
          step,
          tolerance,
          error,
          filled(a, Double.NEGATIVE_INFINITY),
          filled(a, Double.POSITIVE_INFINITY),
          List.of(),
          Optional.empty(),
          Optional.empty());
    }

    /** Likewise, for exact states and a gain of at least one. */
    public Piece(double[][] a, double[] b, Optional<Step> step) {
      this(a, b, step, FORGIVEN, filled(a, 0));
    }

    /** Returns the same piece with another box. */
    public Piece within(double[] from, double[] to) {
      return new Piece(a, b, step, tolerance, error, from, to, angles, curved, lifted);
    }

    /** Returns the same piece with other angles. */
    public Piece about(List<Angle> angles) {
      return new Piece(a, b, step, tolerance, error, from, to, angles, curved, lifted);
    }

    /** Returns the curved piece that has this hull. */
    public Piece curving(Curved curved, double tolerance) {
      return new Piece(a, b, step, tolerance, error, from, to, angles, Optional.of(curved), lifted);
    }

    /** Returns the lifted piece that has this hull. */
    public Piece lifting(LiftedData lifted) {
      return new Piece(a, b, step, tolerance, error, from, to, angles, curved, Optional.of(lifted));
    }

    private static double[] filled(double[][] rows, double value) {
      double[] corner = new double[rows.length == 0 ? 0 : rows[0].length];
      Arrays.fill(corner, value);
      return corner;
    }
  }

  /**
   * The condition {@code weights F + slopes x + constants >= 0}, for every disturbance. It has one
   * or more stages, each with a row for each facet in order, scaled as that facet is.
   *
   * @param low each input's lower limit in this piece, within the filter's limits
   * @param high likewise the upper one
   */
  public record Step(
      double[][] weights, double[][] slopes, double[] constants, double[] low, double[] high) {}

  /**
   * The numbers that go with a piece's {@link CurvedTerms}.
   *
   * @param scales what brings each curved row to about its distance from zero, in half-widths
   * @param low each input's lower limit in this piece, within the filter's limits
   * @param high likewise the upper one
   */
  public record Curved(double[] scales, List<Guard> guards, double[] low, double[] high) {
    /** Returns how many terms the guards have in all. */
    public int termCount() {
      return guards.stream().mapToInt(guard -> 1 + guard.inputs().length).sum();
    }
  }

  /**
   * One of the conditions {@code c + G u >= 0} that keep a curved row.
   *
   * @param inputs those whose entry of G is not always zero
   */
  public record Guard(int row, int[] inputs) {}

  /** Refuses data with which a filter could not keep its promises. */
  public FilterData {
    pieces = List.copyOf(pieces);
    limits = List.copyOf(limits);
    angles = List.copyOf(angles);
    sides = List.copyOf(sides);
    for (Limit limit : limits) {
      require(
          Rows.finite(limit.weights()), "a limit on the inputs has a weight that is not finite");
    }
    require(!pieces.isEmpty(), "a filter needs at least one piece");
    for (double half : halfWidth) {
      require(half > 0 && Double.isFinite(half), "a state has the half-width " + half);
    }
    require(
        high.length == low.length && weights.length == low.length && fallback.length == low.length,
        "the limits, weights and fallback differ in length");
    for (int j = 0; j < low.length; j++) {
      require(
          low[j] <= high[j] && Double.isFinite(Rows.clamp(0, low[j], high[j])),
          "no input lies between " + low[j] + " and " + high[j]);
      require(
          weights[j] > 0 && Double.isFinite(weights[j]), "an input has the weight " + weights[j]);
      require(Double.isFinite(fallback[j]), "an input has the fallback " + fallback[j]);
    }
    for (Piece piece : pieces) {
      requireRows(piece.a(), piece.b(), halfWidth.length);
      require(
          piece.from().length == piece.to().length && piece.to().length <= halfWidth.length,
          "a piece's box does not fit the states");
      require(
          piece.tolerance() >= 0
              && piece.error().length == halfWidth.length
              && Rows.finite(piece.error()),
          "a piece needs a tolerance, and a finite error for each state");
      piece.step().ifPresent(step -> requireStep(step, halfWidth.length, low, high));
      piece.curved().ifPresent(curved -> requireCurved(curved, low, high));
    }
  }

  /**
   * Makes the data of a filter whose box has walls all round, and whose inputs have only ranges.
   */
  public FilterData(
      double[] halfWidth,
      double[] low,
      double[] high,
      double[] weights,
      double[] fallback,
      List<Piece> pieces) {
    this(halfWidth, low, high, weights, fallback, pieces, List.of(), List.of(), List.of());
  }

  /** Returns each input's lower limit in a piece. */
  public double[] lowIn(Piece piece) {
    return piece.step().map(Step::low).or(() -> piece.curved().map(Curved::low)).orElse(low);
  }

  /** Returns each input's upper limit in a piece. */
  public double[] highIn(Piece piece) {
    return piece.step().map(Step::high).or(() -> piece.curved().map(Curved::high)).orElse(high);
  }

  private static void requireCurved(Curved curved, double[] low, double[] high) {
    require(curved.scales().length > 0, "a curved piece needs a row");
    for (double scale : curved.scales()) {
      require(
          scale >= Double.MIN_NORMAL && Double.isFinite(scale),
          "a curved row is too large or too small for doubles");
    }
    requireWithin(curved.low(), curved.high(), low, high, "a curved piece");
  }

  private static void requireStep(Step step, int states, double[] low, double[] high) {
    requireRows(step.weights(), step.constants(), states);
    requireRows(step.slopes(), step.constants(), states);
    requireWithin(step.low(), step.high(), low, high, "a step condition");
  }

  private static void requireWithin(
      double[] from, double[] to, double[] low, double[] high, String what) {
    require(
        from.length == low.length && to.length == low.length,
        what + " needs limits for each input");
    for (int j = 0; j < low.length; j++) {
      require(
          low[j] <= from[j]
              && from[j] <= to[j]
              && to[j] <= high[j]
              && Double.isFinite(Rows.clamp(0, from[j], to[j])),
          what + " allows no input within the limits");
    }
  }

  private static void requireRows(double[][] rows, double[] offsets, int states) {
    require(
        rows.length == offsets.length && Rows.finite(offsets), "each row needs one finite offset");
    for (double[] row : rows) {
      require(
          row.length == states && Rows.finite(row), "a row needs one finite number for each state");
    }
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
