package org.polycbf.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class MarginSolverTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private final MarginSolver solver = new MarginSolver(1);
  private final double[] u = new double[1];

  @Test
  void findsPlantedMarginsAndProvesThemByMultipliers() {
    for (int seed = 0; seed < 5000; seed++) {
      double level = (seed % 3 - 1) * 0.5;
      Planted p = Planted.margin(seed, level);
      var solver = new MarginSolver(p.variables);
      double[] u = new double[p.variables];

      double capped = solver.solve(p.rows, p.count, p.low, p.high, level - 0.01, u);
      assertThat(capped).as("seed %d", seed).isCloseTo(level - 0.01, within(1e-12));

      double margin = solver.solve(p.rows, p.count, p.low, p.high, seed % 2 == 0 ? 10 : 1e6, u);
      assertThat(margin).as("seed %d", seed).isCloseTo(level, within(1e-10)).isEqualTo(p.least(u));
      assertThat(p.withinLimits(u)).as("seed %d", seed).isTrue();
      assertThat(dualBound(p, solver)).as("seed %d", seed).isCloseTo(level, within(1e-9));
    }
  }

  @Test
  void balancesTwoRows() {
    assertThat(solve(-5, 5, 10, -1, 1, 9, 0, 5, -2)).isCloseTo(1, within(1e-14));
    assertThat(u[0]).isCloseTo(2, within(1e-14));
    assertThat(solver.basisSize()).isEqualTo(2);
    assertThat(solver.basisRow(1)).isEqualTo(2);
    assertThat(solver.multiplier(1)).isCloseTo(1.0 / 3, within(1e-12));
  }

  @Test
  void prefersTheSmallestOfTheBestInputs() {
    assertThat(solve(-INF, INF, 1e9, -2, 1, 1, 0)).isCloseTo(1, within(1e-14));
    assertThat(u[0]).isCloseTo(3, within(1e-9));

    assertThat(solve(-INF, INF, 1, -2, 1)).isEqualTo(1);
    assertThat(u[0]).isCloseTo(3, within(1e-9));
    assertThat(solver.basisSize()).isZero();
  }

  @Test
  void followsAFaintSlopeAsFarAsItPays() {
    assertThat(solve(-INF, INF, 1, 0, 1, -1, 1e-9)).isCloseTo(1, within(1e-12));
    assertThat(u[0]).isCloseTo(2e9, within(1.0));
  }

  @Test
  void noRowsGiveTheCap() {
    assertThat(solve(2, 3, 7)).isEqualTo(7);
    assertThat(u[0]).isEqualTo(2);
  }

  @Test
  void nanGivesNanAndAUsableInput() {
    assertThat(solve(2, 3, 7, 1, 1, Double.NaN, 1)).isNaN();
    assertThat(solve(2, 3, 7, 1, Double.NaN, -1, 1)).isNaN();
    assertThat(u[0]).isEqualTo(2);
  }

  private double solve(double low, double high, double cap, double... rows) {
    return solver.solve(rows, rows.length / 2, new double[] {low}, new double[] {high}, cap, u);
  }

  /** The most that the blend of rows reaches within the limits, which no margin can exceed. */
  private static double dualBound(Planted p, MarginSolver solver) {
    double[] blend = new double[1 + p.variables];
    double total = 0;
    for (int k = 0; k < solver.basisSize(); k++) {
      total += solver.multiplier(k);
      for (int j = 0; j < blend.length; j++) {
        blend[j] += solver.multiplier(k) * p.rows[solver.basisRow(k) * blend.length + j];
      }
    }
    assertThat(total).isCloseTo(1, within(1e-11));
    double bound = blend[0];
    for (int j = 0; j < p.variables; j++) {
      double far = 10 * p.units[j];
      bound += blend[1 + j] * Rows.clamp(blend[1 + j] > 0 ? p.high[j] : p.low[j], -far, far);
    }
    return bound;
  }
}
