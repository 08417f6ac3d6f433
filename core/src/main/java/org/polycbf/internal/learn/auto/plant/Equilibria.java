package org.polycbf.internal.learn.auto.plant;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.space.FiniteDifferences;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * Searches for allowed states where the plant can stand still, or moves only toward sides that it
 * may cross. Every convex safe set holds one.
 */
public final class Equilibria {
  private static final int TRIES = 60;
  private static final double AT_REST = 1e-7;

  /** Equilibria nearer than this lead to the same set. */
  private static final double APART = 0.35;

  /**
   * A state, and an input that holds it still.
   *
   * @param clearance the lesser of its distance from the walls and its input's from the limits
   */
  public record Equilibrium(double[] state, double[] input, double clearance) {}

  private final Plant plant;
  private final ScaledAllowedSet allowed;
  private final SplittableRandom random;
  private final int n;
  private final double[] middle;
  private final double[] half;
  private final double[] speeds;

  public Equilibria(Plant plant, ScaledAllowedSet allowed, long seed) {
    this.plant = plant;
    this.allowed = allowed;
    random = new SplittableRandom(seed);
    n = plant.n();
    half = Vectors.times(0.5, Vectors.plus(plant.high(), -1, plant.low()));
    middle = Vectors.plus(plant.low(), 1, half);
    speeds = new double[n];
    Arrays.fill(speeds, 1);
    double[][] samples = new double[15][];
    Arrays.setAll(samples, k -> residual(random.doubles(n + plant.m(), -1, 1).toArray()));
    for (int i = 0; i < n; i++) {
      int axis = i;
      speeds[i] =
          Arrays.stream(samples)
              .mapToDouble(s -> Math.abs(s[axis]))
              .filter(s -> s > 0 && s < 1e300)
              .sorted()
              .skip(3)
              .findFirst()
              .orElse(1);
    }
  }

  /**
   * Returns up to so many that lie apart: those near the starts, and then those with the most
   * clearance.
   */
  public List<Equilibrium> find(int most) {
    List<Equilibrium> chosen = new ArrayList<>();
    for (double[] start : allowed.starts()) {
      project(Arrays.copyOf(start, n + plant.m()))
          .map(this::improve)
          .ifPresent(equilibrium -> offer(chosen, equilibrium));
    }
    List<Equilibrium> found = new ArrayList<>();
    project(Arrays.copyOf(allowed.outer().centre(), n + plant.m())).ifPresent(found::add);
    Interval[] bounds = allowed.outer().bounds();
    for (int k = 0; k < TRIES || (found.isEmpty() && chosen.isEmpty() && k < 30 * TRIES); k++) {
      double[] point = random.doubles(n + plant.m(), -1, 1).toArray();
      Arrays.setAll(
          point, v -> v < n ? bounds[v].middle() + bounds[v].width() / 2 * point[v] : point[v]);
      project(point).ifPresent(found::add);
    }
    found.sort(Comparator.comparingDouble(equilibrium -> -equilibrium.clearance));
    List<Equilibrium> best =
        new ArrayList<>(chosen.subList(0, Math.min(chosen.size(), Math.max(1, most / 2))));
    for (Equilibrium equilibrium : found) {
      if (best.size() < most && isApart(best, equilibrium)) {
        offer(best, improve(equilibrium));
      }
    }
    return best;
  }

  private static void offer(List<Equilibrium> chosen, Equilibrium equilibrium) {
    if (isApart(chosen, equilibrium)) {
      chosen.add(equilibrium);
    }
  }

  private static boolean isApart(List<Equilibrium> chosen, Equilibrium equilibrium) {
    return chosen.stream()
        .allMatch(other -> Vectors.norm(Vectors.plus(other.state, -1, equilibrium.state)) > APART);
  }

  /** Moves an equilibrium with little clearance to a nearby one with more, by random steps. */
  private Equilibrium improve(Equilibrium first) {
    Equilibrium best = first;
    for (int k = 0; k < 40 && best.clearance < (allowed.sensors().isEmpty() ? 0.15 : 1e-3); k++) {
      double[] point = Arrays.copyOf(best.state, n + plant.m());
      for (int j = 0; j < plant.m(); j++) {
        point[n + j] = half[j] > 0 ? (best.input[j] - middle[j]) / half[j] : 0;
      }
      double size = 0.3 * Math.pow(0.3, k % 4);
      Optional<Equilibrium> next =
          project(Vectors.plus(point, size, random.doubles(point.length, -1, 1).toArray()));
      best = next.isPresent() && next.get().clearance > best.clearance ? next.get() : best;
    }
    return best;
  }

