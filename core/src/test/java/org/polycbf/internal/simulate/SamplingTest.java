package org.polycbf.internal.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Model;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** Noise and delay in runs of {@code x' = u}, with x in [-2, 2] and u in [-1, 1]. */
class SamplingTest {
  private static final Model MODEL = SimulatorTest.model(Expr.variable(1));
  private static final double FALLBACK = 0.5;
  private static final double NOISE = 0.125;

  @ParameterizedTest
  @CsvSource({
    "0.1, 0",
    "0.1, 1e-300",
    "0.1, 1e-7",
    "0.1, 0.0123",
    "0.1, 0.1",
    "0.1, 0.3",
    "0.1, 0.2999999",
    "0.1, 0.37777",
    "0.003, 0.0071",
    "0.02, 1",
    "20, 1.2345",
    "1, 11"
  })
  void eachCommandActsFromItsExactInstant(double period, double delay) {
    Run run =
        simulator((t, x, u) -> u[0] = -x[0] / 2, period, 0, Noise.Kind.RANDOM, delay)
            .unfiltered(new double[] {0.25}, 10);

    List<Double> commands = new ArrayList<>();
    for (int k = 0; k * period <= 10; k++) {
      commands.add(-integral(commands, period, delay, k * period) / 2);
    }
    assertThat(run.failure()).isEmpty();
    assertThat(run.samples()).hasSizeGreaterThan(1000);
    for (Run.Sample sample : run.samples()) {
      assertThat(sample.state()[0])
          .as("x at t=%s", sample.time())
          .isCloseTo(integral(commands, period, delay, sample.time()), within(1e-9));
    }
  }

  /** Adds up what the fallback and each command have moved the state by. */
  private static double integral(List<Double> commands, double period, double delay, double time) {
    double state = 0.25 + FALLBACK * Math.min(time, delay);
    for (int k = 0; k < commands.size(); k++) {
      state += commands.get(k) * Math.max(0, Math.min(period, time - delay - k * period));
    }
    return state;
  }

  @Test
  void aStiffModelSwitchesAtTheSameInstant() {
    Model stiff =
        SimulatorTest.model(
            Expr.number(1_000_000_000).times(Expr.variable(1).minus(Expr.variable(0))));
    Sampling late =
        new Sampling(
            0.1, new Noise(new double[1], Noise.Kind.RANDOM, 0), 0.0299, new double[] {FALLBACK});
    Run run =
        new Simulator(stiff, (t, x, u) -> u[0] = -1, Disturbance.none(stiff), Optional.of(late))
            .unfiltered(new double[1], 10);

    assertThat(run.samples().get(2).state()[0]).isCloseTo(FALLBACK, within(1e-5));
    assertThat(run.samples().get(3).state()[0]).isCloseTo(-1, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"RANDOM", "CONSTANT", "WORST"})
  void theFilterIsResetAndThenShownOneReadingInEachPeriod(String kind) {
    Simulator simulator =
        simulator((t, x, u) -> u[0] = -x[0], 0.1, NOISE, Noise.Kind.valueOf(kind), 0.25);
    Witness filter = new Witness();

    simulator.filtered(filter, new double[] {-1}, 3);
    Run run = simulator.filtered(filter, new double[] {0.5}, 10);

    assertThat(filter.readings).hasSize(101);
    for (int k = 0; k <= 100; k++) {
      Run.Sample sample = run.samples().get(10 * k);
      double reading = filter.readings.get(k);
      assertThat(reading).isCloseTo(sample.state()[0], within(NOISE + 1e-15));
      assertThat(sample.call().reading()).containsExactly(reading);
      assertThat(sample.call().command()).containsExactly(-reading);
    }
  }

  @Test
  void randomErrorsFillTheirRangeAndFollowTheirSeed() {
    double[] errors = randomErrors(1);

    assertThat(errors).isEqualTo(randomErrors(1)).isNotEqualTo(randomErrors(2));
    assertThat(Arrays.stream(errors).min().orElseThrow()).isEqualTo(-NOISE);
    assertThat(Arrays.stream(errors).max().orElseThrow()).isEqualTo(NOISE);
    assertThat(Arrays.stream(errors).average().orElseThrow()).isCloseTo(0, within(NOISE / 10));
    assertThat(Arrays.stream(errors).distinct().count()).isBetween(400L, 600L);
  }

  private static double[] randomErrors(long seed) {
    Noise.Source source = new Noise(new double[] {NOISE}, Noise.Kind.RANDOM, seed).begin();
    return IntStream.range(0, 1000)
        .mapToDouble(k -> source.read(new double[1], x -> 0)[0])
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 1})
  void theWorstNoiseLuresAnUnwaryFilterPastEitherWallAndThenFlips(double push) {
    Run run =
        simulator((t, x, u) -> u[0] = push, 0.01, NOISE, Noise.Kind.WORST, 0)
            .filtered(SimulatorTest.filter(MODEL, 20), new double[] {push}, 10);

    assertThat(run.samples().stream().mapToDouble(s -> push * s.state()[0]).max().orElseThrow())
        .isCloseTo(2 + NOISE, within(1e-7));
    assertThat(run.samples().subList(500, 1000))
        .map(s -> Math.signum(s.call().reading()[0] - s.state()[0]))
        .containsSequence(1.0, -1.0, 1.0, -1.0, 1.0);
  }

  @Test
  void theWorstNoiseTakesTwoLooksForEachState() {
    double[] sizes = new double[60];
    Arrays.fill(sizes, NOISE);
    int[] looks = {0};

    double[] reading =
        new WorstNoise(sizes)
            .read(
                new double[sizes.length],
                x -> {
                  looks[0]++;
                  return IntStream.range(0, x.length)
                      .mapToDouble(i -> i % 3 == 0 ? x[i] : -x[i])
                      .sum();
                });

    assertThat(looks[0]).isLessThanOrEqualTo(2 * sizes.length + 1);
    Arrays.setAll(sizes, i -> i % 3 == 0 ? NOISE : -NOISE);
    assertThat(reading).containsExactly(sizes);
  }

  /** The fallback moves the state up by 0.1025 before the first command arrives. */
  @ParameterizedTest
  @CsvSource({"1.897, false", "1.898, true", "2, true", "2.1, false", "-2, false"})
  void aFalseStartLeavesTheSetBeforeTheFirstCommandArrives(double start, boolean expected) {
    Simulator simulator = simulator((t, x, u) -> u[0] = 1, 0.1, 0, Noise.Kind.RANDOM, 0.205);
    Witness filter = new Witness();

    assertThat(simulator.filtered(filter, new double[] {start}, 10).falseStart())
        .isEqualTo(expected);
    assertThat(simulator.isFalseStart(filter, new double[] {start})).isEqualTo(expected);
  }

  private static Simulator simulator(
      Controller nominal, double period, double noise, Noise.Kind kind, double delay) {
    Sampling sampling =
        new Sampling(
            period, new Noise(new double[] {noise}, kind, 0), delay, new double[] {FALLBACK});
    return new Simulator(MODEL, nominal, Disturbance.none(MODEL), Optional.of(sampling));
  }

  /** Passes every input, and remembers what it was shown since its last reset. */
  private static final class Witness implements SafetyFilter {
    final List<Double> readings = new ArrayList<>();

    @Override
    public int states() {
      return 1;
    }

    @Override
    public int inputs() {
      return 1;
    }

    @Override
    public Status apply(double[] state, double[] nominal, double[] safe) {
      readings.add(state[0]);
      safe[0] = nominal[0];
      return Status.PASSED;
    }

    @Override
    public double margin(double[] state) {
      return 1 - Math.abs(state[0]) / 2;
    }

    @Override
    public void reset() {
      readings.clear();
    }
  }
}
