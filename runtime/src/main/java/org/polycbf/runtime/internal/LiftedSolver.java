package org.polycbf.runtime.internal;

import java.util.Arrays;

/**
 * Projects onto the rows of a lifted piece, by the dual active-set method of Goldfarb and Idnani:
 *
 * <pre>  min |w - aim|^2 + sum_j |z_j - start_j|^2  such that  c + G w >= 0  for each limit, and
 *   low_j + t_j length <= a y_j + B z_j <= high_j - t_j length  for each stage j and row</pre>
 *
 * <p>The caller writes y and the depth t as affine in the free variables w, and weighs those by
 * scaling them. A sweep over the rows cuts them into as many blocks as a row has entries, and
 * shortlists the worst of each. The projection then works through that list.
 */
final class LiftedSolver {
  /** For each variable and one more, the most constraints that a solve adds. */
  private static final int ITERATIONS = 100;

  /** The piece is of about unit size, so a z that has to go this far has left it. */
  private static final double LOST = 1e11;

  /** Widens a bound by more than its rounding error. */
  private static final double SPARE = 1 + 1e-14;

  /** For each stage of a solve, rows {@code c + G w}: one for each entry of y, and then t. */
  final double[][] maps;

  /** Rows {@code c + G w >= 0}. */
  final double[] limits;

  /** The answer: w, and then each stage's z. */
  final double[] point;

  private final int states;
  private final int extra;
  private final double[][] normals;
  private final double[] lengths;
  private final double[][] lows;
  private final double[][] highs;
  private final double[] reaches;
  private final double[] tightLows;
  private final double[] tightHighs;
  private final double steepest;
  private final ThinActiveSet active;
  private final double[][] starts;

  /** For each stage of a solve: y, z and t at the point. */
  private final double[][] places;

  private final int[][] shortlists;
  private final int[] listed;

  /** For each row, how far the sweeps may travel in all before it could fall short in any stage. */
  private final double[] due;

  private final double[] firstDue;
  private final double[] lastSwept;
  private double travelled;

  private int first;
  private int stages;
  private int free;
  private double tolerance;

  LiftedSolver(LiftedData data, int mostFree, int mostLimits) {
    states = data.frame().length;
    extra = data.extra();
    int width = states + extra;
    double[][] rows = data.rows();
    normals = Arrays.stream(rows).map(row -> Arrays.copyOf(row, width)).toArray(double[][]::new);
    double[][] watches = data.watches();
    reaches = column(watches, 0);
    tightLows = column(watches, 1);
    tightHighs = column(watches, 2);
    firstDue = column(watches, 3);
    steepest = data.steepest();
    lengths = column(rows, width);
    int most = data.stages();
    lows = new double[1 + most][];
    highs = new double[1 + most][];
    Arrays.setAll(lows, stage -> column(rows, width + 1 + 2 * stage));
    Arrays.setAll(highs, stage -> column(rows, width + 2 + 2 * stage));
    maps = new double[most][(states + 1) * (1 + mostFree)];
    limits = new double[mostLimits * (1 + mostFree)];
    point = new double[mostFree + most * extra];
    active = new ThinActiveSet(point.length);
    starts = new double[most][extra];
    places = new double[most][width + 1];
    shortlists = new int[most][width];
    listed = new int[most];
    due = new double[rows.length];
    lastSwept = new double[width + 1];
  }

  private static double[] column(double[][] rows, int index) {
    return Arrays.stream(rows).mapToDouble(row -> row[index]).toArray();
  }

  /** Forgets all that earlier solves found. Each z then starts at zero. */
  void reset() {
    for (double[] start : starts) {
      Arrays.fill(start, 0);
    }
    System.arraycopy(firstDue, 0, due, 0, due.length);
    Arrays.fill(lastSwept, 0);
    travelled = 0;
  }

  /**
   * Solves one problem. If it succeeds, the next starts from its z.
   *
   * @param first the first of the stages that it is about
   * @param aim has an entry for each of w
   * @param free how many variables w has
   * @param tolerance how far below zero a row or a limit may stay
   * @return false if they contradict each other, or the iterations or the precision ran out
   */
  boolean solve(int first, int stages, double[] aim, int free, int limitCount, double tolerance) {
    this.first = first;
    this.stages = stages;
    this.free = free;
    this.tolerance = tolerance;
    System.arraycopy(aim, 0, point, 0, free);
    for (int s = 0; s < stages; s++) {
      System.arraycopy(starts[s], 0, point, free + s * extra, extra);
      listed[s] = 0;
    }
    int variables = free + stages * extra;
    active.clear(variables);
    for (int left = ITERATIONS * (variables + 1); left > 0 && place(); left--) {
      double[] normal = active.normal();
      Arrays.fill(normal, 0, variables, 0);
      // Limits go first, since they cost so little to check.
      double shortfall = findLimit(limitCount, normal);
      shortfall = shortfall > 0 ? shortfall : findRow(normal);
      if (shortfall == 0 && sweep()) {
        shortfall = findRow(normal);
      }
      if (shortfall == 0) {
        for (int s = 0; s < starts.length; s++) {
          System.arraycopy(places[Math.min(s, stages - 1)], states, starts[s], 0, extra);
        }
        return true;
      }
      if (!active.add(shortfall, point)) {
        break;
      }
    }
    return false;
  }

