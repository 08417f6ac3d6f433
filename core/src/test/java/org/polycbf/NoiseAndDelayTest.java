package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** Learned filters keep the true state in the set, against plants that are written here. */
class NoiseAndDelayTest {
  private static final Path EXAMPLES = Path.of("../examples");
  private static final double[] NONE = {0};
  private static final String ROBOT =
      """
      states: {x: [-1, 1], y: [-1, 1]}
      inputs: {u: [-1, 1], w: [-1, 1]}
      dynamics: {x: u, y: w}
      avoid: [{x: [-0.3, 0.3], y: [-0.3, 0.3]}]
      period: 0.02
      """;
  private static final String LINE =
      """
      states: {x: [-1, 1]}
      inputs: {u: [-1, 1]}
      dynamics: {x: u}
      alpha: 2
      period: 0.1
      """;
  private static final HostileLoop.Plant ELEVATOR =
      (x, u, d) -> new double[] {x[1], -13.953716 * x[1] + 11.646982 * u[0] - 9.8 + 3 * d};

  @TempDir Path folder;

  private static String example(String name) throws IOException {
    return Files.readString(EXAMPLES.resolve(name + ".yaml"));
  }

  private static Result learn(String problem) {
    return Polycbf.learn(Problem.parse(problem));
  }

  @ParameterizedTest
  @CsvSource({"0, 7", "1, 7", "4, 6.7", "8, 6.7", "11, 6.6"})
  void anElevatorStaysInHoweverLateItsCommandActs(int quarters, double volume) throws IOException {
    Result result =
        learn(example("real-elevator").replace("delay: 0.02", "delay: " + quarters + "*0.005"));
    double[] noise = {0.002, 0.05};

    assertThat(result.volume()).isGreaterThan(volume);
    assertKept(
        result, new HostileLoop(ELEVATOR, 0.02, 12, noise, quarters, new double[] {0.84}), 0.6, 0);
  }

  @Test
  void aDelayCostsAnAffineModelNoVolume() throws IOException {
    Result result = learn(example("late-range"));
    HostileLoop.Plant plant = (x, u, d) -> new double[] {-x[1], u[0]};

    // The kernel is the box less two corners of 25/6 * 5/3 each, which leaves 166.1.
    assertThat(result.volume()).isBetween(164.0, 166.1);
    assertKept(result, new HostileLoop(plant, 0.1, 3, new double[2], 16, NONE), 15, 0);
  }

  @Test
  void aPendulumStaysUp() throws IOException {
    Result result =
        learn(
            example("pendulum").replaceAll("(?m)^alpha.*", "")
                + "\nalpha: 20\nperiod: 0.01\ndelay: 0.025\nnoise: {th: 0.003, w: 0.02}");
    HostileLoop.Plant plant =
        (x, u, d) -> new double[] {x[1], 14.715 * Math.sin(x[0]) - 0.03 * x[1] - 3 * u[0]};

    assertThat(result.volume()).isGreaterThan(6.5);
    assertKept(result, new HostileLoop(plant, 0.01, 3, new double[] {0.003, 0.02}, 10, NONE), 0, 0);
  }

  @Test
  void noReadingOfATankFallsWhereItsOutflowIsUndefined() {
    Result result =
        learn(
            """
            states: {level: [0, 1]}
            inputs: {inflow: [0, 2]}
            dynamics: {level: inflow - sqrt(level)}
            alpha: 2
            period: 0.02
            noise: {level: 0.02}
            delay: 0.02
            """);
    HostileLoop.Plant plant = (x, u, d) -> new double[] {u[0] - Math.sqrt(x[0])};

    assertThat(result.volume()).isBetween(0.8, 0.98);
    assertKept(result, new HostileLoop(plant, 0.02, 3, new double[] {0.02}, 4, NONE), 0.5);
  }

