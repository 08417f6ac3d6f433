package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiftedCommandsTest {
  /** Four integrators with a disturbance and a period. */
  private static final Path SAVED =
      Cli.ROOT.resolve("core/src/test/resources/format-2/lifted.result.json");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"u\": [-1, 1] | \"u\": [-1, 0.999]",
        "\"p\": [-1, 1] | \"p\": [-0.999, 1]",
        "[-0.05, 0.05] | [-0.05, 0.051]",
        "u + d | 0.999*u + d",
        "\"period\": 0.02 | \"period\": 0.021"
      })
  void aHarderProblemIsNotProvedAgain(String given, String harder) throws IOException {
    Path edited = folder.resolve("edited.result.json");
    Files.writeString(edited, Files.readString(SAVED).replace(given, harder));

    Cli cli = Cli.run("verify", edited);

    assertThat(cli.exit()).as("%s", cli).isEqualTo(3);
    assertThat(cli.out()).contains("the lifted piece is not proved");
  }

  @Test
  void limitsOnTheRatesAreRefused() throws IOException {
    Path edited = folder.resolve("edited.result.json");
    String rates = "\"rates\": {\"limits\": [], \"law\": [\"0\"]}, \"jacobian\"";
    Files.writeString(edited, Files.readString(SAVED).replace("\"jacobian\"", rates));

    assertThat(Cli.run("verify", edited).err()).contains("line", "no limits on the rates");
  }

  @Test
  void aLawWithNoGainIsProvedForAPositiveAlpha() throws IOException {
    String problem =
        """
        {"states": {"x": [-2, 2]}, "inputs": {"u": [-1, 1]}, "dynamics": {"x": "u"}}
        """;
    String given =
        """
        {"format": 2, "status": "undecided", "states": ["x"], "inputs": ["u"], "alpha": 1, "problem": %s,
         "pieces": [{"kind": "lifted", "extra": 1, "rows": [[1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]],
           "law": [[0, 0, 0]], "drift": [[0, 0, 0]], "gain": 0, "multipliers": [[], [], [], []]}]}
        """
            .formatted(problem);
    Path proved = folder.resolve("proved.json");

    Cli.run(
        "verify",
        Files.writeString(folder.resolve("problem.yaml"), problem),
        "--barrier",
        Files.writeString(folder.resolve("given.json"), given),
        "-o",
        proved);

    assertThat(Cli.run("verify", proved).exit()).isZero();
  }

  @Test
  void aPieceForAPeriodIsSavedReadablyForAProblemWithNone() throws IOException {
    String problem = Files.readString(SAVED.resolveSibling("lifted.yaml"));
    Path saved = folder.resolve("saved.json");

    Cli.run(
        "verify",
        Files.writeString(folder.resolve("problem.yaml"), problem.replace("period: 0.02", "")),
        "--barrier",
        SAVED,
        "-o",
        saved);

    assertThat(saved).content().doesNotContain("period");
    assertThat(Cli.run("verify", saved).out()).contains("the lifted piece is not proved");
  }

  @Test
  void itIsSimulatedAndDrawn() {
    Path picture = folder.resolve("set.png");

    assertThat(Cli.run("simulate", SAVED, "--nominal", "u=1").out())
        .contains("stayed", "corrected");
    assertThat(Cli.run("plot", SAVED, "-o", picture).exit()).isZero();
    assertThat(picture).isNotEmptyFile();
  }

  @Test
  void itIsReported() {
    Path page = folder.resolve("set.html");

    assertThat(Cli.run("report", SAVED, "-o", page, "--time", 1).exit()).isZero();
    assertThat(page).content().contains("extra variables", "z[0]");
  }

  @Test
  void aSolverCannotTakeItsPeriod() {
    Path file = folder.resolve("out");

    assertThat(Cli.run("verify", SAVED, "--smt", file).err()).contains("cannot express a period");
    assertThat(file).doesNotExist();
  }

  @Test
  @Tag("slow")
  void eightIntegratorsKeepMostOfTheirKernel() {
    Path problem = Cli.ROOT.resolve("examples/eight-integrators.yaml");

    Cli cli = Cli.run("learn", problem, "-o", folder.resolve("result.json"), "--json");

    assertThat(cli.fact("status")).isEqualTo("proved");
    assertThat(Double.parseDouble(cli.fact("volume"))).isBetween(2.0, 3.1);
  }
}
