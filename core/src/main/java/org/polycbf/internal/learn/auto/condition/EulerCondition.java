package org.polycbf.internal.learn.auto.condition;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.space.StateFunction;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.MarginSolver;

/**
 * The barrier condition for some rows, as a function of the state: how far inside them the best
 * input ends one Euler step of 1/gain. It is negative where the condition fails.
 */
public final class EulerCondition implements StateFunction {
  /** A needed margin jumps as a row moves from cell to cell, so the aim is this much above it. */
  private static final double HEADROOM = 1.1;

  /** That for noise changes smoothly. */
  private static final double NOISE_HEADROOM = 1.01;

  /** The depth of a state where the plant is undefined. */
  private static final double UNDEFINED = -1;

  /** The margin of a row that need not be kept. */
  private static final double FREE = -1e100;

  private static final double[] NOTHING = {};

  /**
   * The best step from a state.
   *
   * @param depth the least height of a row after the step, less the required margin
   * @param ahead the state after the step in each scenario
   * @param terms the plant there, if its spreads vary with the state
   * @param binding the rows that limit it, each as {@code scenario * rows + row}; or as {@code -1 -
   *     k} for row k of the input limits
   * @param weights the dual multiplier of each
   */
  public record BestStep(
      double depth,
      double[] input,
      double[][] ahead,
      double[] terms,
      int[] binding,
      double[] weights) {}

  public final Plant plant;
  public final double gain;
  public final double[][] rows;

  /** Per scenario and row: the height at which to aim, and the least that is accepted. */
  public final double[] margins;

  private final double[] floors;

  /** Likewise, what steady spreads take from a step. */
  private final double[] loads;

  /** Likewise, the row's constant less its floor and that load. */
  private final double[] offsets;

  /** The rows' entries by axis, which lets the compiler use vector instructions. */
  private final double[][] normals;

  /** How far inside the input limits to aim, and the least that is accepted. */
  public final double limitMargin;

  private final double limitFloor;

  /** Per row, the error in the rates that sets its margin, and so how that changes as it tilts. */
  public final double[][] errors;

  public EulerCondition(Plant plant, double gain, List<double[]> rows, RowMargins rowMargins) {
    this(plant, gain, rows, rowMargins, row -> false);
  }

  /** The same, where the rows at some places hand over to another piece, and need not be kept. */
  public EulerCondition(
      Plant plant,
      double gain,
      List<double[]> rows,
      RowMargins rowMargins,
      IntPredicate handsOver) {
    this.plant = plant;
    this.gain = gain;
    this.rows = rows.toArray(double[][]::new);
    margins = new double[plant.scenarios() * rows.size()];
    floors = new double[margins.length];
    errors = new double[rows.size()][plant.n()];
    loads = new double[margins.length];
    limitMargin = rowMargins.limitSpare;
    limitFloor = Math.max(0.5, rowMargins.requiredShare) * limitMargin;
    double[] steady =
        plant.extras().spreads() > 0 && plant.extras().steady()
            ? plant.terms().apply(new double[plant.n()])
            : NOTHING;
    for (int r = 0; r < rows.size(); r++) {
      if (handsOver.test(r) || !plant.defends(this.rows[r])) {
        for (int s = 0; s < plant.scenarios(); s++) {
          margins[s * rows.size() + r] = FREE;
          floors[s * rows.size() + r] = FREE;
        }
        continue;
      }
      double needed = rowMargins.needed(this.rows[r], errors[r]);
      double noise = rowMargins.noise(this.rows[r], errors[r]);
      double spare = rowMargins.spare(this.rows[r]);
      for (int s = 0; s < plant.scenarios(); s++) {
        // The slight minus lets a margin pass that is exactly zero.
        double step = plant.rateScales()[s] / gain;
        margins[s * rows.size() + r] =
            step * (HEADROOM * needed + NOISE_HEADROOM * noise + spare) - 1e-12;
        floors[s * rows.size() + r] =
            step * (needed + noise + rowMargins.requiredShare * spare) - 1e-12;
        loads[s * rows.size() + r] =
            steady.length > 0 ? plant.load(steady, s, this.rows[r]) / gain : 0;
      }
    }
    offsets = new double[margins.length];
    for (int k = 0; k < offsets.length; k++) {
      offsets[k] = this.rows[k % rows.size()][plant.n()] - floors[k] - loads[k];
    }
    normals = new double[plant.n()][rows.size()];
    for (int k = 0; k < plant.n() * rows.size(); k++) {
      normals[k % plant.n()][k / plant.n()] = this.rows[k / plant.n()][k % plant.n()];
    }
  }

