package org.polycbf.internal.learn.curved;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.learn.scale.TimeScale;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.search.SetPoints;
import org.polycbf.runtime.internal.MarginSolver;

/**
 * A quick test of a curved piece's barrier condition at samples, with no period. It is not a proof.
 */
final class SampledCondition {
  private static final int SAMPLES = 600;

  private SampledCondition() {}

  static boolean holds(Model model, Barrier piece, Alpha alpha) {
    return margin(model, piece, alpha) >= -1e-9;
  }

  /**
   * Returns the least room that the best input leaves, in half-widths of the box over one step of
   * 1/alpha.
   */
  static double margin(Model model, Barrier piece, Alpha alpha) {
    double least = 1;
    int n = model.stateCount();
    int m = model.inputCount();
    List<Expr> rows = piece.curves().orElseThrow().heights();
    List<Expr> all = new ArrayList<>(rows);
    IntStream.range(0, n).forEach(i -> all.addAll(Calculus.derivatives(rows, i)));
    Tape.Evaluator evaluator = new Tape(all).evaluator();
    double[] values = new double[all.size()];
    ScaledModel scaled = new ScaledModel(model);
    Plant plant = Plant.of(model, TimeScale.gain(model));
    DoubleUnaryOperator relief = alpha.function();
    MarginSolver solver = new MarginSolver(m);
    int count = plant.scenarios() * rows.size() + plant.extras().limits();
    List<double[]> states =
        SetPoints.of(piece, model.states().stream().map(Range::enclosure).toArray(Interval[]::new))
            .sample(SAMPLES);
    for (double[] state : states) {
      evaluator.evaluate(state, values);
      double[] terms = plant.terms().apply(scaled.toScaled(state));
      double[] table = new double[count * (1 + m)];
      int at = 0;
      for (int r = 0; r < rows.size(); r++) {
        int row = r;
        double[] gradient =
            IntStream.range(0, n)
                .mapToDouble(
                    i -> values[(1 + i) * rows.size() + row] * model.states().get(i).half())
                .toArray();
        double size = Vectors.norm(gradient) + 1e-100;
        for (int s = 0; s < plant.scenarios(); s++) {
          table[at] = (relief.applyAsDouble(values[r]) - plant.load(terms, s, gradient)) / size;
          for (int j = 0; j <= m; j++) {
            table[at++] += Vectors.dot(gradient, plant.column(terms, s, j)) / size;
          }
        }
      }
      System.arraycopy(terms, plant.limitIndex(0), table, at, table.length - at);
      double gain = relief.applyAsDouble(1);
      least =
          Math.min(
              least,
              solver.solve(table, count, plant.low(), plant.high(), gain, new double[m]) / gain);
      if (!(least >= -1e-9)) {
        break;
      }
    }
    return states.isEmpty() ? -1 : least;
  }
}
