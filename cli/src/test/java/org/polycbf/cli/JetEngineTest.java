package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The paper's experiment, from the problem to the runs. */
class JetEngineTest {
  @TempDir static Path folder;
  private static Path result;
  private static Cli learned;

  @BeforeAll
  static void learn() {
    result = folder.resolve("jet.result.json");
    learned =
        Cli.on(
            InputStream.nullInputStream(),
            new ByteArrayOutputStream(),
            true,
            "learn",
            Cli.JET_ENGINE,
            "--method=paper",
            "--json",
            "-o",
            result);
  }

  @Test
  void thePapersMethodProvesASet() {
    assertThat(learned.exit()).as("%s", learned).isZero();
    assertThat(learned.fact("status")).isEqualTo("proved");
    assertThat(Double.parseDouble(learned.fact("volume"))).isBetween(7.0, 22.5);
  }

  @Test
  void aTerminalSeesProgressThatIsWipedAtTheEnd() {
    assertThat(learned.err()).contains("Learning [", "proved volume").endsWith("\r\033[K");
  }

  @Test
  void theSummaryStatesItsAssumptions() {
    assertThat(Cli.run("verify", result).out().replace('\n', ' '))
        .contains("proved", "true state", "acts at once", "fast loop");
  }

  @Test
  void theUnfilteredRunEntersTheUnsafeRegion() throws IOException {
    assertThat(simulate("--unfiltered")).anyMatch(row -> !isAllowed(row));
    assertThat(Cli.run("simulate", result, "--unfiltered").out()).contains("left the allowed set");
  }

  @Test
  void theFilteredRunNeverDoes() throws IOException {
    assertThat(simulate("--time=10"))
        .hasSize(1001)
        .allMatch(row -> isAllowed(row) && Math.abs(Double.parseDouble(row[3])) <= 9)
        .anyMatch(row -> row[4].equals("corrected"));
    assertThat(Cli.run("simulate", result).out()).contains("stayed in the allowed set");
  }

  private static List<String[]> simulate(String option) throws IOException {
    Path csv = folder.resolve("run.csv");
    Cli cli =
        Cli.run(
            "simulate", result, "--start", "x1=0.5,x2=1", "--nominal", "u=-3", option, "-o", csv);
    assertThat(cli.exit()).isZero();
    List<String> lines = Files.readAllLines(csv);
    assertThat(lines.get(0)).isEqualTo("t,x1,x2,u,status");
    return lines.stream().skip(1).map(line -> line.split(",", -1)).toList();
  }

  private static boolean isAllowed(String[] row) {
    double x1 = Double.parseDouble(row[1]);
    double x2 = Double.parseDouble(row[2]);
    double slack = 1e-8;
    boolean inBox = x1 >= -1 - slack && x1 <= 3 + slack && x2 >= -4 - slack && x2 <= 2 + slack;
    return inBox && (x1 >= -slack || x2 >= -2.5 - slack);
  }
}