  /** Finds each stage's y, z and t. Returns false if one is out of reach, or not a number. */
  private boolean place() {
    for (int s = 0; s < stages; s++) {
      double[] place = places[s];
      for (int i = 0; i <= states; i++) {
        place[i < states ? i : states + extra] = Rows.value(maps[s], i * (1 + free), free, point);
      }
      System.arraycopy(point, free + s * extra, place, states, extra);
      if (!(Rows.dot(place, place, place.length) < LOST * LOST)) {
        return false;
      }
    }
    return true;
  }

  /** Writes the normal of the limit that falls shortest, and returns by how much; or zero. */
  private double findLimit(int count, double[] normal) {
    double worst = 0;
    for (int at = 0; at < count * (1 + free); at += 1 + free) {
      double shortfall = -Rows.value(limits, at, free, point);
      if (shortfall > worst && shortfall > tolerance + Rows.noise(limits, at, free, point)) {
        worst = shortfall;
        System.arraycopy(limits, at + 1, normal, 0, free);
      }
    }
    return worst;
  }

  /** Likewise for the shortlisted rows. Those that are met leave the list. */
  private double findRow(double[] normal) {
    double worst = 0;
    int worstStage = 0;
    int worstRow = 0;
    double sign = 0;
    for (int s = 0; s < stages; s++) {
      int kept = 0;
      for (int k = 0; k < listed[s]; k++) {
        int r = shortlists[s][k];
        double value = Rows.dot(normals[r], places[s], states + extra);
        double shortfall = shortfall(s, r, value);
        if (shortfall > tolerance) {
          shortlists[s][kept++] = r;
          if (shortfall > worst) {
            worst = shortfall;
            worstStage = s;
            worstRow = r;
            sign = lows[first + s][r] - value > value - highs[first + s][r] ? 1 : -1;
          }
        }
      }
      listed[s] = kept;
    }
    if (worst > 0) {
      writeNormal(worstStage, worstRow, sign, normal);
    }
    return worst;
  }

  private double shortfall(int s, int r, double value) {
    return -slack(lows[first + s], highs[first + s], r, value, places[s][states + extra]);
  }

  private double slack(double[] low, double[] high, int r, double value, double depth) {
    return Math.min(value - low[r], high[r] - value) - depth * lengths[r];
  }

  private void writeNormal(int s, int r, double sign, double[] normal) {
    for (int i = 0; i <= states; i++) {
      double factor = i < states ? sign * normals[r][i] : -lengths[r];
      for (int j = 0; j < free; j++) {
        normal[j] += factor * maps[s][i * (1 + free) + 1 + j];
      }
    }
    for (int j = 0; j < extra; j++) {
      normal[free + s * extra + j] = sign * normals[r][states + j];
    }
  }

  /** Shortlists the worst row of each block. Returns whether any row falls short. */
  private boolean sweep() {
    boolean found = false;
    int block = (due.length - 1) / (states + extra) + 1;
    for (int s = 0; s < stages; s++) {
      travel(places[s]);
      for (int from = 0; from < due.length; from += block) {
        int worst = worstOf(s, from, Math.min(from + block, due.length));
        if (worst >= 0) {
          shortlists[s][listed[s]++] = worst;
          found = true;
        }
      }
    }
    return found;
  }

  private void travel(double[] place) {
    int width = states + extra;
    double square = 0;
    for (int j = 0; j < width; j++) {
      square += (place[j] - lastSwept[j]) * (place[j] - lastSwept[j]);
    }
    double way = Math.sqrt(square) + steepest * Math.abs(place[width] - lastSwept[width]);
    System.arraycopy(place, 0, lastSwept, 0, place.length);
    // Rounding must not swallow a short way after a long one.
    travelled = (travelled + way) * SPARE;
  }

  /** Reads a row only if the way travelled since it was last read could have used up its slack. */
  private int worstOf(int s, int from, int to) {
    int worst = -1;
    double most = tolerance;
    double depth = lastSwept[states + extra];
    for (int r = from; r < to; r++) {
      if (due[r] <= travelled) {
        double value = Rows.dot(normals[r], lastSwept, states + extra);
        double slack = slack(tightLows, tightHighs, r, value, depth);
        due[r] = travelled + slack * reaches[r];
        if (-slack > most && shortfall(s, r, value) > most) {
          most = shortfall(s, r, value);
          worst = r;
        }
      }
    }
    return worst;
  }
}