  /** Returns how far the spreads can lower a row in one step. */
  public double load(double[] terms, int scenario, int row) {
    return plant.extras().steady()
        ? loads[scenario * rows.length + row]
        : plant.load(terms, scenario, rows[row]) / gain;
  }

  public BestStep bestStep(double[] state) {
    double[] terms = plant.terms().apply(state);
    double[] input = plant.clamp(new double[plant.m()]);
    if (!Vectors.isFinite(terms)) {
      return new BestStep(
          UNDEFINED, input, new double[][] {state}, terms, new int[0], new double[0]);
    }
    Scratch scratch = scratch();
    int count = tabulate(state, terms, scratch);
    double depth = scratch.solver.solve(scratch.table, count, plant.low(), plant.high(), 1, input);
    int[] binding = new int[scratch.solver.basisSize()];
    double[] weights = new double[binding.length];
    for (int k = 0; k < binding.length; k++) {
      binding[k] = scratch.sources[scratch.solver.basisRow(k)];
      weights[k] = scratch.solver.multiplier(k);
    }
    double[][] ahead = new double[plant.scenarios()][];
    for (int s = 0; s < ahead.length; s++) {
      ahead[s] = Vectors.plus(state, 1 / gain, plant.rate(terms, s, input));
    }
    return new BestStep(
        Double.isNaN(depth) ? UNDEFINED : depth,
        input,
        ahead,
        plant.extras().steady() ? NOTHING : terms,
        binding,
        weights);
  }

  private Scratch scratch() {
    return Scratch.of(plant.m(), rows.length * plant.scenarios() + plant.extras().limits());
  }

  /** Writes the rows that may bind as functions of the input, and returns how many there are. */
  private int tabulate(double[] state, double[] terms, Scratch scratch) {
    int m = plant.m();
    double[] low = plant.low();
    double[] high = plant.high();
    int count = 0;
    // No input lifts the depth above this, so rows that stay above it play no part.
    double ceiling = 1;
    int[] twins = plant.twins(terms);
    for (int first = 0; first < twins.length; first++) {
      if (twins[first] != first) {
        continue;
      }
      findWorst(state, terms, twins, first, scratch);
      for (int j = 0; j < m; j++) {
        Arrays.fill(scratch.slopes[j], 0, rows.length, 0);
        for (int i = 0; i < normals.length; i++) {
          addHeights(
              scratch.slopes[j], i, terms[(first * normals.length + i) * (1 + m) + 1 + j] / gain);
        }
      }
      for (int r = 0; r < rows.length; r++) {
        double least = scratch.lowest[r];
        double most = least;
        for (int j = 0; j < m; j++) {
          double slope = scratch.slopes[j][r];
          least += slope * (slope > 0 ? low[j] : high[j]);
          most += slope * (slope > 0 ? high[j] : low[j]);
        }
        if (least <= ceiling) {
          ceiling = most < ceiling ? most : ceiling;
          scratch.table[count * (1 + m)] = scratch.lowest[r];
          for (int j = 0; j < m; j++) {
            scratch.table[count * (1 + m) + 1 + j] = scratch.slopes[j][r];
          }
          scratch.sources[count++] = scratch.worst[r] * rows.length + r;
        }
      }
    }
    // The limits count as more rows, which is exact where the depth is zero.
    for (int k = 0; k < plant.extras().limits(); k++) {
      System.arraycopy(terms, plant.limitIndex(k), scratch.table, count * (1 + m), 1 + m);
      scratch.table[count * (1 + m)] -= limitFloor;
      scratch.sources[count++] = -1 - k;
    }
    return count;
  }

  /** Of the scenarios in which the inputs act as in a first one, only a row's worst can bind. */
  private void findWorst(double[] state, double[] terms, int[] twins, int first, Scratch scratch) {
    coast(state, terms, first, scratch.lowest);
    Arrays.fill(scratch.worst, 0, rows.length, first);
    for (int s = first + 1; s < twins.length; s++) {
      if (twins[s] == first) {
        coast(state, terms, s, scratch.heights);
        for (int r = 0; r < rows.length; r++) {
          if (scratch.heights[r] < scratch.lowest[r]) {
            scratch.lowest[r] = scratch.heights[r];
            scratch.worst[r] = s;
          }
        }
      }
    }
  }

  /** Gives each row's height, less what it must keep, after a step with no input. */
  private void coast(double[] state, double[] terms, int scenario, double[] heights) {
    System.arraycopy(offsets, scenario * rows.length, heights, 0, rows.length);
    for (int i = 0; i < state.length; i++) {
      addHeights(
          heights, i, state[i] + terms[(scenario * state.length + i) * (1 + plant.m())] / gain);
    }
    for (int r = 0; !plant.extras().steady() && r < rows.length; r++) {
      heights[r] -= load(terms, scenario, r);
    }
  }

