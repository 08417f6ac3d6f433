package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Vectors;

/**
 * Attacks a step condition by simulation, with none of the prover's bounds. A point is a state
 * followed by an input.
 */
final class HeldInputs {
  private static final int SUBSTEPS = 64;

  private final Random random = new Random(1);
  private final int n;
  private final double period;
  private final double kept;
  private final Tape.Evaluator rates;
  private final List<Range> ranges = new ArrayList<>();
  private final List<double[]> corners = new ArrayList<>();
  private final double[][] rows;
  private final double[][][] maps;
  private final double[] gains;
  private final double[] margins;

  HeldInputs(Model model, Barrier piece, double alpha) {
    Step step = piece.step().orElseThrow();
    n = model.stateCount();
    period = model.period().orElseThrow().value();
    kept = Math.max(0, 1 - alpha * period);
    rates = new Tape(model.rates()).evaluator();
    ranges.addAll(model.states());
    ranges.addAll(step.narrow(model).inputs());
    rows = matrix(piece.rows());
    maps = step.stages().stream().map(stage -> matrix(stage.map())).toArray(double[][][]::new);
    gains = step.stages().stream().mapToDouble(stage -> stage.gain().doubleValue()).toArray();
    margins = vector(step.margins());
    for (int bits = 0; bits < 1 << model.disturbances().size(); bits++) {
      double[] corner = new double[model.disturbances().size()];
      for (int k = 0; k < corner.length; k++) {
        Range range = model.disturbances().get(k);
        corner[k] = ((bits >> k & 1) == 0 ? range.low() : range.high()).value();
      }
      corners.add(corner);
    }
  }

  /**
   * Returns, for many points at the edge of what is allowed, the most by which h fell short of the
   * claim. It is empty if no input was allowed anywhere.
   */
  double[] shortfalls() {
    List<double[]> allowed = new ArrayList<>();
    for (int k = 0; k < 20_000 && allowed.size() < 300; k++) {
      double[] point = draw();
      if (allows(point)) {
        allowed.add(point);
      }
    }
    // The first move often ends on a facet, and the second at the edge of the inputs there.
    return allowed.stream().mapToDouble(point -> shortfall(edge(edge(point, 0), n))).toArray();
  }

  private double[] draw() {
    return ranges.stream()
        .mapToDouble(range -> range.clamp(range.centre() + range.half() * random.nextDouble(-2, 2)))
        .toArray();
  }

  /** Moves the coordinates from {@code first} on toward a random point, as far as is allowed. */
  private double[] edge(double[] point, int first) {
    double[] inside = point;
    double[] outside = draw();
    System.arraycopy(point, 0, outside, 0, first);
    for (int k = 0; k < 40; k++) {
      double[] middle = Vectors.times(0.5, Vectors.plus(inside, 1, outside));
      if (allows(middle)) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }

  private boolean allows(double[] point) {
    double[] state = Arrays.copyOf(point, n);
    for (double[] corner : corners) {
      double[] rate = rate(state, point, corner);
      for (int j = 0; j < maps.length; j++) {
        double[] mapped = Vectors.times(maps[j], rate);
        for (int r = 0; r < rows.length; r++) {
          double h = Vectors.height(rows[r], state);
          if (!(h >= 0 && Vectors.dot(mapped, rows[r]) + gains[j] * h >= margins[r])) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** Tries every pair of corners, switching from one to the other at several instants. */
  private double shortfall(double[] point) {
    double worst = Double.NEGATIVE_INFINITY;
    for (double[] before : corners) {
      for (double[] after : corners) {
        for (int turn : new int[] {SUBSTEPS / 2, random.nextInt(SUBSTEPS)}) {
          worst = Math.max(worst, shortfall(point, before, after, turn));
        }
      }
    }
    return worst;
  }

  private double shortfall(double[] point, double[] before, double[] after, int turn) {
    double[] start = Arrays.copyOf(point, n);
    double[] state = start;
    double worst = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < SUBSTEPS; k++) {
      state = advance(state, point, k < turn ? before : after);
      for (double[] row : rows) {
        double floor = k == SUBSTEPS - 1 ? kept * Vectors.height(row, start) : 0;
        worst = Math.max(worst, floor - Vectors.height(row, state));
      }
    }
    return worst;
  }

  /** One step of the classical Runge-Kutta method. */
  private double[] advance(double[] state, double[] point, double[] corner) {
    double dt = period / SUBSTEPS;
    double[] next = state.clone();
    double[] slope = new double[n];
    double[] leads = {0, 0.5, 0.5, 1};
    for (int k = 0; k < leads.length; k++) {
      slope = rate(Vectors.plus(state, leads[k] * dt, slope), point, corner);
      Vectors.add(next, dt / (leads[k] == 0.5 ? 3 : 6), slope);
    }
    return next;
  }

  private double[] rate(double[] state, double[] point, double[] corner) {
    double[] variables = Arrays.copyOf(point, point.length + corner.length);
    System.arraycopy(state, 0, variables, 0, n);
    System.arraycopy(corner, 0, variables, point.length, corner.length);
    double[] rate = new double[n];
    rates.evaluate(variables, rate);
    return rate;
  }

  private static double[][] matrix(List<List<BigDecimal>> rows) {
    return rows.stream().map(HeldInputs::vector).toArray(double[][]::new);
  }

  private static double[] vector(List<BigDecimal> entries) {
    return entries.stream().mapToDouble(BigDecimal::doubleValue).toArray();
  }
}
