package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polycbf.runtime.Status;

/** Simulated runs of an integrator, whose answers are known in closed form. */
class ScenarioTest {
  private static final Problem INTEGRATOR =
      Problem.parse(
          """
      states: {x: [-1, 1]}
      inputs: {u: [-2, 2]}
      disturbances: {d: [-0.5, 0.25]}
      dynamics: {x: u + d}
      nominal: {u: 0.5}
      """);
  private static final double[] ORIGIN = {0};
  private static final Scenario DEFAULTS = Scenario.defaults();

  private static Trajectory free(double duration, Scenario scenario) {
    return Polycbf.simulateUnfiltered(INTEGRATOR, ORIGIN, duration, scenario);
  }

  private static double last(double[][] rows) {
    return rows[rows.length - 1][0];
  }

  @Test
  void withNoFilterTheProblemsNominalInputLeavesOnTime() {
    Trajectory run = free(3, DEFAULTS);

    assertThat(run.times()).startsWith(0).endsWith(3).isSorted();
    assertThat(last(run.states())).isCloseTo(1.5, within(1e-9));
    assertThat(run.leftAllowedSetAt().orElseThrow()).isCloseTo(2, within(1e-5));
    assertThat(run.statuses()).isEmpty();
    assertThat(run.failure()).isEmpty();
    assertThat(run.isRough()).isFalse();
  }

  @Test
  void theFilterLetsTheMarginDecayAtTheRateAlpha() {
    Problem problem =
        Problem.parse("{states: {x: [-1, 1]}, inputs: {u: [-5, 5]}, dynamics: {x: u}, alpha: 2}");
    Result result = Polycbf.verify(problem, new double[][] {{1}, {-1}}, new double[] {1, 1});

    Trajectory run =
        Polycbf.simulate(result, ORIGIN, 2, DEFAULTS.withNominal((t, x) -> new double[] {5}));

    double[] times = run.times();
    double[][] states = run.states();
    double[][] inputs = run.inputs();
    for (int k = 0; k < times.length; k++) {
      assertThat(states[k][0]).isCloseTo(1 - Math.exp(-2 * times[k]), within(1e-7));
      assertThat(inputs[k][0]).isCloseTo(2 * Math.exp(-2 * times[k]), within(1e-6));
    }
    assertThat(run.statuses()).hasSize(times.length).containsOnly(Status.CORRECTED);
    assertThat(run.leftAllowedSetAt()).isEmpty();
    assertThat(Polycbf.simulate(result, ORIGIN, 1).statuses()).containsOnly(Status.PASSED);
  }

  @Test
  void aSampledControllerIsCalledOnceAPeriodAndCannotChangeTheState() {
    List<Double> calls = new ArrayList<>();
    NominalController halving =
        (time, state) -> {
          calls.add(time);
          double[] input = {2 * (0.5 - state[0])};
          state[0] = Double.NaN;
          return input;
        };

    Trajectory run = free(1, DEFAULTS.withPeriod(0.25).withNominal(halving));

    assertThat(calls).containsExactly(0.0, 0.25, 0.5, 0.75, 1.0);
    assertThat(last(run.states())).isCloseTo(0.5 - 0.5 / 16, within(1e-9));
  }

  @Test
  void theFallbackActsUntilTheFirstCommandArrives() {
    Trajectory run = free(1, DEFAULTS.withPeriod(0.1).withDelay(0.25));

    assertThat(run.commands()[0]).containsExactly(0.5);
    assertThat(run.inputs()[0]).containsExactly(0);
    assertThat(last(run.states())).isCloseTo(0.5 * 0.75, within(1e-9));
  }

  @Test
  void disturbancesAndNoiseTakeTheValuesAskedFor() {
    Trajectory constant =
        free(
            1, DEFAULTS.withDisturbances(Disturbances.constant()).withPeriod(0.1).withNoise(0.125));
    Trajectory fixed = free(1, DEFAULTS.withDisturbances(Disturbances.fixedAt(-0.75)));
    Trajectory worst =
        Polycbf.simulateUnfiltered(
            INTEGRATOR, new double[] {0.1}, 1, DEFAULTS.withDisturbances(Disturbances.worst()));

    assertThat(last(constant.states())).isCloseTo(0.75, within(1e-9));
    assertThat(last(constant.readings())).isCloseTo(0.875, within(1e-9));
    assertThat(last(fixed.states())).isCloseTo(-0.25, within(1e-9));
    assertThat(last(fixed.disturbances())).isEqualTo(-0.75);
    assertThat(last(worst.states())).isCloseTo(0.85, within(1e-9));
  }