  @Test
  void aUnionStandsADelayThatIsPredictedExactly() {
    Result result =
        Polycbf.learn(Problem.parse(ROBOT + "delay: 0.05"), Options.defaults().withPieces(4));
    HostileLoop.Plant plant = (x, u, d) -> u.clone();

    assertThat(result.volume()).isGreaterThan(3.5);
    assertKept(result, new HostileLoop(plant, 0.02, 1, new double[2], 10, new double[2]), 0.6, 0);
  }

  @Test
  void aUnionHasNoProofWithNoise() throws IOException {
    Options four = Options.defaults().withPieces(4);
    Problem noisy = Problem.parse(ROBOT + "noise: {x: 0.01}");
    String step =
        """
        {"stages": [{"gain": 2, "map": [[1]]}], "margins": [0.1, 0.1], "inputs": [[-1, 1]],
         "jacobian": [[0]], "estimate": {"error": [0.02], "steps": 1}}""";
    String piece =
        "{\"kind\": \"polytope\", \"A\": [[1], [-1]], \"b\": %s, \"step\": " + step + "}";
    Result halves =
        read(
            """
            {"format": 2, "status": "undecided", "states": ["x"], "inputs": ["u"], "alpha": 3,
             "pieces": [%s, %s],
             "problem": {"states": {"x": [-1, 1]}, "inputs": {"u": [-1, 1]}, "dynamics": {"x": "u"},
                         "period": 0.1, "noise": {"x": 0.01}}}"""
                .formatted(piece.formatted("[1, 0]"), piece.formatted("[0, 1]")));

    assertThatThrownBy(() -> Polycbf.learn(noisy, four))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("pieces", "noise");
    assertThatThrownBy(() -> Polycbf.verify(halves)).hasMessageContainingAll("pieces", "noise");
  }

