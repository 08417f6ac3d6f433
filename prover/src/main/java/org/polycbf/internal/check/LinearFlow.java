package org.polycbf.internal.check;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Surely;

/**
 * Enclosures of {@code Phi(t) = exp(J t)} and of its integral {@code M(t)}, at evenly spaced
 * instants of one period. They are for states divided by their half-widths, so that norms mean
 * something.
 */
public final class LinearFlow {
  private static final int FEWEST_STEPS = 512;
  private static final int MOST_STEPS = 16_384;
  private static final int TERMS = 20;

  final int n;
  final Interval period;
  final Interval spacing;
  final IntervalMatrix jacobian;

  /** M at each instant, from zero to the period. */
  final List<IntervalMatrix> integrals = new ArrayList<>();

  /** Phi over each stretch between two instants. */
  final List<IntervalMatrix> sweeps = new ArrayList<>();

  /** Phi at the last instant. */
  final IntervalMatrix end;

  private final Model model;

  /**
   * Takes a model with a period, and J in the user's units. If J is too large, all is undefined.
   */
  public LinearFlow(Model model, List<List<BigDecimal>> jacobian) {
    this(model, enclose(jacobian), model.period().orElseThrow().enclosure());
  }

  /** The same for any span of time, which then stands for the period. */
  LinearFlow(Model model, IntervalMatrix jacobian, Interval period) {
    this.model = model;
    this.period = period;
    n = model.stateCount();
    this.jacobian = scale(jacobian);
    int steps =
        (int) Math.min(MOST_STEPS, FEWEST_STEPS + 16 * this.jacobian.norm() * period.high());
    steps = Math.max(FEWEST_STEPS, steps);
    spacing = period.over(Interval.of(steps));
    IntervalMatrix advance = series(spacing, 0);
    IntervalMatrix gained = series(spacing, 1).times(spacing);
    IntervalMatrix sweep = series(spacing.hull(Interval.ZERO), 0);
    IntervalMatrix phi = IntervalMatrix.diagonal(n, Interval.ONE);
    integrals.add(IntervalMatrix.diagonal(n, Interval.ZERO));
    for (int k = 0; k < steps; k++) {
      sweeps.add(sweep.times(phi));
      integrals.add(integrals.get(k).plus(gained.times(phi)));
      phi = advance.times(phi);
    }
    end = phi;
  }

  /** Encloses the sum of {@code (J t)^k / (k + shift)!}, for a shift of zero or one. */
  private IntervalMatrix series(Interval time, int shift) {
    IntervalMatrix argument = jacobian.times(time);
    IntervalMatrix term = IntervalMatrix.diagonal(n, Interval.ONE);
    IntervalMatrix sum = term;
    for (int k = 1; k <= TERMS; k++) {
      term = term.times(argument).times(Interval.ONE.over(Interval.of(k + shift)));
      sum = sum.plus(term);
    }
    // With a norm of at most one, the remaining terms add up to less than the last.
    double rest = Surely.atMost(argument.norm(), 1) ? term.norm() : Double.NaN;
    return sum.plus(IntervalMatrix.of(n, (i, k) -> new Interval(-rest, rest)));
  }

  /**
   * Asks for the weights by which some maps, in the user's units, add up to M at each instant.
   *
   * @throws IllegalArgumentException unless there is one for each map at each instant
   */
  public double[][] blend(List<List<List<BigDecimal>>> maps, Blender blender) {
    double[][] offered =
        blender.weights(
            maps.stream().map(map -> scale(map).middles()).toArray(double[][]::new),
            integrals.stream().skip(1).map(IntervalMatrix::middles).toArray(double[][]::new),
            period.middle());
    double[][] weights = Arrays.stream(offered).map(double[]::clone).toArray(double[][]::new);
    if (weights.length != sweeps.size()
        || Arrays.stream(weights).anyMatch(row -> row.length != maps.size())) {
      throw new IllegalArgumentException("each instant needs a weight for each map");
    }
    return weights;
  }

  Interval half(int state) {
    return Interval.of(model.states().get(state).half());
  }

  /** Brings a matrix from the user's units to these. */
  IntervalMatrix scale(List<List<BigDecimal>> matrix) {
    return scale(enclose(matrix));
  }

  private IntervalMatrix scale(IntervalMatrix matrix) {
    return IntervalMatrix.of(n, (i, k) -> matrix.at(i, k).times(half(k)).over(half(i)));
  }

  IntervalMatrix unscale(IntervalMatrix matrix) {
    return IntervalMatrix.of(n, (i, k) -> matrix.at(i, k).times(half(i)).over(half(k)));
  }

  private static IntervalMatrix enclose(List<List<BigDecimal>> matrix) {
    return IntervalMatrix.of(
        matrix.size(), (i, k) -> Rational.of(matrix.get(i).get(k)).enclosure());
  }

  /** Returns about the mean of Phi over the period, in the user's units. */
  public double[][] mean() {
    double[][] mean = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < n; k++) {
        Interval entry = integrals.get(sweeps.size()).at(i, k);
        boolean zero = entry.low() <= 0 && entry.high() >= 0;
        mean[i][k] = zero ? 0 : entry.middle() / period.middle() * half(i).low() / half(k).low();
      }
    }
    return mean;
  }
}
