package org.polycbf.internal.learn.auto.plant;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.learn.auto.space.FiniteDifferences;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Vectors;

/**
 * A scaled system with finite input limits. Threads may share it.
 *
 * @param n the number of states
 * @param rateScales one per scenario, which is a case that one input must serve, such as a corner
 *     of the disturbances: the factor by which its rates, and so its margins, have been slowed
 * @param affine whether the rates are affine in states and inputs together
 * @param terms gives f and g at a state, laid out as in {@code Dynamics}, in a new array
 */
public record Plant(
    int n,
    double[] low,
    double[] high,
    double[] rateScales,
    boolean affine,
    UnaryOperator<double[]> terms) {

  /** Scales a model. Infinite and huge limits are narrowed to what is of use at this gain. */
  public static Plant of(Model model, double gain) {
    ThreadLocal<ScaledModel> local = ThreadLocal.withInitial(() -> new ScaledModel(model));
    ScaledModel scaled = local.get();
    int n = model.stateCount();
    int size = scaled.corners() * n * (1 + model.inputCount());
    List<Expr> rates = new Terms(model).cornerRates().stream().flatMap(List::stream).toList();
    double[] low = scaled.low();
    double[] high = scaled.high();
    double[] reach = scaled.usefulReach(gain);
    Arrays.setAll(low, j -> Math.max(low[j], -reach[j]));
    Arrays.setAll(high, j -> Math.min(high[j], reach[j]));
    double[] rateScales = new double[scaled.corners()];
    Arrays.fill(rateScales, 1);
    return new Plant(
        n,
        low,
        high,
        rateScales,
        Calculus.curvedVariables(rates, n).length == 0,
        state -> {
          double[] terms = new double[size];
          local.get().evaluate(state, terms);
          return terms;
        });
  }

  /** Returns a plant that never moves, for which every allowed set is safe. */
  public static Plant stationary(int n) {
    return new Plant(
        n, new double[0], new double[0], new double[] {1}, true, state -> new double[n]);
  }

  /**
   * Returns the plant whose barrier condition, at this gain, is a step condition: each stage
   * becomes scenarios whose rates are mapped, and slowed to suit the stage's own gain.
   */
  public Plant sampled(Model model, Step step, double gain) {
    int count = step.stages().size();
    int block = scenarios() * n * (1 + m());
    double[] stageScales = new double[count * scenarios()];
    double[][][] maps = new double[count][n][n];
    for (int s = 0; s < count; s++) {
      // The last stage comes first, as the one that stands for the plant as a whole.
      Step.Stage stage = step.stages().get(count - 1 - s);
      double rateScale = s == 0 ? 1 : Math.min(1, gain / stage.gain().doubleValue());
      Arrays.fill(stageScales, s * scenarios(), (s + 1) * scenarios(), rateScale);
      for (int e = 0; e < n * n; e++) {
        double ratio = model.states().get(e % n).half() / model.states().get(e / n).half();
        maps[s][e / n][e % n] = rateScale * ratio * stage.map().get(e / n).get(e % n).doubleValue();
      }
    }
    int width = 1 + m();
    return new Plant(
        n,
        low,
        high,
        stageScales,
        affine,
        state -> {
          double[] plain = terms.apply(state);
          double[] mapped = new double[count * block];
          for (int at = 0; at < mapped.length; at++) {
            int i = at / width % n;
            double[] weights = maps[at / block][i];
            for (int k = 0, from = at % block - i * width; k < n; k++, from += width) {
              mapped[at] += weights[k] * plain[from];
            }
          }
          return mapped;
        });
  }

  public int scenarios() {
    return rateScales.length;
  }

  public int m() {
    return low.length;
  }

  /** Returns f (column 0) or the slope in input j (column 1 + j), from what {@link #terms} gave. */
  public double[] column(double[] terms, int scenario, int column) {
    double[] values = new double[n];
    for (int i = 0; i < n; i++) {
      values[i] = terms[(scenario * n + i) * (1 + m()) + column];
    }
    return values;
  }

  /** Returns the rate in a scenario, from what {@link #terms} gave. */
  public double[] rate(double[] terms, int scenario, double[] input) {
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
  public double[] meanRate(double[] state, double[] input) {
    double[] values = terms.apply(state);
    double[] mean = new double[n];
    for (int s = 0; s < scenarios(); s++) {
      Vectors.add(mean, 1.0 / scenarios(), rate(values, s, input));
    }
    return mean;
  }

  /** Returns the derivative of {@link #terms} along each axis. */
  public double[][] slopes(double[] state) {
    return FiniteDifferences.slopes(terms, state, affine ? 0.5 : 1e-6);
  }

  public double[] clamp(double[] input) {
    double[] within = new double[m()];
    Arrays.setAll(within, j -> Math.max(low[j], Math.min(high[j], input[j])));
    return within;
  }
}
