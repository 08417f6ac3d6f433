package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.learn.base.ScaledModel;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;

/**
 * A scaled system with finite input limits. Threads may share it.
 *
 * @param n the number of states
 * @param scenarios how many cases one input must serve, such as the corners of the disturbances
 * @param affine whether the rates are affine in states and inputs together
 * @param terms gives f and g at a state, laid out as in {@code Dynamics}, in a new array
 */
record Plant(
    int n,
    double[] low,
    double[] high,
    int scenarios,
    boolean affine,
    UnaryOperator<double[]> terms) {

  /** No use is made of an input beyond what crosses this many half-widths in one step. */
  private static final double USEFUL_REACH = 4;

  static Plant of(Model model, double gain) {
    ThreadLocal<ScaledModel> local = ThreadLocal.withInitial(() -> new ScaledModel(model));
    ScaledModel scaled = local.get();
    int n = model.stateCount();
    int size = scaled.corners() * n * (1 + model.inputCount());
    List<Expr> rates = model.cornerRates().stream().flatMap(List::stream).toList();
    Plant plant =
        new Plant(
            n,
            scaled.low(),
            scaled.high(),
            scaled.corners(),
            Calculus.curvedVariables(rates, n).length == 0,
            state -> {
              double[] terms = new double[size];
              local.get().evaluate(state, terms);
              return terms;
            });
    return plant.withUsefulLimits(gain);
  }

  /** Returns a plant that never moves, for which every allowed set is safe. */
  static Plant still(int n) {
    return new Plant(n, new double[0], new double[0], 1, true, state -> new double[n]);
  }

  /** Narrows infinite and huge limits, about the input that best holds the system still. */
  private Plant withUsefulLimits(double gain) {
    SplittableRandom random = new SplittableRandom(0);
    List<double[]> samples = new ArrayList<>();
    for (int k = 0; k < 101; k++) {
      samples.add(terms.apply(random.doubles(n, -1, 1).toArray()));
    }
    samples.removeIf(sample -> !Vectors.isFinite(sample));
    double[] least = low.clone();
    double[] most = high.clone();
    for (int j = 0; j < m(); j++) {
      int input = j;
      double push = median(samples, t -> Vectors.norm(column(t, 0, 1 + input)));
      double drift = median(samples, t -> Vectors.norm(column(t, 0, 0)));
      double reach = push > 0 ? (USEFUL_REACH * gain + 10 * drift) / push : 1;
      least[j] = Math.max(low[j], -reach);
      most[j] = Math.min(high[j], reach);
    }
    return new Plant(n, least, most, scenarios, affine, terms);
  }

  private static double median(List<double[]> samples, Function<double[], Double> size) {
    return samples.stream().map(size).sorted().skip(samples.size() / 2).findFirst().orElse(0.0);
  }

  int m() {
    return low.length;
  }

  /** Returns f (column 0) or the slope in input j (column 1 + j), from what {@link #terms} gave. */
  double[] column(double[] terms, int scenario, int column) {
    double[] values = new double[n];
    for (int i = 0; i < n; i++) {
      values[i] = terms[(scenario * n + i) * (1 + m()) + column];
    }
    return values;
  }

  /** Returns the rate in a scenario, from what {@link #terms} gave. */
  double[] rate(double[] terms, int scenario, double[] input) {
    double[] rate = new double[n];
    for (int i = 0, at = scenario * n * (1 + m()); i < n; i++) {
      rate[i] = terms[at++];
      for (double value : input) {
        rate[i] += terms[at++] * value;
      }
    }
    return rate;
  }

  /** Returns the rate averaged over the scenarios. */
  double[] meanRate(double[] state, double[] input) {
    double[] values = terms.apply(state);
    double[] mean = new double[n];
    for (int s = 0; s < scenarios; s++) {
      Vectors.add(mean, 1.0 / scenarios, rate(values, s, input));
    }
    return mean;
  }

  /** Returns the derivative of {@link #terms} along each axis. */
  double[][] slopes(double[] state) {
    return slopes(terms, state, affine ? 0.5 : 1e-6);
  }

  /** Differentiates along each axis, from one side where the other is undefined. */
  static double[][] slopes(UnaryOperator<double[]> function, double[] at, double step) {
    double[][] slopes = new double[at.length][];
    for (int i = 0; i < at.length; i++) {
      double[] moved = at.clone();
      moved[i] = at[i] + step;
      double[] ahead = function.apply(moved);
      moved[i] = at[i] - step;
      double[] behind = function.apply(moved);
      boolean both = Vectors.isFinite(ahead) && Vectors.isFinite(behind);
      ahead = Vectors.isFinite(ahead) ? ahead : function.apply(at);
      behind = Vectors.isFinite(behind) ? behind : function.apply(at);
      slopes[i] = Vectors.times((both ? 0.5 : 1) / step, Vectors.plus(ahead, -1, behind));
    }
    return slopes;
  }

  double[] clamp(double[] input) {
    double[] within = new double[m()];
    Arrays.setAll(within, j -> Math.max(low[j], Math.min(high[j], input[j])));
    return within;
  }
}
