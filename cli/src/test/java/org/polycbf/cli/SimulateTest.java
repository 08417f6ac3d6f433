package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Periods and disturbances in runs of {@code x' = u + d}, against closed forms. */
class SimulateTest {
  private static final String PROBLEM =
      """
      states: {x: [-1, 1]}
      inputs: {u: [-10, 10]}
      disturbances: {d: [0.25, 0.5]}
      dynamics: {x: u + d}
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "none, 0, 0.25",
    "constant, 0, 0.5",
    "d=1/3, 0, 0.3333333333",
    "worst, 0.1, 0.6",
    "worst, -0.9, -0.65"
  })
  void eachDisturbancePushesAsItShould(String kind, double start, double end) throws IOException {
    List<String[]> rows = rows("", "--disturbance", kind, "--start", "x=" + start);

    assertThat(rows.get(0)).containsExactly("t", "x", "u", "status");
    assertThat(lastState(rows)).isCloseTo(end, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0.25, 4, 0", "0.3, 3, 0.1", "0.0001, 10000, 0", "7, 0, 1"})
  void theInputIsHeldForThePeriod(double period, int whole, double rest) throws IOException {
    List<String[]> rows = rows("period: " + period, "--nominal", "u=-x-0.25", "--start", "x=0.5");

    assertThat(lastState(rows))
        .isCloseTo(0.5 * Math.pow(1 - period, whole) * (1 - rest), within(1e-9));
    assertThat(rows.get(rows.size() - 1)[0]).isEqualTo("1");
  }

  @Test
  void aRandomDisturbanceFollowsItsSeedAndSwitchesWithinAPeriod() throws IOException {
    List<Double> first = randomValues("1");

    assertThat(first).isEqualTo(randomValues("1")).isNotEqualTo(randomValues("2"));
    assertThat(first).contains(0.25, 0.5).allMatch(d -> d >= 0.25 && d <= 0.5);
    assertThat(first.stream().distinct()).hasSizeGreaterThan(20);
  }

  @Test
  void aSlowLoopBreaksAResultWithNoPeriod() throws IOException {
    Path result = Cli.result(folder, PROBLEM + "alpha: 20", "1,1\n-1,1");

    Cli fast = Cli.run("simulate", result, "--nominal", "u=9", "--disturbance", "worst");
    Cli slow = Cli.run("simulate", result, "--nominal", "u=9", "--period", "0.2");

    assertThat(fast.out()).contains("stayed in");
    // The first input is 9, so x reaches 1 at t = 1/9.25, between two calls.
    assertThat(slow.out()).contains("left the allowed set at t=0.108108");
    assertThat(slow.err()).contains("no period");
  }

  @ParameterizedTest
  @CsvSource({
    "--disturbance, wurst, worst",
    "--disturbance, e=1, unknown disturbance",
    "--period, 0, above zero",
    "--period, 1e-9, million"
  })
  void refusesBadOptions(String option, String value, String cause) throws IOException {
    Cli cli = Cli.run("simulate", problem(""), "--unfiltered", option, value);

    assertThat(cli.exit()).isEqualTo(2);
    assertThat(cli.err()).contains(cause);
  }

  private List<Double> randomValues(String seed) throws IOException {
    return rows("period: 0.5", "--disturbance", "random", "--seed", seed, "--save-disturbances")
        .stream()
        .skip(1)
        .map(row -> Double.valueOf(row[4]))
        .toList();
  }

  private static double lastState(List<String[]> rows) {
    return Double.parseDouble(rows.get(rows.size() - 1)[1]);
  }

  /** Runs for a second with no filter. */
  private List<String[]> rows(String keys, String... options) throws IOException {
    Path csv = folder.resolve("run.csv");
    Stream<Object> command =
        Stream.of("simulate", problem(keys), "--unfiltered", "--time", 1, "-o", csv);
    Cli cli = Cli.run(Stream.concat(command, Stream.of(options)).toArray());
    assertThat(cli.exit()).as("%s", cli).isZero();
    return Files.readAllLines(csv).stream().map(line -> line.split(",", -1)).toList();
  }

  private Path problem(String keys) throws IOException {
    return Files.writeString(folder.resolve("drift.yaml"), PROBLEM + keys);
  }
}
