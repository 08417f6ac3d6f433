package org.polycbf.internal.calibrate.track;

import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;

/** Predicts each reading from those before it, with the disturbances at fixed values. */
public final class Forecaster {
  private static final int MOST_STEPS = 200;

  private final int n;
  private final Model model;
  private final double[] half;
  private final double[] gains;
  private final Rates rates;
  private final RungeKutta integrator;
  private final Commands commands;
  private final double[] point;
  private final double[] slack;
  private final double[] low;
  private final double[] high;
  private final double[] rate;
  private final double[] last;

  /** Whether a state's prediction rests on something unknown, such as a sign near zero. */
  private final boolean[] spoiled;

  private double time;

  /**
   * Makes one with other rates than the model's.
   *
   * @param disturbances the values of their variables after the inputs
   * @param gains per state, the share of each error by which its estimate is corrected
   */
  public Forecaster(Model model, List<Expr> dynamics, double[] disturbances, double[] gains) {
    this.model = model;
    this.gains = gains;
    n = model.stateCount();
    half = model.states().stream().mapToDouble(Range::half).toArray();
    point = new double[n + model.inputCount() + disturbances.length];
    System.arraycopy(disturbances, 0, point, n + model.inputCount(), disturbances.length);
    slack = new double[point.length];
    low = new double[point.length];
    high = new double[point.length];
    rate = new double[n];
    last = new double[n];
    spoiled = new boolean[n];
    rates = new Rates(dynamics, point.length);
    integrator = new RungeKutta(rates, n);
    commands = new Commands(model);
  }

  /** Writes each reading less its prediction, or NaN where there is none. */
  public void accept(Row row, boolean first, double[] errors) {
    if (first || row.restarts) {
      commands.forget();
      Arrays.fill(point, 0, n, Double.NaN);
      Arrays.fill(last, Double.NaN);
    } else if (row.time > time) {
      advance(row);
    }
    time = row.time;
    for (int i = 0; i < n; i++) {
      errors[i] = spoiled[i] ? Double.NaN : turned(i, row.readings[i] - point[i]);
      if (!Double.isNaN(row.readings[i])) {
        point[i] = row.readings[i] - (Double.isFinite(errors[i]) ? (1 - gains[i]) * errors[i] : 0);
        last[i] = row.readings[i];
        spoiled[i] = false;
      }
    }
  }

  private double turned(int i, double angle) {
    return model.sides().get(i) == Sides.WRAP ? Math.IEEEremainder(angle, 2 * half[i]) : angle;
  }

  private void advance(Row row) {
    commands.send(time, row);
    double blur = Commands.blur(row.time, row.time - time) / 4;
    for (double now = time; now < row.time; ) {
      double until = commands.hold(now, row.time, blur, point, slack);
      if (commands.isKnown() && encloseReadings(row)) {
        move(row, until - now);
      } else {
        Arrays.fill(spoiled, true);
      }
      now = until;
    }
  }

  /** Signs are settled by the readings, so that the errors are smooth in the parameters. */
  private boolean encloseReadings(Row row) {
    System.arraycopy(point, 0, low, 0, point.length);
    System.arraycopy(point, 0, high, 0, point.length);
    for (int i = 0; i < n; i++) {
      double change = Double.isNaN(row.readings[i]) ? 0 : turned(i, row.readings[i] - last[i]);
      // With less room, the rows near a jump would be picked by their own noise.
      double noise = 3 * model.feedback().noise(i).value();
      low[i] = last[i] + Math.min(0, change) - noise;
      high[i] = last[i] + Math.max(0, change) + noise;
    }
    if (!rates.enclose(low, high)) {
      return false;
    }
    rates.differentiate();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        spoiled[i] |= rates.spread(j) > 0 && (j == i || rates.slopes(i)[j] != 0);
      }
    }
    return true;
  }

  private void move(Row row, double seconds) {
    if (model.discrete()) {
      for (int step = 0; step < Math.min(row.steps, MOST_STEPS); step++) {
        rates.evaluate(point, rate);
        for (int i = 0; i < n; i++) {
          point[i] += rate[i];
        }
      }
      return;
    }
    double wanted = 2 * Motion.norm(rates, half) * seconds / Motion.LONGEST;
    int steps = 1 + (int) Math.min(MOST_STEPS, wanted);
    for (int step = 0; step < steps; step++) {
      integrator.step(point, seconds / steps);
    }
  }
}
