package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** Users keep files like these, so every version must read them. Never write them again. */
class SavedFilesTest {
  private static final Path SAVED = Path.of("src/test/resources/format-1");
  private static final Path SECOND = Path.of("src/test/resources/format-2");

  private static Result read(String name) {
    return Result.read(SAVED.resolve(name + ".result.json"));
  }

  @ParameterizedTest
  @CsvSource({
    "continuous, PROVED, 1, 4.288",
    "alpha-function, PROVED, 1, 3.79",
    "period, PROVED, 1, 3.659",
    "union, PROVED, 2, 3.823",
    "refuted, REFUTED, 1, 4"
  })
  void opensAndVerifies(String name, Verdict status, int pieces, double volume) {
    Result saved = read(name);
    Problem problem = Problem.read(SAVED.resolve(name + ".yaml"));

    for (Result result : new Result[] {saved, Polycbf.verify(saved)}) {
      assertThat(result.status()).isEqualTo(status);
      assertThat(result.pieces()).hasSize(pieces);
      assertThat(result.volume()).isCloseTo(volume, within(0.01 * volume));
      assertThat(result.counterexample().isPresent()).isEqualTo(status == Verdict.REFUTED);
      assertThat(result.problem().states()).isEqualTo(problem.states());
      assertThat(result.problem().period()).isEqualTo(problem.period());
    }
  }

  @ParameterizedTest
  @CsvSource({"continuous", "alpha-function", "period"})
  void keepsACartOffTheWall(String name) {
    SafetyFilter filter = read(name).filter();
    double[] state = {0, 0};
    double[] input = new double[1];
    double step = name.equals("period") ? 0.02 : 0.001;
    assertThat(filter.apply(state, new double[] {0.25}, input)).isEqualTo(Status.PASSED);

    for (int k = 0; k * step < 10; k++) {
      filter.apply(state, new double[] {1}, input);
      state[0] += step * (state[1] + step * input[0] / 2);
      state[1] += step * input[0];
      assertThat(state[0]).isLessThan(1 + 1e-6);
    }
    assertThat(state[0]).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @CsvSource({
    "noise, 4.285",
    "delay, 4.181",
    "scale, 5.7",
    "limits, 3.635",
    "matrices, 3.547",
    "angles, 25.13"
  })
  void opensAndVerifiesFormatTwo(String name, double volume) {
    Result saved = Result.read(SECOND.resolve(name + ".result.json"));
    Problem problem = Problem.read(SECOND.resolve(name + ".yaml"));

    for (Result result : new Result[] {saved, Polycbf.verify(saved)}) {
      assertThat(result.status()).isEqualTo(Verdict.PROVED);
      assertThat(result.volume()).isCloseTo(volume, within(0.001 * volume));
      assertThat(result.problem().states()).isEqualTo(problem.states());
    }
  }

  @ParameterizedTest
  @CsvSource({"quadrotor, 15300", "torque-arm, 403.2"})
  void opensAndVerifiesReductions(String name, double volume) {
    Result result = Polycbf.verify(Result.read(SECOND.resolve(name + ".result.json")));

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.volume()).isCloseTo(volume, within(0.001 * volume));
    assertThat(result.problem().states())
        .isEqualTo(Problem.read(SECOND.resolve(name + ".yaml")).states());
  }

  /** The volumes are sampled. */
  @ParameterizedTest
  @CsvSource({
    "unicycle, 1983",
    "corridor-car, 1309",
    "circling-car, 3343",
    "five-robots, 9375",
    "curved-noise, 3.628",
    "curved-steps, 3.142"
  })
  void opensAndVerifiesCurvedPieces(String name, double volume) {
    Result saved = Result.read(SECOND.resolve(name + ".result.json"));

    for (Result result : new Result[] {saved, Polycbf.verify(saved)}) {
      assertThat(result.status()).isEqualTo(Verdict.PROVED);
      assertThat(result.volume()).isCloseTo(volume, within(0.02 * volume));
      assertThat(result.problem().states())
          .isEqualTo(Problem.read(SECOND.resolve(name + ".yaml")).states());
    }
  }

  @ParameterizedTest
  @CsvSource({"noise, 0, 0, 0.002, 0.01, 0", "delay, 0.2, 0.05, 0, 0.005, 10"})
  void keepsACartOffTheWallWithNoiseAndDelay(
      String name, double slope, double load, double position, double speed, int lateParts) {
    SafetyFilter filter = Result.read(SECOND.resolve(name + ".result.json")).filter();
    HostileLoop.Plant plant =
        (x, u, d) -> new double[] {x[1], u[0] + slope * Math.sin(x[0]) + load * d};
    HostileLoop loop =
        new HostileLoop(plant, 0.02, 1, new double[] {position, speed}, lateParts, new double[1]);
    DoubleSummaryStatistics reach = new DoubleSummaryStatistics();
    Random random = new Random(1);

    for (int run = 0; run < 20; run++) {
      filter.reset();
      loop.run(filter, new double[2], 500, random, (x, status) -> reach.accept(Math.abs(x[0])));
    }

    assertThat(reach.getMax()).isBetween(0.97, 1.0);
  }

  @Test
  void opensVerifiesAndKeepsALiftedPiece() {
    Result saved = Result.read(SECOND.resolve("lifted.result.json"));
    Result again = Polycbf.verify(saved);
    SafetyFilter filter = saved.filter();
    HostileLoop.Plant plant = (x, u, d) -> new double[] {x[1], x[2], x[3], u[0] + 0.05 * d};
    HostileLoop loop = new HostileLoop(plant, 0.02, 1, new double[4], 0, new double[1]);
    DoubleSummaryStatistics reach = new DoubleSummaryStatistics();
    Random random = new Random(1);

    for (int run = 0; run < 10; run++) {
      loop.run(
          filter,
          new double[4],
          500,
          random,
          (x, status) -> {
            assertThat(status).isIn(Status.PASSED, Status.CORRECTED);
            Arrays.stream(x).map(Math::abs).forEach(reach);
          });
    }

    assertThat(again.status()).isEqualTo(Verdict.PROVED);
    assertThat(again.volume()).isCloseTo(6.02, within(0.2));
    assertThat(again.problem().states())
        .isEqualTo(Problem.read(SECOND.resolve("lifted.yaml")).states());
    assertThatThrownBy(saved.pieces().get(0)::a).hasMessageContaining("lifted");
    assertThat(reach.getMax()).isBetween(0.95, 1.0);
  }

  @Test
  void slowsARobotBeforeTheMapsWall() {
    double[] input = new double[2];

    Status status = read("union").filter().apply(new double[] {0.8, 2}, new double[] {1, 0}, input);

    // The wall is at 1, the radius is 0.1, and alpha is 5.
    assertThat(status).isEqualTo(Status.CORRECTED);
    assertThat(input).containsExactly(new double[] {5 * (0.9 - 0.8), 0}, within(0.02));
  }

  @Test
  void whatWasNotProvedGivesNoFilter() {
    Result none = read("none");

    assertThat(none.status()).isEqualTo(Verdict.NONE);
    assertThat(none.pieces()).isEmpty();
    assertThat(none.reason()).contains("equilibrium");
    assertThat(Polycbf.learn(Problem.read(SAVED.resolve("none.yaml"))).status())
        .isEqualTo(Verdict.NONE);
    assertThatThrownBy(none::filter).isInstanceOf(BadInputException.class);
    assertThatThrownBy(read("refuted")::filter).isInstanceOf(BadInputException.class);
  }
}
