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
import org.junit.jupiter.params.provider.ValueSource;

/** Noise and delay in runs, and in what the commands say. */
class NoiseAndDelayTest {
  private static final Path ELEVATOR = Cli.ROOT.resolve("examples/elevator.yaml");
  private static final String PLANE =
      """
      states: {x: [-1, 1], y: [-1, 1]}
      inputs: {u: [-1, 1]}
      disturbances: {d: [-0.125, 0.125]}
      dynamics: {x: u + d, y: -y}
      fallback: {u: 0.5}
      """;
  private static final String LOOP = "period: 0.1\nnoise: {x: 0.01}\ndelay: 0.255\n";

  @TempDir Path folder;

  @Test
  void theTableHasTheTrueStateAndTheCommandAndThenTheReadingAndWhatActs() throws IOException {
    List<String> rows =
        rows(LOOP, "--nominal=u=-1", "--disturbance=constant", "--save-disturbances");

    assertThat(rows.get(0)).isEqualTo("t,x,y,u,status,d,x.reading,u.acting");
    assertThat(rows.get(1)).isEqualTo("0,0,0,-1,unfiltered,0.125,0.01,0.5");
    assertThat(rows.get(255)).startsWith("0.254,").endsWith(",0.5");
    assertThat(rows.get(256)).startsWith("0.255,").endsWith(",-1");
    assertThat(Double.parseDouble(rows.get(1001).split(",", -1)[1]))
        .isCloseTo(0.5 * 0.255 - 0.745 + 0.125, within(1e-9));
  }

  @Test
  void theFlagsOverrideTheProblem() throws IOException {
    assertThat(rows(LOOP, "--noise=x=0", "--delay=0")).isEqualTo(rows("period: 0.1"));
    assertThat(rows("", "--period=0.1", "--noise=x=0.01", "--delay=0.255")).isEqualTo(rows(LOOP));
    assertThat(simulate(LOOP, "--noise=y=1/4", "--json").out())
        .contains("\"noise\":{\"x\":0.01,\"y\":0.25},\"delay\":0.255");
    assertThat(simulate("period: 0.1", "--noise=x=0.5", "--noise=y=2", "--delay=5").out())
        .contains("x within 0.5; y within 2 (random)", " 5 s");
    assertThat(simulate("period: 0.1", "--json").out()).doesNotContain("noise", "delay", "ranges");
  }

  @Test
  void noiseIsThereByDefaultAndFollowsItsSeed() throws IOException {
    assertThat(rows(LOOP, "--seed=1")).isEqualTo(rows(LOOP, "--seed=1")).isNotEqualTo(rows(LOOP));
  }