  /** The runs must also press on the boundary, or they show nothing. */
  private static void assertKept(Result result, HostileLoop loop, double... start) {
    SafetyFilter filter = result.filter();
    Random random = new Random(3);
    DoubleSummaryStatistics margins = new DoubleSummaryStatistics();
    for (int run = 0; run < 60; run++) {
      filter.reset();
      loop.run(
          filter,
          start,
          500,
          random,
          (x, status) -> {
            boolean guarded = status == Status.PASSED || status == Status.CORRECTED;
            margins.accept(guarded ? filter.margin(x) : -1);
          });
    }
    assertThat(margins.getMin()).isBetween(-1e-9, 0.05);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"v\": 0.05 | \"v\": 0.5",
        "\"h\": 0.002 | \"h\": 0.0021",
        "\"delay\": 0.02 | \"delay\": 0.2"
      })
  void aResultIsNotProvedForMoreNoiseOrDelay(String from, String to) throws IOException {
    Path file = folder.resolve("elevator.json");
    learn(example("real-elevator")).write(file);
    String text = Files.readString(file);

    assertThat(text).contains("\"format\": 2", from);
    assertThat(Polycbf.verify(read(text)).status()).isEqualTo(Verdict.PROVED);
    assertThat(Polycbf.verify(read(text.replace(from, to))).status()).isEqualTo(Verdict.UNDECIDED);
  }

  @Test
  void aResultThatWasLearnedWithoutIsNotProvedWithThem() throws IOException {
    Path file = folder.resolve("line.json");
    learn(LINE).write(file);
    String text = Files.readString(file);
    Result edited = read(text.replace("\"period\"", "\"delay\": 0.1, \"period\""));

    assertThat(text).contains("\"format\": 1");
    assertThat(Polycbf.verify(edited).reason()).contains("does not allow for noise or delay");
    assertThatThrownBy(edited::unprovedFilter).hasMessageContaining("noise or delay");
  }

  private Result read(String text) throws IOException {
    return Result.read(Files.writeString(folder.resolve("edited.json"), text));
  }

  /** At a reading of 1 + e, a gain k asks for an input of -2 k e, so e = 0.1 needs k below 5. */
  @ParameterizedTest
  @CsvSource({"alpha: 4.9, PROVED", "alpha: 5.1, UNDECIDED", "'', PROVED"})
  void aGivenSetNeedsAGainThatSuitsItsNoise(String alpha, Verdict verdict) {
    Problem problem = Problem.parse(LINE.replace("alpha: 2", alpha) + "noise: {x: 0.1}");

    assertThat(Polycbf.verify(problem, new double[][] {{1}, {-1}}, new double[] {1, 1}).status())
        .isEqualTo(verdict);
  }

  @Test
  void aReadingIsInsideIfAStateInTheSetCouldHaveGivenIt() {
    SafetyFilter filter = learn(LINE + "noise: {x: 0.1}").filter();
    double[] u = new double[1];

    assertThat(filter.apply(new double[] {1.1}, NONE, u)).isEqualTo(Status.CORRECTED);
    assertThat(u[0]).isCloseTo(-0.4, within(1e-3));
    assertThat(filter.apply(new double[] {1.1001}, NONE, u)).isEqualTo(Status.RECOVERING);
    assertThat(filter.margin(new double[] {1.1})).isCloseTo(-0.1, within(1e-9));
  }

  @Test
  void aFilterRemembersItsInputsUntilItIsReset() {
    SafetyFilter filter = learn(LINE + "delay: 0.15\nfallback: {u: -1}").filter();
    List<Double> answers = new ArrayList<>();
    double[] u = new double[1];
    for (int call = 0; call < 6; call++) {
      if (call == 3) {
        filter.reset();
      }
      filter.apply(new double[] {0.9}, new double[] {1}, u);
      answers.add(u[0]);
    }

    // Each is 2 (1 - x), where x = 0.9 + 0.05 (the input before last) + 0.1 (the last).
    double[] expected = {0.5, 0.2, 0.11};
    for (int call = 0; call < 6; call++) {
      assertThat(answers.get(call)).isCloseTo(expected[call % 3], within(1e-3));
    }
  }

  @Test
  void predictingAndRecoveringAllocateNothing() throws IOException {
    SafetyFilter filter = learn(example("real-elevator")).filter();
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] state = new double[2];
    double[] u = new double[1];
    long least = Long.MAX_VALUE;
    // Loading and compiling classes allocate, so one clean round is what counts.
    for (int round = 0; round < 5; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int k = 0; k < 1000; k++) {
        state[0] = k % 100 == 0 ? Double.NaN : k * 0.003 - 1;
        state[1] = k % 9 - 4;
        filter.apply(state, u, u);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "period: 0.1 | noise: {x: -0.01} | line 5 | must not be negative",
        "period: 0.1 | noise: {xx: 0.01} | line 5 | xx",
        "period: 0.1 | noise: x=0.01 | line 5 | such as {x: 0.01}",
        "period: 0.1 | noise: {x: inf} | line 5 | inf",
        "alpha: 1 | noise: {x: 0.01} | line 5 | needs a period",
        "alpha: 1 | delay: 0.1 | line 5 | needs a period",
        "period: 0.1 | delay: -0.1 | line 5 | must not be negative",
        "period: 0.1 | delay: 5.0001 | line 5 | at most 50 periods",
        "period: pi/100 | delay: pi/50 | line 5 | whole number of periods"
      })
  void badValuesAreRefusedWithTheirLine(String before, String bad, String line, String cause) {
    String text = LINE.substring(0, LINE.indexOf("alpha")) + before + "\n" + bad;

    assertThatThrownBy(() -> Problem.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(line, cause);
  }

  @Test
  void theBuilderTakesBothAndTheLongestDelay() {
    Problem problem =
        Problem.builder()
            .state("x", -1, 1)
            .input("u", -1, 1)
            .rate("x", "u")
            .period(0.1)
            .noise("x", 0.01)
            .delay(5)
            .build();
    HostileLoop.Plant plant = (x, u, d) -> u.clone();

    assertKept(
        Polycbf.learn(problem), new HostileLoop(plant, 0.1, 1, new double[] {0.01}, 200, NONE), 0);
  }
}
