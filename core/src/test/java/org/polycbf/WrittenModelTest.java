package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs follow the model as its user wrote it, and are held against closed forms. */
class WrittenModelTest {
  private static final String BLOCK =
      """
      states: {p: [-5, 5], v: [-2, 2]}
      inputs: {u: [-3, 3]}
      dynamics: {p: v, v: u - 2*sign(v)}
      """;

  private static Trajectory run(Problem problem, double time, double input, double... start) {
    return Polycbf.simulateUnfiltered(
        problem, start, time, Scenario.defaults().withNominal((t, x) -> new double[] {input}));
  }

  private static double[] last(Trajectory run) {
    return run.states()[run.times().length - 1];
  }

  private static ProblemBuilder cart() {
    return Problem.builder()
        .state("p", -5, 5)
        .state("v", -5, 5)
        .input("u", -1, 1)
        .matrices(new double[][] {{1, 0.1}, {0, 1}}, new double[][] {{0.005}, {0.1}})
        .discrete(true);
  }

  @Test
  void aDiscreteModelTakesExactStepsAndIsCheckedOnlyAtThem() {
    Trajectory run =
        run(
            cart().avoidBox(List.of("p"), new double[] {0.51}, new double[] {0.6}).build(),
            40,
            1,
            0,
            0);

    assertThat(run.times()).hasSize(41);
    for (int k = 0; k <= 40; k++) {
      assertThat(run.times()[k]).isEqualTo(k);
      assertThat(run.states()[k])
          .containsExactly(new double[] {0.005 * k * k, 0.1 * k}, within(1e-12));
    }
    // It steps over the box, from 0.5 to 0.605.
    assertThat(run.leftAllowedSetAt()).hasValue(32);
  }

  @Test
  void aPeriodIsTheLengthOfAStep() {
    Problem problem = cart().period(0.25).build();

    assertThat(problem.isDiscrete()).isTrue();
    assertThat(run(problem, 1.1, 1, 0, 0).times()).containsExactly(0, 0.25, 0.5, 0.75, 1);
    Scenario late = Scenario.defaults().withNominal((t, x) -> new double[] {1});
    assertThat(last(Polycbf.simulateUnfiltered(problem, new double[2], 1, late.withDelay(0.5)))[1])
        .isCloseTo(0.2, within(1e-12));
    assertThatThrownBy(
            () -> Polycbf.simulateUnfiltered(problem, new double[2], 1, late.withDelay(0.3)))
        .hasMessageContaining("whole number");
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 0.25, 0", "1, 1, 0.5, 0", "1.9, 0, 0, 0", "3, 0, 2, 2", "3, -1, 1.52, 1.8"})
  void staticFrictionSticksAndSlips(double push, double speed, double p, double v) {
    Trajectory run = run(Problem.parse(BLOCK), 2, push, 0, speed);

    assertThat(run.isRough()).isFalse();
    assertThat(last(run)).containsExactly(new double[] {p, v}, within(1e-7));
  }

  @Test
  void twoBlocksStickTogetherAndStop() {
    Problem stacked =
        Problem.parse(
            """
            states: {a: [-2, 2], b: [-2, 2]}
            inputs: {u: [0, 0]}
            dynamics: {a: -2*sign(a - b), b: 2*sign(a - b) - sign(b)}
            """);

    // Their sum falls at the rate 1.
    assertThat(last(run(stacked, 1, 0, 2, 0)))
        .containsExactly(new double[] {0.5, 0.5}, within(1e-7));
    assertThat(last(run(stacked, 3, 0, 2, 0))).containsExactly(new double[] {0, 0}, within(1e-7));
  }

  @Test
  void anInputActsThroughItsFunctionAndATable() {
    Problem problem =
        Problem.parse(
            """
            states: {x: [0, 9], y: [0, 9]}
            inputs: {steer: [-1, 1]}
            dynamics: {x: tan(steer), y: "interp(y, [0, 1, 9], [1, 2, 2])"}
            """);
    Trajectory run = run(problem, 2, 5, 0, 0);

    assertThat(run.commands()[0]).containsExactly(1);
    assertThat(last(run))
        .containsExactly(new double[] {2 * Math.tan(1), 1 + 2 * (2 - Math.log(2))}, within(1e-6));
  }

  @Test
  void anAngleHasNoWallButMeetsItsObstacleOnEveryTurn() {
    ProblemBuilder wheel =
        Problem.builder().state("th", "-pi", "pi").wrap("th").input("w", -1, 1).rate("th", "w");

    assertThat(run(wheel.build(), 20, 1, 100).leftAllowedSetAt()).isEmpty();
    Problem blocked = wheel.avoidBox(List.of("th"), new double[] {-1}, new double[] {0}).build();
    assertThat(run(blocked, 20, 1, 1).leftAllowedSetAt().orElseThrow())
        .isCloseTo(2 * Math.PI - 2, within(1e-6));
  }

  @Test
  void anOpenSideEndsTheClaimAndIsNoWall() {
    Problem gap =
        Problem.builder()
            .state("x", 0, 2)
            .open("x", "high")
            .input("u", -1, 1)
            .rate("x", "u")
            .build();
    Trajectory away = run(gap, 3, 1, 0.5);
    Trajectory near = run(gap, 3, -1, 0.5);

    assertThat(away.leftAllowedSetAt()).isEmpty();
    assertThat(away.crossedOpenSideAt().orElseThrow()).isCloseTo(1.5, within(1e-6));
    assertThat(near.leftAllowedSetAt().orElseThrow()).isCloseTo(0.5, within(1e-6));
    assertThat(near.crossedOpenSideAt()).isEmpty();
  }

  @Test
  void aRunSaysWhenItBreaksALimitThatNamesAState() {
    Problem motor =
        Problem.builder().state("v", -9, 9).input("u", "-1", "2 - v").rate("v", "u").build();

    assertThat(run(motor, 3, 1, 0).brokeInputLimitAt().orElseThrow()).isCloseTo(1, within(0.004));
    assertThat(run(motor, 1, 1, 0).brokeInputLimitAt()).isEmpty();
  }

  @Test
  void theWorstOfSixtyFourDisturbancesPushTogether() {
    ProblemBuilder builder = Problem.builder().state("x", -1, 1);
    double[][] e = new double[1][64];
    for (int k = 0; k < 64; k++) {
      builder.disturbance("d" + k, -1, 1);
      e[0][k] = k % 2 == 0 ? 0.01 : -0.01;
    }
    Problem problem = builder.matrices(new double[][] {{0}}, new double[0][], e).build();
    Scenario worst = Scenario.defaults().withDisturbances(Disturbances.worst());

    assertThat(
            Polycbf.simulateUnfiltered(problem, new double[] {0.36}, 2, worst)
                .leftAllowedSetAt()
                .orElseThrow())
        .isCloseTo(1, within(1e-6));
  }
}
