package org.polycbf.internal.learn.scale;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.polycbf.internal.check.Predictor;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.number.Interval;

/** How fast a model moves, in half-widths of the state box per second. */
public final class TimeScale {
  private static final int SAMPLES = 2000;

  /** One Euler step of 1/gain then crosses a tenth of a half-width, which costs little volume. */
  private static final double STEPS = 10;

  private TimeScale() {}

  /** Returns the problem's alpha, or else a gain that suits its speed, period, noise and delay. */
  public static Alpha alpha(Model model) {
    return model.alpha().orElseGet(() -> Alpha.gain(chosenGain(model)));
  }

  /** Returns the gain to start from where the problem gives none. */
  public static double chosenGain(Model model) {
    return Math.min(idealGain(model), noisyGain(model));
  }

  /**
   * Returns the gain for a filter that knows the state. With a period it is at most half the
   * largest allowed, at which the filter would brake at the last moment and bounce.
   */
  public static double idealGain(Model model) {
    return Math.min(gain(model), model.discrete() ? 1 : deadbeat(model) / 2);
  }

  /**
   * At a gain k, an error e in a state costs the facets that brake it an acceleration of about
   * {@code 2 k^2 e}, of the {@code speed * fastest} that there is. This spends about a fifth.
   */
  private static double noisyGain(Model model) {
    double gain = Double.POSITIVE_INFINITY;
    if (Predictor.isExact(model)) {
      return gain;
    }
    Interval[] box = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    double[] error = new Predictor(model).error(box, 16);
    Speeds speeds = speeds(model);
    double fastest = Math.max(largest(speeds.drifts), largest(speeds.pushes));
    for (int i = 0; i < box.length; i++) {
      double size = Double.isFinite(error[i]) ? error[i] : model.feedback().noise(i).value();
      double speed = Math.max(speeds.drifts[i], speeds.pushes[i]);
      double own = Math.sqrt(speed * fastest * model.states().get(i).half() / size) / 3;
      gain = own > 0 ? Math.min(gain, own) : gain;
    }
    return Double.isFinite(gain) ? Decimals.round(gain, 2).doubleValue() : gain;
  }

  /** Returns an alpha that the problem allows, for an answer that had no time to choose one. */
  public static Alpha hasty(Model model) {
    return model.alpha().orElseGet(() -> Alpha.gain(Math.min(STEPS, deadbeat(model) / 2)));
  }

  /** Returns the largest short gain that the period or discrete time allows, or else infinity. */
  public static double deadbeat(Model model) {
    return model
        .period()
        .map(Constant::above)
        .map(
            period ->
                new BigDecimal(period.denominator())
                    .divide(
                        new BigDecimal(period.numerator()), new MathContext(4, RoundingMode.FLOOR))
                    .doubleValue())
        .orElse(model.discrete() ? 1 : Double.POSITIVE_INFINITY);
  }

  /**
   * Returns the same for a set that rests on a manoeuvre. A higher gain costs that nothing and lets
   * more commands pass, so it goes by the fastest motion that the inputs cause, not the slowest.
   */
  public static Alpha manoeuvreAlpha(Model model) {
    if (model.alpha().isPresent() || !Predictor.isExact(model)) {
      return alpha(model);
    }
    double brisk =
        Decimals.round(STEPS * Math.min(largest(speeds(model).pushes), 100 * speed(model)), 2)
            .doubleValue();
    return Alpha.gain(Math.max(idealGain(model), Math.min(brisk, deadbeat(model) / 2)));
  }

  public static double gain(Model model) {
    return Decimals.round(STEPS * speed(model), 2).doubleValue();
  }

  /** Returns the fastest motion that inputs cannot cancel, or else the slowest that they cause. */
  public static double speed(Model model) {
    Speeds speeds = speeds(model);
    double push = Arrays.stream(speeds.pushes).filter(p -> p > 0).min().orElse(0);
    double speed = Math.max(largest(speeds.drifts), push);
    return speed > 1e-100 && speed < 1e100 ? speed : 1;
  }

  private static double largest(double[] values) {
    return Arrays.stream(values).max().orElse(0);
  }

  /** Per state, the typical motion that the inputs cannot cancel, and that they can cause. */
  private record Speeds(double[] drifts, double[] pushes) {}

  private static Speeds speeds(Model model) {
    ScaledModel scaled = new ScaledModel(model);
    int n = model.stateCount();
    int m = model.inputCount();
    double[] low = scaled.low();
    double[] high = scaled.high();
    double[] terms = new double[scaled.size()];
    double[][] drifts = new double[n][SAMPLES];
    double[][] pushes = new double[n][SAMPLES];
    SplittableRandom random = new SplittableRandom(0);
    for (int s = 0; s < SAMPLES; s++) {
      scaled.evaluate(random.doubles(n, -1, 1).toArray(), terms);
      for (int k = 0; k < scaled.corners() * n; k++) {
        double least = terms[k * (1 + m)];
        double most = least;
        for (int j = 0; j < m; j++) {
          double slope = terms[k * (1 + m) + 1 + j];
          least += slope == 0 ? 0 : Math.min(slope * low[j], slope * high[j]);
          most += slope == 0 ? 0 : Math.max(slope * low[j], slope * high[j]);
        }
        double load = 0;
        for (int d = 1; d <= scaled.spreads(); d++) {
          load += Math.abs(terms[terms.length - d * n + k % n]);
        }
        raise(drifts[k % n], s, Math.max(least, -most) + load);
        raise(pushes[k % n], s, (most - least) / 2);
      }
    }
    return new Speeds(
        Arrays.stream(drifts).mapToDouble(TimeScale::typical).toArray(),
        Arrays.stream(pushes).mapToDouble(TimeScale::typical).toArray());
  }

  private static void raise(double[] values, int index, double value) {
    if (Double.isFinite(value)) {
      values[index] = Math.max(values[index], value);
    }
  }

  /** Returns a high percentile, which a pole in the box does not sway. */
  private static double typical(double[] values) {
    Arrays.sort(values);
    return values[values.length * 98 / 100];
  }
}
