package org.polycbf.internal.learn.paper;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.MarginSolver;

/** Imposes {@code A (f + g u) + alpha(h) >= 0} at a state, with an input of its own. One thread. */
final class BarrierCondition {
  /** Stands in for an infinite limit, so that no set leans on an absurd input. */
  private static final double LARGEST_INPUT = 100;

  /** How much faster than the rows an input may move. */
  private static final double INPUT_PACE = 4;

  /** The step of a finite difference. */
  private static final double NUDGE = 1e-6;

  private final ScaledModel scaled;
  private final DoubleUnaryOperator alpha;
  private final MarginSolver solver;
  private final int n;
  private final int m;
  private final int corners;
  private final double[] low;
  private final double[] high;

  /** A typical size of each input. */
  private final double[] unit;

  /** The unit of the condition: about how fast the samples can move. */
  private final double speed;

  BarrierCondition(Model model, ScaledModel scaled, Alpha alpha, VisitedStates samples) {
    this.scaled = scaled;
    this.alpha = alpha.function();
    n = model.stateCount();
    m = model.inputCount();
    corners = 1 << model.disturbances().size();
    solver = new MarginSolver(m);
    List<double[]> terms = samples.states().stream().map(this::terms).toList();
    double fall = this.alpha.applyAsDouble(samples.radius());
    double drift = meanLength(terms, 0);
    double fastest = drift;
    low = scaled.low();
    high = scaled.high();
    unit = new double[m];
    for (int j = 0; j < m; j++) {
      double gain = meanLength(terms, 1 + j);
      // An input with no limit has no size of its own, so it takes one that matches the drift.
      boolean endless = Double.isInfinite(high[j] - low[j]);
      unit[j] = endless && gain > 0 ? (drift > 0 ? drift : fall) / gain : 1;
      low[j] = Math.max(low[j], -LARGEST_INPUT * unit[j]);
      high[j] = Math.min(high[j], LARGEST_INPUT * unit[j]);
      fastest = Math.max(fastest, low[j] < high[j] && drift == 0 ? gain * unit[j] : 0);
    }
    // At an equilibrium only alpha gives a margin, so a small alpha sets the unit.
    speed = fastest > 0 ? Math.min(fastest, fall) : fall;
  }

  /** Returns the mean length of f, which is column 0, or of a column of g. */
  private double meanLength(List<double[]> terms, int column) {
    return terms.stream()
        .map(all -> IntStream.range(0, n).mapToDouble(k -> all[k * (1 + m) + column]).toArray())
        .mapToDouble(Vectors::norm)
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }

  /** Adds the rows that a move could break. An undefined state is left for the prover to name. */
  void impose(Witness witness, Linearization program) {
    double[] state = witness.state();
    double[] terms = terms(state);
    if (!Double.isFinite(Vectors.norm(terms))) {
      return;
    }
    List<double[]> rows = program.rows();
    double[] table = table(rows, state, terms);
    double[] input = new double[m];
    int count = corners * rows.size();
    if (!(solver.solve(table, count, low, high, program.band(), input) < 0.99 * program.band())) {
      return;
    }
    int[] variables = new int[m];
    for (int j = 0; j < m; j++) {
      variables[j] =
          program.input(low[j] - input[j], high[j] - input[j], INPUT_PACE * size(input, j));
    }
    for (int corner = 0; corner < corners; corner++) {
      double[] rate = rate(terms, corner, input);
      double[][] slopes =
          witness.sensitivities().isEmpty() ? new double[0][] : slopes(state, corner, input);
      for (int i = 0; i < rows.size(); i++) {
        int at = (corner * rows.size() + i) * (1 + m);
        double value = table[at];
        double swing = 0;
        for (int j = 0; j < m; j++) {
          value += table[at + 1 + j] * input[j];
          swing += Math.abs(table[at + 1 + j]) * size(input, j);
        }
        if (value < program.band() * (1 + swing)) {
          double[] row = rows.get(i);
          double height = Vectors.height(row, state);
          double gain = gain(height);
          Linearization.Constraint constraint = program.require(value);
          constraint.normal(i, rate, 1 / speed);
          constraint.height(i, state, gain / speed);
          double[] gradient = new double[slopes.length];
          Arrays.setAll(gradient, k -> Vectors.dot(row, slopes[k]) + gain * row[k]);
          constraint.movement(witness, gradient, 1 / speed);
          for (int j = 0; j < m; j++) {
            constraint.input(variables[j], table[at + 1 + j]);
          }
        }
      }
    }
  }

  /** Returns the condition's rows as affine functions of the input, for the margin solver. */
  private double[] table(List<double[]> rows, double[] state, double[] terms) {
    double[] table = new double[corners * rows.size() * (1 + m)];
    int at = 0;
    for (int corner = 0; corner < corners; corner++) {
      for (double[] row : rows) {
        table[at] = alpha.applyAsDouble(Vectors.height(row, state)) / speed;
        for (int j = 0; j <= m; j++, at++) {
          for (int k = 0; k < n; k++) {
            table[at] += row[k] * terms[(corner * n + k) * (1 + m) + j] / speed;
          }
        }
      }
    }
    return table;
  }

  /** Returns the slope of alpha. Forward differences keep it finite for a root at zero. */
  private double gain(double height) {
    double from = Math.max(0, height);
    return (alpha.applyAsDouble(from + NUDGE) - alpha.applyAsDouble(from)) / NUDGE;
  }

  private double size(double[] input, int j) {
    return Math.max(unit[j], Math.abs(input[j]));
  }

  /** Returns the derivative of the rate along each axis, or zero at the edge of its domain. */
  private double[][] slopes(double[] state, int corner, double[] input) {
    double[] here = rate(terms(state), corner, input);
    double[][] slopes = new double[n][];
    for (int k = 0; k < n; k++) {
      double[] there =
          rate(terms(Vectors.plus(state, NUDGE, UnitVectors.axis(n, k))), corner, input);
      double[] slope = Vectors.times(1 / NUDGE, Vectors.plus(there, -1, here));
      slopes[k] = Double.isFinite(Vectors.norm(slope)) ? slope : new double[n];
    }
    return slopes;
  }

  private double[] rate(double[] terms, int corner, double[] input) {
    double[] rate = new double[n];
    for (int k = 0; k < n; k++) {
      int at = (corner * n + k) * (1 + m);
      rate[k] = terms[at];
      for (int j = 0; j < m; j++) {
        rate[k] += terms[at + 1 + j] * input[j];
      }
    }
    return rate;
  }

  private double[] terms(double[] state) {
    double[] compact = new double[scaled.size()];
    scaled.evaluate(state, compact);
    // The paper's program has a row for every corner, so the spreads are written out.
    int block = scaled.corners() * n * (1 + m);
    double[] terms = new double[corners * n * (1 + m)];
    for (int signs = 0; signs < 1 << scaled.spreads(); signs++) {
      System.arraycopy(compact, 0, terms, signs * block, block);
      for (int k = 0; k < scaled.spreads(); k++) {
        for (int i = 0; i < scaled.corners() * n; i++) {
          terms[signs * block + i * (1 + m)] +=
              ((signs >> k & 1) == 0 ? -1 : 1) * compact[block + k * n + i % n];
        }
      }
    }
    return terms;
  }
}
