package org.polycbf.runtime.internal;

import java.util.Arrays;

/**
 * The numbers of a lifted piece: the states at which some z meets every row {@code low <= a y + B z
 * <= high}. They are in coordinates in which that polytope is about round, and of about unit size.
 *
 * <p>Stage 0 is the piece itself, with {@code y = frame (x - centre)}. Each later stage is a part
 * of the condition, which has its own z and adds {@code map F} to y, with the disturbances at their
 * middle. Its bounds pay for the disturbances and the margins.
 *
 * @param extra how many variables z has
 * @param rows each with a, B, what a depth of one half-width takes off it, and then the low and
 *     high bound for each stage. A high one may be infinite.
 * @param frame for each state, a row of the frame and then the centre
 * @param maps the rows of one map after another, from stage 1 on
 */
public record LiftedData(int extra, double[][] rows, double[][] frame, double[][] maps) {
  /** Refuses tables that do not fit each other. */
  public LiftedData {
    int states = frame.length;
    int length = states + extra + 3 + 2 * (maps.length / states);
    if (maps.length == 0
        || maps.length % states != 0
        || !fits(frame, states + 1, states + 1)
        || !fits(maps, states, states)
        || !fits(rows, length, states + extra + 2)) {
      throw new IllegalArgumentException("a lifted piece is too large or too small for doubles");
    }
  }

  /** Returns how many stages the condition has. */
  public int stages() {
    return maps.length / frame.length;
  }

  /** Returns a state that lies deep in the piece. */
  public double[] centre() {
    return Arrays.stream(frame).mapToDouble(row -> row[frame.length]).toArray();
  }

  /**
   * Returns, for each row, what tells when it must be read again: one over its normal's length, its
   * tightest low and high bound in any stage, and the way from the origin to the nearer of those.
   */
  public double[][] watches() {
    return Arrays.stream(rows).map(this::watch).toArray(double[][]::new);
  }

  private double[] watch(double[] row) {
    int width = frame.length + extra;
    double reach = 1 / Math.max(Math.sqrt(Rows.dot(row, row, width)), PieceRows.FAINT);
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    for (int at = width + 1; at < row.length; at += 2) {
      low = Math.max(low, row[at]);
      high = Math.min(high, row[at + 1]);
    }
    return new double[] {reach, low, high, Math.min(-low, high) * reach};
  }

  /** Returns the most that a unit of depth takes off a row, as a way along its normal. */
  public double steepest() {
    int length = frame.length + extra;
    return Arrays.stream(rows).mapToDouble(row -> row[length] * watch(row)[0]).max().orElse(0);
  }

  private static boolean fits(double[][] table, int length, int finite) {
    return Arrays.stream(table)
        .allMatch(
            row ->
                row.length == length
                    && Rows.finite(Arrays.copyOf(row, finite))
                    && Arrays.stream(row).noneMatch(Double::isNaN));
  }
}
