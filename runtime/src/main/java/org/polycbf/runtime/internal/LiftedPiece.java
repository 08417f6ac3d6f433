package org.polycbf.runtime.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A lifted piece, which finds its own input with {@link #correct}. Its rows that name no extra
 * variable are a plain polytope around it, its hull. The condition that it writes is the hull's,
 * and serves only where no input meets its own.
 */
final class LiftedPiece implements PieceCondition {
  /** The scale of a variable that counts so much that z has next to no weight beside it. */
  private static final double HEAVY = 1e-6;

  /** Likewise for the depth, where less will do. */
  private static final double DEEP = 1e-4;

  /** How far short a correction may leave a row, as a share of the piece's size. */
  private static final double CORRECTING = 5e-12;

  /** And a nominal input that passes. */
  private static final double PASSING = 5e-11;

  /** And a state that counts as inside, beyond what is forgiven. */
  private static final double HOLDING = 1e-10;

  /** With no margin, no input wins back what a state was forgiven. The best may miss by so much. */
  private static final double OWED = 8 * FilterData.FORGIVEN;

  /** A correction this short may have been made only to keep z near its start. */
  private static final double SLIGHT = 300;

  /** A state that is more sizes of the piece away is taken to be only so far. */
  private static final double FAR = 1e3;

  /** Likewise for a wanted input. */
  private static final double FARTHEST = 1e7;

  private final int states;
  private final int inputs;
  private final int stages;
  private final boolean alone;
  private final PieceRows hull;
  private final LiftedSolver solver;
  private final double[][] frame;
  private final Columns[] maps;
  private final double[] low;
  private final double[] high;
  private final double[] reach;

  /** The state, in the frame. */
  private final double[] here;

  /** For each stage, the columns of y: with no input, and then for each input. */
  private final double[][][] ahead;

  /** Each input is {@code target + scale unit w}. A unit of it moves y by at most one. */
  private final double[] target;

  private final double[] units;

  /** The wanted input as a w, for the scale {@link #HEAVY}. */
  private final double[] aim;

  private final double[] zeros;

  /** How far each input moves y. */
  private final double[] gains;

  private final double[] rates;
  private final int[] ranks;
  private boolean held;

  LiftedPiece(FilterData filter, FilterData.Piece piece, int corners) {
    LiftedData data = piece.lifted().orElseThrow();
    low = filter.lowIn(piece).clone();
    high = filter.highIn(piece).clone();
    states = data.frame().length;
    inputs = low.length;
    stages = data.stages();
    alone = filter.pieces().size() == 1;
    hull = new PieceRows(piece, filter.halfWidth(), low, high);
    solver = new LiftedSolver(data, inputs + states, 2 * inputs + filter.limits().size());
    frame = Arrays.stream(data.frame()).map(double[]::clone).toArray(double[][]::new);
    maps = new Columns[stages];
    Arrays.setAll(
        maps,
        s -> new Columns(Arrays.copyOfRange(data.maps(), s * states, (s + 1) * states), states));
    reach = Arrays.stream(filter.weights()).map(weight -> 1 / Math.sqrt(weight)).toArray();
    here = new double[states];
    ahead = new double[stages][1 + inputs][states];
    target = new double[inputs];
    units = new double[inputs];
    aim = new double[inputs];
    zeros = new double[inputs + states];
    gains = new double[inputs];
    rates = new double[states];
    ranks = new int[hull.mostRows(corners)];
  }

  @Override
  public int mostRows(int corners) {
    return hull.mostRows(corners);
  }

  @Override
  public boolean isNear(double[] state) {
    return hull.isNear(state);
  }

  /** Returns the least scaled row, for the best z. */
  @Override
  public double depth(double[] state) {
    double most = hull.depth(state);
    double size = locate(state);
    if (!(size < FAR)) {
      return Math.min(most, -1);
    }
    writeState(1, Math.min(most, FAR) + 1);
    double[] map = solver.maps[0];
    map[2 * states + 1] = DEEP;
    return solver.solve(0, 1, zeros, 1, 0, CORRECTING * Math.max(size, 1))
        ? Math.min(most, Rows.value(map, 2 * states, 1, solver.point))
        : Double.NEGATIVE_INFINITY;
  }

  @Override
  public boolean mayHold(double[] state) {
    held = hull.mayHold(state) && Double.isFinite(locate(state));
    if (held) {
      writeState(0, -FilterData.FORGIVEN);
      held = solver.solve(0, 1, zeros, 0, 0, HOLDING);
    }
    return held;
  }

  @Override
  public boolean surelyHolds(double[] state) {
    return mayHold(state);
  }

  /** Returns the distance from the hull, and what the other rows add if there is a rival. */
  @Override
  public double distance(double[] state) {
    double beyond = alone ? 0 : Math.min(hull.depth(state), 0) - depth(state);
    return hull.distance(state) + (beyond > 0 ? beyond : 0);
  }

  /** Starts afresh at a state. Returns the size of its largest coordinate. */
  private double locate(double[] state) {
    solver.reset();
    double size = 0;
    for (int i = 0; i < states; i++) {
      here[i] = 0;
      for (int k = 0; k < states; k++) {
        here[i] += frame[i][k] * (state[k] - frame[k][states]);
      }
      size = Math.max(size, Math.abs(here[i]));
    }
    return size;
  }

  private void writeState(int free, double depth) {
    double[] map = solver.maps[0];
    Arrays.fill(map, 0, (states + 1) * (1 + free), 0);
    for (int i = 0; i <= states; i++) {
      map[i * (1 + free)] = i < states ? here[i] : depth;
    }
  }

  /**
   * Writes to u the nearest input that meets the condition, or else the one that steers back best.
   *
   * @param state the state that {@link #mayHold} was last given
   * @return {@link #PASSES}; zero for a correction; how far a steered input misses the piece, which
   *     is positive; or NaN if the condition is not finite
   */
  double correct(
      double[] state,
      double[] terms,
      int corners,
      JointLimits limits,
      double[] wanted,
      double[] u) {
    if (!held) {
      locate(state);
    }
    if (!lookAhead(terms, corners)) {
      return Double.NaN;
    }
    aim(wanted);
    // With one stage, steering finds an input that meets the condition if there is one.
    if ((held || stages > 1) && project(limits, 1, 0, CORRECTING, u)) {
      boolean slight = true;
      for (int j = 0; j < inputs; j++) {
        slight &= Math.abs(solver.point[j] - aim[j]) <= SLIGHT;
      }
      return slight && limits.accepts(wanted) && meets(wanted, 0) ? PASSES : 0;
    }
    double shortfall = steer(limits, u);
    boolean owed = held && shortfall < FAR && lookAhead(terms, corners) && meets(u, -OWED);
    return owed ? 0 : shortfall;
  }

  /** Finds each stage's y. The first and the last corner lie opposite each other. */
  private boolean lookAhead(double[] terms, int corners) {
    int last = (corners - 1) * states * (1 + inputs);
    boolean finite = true;
    for (int j = 0; j <= inputs; j++) {
      for (int i = 0, at = j; i < states; i++, at += 1 + inputs) {
        rates[i] = terms[at] / 2 + terms[last + at] / 2;
      }
      for (int s = 0; s < stages; s++) {
        double[] column = ahead[s][j];
        for (int i = 0; i < states; i++) {
          column[i] = j == 0 ? here[i] : 0;
        }
        maps[s].addProduct(rates, 0, 1, column);
        finite &= Rows.finite(column);
      }
    }
    return finite;
  }

  /** Chooses the inputs' units, a target that is near enough for rounding, and the aim. */
  private void aim(double[] wanted) {
    double strongest = PieceRows.FAINT;
    double share = 1;
    for (int j = 0; j < inputs; j++) {
      double[] column = ahead[stages - 1][1 + j];
      gains[j] = Math.sqrt(Rows.dot(column, column, states));
      if (low[j] < high[j]) {
        gains[j] = Math.max(gains[j], 1 / FAR / (high[j] - low[j]));
        strongest = Math.max(strongest, gains[j] * reach[j]);
      }
      double rest = Rows.clamp(0, low[j], high[j]);
      double far = FAR / gains[j];
      target[j] = Rows.clamp(Rows.clamp(wanted[j], low[j], high[j]), rest - far, rest + far);
      double excess = low[j] < high[j] ? Math.abs(wanted[j] - target[j]) : 0;
      share = excess * share * gains[j] > FARTHEST ? FARTHEST / gains[j] / excess : share;
    }
    for (int j = 0; j < inputs; j++) {
      units[j] = low[j] < high[j] ? reach[j] / strongest : 0;
      aim[j] = units[j] > 0 ? (share * wanted[j] - share * target[j]) / units[j] / HEAVY : 0;
    }
  }

  /** Finds the nearest input that brings the stages from the first on to a depth, if one does. */
  private boolean project(
      JointLimits limits, int first, double depth, double tolerance, double[] u) {
    int count = stages + 1 - first;
    for (int s = 0; s < count; s++) {
      writeStage(first - 1 + s, solver.maps[s], target, inputs, HEAVY, depth);
    }
    boolean solved =
        solver.solve(first, count, aim, inputs, writeLimits(limits, inputs, HEAVY), tolerance);
    if (solved) {
      readInput(HEAVY, u);
    }
    return solved;
  }

  /** Tells whether an input is within its limits, and brings every stage to a depth. */
  private boolean meets(double[] u, double depth) {
    for (int j = 0; j < inputs; j++) {
      if (u[j] < low[j] || u[j] > high[j]) {
        return false;
      }
    }
    for (int s = 0; s < stages; s++) {
      writeStage(s, solver.maps[s], u, 0, 0, depth);
    }
    return solver.solve(1, stages, zeros, 0, 0, PASSING);
  }

  /**
   * Finds the least move that, with some input, brings the last stage into the piece. Then finds
   * the nearest input for which that move is enough. Returns its size, and leaves it added to the
   * stage.
   */
  private double steer(JointLimits limits, double[] u) {
    double[] drift = ahead[stages - 1][0];
    double size = 1;
    for (int i = 0; i < states; i++) {
      drift[i] = Rows.clamp(drift[i], -FAR, FAR);
      size = Math.max(size, Math.abs(drift[i]));
    }
    double[] map = solver.maps[0];
    int free = inputs + states;
    writeStage(stages - 1, map, target, free, 1, 0);
    for (int i = 0; i < states; i++) {
      map[i * (1 + free) + 1 + inputs + i] = HEAVY;
    }
    boolean solved =
        solver.solve(stages, 1, zeros, free, writeLimits(limits, free, 1), CORRECTING * size);
    readInput(1, u);
    if (!solved) {
      return FAR;
    }
    double shortfall = PieceRows.FAINT;
    for (int i = 0; i < states; i++) {
      double move = HEAVY * solver.point[inputs + i];
      drift[i] += move;
      shortfall = Math.max(shortfall, Math.abs(move));
    }
    double room = 2 * CORRECTING * size;
    project(limits, stages, -room, room, u);
    return shortfall;
  }

  /** Writes a stage's y and depth about an input. The first free variables, if any, move that. */
  private void writeStage(int s, double[] map, double[] u, int free, double scale, double depth) {
    Arrays.fill(map, 0, (states + 1) * (1 + free), 0);
    for (int i = 0, at = 0; i < states; i++, at += 1 + free) {
      map[at] = ahead[s][0][i];
      for (int j = 0; j < inputs; j++) {
        map[at] += ahead[s][1 + j][i] * u[j];
        if (free > 0) {
          map[at + 1 + j] = ahead[s][1 + j][i] * units[j] * scale;
        }
      }
    }
    map[states * (1 + free)] = depth;
  }

  /** Writes the inputs' finite limits and the joint ones, and returns how many there are. */
  private int writeLimits(JointLimits joint, int free, double scale) {
    double[] rows = solver.limits;
    int at = 0;
    for (int k = 0; k < 2 * inputs; k++) {
      int j = k / 2;
      double limit = k % 2 == 0 ? low[j] : high[j];
      if (Double.isFinite(limit) && low[j] < high[j]) {
        double slope = (k % 2 == 0 ? 1 : -1) * (gains[j] > 0 ? gains[j] : 1);
        Arrays.fill(rows, at, at + 1 + free, 0);
        rows[at] = slope * (target[j] - limit);
        rows[at + 1 + j] = slope * units[j] * scale;
        at += 1 + free;
      }
    }
    for (int r = 0; r < joint.count(); r++, at += 1 + free) {
      Arrays.fill(rows, at, at + 1 + free, 0);
      rows[at] = Rows.value(joint.rows(), r * (1 + inputs), inputs, target);
      for (int j = 0; j < inputs; j++) {
        rows[at + 1 + j] = joint.rows()[r * (1 + inputs) + 1 + j] * units[j] * scale;
      }
    }
    return at / (1 + free);
  }

  /** An input that only rounding keeps off a limit is put on it. */
  private void readInput(double scale, double[] u) {
    for (int j = 0; j < inputs; j++) {
      double move = scale * units[j] * solver.point[j];
      double value = target[j] + (Double.isFinite(move) ? move : 0);
      double noise = gains[j] > 0 ? 16 * Rows.ROUNDING / gains[j] : 0;
      u[j] = value - noise <= low[j] ? low[j] : value + noise >= high[j] ? high[j] : value;
    }
  }

  /**
   * Writes the hull's condition, but only the facets that the state meets and an input can keep.
   */
  @Override
  public int writeCondition(
      double[] state,
      double[] terms,
      int corners,
      int spreads,
      DoubleUnaryOperator alpha,
      double[] rows) {
    int count = hull.writeCondition(state, terms, corners, spreads, alpha, rows);
    if (count < 0) {
      return count;
    }
    hull.rank(rows, count, corners, ranks);
    int kept = 0;
    for (int r = 0; r < count; r++) {
      if (ranks[r] == Recovery.KEEPABLE) {
        System.arraycopy(rows, r * (1 + inputs), rows, kept++ * (1 + inputs), 1 + inputs);
      }
    }
    return kept;
  }

  @Override
  public void rank(double[] rows, int count, int corners, int[] ranks) {
    Arrays.fill(ranks, 0, count, Recovery.KEEPABLE);
  }

  @Override
  public double tolerance() {
    return hull.tolerance();
  }

  @Override
  public boolean isRounding(double shortfall) {
    return false;
  }

  @Override
  public double limitScale() {
    return hull.limitScale();
  }
}
