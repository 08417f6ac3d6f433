package org.polycbf.internal.learn.auto.plant;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.learn.auto.space.FiniteDifferences;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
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
 * @param extras what the terms hold beside f and g
 * @param sides one per state. An angle is WRAP only if sets are to go right round it.
 * @param terms gives, in a new array: f and g by scenario and state; the rows of the limits on the
 *     inputs together, likewise and of about unit size; and the spreads by scenario
 */
public record Plant(
    int n,
    double[] low,
    double[] high,
    double[] rateScales,
    boolean affine,
    Extras extras,
    List<Sides> sides,
    UnaryOperator<double[]> terms) {
  /**
   * How many rows the limits have, and how many spreads each scenario has.
   *
   * @param steady whether the spreads are the same at every state
   */
  public record Extras(int limits, int spreads, boolean steady) {
    public static final Extras NONE = new Extras(0, 0, true);
  }

  /** Scales a model. Infinite and huge limits are narrowed to what is of use at this gain. */
  public static Plant of(Model model, double gain) {
    ThreadLocal<ScaledModel> local = ThreadLocal.withInitial(() -> new ScaledModel(model));
    ScaledModel scaled = local.get();
    int n = model.stateCount();
    int m = model.inputCount();
    Terms split = new Terms(model);
    double[] low = scaled.low();
    double[] high = scaled.high();
    double[] reach = scaled.usefulReach(gain);
    Arrays.setAll(low, j -> Math.max(low[j], -reach[j]));
    Arrays.setAll(high, j -> Math.min(high[j], reach[j]));
    double[] rateScales = new double[scaled.corners()];
    Arrays.fill(rateScales, 1);
    boolean steady = split.spreads().stream().flatMap(List::stream).allMatch(Expr::isConstant);
    int first = scaled.corners() * n * (1 + m);
    int spreads = scaled.spreads() * n;
    int size = scaled.size() + (scaled.corners() - 1) * spreads;
    double[] units = limitUnits(scaled, Vectors.plus(high, -1, low));
    return new Plant(
        n,
        low,
        high,
        rateScales,
        steady && Calculus.curvedVariables(split.driven(), n).length == 0,
        new Extras(scaled.limits(), scaled.spreads(), steady),
        model.sides(),
        state -> {
          double[] terms = new double[size];
          local.get().evaluate(state, terms);
          for (int k = 0; k < units.length * (1 + m); k++) {
            terms[first + k] /= units[k / (1 + m)];
          }
          for (int at = size - spreads; at >= scaled.size() && spreads > 0; at -= spreads) {
            System.arraycopy(terms, scaled.size() - spreads, terms, at, spreads);
          }
          return terms;
        });
  }

  /**
   * Returns how far the inputs can move each row of the limits from its middle, at a few states.
   */
  private static double[] limitUnits(ScaledModel scaled, double[] widths) {
    double[] units = new double[scaled.limits()];
    double[] terms = new double[scaled.size()];
    SplittableRandom random = new SplittableRandom(0);
    for (int k = 0; k < 16 && units.length > 0; k++) {
      scaled.evaluate(random.doubles(scaled.states(), -1, 1).toArray(), terms);
      for (int r = 0; r < units.length; r++) {
        int at = (scaled.corners() * scaled.states() + r) * (1 + widths.length);
        double swing = 0;
        for (int j = 0; j < widths.length; j++) {
          swing += Math.abs(terms[at + 1 + j]) * widths[j] / 2;
        }
        units[r] = swing > units[r] && Double.isFinite(swing) ? swing : units[r];
      }
    }
    return Arrays.stream(units).map(unit -> unit > 0 ? unit : 1).toArray();
  }

  /** Returns a plant that never moves, for which every allowed set is safe. */
  public static Plant stationary(int n) {
    return new Plant(
        n,
        new double[0],
        new double[0],
        new double[] {1},
        true,
        Extras.NONE,
        Collections.nCopies(n, Sides.WALLS),
        state -> new double[n]);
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
    int limits = extras.limits * width;
    int spreads = scenarios() * extras.spreads * n;
    return new Plant(
        n,
        low,
        high,
        stageScales,
        affine,
        extras,
        sides,
        state -> {
          double[] plain = terms.apply(state);
          double[] mapped = new double[count * (block + spreads) + limits];
          for (int at = 0; at < count * block; at++) {
            int i = at / width % n;
            double[] weights = maps[at / block][i];
            for (int k = 0, from = at % block - i * width; k < n; k++, from += width) {
              mapped[at] += weights[k] * plain[from];
            }
          }
          System.arraycopy(plain, block, mapped, count * block, limits);
          for (int at = 0; at < count * spreads; at++) {
            double[] weights = maps[at / spreads][at % n];
            for (int k = 0, from = block + limits + at % spreads - at % n; k < n; k++) {
              mapped[count * block + limits + at] += weights[k] * plain[from + k];
            }
          }
          return mapped;
        });
  }

  /** Returns one scenario alone, with the spreads at their worst for a row. */
  public Plant loaded(int scenario, double[] row) {
    int block = n * (1 + m());
    int limits = extras.limits * (1 + m());
    return new Plant(
        n,
        low,
        high,
        new double[] {1},
        affine,
        new Extras(extras.limits, 0, true),
        sides,
        state -> {
          double[] all = terms.apply(state);
          double[] own = Arrays.copyOfRange(all, scenario * block, (scenario + 1) * block + limits);
          System.arraycopy(all, scenarios() * block, own, block, limits);
          double[] push = worstPush(all, all, scenario, row);
          for (int i = 0; i < n; i++) {
            own[i * (1 + m())] += push[i];
          }
          return own;
        });
  }

  /** Tells whether one input must serve several cases. */
  public boolean isDisturbed() {
    return scenarios() > 1 || extras.spreads > 0;
  }

  /** Returns this with the spreads, and the scenarios' distance from their mean, scaled down. */
  public Plant calmed(double share) {
    int block = n * (1 + m());
    return new Plant(
        n,
        low,
        high,
        rateScales,
        affine,
        extras,
        sides,
        state -> {
          double[] values = terms.apply(state);
          for (int k = 0; k < block; k++) {
            double mean = 0;
            for (int s = 0; s < scenarios(); s++) {
              mean += values[s * block + k] / rateScales[s] / scenarios();
            }
            for (int s = 0; s < scenarios(); s++) {
              values[s * block + k] =
                  share * values[s * block + k] + (1 - share) * rateScales[s] * mean;
            }
          }
          for (int k = spreadIndex(0); k < values.length; k++) {
            values[k] *= share;
          }
          return values;
        });
  }

  /** Returns, for each scenario, the first in which the inputs act just as in it. */
  public int[] twins(double[] terms) {
    int[] twins = new int[scenarios()];
    for (int s = 1; s < twins.length; s++) {
      while (twins[s] < s && !(twins[twins[s]] == twins[s] && pushAlike(terms, twins[s], s))) {
        twins[s]++;
      }
    }
    return twins;
  }

  private boolean pushAlike(double[] terms, int one, int other) {
    int width = 1 + m();
    for (int i = 0; i < n; i++) {
      for (int j = 1; j < width; j++) {
        if (terms[(one * n + i) * width + j] != terms[(other * n + i) * width + j]) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns this with walls at the seam of every angle. */
  public Plant unwrapped() {
    return new Plant(
        n,
        low,
        high,
        rateScales,
        affine,
        extras,
        sides.stream().map(kind -> kind == Sides.WRAP ? Sides.WALLS : kind).toList(),
        terms);
  }

  /** Tells whether sets are to go right round some angle. Their rows then cannot name it. */
  public boolean goesRound() {
    return sides.contains(Sides.WRAP);
  }

  /** Tells whether a row must be kept. One on an open side or on a seam need not be. */
  public boolean defends(double[] row) {
    int axis = 0;
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += Math.abs(row[i]);
      axis = Math.abs(row[i]) > Math.abs(row[axis]) ? i : axis;
    }
    return sides.get(axis).isWall(row[axis] < 0)
        || sum > (1 + 1e-13) * Math.abs(row[axis])
        || row[n] < (1 - 1e-11) * sum;
  }

  /** Returns where a row of the limits begins in the terms. */
  public int limitIndex(int limit) {
    return (scenarios() * n + limit) * (1 + m());
  }

  /** Returns a row of the limits at an input, from what {@link #terms} gave. */
  public double limit(double[] terms, int limit, double[] input) {
    int at = limitIndex(limit);
    double sum = terms[at];
    for (int j = 0; j < input.length; j++) {
      sum += terms[at + 1 + j] * input[j];
    }
    return sum;
  }

  /** Returns the least row of the limits at an input, or infinity. */
  public double room(double[] terms, double[] input) {
    double least = Double.POSITIVE_INFINITY;
    for (int r = 0; r < extras.limits; r++) {
      least = Math.min(least, limit(terms, r, input));
    }
    return least;
  }

  /** Returns one spread, from what {@link #terms} gave. */
  public double[] spread(double[] terms, int scenario, int spread) {
    int at = spreadIndex(scenario) + spread * n;
    return Arrays.copyOfRange(terms, at, at + n);
  }

  private int spreadIndex(int scenario) {
    return limitIndex(extras.limits) + scenario * extras.spreads * n;
  }

  /** Returns how fast the spreads can lower a row. */
  public double load(double[] terms, int scenario, double[] row) {
    double load = 0;
    for (int k = 0, at = spreadIndex(scenario); k < extras.spreads; k++) {
      double push = 0;
      for (int i = 0; i < n; i++) {
        push += row[i] * terms[at++];
      }
      load += Math.abs(push);
    }
    return load;
  }

  /**
   * Adds up the spreads in some values, each with the sign that is worst for a row in the terms.
   */
  public double[] worstPush(double[] values, double[] terms, int scenario, double[] row) {
    double[] sum = new double[n];
    for (int k = 0; k < extras.spreads; k++) {
      Vectors.add(
          sum,
          -Math.signum(Vectors.dot(row, spread(terms, scenario, k))),
          spread(values, scenario, k));
    }
    return sum;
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
