package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What all commands share: errors, exit codes, and care for the user's files. */
class MainTest {
  private static final String DECAY = "states: {x: [-2, 2]}\ndynamics: {x: -x}\nalpha: 1\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lern JET                                  | learn
          learn                                     | PROBLEM
          learn absent.yaml                         | absent.yaml
          learn JET --method best                   | --method
          learn JET --samples 0                     | --samples
          learn JET --threads -1                    | --threads
          learn JET --time-limit NaN                | --time-limit
          learn JET --facets 0                      | --facets
          learn JET --facets 2                      | at least 3
          learn JET --facets 9 --method paper       | number of facets
          learn JET --from JET                      | not a result
          learn JET --start x1=0                    | x2
          learn JET --set limt=1                    | limit
          learn JET -o absent/result.json           | cannot write
          verify JET                                | --barrier
          filter JET                                | not a result
          simulate JET                              | --unfiltered
          simulate JET --unfiltered --time 0        | --time
          simulate JET --unfiltered --nominal w=1   | --nominal
          plot JET -o OUT --axes x1,x1              | two different
          plot JET -o OUT --axes x1,y               | --axes
          plot JET -o OUT --at z=1                  | --at
          plot JET -o picture.svg                   | PNG
          """)
  void badInputIsNamedOnStandardErrorAndInJson(String line, String says) {
    Stream<Object> words =
        Stream.of((line + " --json").split(" "))
            .map(
                w ->
                    w.equals("JET")
                        ? Cli.JET_ENGINE
                        : w.equals("OUT") ? folder.resolve("p.png") : w);

    Cli cli = Cli.run(words.toArray());

    assertThat(cli.exit()).as("%s", cli).isEqualTo(2);
    assertThat(cli.err()).contains(says).doesNotContain("Exception");
    assertThat(cli.fact("status")).isEqualTo("error");
    assertThat(cli.fact("message")).contains(says);
  }

  @Test
  void noCommandOverwritesItsInputEvenThroughALink() throws IOException {
    Path result = Cli.result(folder, DECAY, "1,1\n-1,1\n");
    Path problem = folder.resolve("problem.yaml");
    Path rows = folder.resolve("rows.csv");
    Path link = Files.createSymbolicLink(folder.resolve("link"), result);

    assertThat(
            List.of(
                Cli.run("learn", problem, "-o", problem),
                Cli.run("verify", problem, "--barrier", rows, "-o", rows),
                Cli.run("verify", result, "--barrier", rows, "-o", link),
                Cli.run("simulate", result, "-o", link),
                Cli.run("plot", link, "-o", result)))
        .allMatch(cli -> cli.exit() == 2 && cli.err().contains("an input too"));
    assertThat(problem).hasContent(DECAY);
    assertThat(Cli.run("verify", result).exit()).isZero();
  }

  @Test
  void anEditedResultIsProvedAgainInPlace() throws IOException {
    Path result = Cli.result(folder, DECAY, "1,1\n-1,1.25\n");
    Files.writeString(result, Files.readString(result).replace("1.25]", "1.5]"));
    assertThat(Cli.run("filter", result).exit()).isEqualTo(2);

    assertThat(Cli.run("verify", result, "-o", result).exit()).isZero();

    assertThat(Cli.run("filter", result).exit()).isZero();
    assertThat(result).content().contains("\"volume\": 2.5,");
  }

  @ParameterizedTest
  @CsvSource({"'1,1', 3", "'1,1;-1,2.5', 3", "'1,-2.5;-1,3', 0"})
  void theVolumeIsThatWithinTheStateBox(String rows, String volume) throws IOException {
    assertThat(Cli.result(folder, DECAY, rows.replace(';', '\n')))
        .content()
        .contains("refuted", "\"volume\": " + volume + ",");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs /dev/stdin")
  void aResultMayComeThroughAPipe() throws Exception {
    Path result = Cli.result(folder, DECAY, "1,1\n-1,1\n");

    Process process = Cli.start("verify", "/dev/stdin");
    Files.copy(result, process.getOutputStream());

    assertThat(Cli.of(process).out()).startsWith("proved");
  }

  @Test
  void jsonGivesTheCounterexample() throws IOException {
    Cli cli = Cli.run("verify", Cli.result(folder, DECAY, "1,-0.5\n-1,1\n"), "--json");

    assertThat(cli.exit()).isEqualTo(1);
    assertThat(cli.fact("status")).isEqualTo("refuted");
    // The first row, -x + (x - 0.5) >= 0, fails all over the set.
    assertThat(cli.out()).containsPattern("\"state\":\\[(1|0\\.[5-9]\\d*)]");
  }

  @Test
  void aTimeLimitThatHasPassedLeavesTheClaimUndecided() {
    Path rows = Cli.CASES.resolve("spike.json");

    Cli cli =
        Cli.run("verify", Cli.CASES.resolve("spike.yaml"), "--barrier", rows, "--time-limit=1e-9");

    assertThat(cli.exit()).isEqualTo(3);
    assertThat(cli.out()).startsWith("undecided");
  }

  @Test
  void aBlowUpKeepsTheRowsSoFar() throws IOException {
    Path problem = Files.writeString(folder.resolve("p.yaml"), DECAY.replace("-x", "x^2"));
    Path csv = folder.resolve("run.csv");

    Cli cli = Cli.run("simulate", problem, "--unfiltered", "--start", "x=0.8", "-o", csv);

    assertThat(cli.out()).contains("left the allowed set at t=0.75", "blew up");
    assertThat(Files.readAllLines(csv)).hasSize(126).startsWith("t,x,status", "0,0.8,unfiltered");
  }

  @Test
  void aFaultIsOneLineAndExit70() throws IOException {
    InputStream faulty =
        new InputStream() {
          @Override
          public int read() {
            throw new IllegalStateException("two\nlines");
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            return read();
          }
        };
    Path result = Cli.result(folder, DECAY, "1,1\n-1,1\n");

    Cli cli = Cli.on(faulty, new ByteArrayOutputStream(), false, "filter", result);

    assertThat(cli.exit()).isEqualTo(70);
    assertThat(cli.err()).contains("two lines").hasLineCount(1);
  }
}