  @Test
  void theSeedDecidesARandomRun() {
    Scenario random = DEFAULTS.withDisturbances(Disturbances.random());

    assertThat(free(1, random.withSeed(1)).states())
        .isDeepEqualTo(free(1, random.withSeed(1)).states())
        .isNotEqualTo(free(1, random.withSeed(2)).states());
  }

  @Test
  void aStartAtTheEdgeMayLeaveDuringTheFirstDelay() {
    Result result =
        Polycbf.learn(
            Problem.parse(
                "{states: {x: [-1, 1]}, inputs: {u: [-1, 1]}, dynamics: {x: u}, fallback: {u: 1}, period: 0.1, delay: 0.2}"));
    double edge = result.ranges().get(0)[1];

    assertThat(Polycbf.simulate(result, new double[] {edge - 0.1}, 1).leftSetInFirstDelay())
        .isTrue();
    assertThat(Polycbf.simulate(result, new double[] {edge - 0.3}, 1).leftSetInFirstDelay())
        .isFalse();
  }

  @Test
  void aRunThatBlowsUpKeepsItsRows() {
    Problem problem = Problem.parse("{states: {x: [-2, 2]}, dynamics: {x: x^2}}");

    Trajectory run = Polycbf.simulateUnfiltered(problem, new double[] {1}, 2, DEFAULTS);

    assertThat(run.failure()).isPresent();
    assertThat(run.leftAllowedSetAt().orElseThrow()).isCloseTo(0.5, within(1e-5));
    assertThat(run.times()[run.times().length - 1]).isCloseTo(1, within(0.01));
  }

  @Test
  void arraysAreCopies() {
    double[] noise = {0.125};
    Scenario scenario =
        DEFAULTS.withDisturbances(Disturbances.constant()).withPeriod(1).withNoise(noise);
    noise[0] = 9;
    Trajectory run = free(1, scenario);
    run.readings()[0][0] = 9;

    assertThat(run.readings()[0]).containsExactly(0.125);
  }

  @Test
  void whatCannotBeRunIsRefusedInTheLibrarysWords() {
    Scenario sampled = DEFAULTS.withPeriod(0.1);
    refuses(() -> free(0, DEFAULTS), "duration must be above zero");
    refuses(() -> free(1, DEFAULTS.withPeriod(-1)), "withPeriod must be above zero");
    refuses(() -> free(1, DEFAULTS.withNoise(0.1)), "withNoise needs a period");
    refuses(() -> free(1, sampled.withNoise(-0.1)), "from zero up");
    refuses(() -> free(1, sampled.withNoise(0.1, 0.1)), "each of [x]");
    refuses(() -> free(1, sampled.withDelay(Double.NaN)), "withDelay must be a finite");
    refuses(() -> free(1, sampled.withDelay(5.1)), "more than 50 periods");
    refuses(() -> free(1, DEFAULTS.withDisturbances(Disturbances.fixedAt())), "each of [d]");
    refuses(() -> Disturbances.fixedAt(Double.NaN), "finite");
    refuses(() -> free(1, DEFAULTS.withNominal((t, x) -> new double[2])), "each of [u]");
    refuses(
        () -> Polycbf.simulateUnfiltered(INTEGRATOR, new double[2], 1, DEFAULTS), "each of [x]");
    refuses(
        () -> Polycbf.simulateUnfiltered(INTEGRATOR, new double[] {Double.NaN}, 1, DEFAULTS),
        "finite");
  }

  private static void refuses(Runnable call, String cause) {
    assertThatThrownBy(call::run).isInstanceOf(BadInputException.class).hasMessageContaining(cause);
  }
}