  private void addHeights(double[] heights, int axis, double move) {
    if (move != 0) {
      Vectors.add(heights, move, normals[axis]);
    }
  }

  /** Tells whether a step also satisfies the rows from this index on. */
  public boolean satisfies(BestStep bestStep, int from) {
    for (int s = 0; s < bestStep.ahead.length; s++) {
      for (int r = from; r < rows.length; r++) {
        if (Vectors.height(rows[r], bestStep.ahead[s]) - load(bestStep.terms, s, r)
            < floors[s * rows.length + r]) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the gradient, by the state, of a row's height after the step. */
  public double[] slope(double[] row, int scenario, BestStep bestStep, double[][] plantSlopes) {
    double[] slope = new double[plant.n()];
    for (int i = 0; i < slope.length; i++) {
      double[] change = plant.rate(plantSlopes[i], scenario, bestStep.input);
      if (!plant.extras().steady()) {
        Vectors.add(change, 1, plant.worstPush(plantSlopes[i], bestStep.terms, scenario, row));
      }
      slope[i] = row[i] + Vectors.dot(row, change) / gain;
    }
    return slope;
  }

  /** Returns the gradient, by the state, of a row of the input limits. */
  public double[] limitSlope(int limit, BestStep bestStep, double[][] plantSlopes) {
    return Arrays.stream(plantSlopes)
        .mapToDouble(slopes -> plant.limit(slopes, limit, bestStep.input))
        .toArray();
  }

  /**
   * Returns the tangent to an inequality that every state must meet to end its step with the full
   * margin: the dual's blend of the binding rows.
   */
  public double[] tangent(double[] state, BestStep bestStep) {
    double[][] plantSlopes = plant.slopes(state);
    double[] normal = new double[plant.n()];
    double height = bestStep.depth;
    for (int k = 0; k < bestStep.binding.length; k++) {
      if (bestStep.binding[k] < 0) {
        Vectors.add(
            normal,
            bestStep.weights[k],
            limitSlope(-1 - bestStep.binding[k], bestStep, plantSlopes));
        height -= bestStep.weights[k] * (limitMargin - limitFloor);
        continue;
      }
      int r = bestStep.binding[k] % rows.length;
      double[] slope = slope(rows[r], bestStep.binding[k] / rows.length, bestStep, plantSlopes);
      Vectors.add(normal, bestStep.weights[k], slope);
      height -= bestStep.weights[k] * (margins[bestStep.binding[k]] - floors[bestStep.binding[k]]);
    }
    return Vectors.row(normal, state, height);
  }

  @Override
  public double value(double[] state) {
    double[] terms = plant.terms().apply(state);
    if (!Vectors.isFinite(terms)) {
      return UNDEFINED;
    }
    Scratch scratch = scratch();
    int count = tabulate(state, terms, scratch);
    double depth =
        plant.m() == 1
            ? Math.min(1, LowerEnvelope.peak(scratch.table, count, plant.low()[0], plant.high()[0]))
            : scratch.solver.solve(
                scratch.table,
                count,
                plant.low(),
                plant.high(),
                1,
                plant.clamp(new double[plant.m()]));
    return Double.isNaN(depth) ? UNDEFINED : depth;
  }

  @Override
  public double[] gradient(double[] state) {
    return Arrays.copyOf(tangent(state, bestStep(state)), plant.n());
  }

  @Override
  public boolean isConcave() {
    return plant.affine();
  }

  /** Each thread's workspace for the tiny linear program. */
  private record Scratch(
      int inputs,
      MarginSolver solver,
      double[] table,
      int[] sources,
      double[] heights,
      double[] lowest,
      int[] worst,
      double[][] slopes) {
    private static final ThreadLocal<Scratch> LOCAL = ThreadLocal.withInitial(() -> create(0, 0));

    static Scratch of(int inputs, int rows) {
      Scratch scratch = LOCAL.get();
      if (scratch.inputs != inputs || scratch.sources.length < rows) {
        scratch = create(inputs, 2 * rows);
        LOCAL.set(scratch);
      }
      return scratch;
    }

    private static Scratch create(int inputs, int rows) {
      return new Scratch(
          inputs,
          new MarginSolver(inputs),
          new double[rows * (1 + inputs)],
          new int[rows],
          new double[rows],
          new double[rows],
          new int[rows],
          new double[inputs][rows]);
    }
  }
}