  /**
   * Moves a state and an input, each within [-1, 1], to rest. One that cannot rest may drift out
   * through an open side, and is then taken where it leaves: a safe set must reach that far.
   */
  private Optional<Equilibrium> project(double[] from) {
    double[] point = settle(from, this::residual);
    if (!(Vectors.norm(residual(point)) < AT_REST)
        && plant.sides().stream().anyMatch(sides -> sides.isOpen(false) || sides.isOpen(true))) {
      point = settle(from, this::residualOrExit);
      double[] rate = residual(point);
      for (int i = 0; i < n; i++) {
        point[i] =
            Math.abs(rate[i]) > AT_REST && plant.sides().get(i).isOpen(rate[i] > 0)
                ? Math.copySign(0.98, rate[i])
                : point[i];
      }
      point = settle(point, this::residualOrExit);
    }
    double[] state = Arrays.copyOf(point, n);
    if (!(Vectors.norm(residualOrExit(point)) < AT_REST) || !allowed.allows(state)) {
      return Optional.empty();
    }
    double clearance = Math.min(allowed.clearance(state), room(point));
    for (int j = 0; j < plant.m(); j++) {
      clearance = half[j] > 0 ? Math.min(clearance, 1 - Math.abs(point[n + j])) : clearance;
    }
    return Optional.of(new Equilibrium(state, input(point), clearance));
  }

  /** Brings a residual toward zero by damped Gauss-Newton steps. */
  private double[] settle(double[] from, UnaryOperator<double[]> function) {
    double[] point = clamp(from);
    double[] residual = function.apply(point);
    for (int k = 0; k < 40 && Vectors.norm(residual) > 1e-10; k++) {
      double[] step = newton(point, residual, function);
      double length = 1;
      while (length > 1e-3
          && !(Vectors.norm(function.apply(clamp(Vectors.plus(point, length, step))))
              < (1 - 0.01 * length) * Vectors.norm(residual))) {
        length /= 3;
      }
      if (length <= 1e-3) {
        break;
      }
      point = clamp(Vectors.plus(point, length, step));
      residual = function.apply(point);
    }
    return point;
  }

  /** Returns the shortest step to rest, in the variables that are not pressed against a limit. */
  private double[] newton(double[] point, double[] residual, UnaryOperator<double[]> function) {
    double[][] slopes = FiniteDifferences.slopes(function, point, 1e-6);
    double[] step = new double[point.length];
    for (int pass = 0; pass < 3; pass++) {
      double[][] gram = new double[residual.length][residual.length];
      Arrays.stream(slopes).forEach(slope -> Vectors.addOuter(gram, 1, slope));
      for (int i = 0; i < gram.length; i++) {
        gram[i][i] += 1e-12 * (1 + gram[i][i]);
      }
      step =
          Vectors.times(
              slopes,
              Vectors.backward(
                  Vectors.cholesky(gram), Vectors.forward(gram, Vectors.times(-1, residual))));
      for (int v = 0; v < step.length; v++) {
        if (Math.abs(point[v]) == 1 && point[v] * step[v] > 0) {
          Arrays.fill(slopes[v], 0);
        }
      }
    }
    return step;
  }

  private double[] residual(double[] point) {
    double[] rate = plant.meanRate(Arrays.copyOf(point, n), input(point));
    for (int i = 0; i < n; i++) {
      rate[i] = plant.sides().get(i) == Sides.WRAP ? 0 * rate[i] : rate[i] / speeds[i];
    }
    if (plant.extras().limits() > 0) {
      rate = Arrays.copyOf(rate, n + 1);
      rate[n] = Math.min(0, room(point));
    }
    return rate;
  }

  private double[] residualOrExit(double[] point) {
    double[] residual = residual(point);
    for (int i = 0; i < n; i++) {
      residual[i] *= plant.sides().get(i).isOpen(residual[i] > 0) ? 0 : 1;
    }
    return residual;
  }

  private double room(double[] point) {
    return plant.room(plant.terms().apply(Arrays.copyOf(point, n)), input(point));
  }

  private double[] input(double[] point) {
    double[] input = new double[plant.m()];
    Arrays.setAll(input, j -> middle[j] + half[j] * point[n + j]);
    return input;
  }

  private static double[] clamp(double[] point) {
    double[] within = point.clone();
    for (int v = 0; v < within.length; v++) {
      within[v] = Math.max(-1, Math.min(1, within[v]));
    }
    return within;
  }
}
