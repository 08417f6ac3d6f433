package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelMonitorTest {
  /** A rate of v, as a problem has it and by hand. The disturbances are a and b. */
  record Model(String rate, Acceleration law) {
    @Override
    public String toString() {
      return rate;
    }
  }

  interface Acceleration {
    double of(double p, double v, double u, double a, double b);
  }

  static Stream<Model> models() {
    return Stream.of(
        new Model("u", (p, v, u, a, b) -> u),
        new Model("u - 9*p + a", (p, v, u, a, b) -> u - 9 * p + a),
        new Model("200*(u - v) + a - b", (p, v, u, a, b) -> 200 * (u - v) + a - b),
        new Model(
            "u - 9*sin(p) + a*cos(p)", (p, v, u, a, b) -> u - 9 * Math.sin(p) + a * Math.cos(p)),
        new Model(
            "(1 + a)*u - (1 + b)*v + a*b", (p, v, u, a, b) -> (1 + a) * u - (1 + b) * v + a * b),
        new Model(
            "tan(u) - v*abs(v) - p^3",
            (p, v, u, a, b) -> Math.tan(u) - v * Math.abs(v) - p * p * p),
        new Model("u - sign(v)/2 + a", (p, v, u, a, b) -> u - Math.signum(v) / 2 + a),
        new Model(
            "u/(1 + p^2) - clip(4*p, -1, 1) - tanh(9*v)/4",
            (p, v, u, a, b) ->
                u / (1 + p * p) - Math.max(-1, Math.min(1, 4 * p)) - Math.tanh(9 * v) / 4),
        new Model(
            "u - v*hypot(p, v) - atan2(p, 2 + v) + sqrt(abs(p))/9",
            (p, v, u, a, b) ->
                u - v * Math.hypot(p, v) - Math.atan2(p, 2 + v) + Math.sqrt(Math.abs(p)) / 9),
        new Model(
            "u + 1 - exp(p) - atan(v) - asin(sin(p)/2) + log(1 + v^2)/9 - abs(v)^1.5*v",
            (p, v, u, a, b) ->
                u
                    + 1
                    - Math.exp(p)
                    - Math.atan(v)
                    - Math.asin(Math.sin(p) / 2)
                    + Math.log(1 + v * v) / 9
                    - Math.pow(Math.abs(v), 1.5) * v));
  }

  private static Problem problem(String rate, double noise, double delay) {
    return Problem.parse(
        """
        states: {p: [-4, 4], v: [-4, 4]}
        inputs: {u: [-1, 1]}
        disturbances: {a: [-0.1, 0.1], b: [-0.1, 0.1]}
        dynamics: {p: v, v: "%s"}
        period: 0.02
        noise: {p: %s, v: %s}
        delay: %s
        """
            .formatted(rate, noise / 4, noise, delay));
  }

  private static Machine machine(
      Acceleration law, DoubleUnaryOperator push, double noise, double delay) {
    Machine machine =
        new Machine(
            (t, x, u, w) ->
                new double[] {
                  x[1], law.of(x[0], x[1], u, w[0] / 10, w[1] / 10) + push.applyAsDouble(t)
                },
            0.5,
            0);
    machine.noise = new double[] {noise / 4, noise};
    machine.delay = delay;
    return machine;
  }

  /** Returns the time of the first contradiction, or infinity. Nearly every row must be checked. */
  private static double firstContradiction(Problem problem, List<double[]> rows) {
    ModelMonitor monitor = new ModelMonitor(problem);
    for (double[] row : rows) {
      int last = row.length - 1;
      if (!monitor.accept(row[0], Arrays.copyOfRange(row, 1, last), new double[] {row[last]})) {
        return row[0];
      }
      assertThat(monitor.checked() || row[0] < 0.1).as("checked at %s", row[0]).isTrue();
    }
    return Double.POSITIVE_INFINITY;
  }

  @ParameterizedTest
  @MethodSource("models")
  void aRunWithinTheBoundsIsExplained(Model model) {
    for (int seed = 0; seed < 8; seed++) {
      double noise = seed % 2 * 0.02;
      double delay = seed / 2 % 2 * 0.033;
      Machine machine = machine(model.law, t -> 0, noise, delay);
      machine.unevenness = seed < 4 ? 0 : 0.6;

      assertThat(firstContradiction(problem(model.rate, noise, delay), machine.run(20, seed)))
          .as("seed %d", seed)
          .isInfinite();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void aShoveIsCaughtWhileItLasts(Model model) {
    Machine machine = machine(model.law, t -> t > 3 && t < 3.4 ? 1.5 : 0, 0.002, 0.033);

    assertThat(firstContradiction(problem(model.rate, 0.002, 0.033), machine.run(5, 1)))
        .isBetween(3.0, 3.4);
  }

  /** In one step the excess moves v by a thousandth of its noise. */
  @ParameterizedTest
  @CsvSource({"0.1, true", "-0.1, true", "0.102, false", "-0.102, false"})
  void aDriftFarBelowTheNoiseIsCaught(double load, boolean explained) {
    Machine machine = machine((p, v, u, a, b) -> u - v + load, t -> 0, 0.04, 0);

    double first = firstContradiction(problem("u - v + a", 0.04, 0), machine.run(60, 1));

    assertThat(Double.isInfinite(first)).isEqualTo(explained);
  }

  /** A box of states would swell as it turns, faster than the swing grows. */
  @Test
  void aSwingThatSlowlyGrowsIsCaught() {
    Machine machine = machine((p, v, u, a, b) -> u - 25 * p + 0.01 * v, t -> 0, 0.1, 0);

    assertThat(firstContradiction(problem("u - 25*p", 0.1, 0), machine.run(60, 1))).isLessThan(30);
  }

  @ParameterizedTest
  @CsvSource({"1, true", "0.8, false"})
  void oneDisturbanceCannotTakeTwoValues(double share, boolean explained) {
    Problem problem =
        Problem.parse(
            """
            states: {x: [-9, 9], y: [-9, 9]}
            inputs: {u: [-1, 1]}
            disturbances: {wind: [-1, 1]}
            A: [[0, 0], [0, 0]]
            B: [1, 0]
            E: [1, 1]
            """);
    Machine machine = new Machine((t, x, u, w) -> new double[] {u + w[0], share * w[0]}, 0, 0);

    assertThat(Double.isInfinite(firstContradiction(problem, machine.run(10, 1))))
        .isEqualTo(explained);
  }

  @Test
  void aWrongDelayIsCaught() {
    Machine machine = machine((p, v, u, a, b) -> u + a, t -> 0, 0, 0.04);

    assertThat(firstContradiction(problem("u + a", 0, 0.03), machine.run(10, 1))).isFinite();
  }

  @Test
  void anAngleMayBeLoggedInAnyTurn() {
    Problem wheel =
        Problem.parse(
            "states: {th: [-pi, pi]}\ninputs: {u: [-1, 1]}\ndynamics: {th: 5 + u + sin(th)}\nwrap: [th]");
    List<double[]> rows =
        new Machine((t, x, u, w) -> new double[] {5 + u + Math.sin(x[0])}, 0).run(10, 1);
    assertThat(firstContradiction(wheel, rows)).isInfinite();

    rows.forEach(row -> row[1] = Math.IEEEremainder(row[1], 2 * Math.PI));
    assertThat(firstContradiction(wheel, rows)).isInfinite();

    rows.get(300)[1] += 0.001;
    assertThat(firstContradiction(wheel, rows)).isEqualTo(rows.get(300)[0]);
  }

  @Test
  void aDiscreteModelTakesAStepInEachPeriod() {
    ModelMonitor monitor =
        new ModelMonitor(
            Problem.parse(
                """
                states: {x: [-9, 9]}
                inputs: {u: [-1, 1]}
                disturbances: {d: [-0.1, 0.1]}
                discrete: true
                period: 0.5
                dynamics: {x: x/2 + u + d}
                """));
    double[] one = {1};

    assertThat(monitor.accept(0, new double[] {4}, one)).isTrue();
    assertThat(monitor.accept(0.5, new double[] {3.1}, one)).isTrue();
    assertThat(monitor.error(0)).isBetween(0.99, 1.0);
    assertThat(monitor.accept(1.5, new double[] {2.275 - 0.149}, one)).isTrue();
    assertThat(monitor.accept(2, new double[] {2.063 + 0.101}, one)).isFalse();
  }

  @Test
  void aBadRowIsRefusedAndChangesNothing() {
    ModelMonitor monitor = new ModelMonitor(problem("u", 0, 0));
    double[] rest = {0, 0};
    double[] none = {0};
    monitor.accept(1, rest, none);

    assertThatThrownBy(() -> monitor.accept(0.5, rest, none)).hasMessageContaining("backwards");
    assertThatThrownBy(() -> monitor.accept(2, none, none)).hasMessageContaining("2 states");
    assertThatThrownBy(() -> monitor.accept(2, rest, new double[] {1 / 0.0}))
        .isInstanceOf(BadInputException.class);
    assertThat(monitor.accept(1.02, new double[] {1, 0}, none)).isFalse();
    monitor.reset();
    assertThat(monitor.accept(0, rest, none)).isTrue();
    assertThat(monitor.checked()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"u - v + a", "u - sin(p) - sign(v)/2 + a*v"})
  void rowsAllocateNothing(String rate) {
    ModelMonitor monitor = new ModelMonitor(problem(rate, 0.01, 0.033));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] state = new double[2];
    double[] input = new double[1];
    long before = 0;
    for (int row = 0; row < 21_000; row++) {
      before = row == 1000 ? threads.getCurrentThreadAllocatedBytes() : before;
      state[1] = row % 100 / 100.0;
      input[0] = row % 7 / 7.0;
      monitor.accept(row * 0.02, state, input);
    }

    // Less than a byte a row, since the JVM's own work may be counted.
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20_000);
  }
}