  @ParameterizedTest
  @CsvSource({
    "--noise=x=0.01, ''",
    "--noise=x=0.001, ''",
    "--delay=0.255, ''",
    "--noise=x=0.011, --noise is more than the problem's for x",
    "--noise=y=0.001, --noise is more than the problem's for y",
    "--delay=0.2, --delay is not the problem's",
    "--delay=0.3, --delay is not the problem's"
  })
  void warnsOnlyOutsideWhatTheProblemCovers(String option, String warning) throws IOException {
    Cli cli = simulate(LOOP, option);

    assertThat(cli.exit()).isZero();
    assertThat(cli.err()).contains(warning).hasLineCount(warning.isEmpty() ? 0 : 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          period: 0.1             | --noise  | x=-0.1   | negative
          period: 0.1             | --noise  | z=0.1    | unknown state
          period: 0.1             | --noise  | 0.1      | NAME=VALUE
          period: 0.1             | --noise  | x=inf    | uses inf
          period: 0.1             | --noise  | x=1,x=2  | twice
          period: 0.1             | --delay  | -0.1     | zero or more
          period: 0.1             | --delay  | NaN      | finite
          period: 0.1             | --delay  | Infinity | finite
          period: 0.1             | --delay  | 5.001    | 50 periods
          'period: 1\\ndelay: 1'  | --period | 0.01     | 50 periods
          ''                      | --noise  | x=0.1    | needs a period
          ''                      | --delay  | 0.1      | needs a period
          """)
  void refusesBadValues(String keys, String option, String value, String cause) throws IOException {
    Path problem = problem(keys.translateEscapes());
    Path png = folder.resolve("refused.png");

    for (Cli cli :
        List.of(
            Cli.run("simulate", problem, "--unfiltered", option, value),
            Cli.run("plot", problem, "-o", png, option, value))) {
      assertThat(cli.exit()).as("%s", cli).isEqualTo(2);
      assertThat(cli.err()).contains(option, cause).hasLineCount(1);
    }
    assertThat(png).doesNotExist();
  }

  @Test
  void aStartThatLeavesDuringTheFirstDelayIsExplainedAndIsNotChosen() throws IOException {
    // In 0.4 s the fallback moves x by 0.2, which from the middle of the box is out of the set.
    Path result = Cli.result(folder, PLANE + "period: 0.1", "1,0,0.9\n-1,0,0.1\n0,1,1\n0,-1,1");
    Path page = folder.resolve("page.html");

    assertThat(Cli.run("simulate", result).out()).contains("x=0, y=0");
    assertThat(Cli.run("simulate", result, "--delay=0.4").out())
        .contains("x=-0.4,")
        .doesNotContain("first delay");
    assertThat(Cli.run("simulate", result, "--delay=0.4", "--start=x=0,y=0").out())
        .contains("left the safe set during the first delay");
    assertThat(Cli.run("simulate", result, "--delay=0.4", "--start=x=0,y=0", "--json").out())
        .contains("\"left_set_in_first_delay\":true");
    Cli.run("report", result, "-o", page, "--delay=0.4", "--start=x=0,y=0");
    assertThat(page).content().contains("act 0.4 s late", "during the first delay");
  }

  @Test
  void aStartIsChosenWithoutTheSensorFiles() throws IOException {
    Path cloud = Files.writeString(folder.resolve("cloud.csv"), "x,y\n0.9,0.9\n");
    String avoid = "avoid: [{points: cloud.csv, axes: [x, y], radius: 0.1}]";
    Path result = Cli.result(folder, PLANE + LOOP + avoid, "1,0,0.5\n-1,0,0.5\n0,1,1\n0,-1,1");
    Files.delete(cloud);

    assertThat(Cli.run("simulate", result).out()).contains("x=0, y=0", "was skipped");
  }

  @Test
  void anElevatorLearnedWithNoDelayGoesThroughItsFloorWithOne() {
    Path result = folder.resolve("elevator.json");
    assertThat(Cli.run("learn", ELEVATOR, "-o", result).exit()).isZero();

    assertThat(descend(result).out()).contains("stayed in the allowed set");
    for (String delay : List.of("0.02", "0.04")) {
      Cli late = descend(result, "--delay", delay);

      assertThat(late.out())
          .contains("left the allowed set")
          .containsPattern("range of h +-\\S+ \\(past its limit of 0\\)");
      assertThat(late.err()).contains("--delay is not the problem's");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"delay: 0.02", "delay: 0.04", "delay: 0.03\nnoise: {h: 0.002, v: 0.05}"})
  void anElevatorLearnedWithItsDelayStaysIn(String keys) throws IOException {
    Path problem =
        Files.writeString(folder.resolve("late.yaml"), Files.readString(ELEVATOR) + keys);
    Path result = folder.resolve("late.json");
    assertThat(Cli.run("learn", problem, "-o", result).exit()).isZero();

    Cli cli = descend(result);

    assertThat(cli.out())
        .contains("stayed in the allowed set")
        .containsPattern("range of h +0\\.0\\d+ to")
        .doesNotContain("first delay", "recovering", "infeasible");
    assertThat(cli.err()).isEmpty();
  }

  @Test
  void theSummariesAndTheReportSayWhatTheClaimCovers() throws IOException {
    String box = "1,0,0.5\n-1,0,0.5\n0,1,1\n0,-1,1";
    Path result = Cli.result(folder, PLANE + LOOP, box);
    Path page = folder.resolve("page.html");
    Cli.run("report", result, "-o", page, "--time=1");

    for (String text : List.of(Cli.run("verify", result).out(), Files.readString(page))) {
      assertThat(text.replace('\n', ' '))
          .contains("proved: every state", "x within 0.01", "0.255 s", "for that first delay")
          .doesNotContain("sees the true state", "at once", "are exact", "does not cover");
    }
    assertThat(Cli.run("verify", result, "--json").out())
        .contains("\"period\":0.1,\"noise\":{\"x\":0.01},\"delay\":0.255");
    Cli.run("report", result, "-o", page, "--time=1", "--noise=x=0.02");
    assertThat(page).content().contains("The proof does not cover this loop.");

    Path noisy = Cli.result(folder, PLANE + "period: 0.1\nnoise: {x: 0.01}", box);
    assertThat(Cli.run("verify", noisy).out().replace('\n', ' '))
        .contains("by more than the noise", "there is no delay")
        .doesNotContain("first delay");
  }

  private static Cli descend(Path result, String... options) {
    Stream<Object> command =
        Stream.of("simulate", result, "--nominal=volts=-12", "--disturbance=worst", "--time=4");
    return Cli.run(Stream.concat(command, Stream.of(options)).toArray());
  }

  private List<String> rows(String keys, String... options) throws IOException {
    Cli cli = simulate(keys, options);
    assertThat(cli.exit()).as("%s", cli).isZero();
    return Files.readAllLines(folder.resolve("run.csv"));
  }

  /** Runs for a second with no filter. */
  private Cli simulate(String keys, String... options) throws IOException {
    Stream<Object> command =
        Stream.of(
            "simulate", problem(keys), "--unfiltered", "--time=1", "-o", folder.resolve("run.csv"));
    return Cli.run(Stream.concat(command, Stream.of(options)).toArray());
  }

  private Path problem(String keys) throws IOException {
    return Files.writeString(folder.resolve("plane.yaml"), PLANE + keys);
  }
}
