package org.polycbf.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CorrectorTest {
  @Test
  void findsPlantedNearestInputs() {
    for (int seed = 0; seed < 5000; seed++) {
      Planted p = Planted.projection(seed);
      double[] u = new double[p.variables];

      assertThat(correct(p, u)).as("seed %d", seed).isZero();

      assertThat(p.least(u)).as("seed %d", seed).isGreaterThanOrEqualTo(-1e-9);
      assertThat(distance(p, u)).as("seed %d", seed).isLessThan(distance(p, p.optimum) + 1e-8);
    }
  }

  @Test
  void staysNearWithWeightsThatIgnoreTheUnits() {
    for (int seed = 0; seed < 3000; seed++) {
      Planted p = Planted.projection(seed);
      Arrays.fill(p.weights, 1);
      double[] u = new double[p.variables];

      assertThat(correct(p, u)).as("seed %d", seed).isZero();

      assertThat(p.least(u)).as("seed %d", seed).isGreaterThanOrEqualTo(-1e-9);
      assertThat(distance(p, u))
          .as("seed %d", seed)
          .isLessThan(distance(p, p.optimum) * (1 + 1e-6) + 1e-6);
    }
  }

  @Test
  void raisesTheLowestRowAsFarAsItGoesFromAnyDistance() {
    for (int seed = 0; seed < 5000; seed++) {
      double level = (seed % 3 - 1) * 0.5;
      Planted p = Planted.margin(seed, level);
      for (int j = 0; j < p.variables; j++) {
        p.target[j] *= seed % 5 == 0 ? Math.pow(10, seed % 290) : 1;
      }
      double[] u = new double[p.variables];

      double relaxation = correct(p, u);

      assertThat(relaxation).as("seed %d", seed).isCloseTo(Math.max(0, -level), within(1e-10));
      assertThat(p.least(u)).as("seed %d", seed).isGreaterThan(level < 0 ? level - 2e-9 : -1e-9);
    }
  }

  @Test
  void isNotFooledByInputsSoLargeThatRoundingHidesAContradiction() {
    double inf = Double.POSITIVE_INFINITY;
    var corrector =
        new Corrector(
            new double[] {-inf, -inf}, new double[] {inf, inf}, new double[] {1, 1}, 1e-9);
    Random random = new Random(1);
    for (int trial = 0; trial < 5000; trial++) {
      // With s = a u0 + b u1, the rows s >= 1 and k s <= -1 both fall short by 1 at best.
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      double k = 0.1 + random.nextDouble();
      double[] rows = {-1, a, b, -1, -k * a, -k * b};
      double far = Math.pow(10, trial % 25);
      double[] wanted = {far * b, -far * a};
      double[] u = new double[2];

      assertThat(corrector.accepts(rows, 2, wanted)).as("trial %d", trial).isFalse();
      assertThat(solve(corrector, rows, 2, wanted, u)).isCloseTo(1, within(1e-6));
      assertThat(a * u[0] + b * u[1]).as("trial %d", trial).isCloseTo(0, within(1e-6));
    }
  }

  /** Corrects, or else recovers with every row in one rank. */
  static double solve(Corrector corrector, double[] rows, int count, double[] wanted, double[] u) {
    double shortfall = corrector.correct(rows, count, wanted, u);
    if (shortfall > 0) {
      corrector.recover(rows.clone(), count, new int[count], wanted, u);
    }
    return shortfall;
  }

  private static double correct(Planted p, double[] u) {
    double relaxation =
        solve(new Corrector(p.low, p.high, p.weights, 1e-9), p.rows, p.count, p.target, u);
    assertThat(p.withinLimits(u)).isTrue();
    return relaxation;
  }

  private static double distance(Planted p, double[] u) {
    double sum = 0;
    for (int j = 0; j < u.length; j++) {
      sum += p.weights[j] * (u[j] - p.target[j]) * (u[j] - p.target[j]);
    }
    return Math.sqrt(sum);
  }
}
