package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code learn} and {@code verify} say of a set, and of the starts that it leaves out. */
class SummaryTest {
  private static final String DECAY =
      "states: {x: [-2, 2], y: [-1, 1]}\ndynamics: {x: -x, y: -y}\n";

  /** The box [-0.5, 1] by [0, 0.5], of area 0.75. */
  private static final String ROWS = "1,0,0.5\n-1,0,1\n0,1,0\n0,-1,0.5\n";

  @TempDir Path folder;

  @Test
  void learnGoesOnToAnyShapeUnlessOneWasAskedFor(@TempDir Path place) throws IOException {
    String orbit =
        """
        states: {x: [-2, 2], y: [-2, 2]}
        dynamics: {x: -y + x*(1 - x^2 - y^2), y: x + y*(1 - x^2 - y^2)}
        require: [x^2 + y^2 >= 0.25, x^2 + y^2 <= 2.25]
        """;
    Path problem = Files.writeString(place.resolve("orbit.yaml"), orbit);
    Path saved = place.resolve("orbit.json");

    assertThat(Cli.run("learn", problem, "-o", saved, "--shape", "planes").out())
        .startsWith("none")
        .contains("equilibrium", "--shape any");
    var run = Cli.run("learn", problem, "-o", saved, "--json");
    double volume = Double.parseDouble(run.fact("volume"));
    assertThat(volume).isBetween(0.997 * 2 * Math.PI, 1.003 * 2 * Math.PI);
    assertThat(Double.parseDouble(run.fact("volume_error")))
        .isPositive()
        .isBetween(Math.abs(volume - 2 * Math.PI) / 4, 0.01);
  }

  @Test
  void givesTheSizeAndTheRangesInBothForms() throws IOException {
    Path result = Cli.result(folder, DECAY, ROWS);

    assertThat(Cli.run("verify", result).out().replaceAll(" +", " "))
        .contains("volume 0.75\n", "share 9.38% of", "facets 4\n", "(chosen")
        .contains("range of x -0.5 to 1\n", "range of y 0 to 0.5\n")
        .doesNotContain("cut short");
    assertThat(Cli.run("verify", result, "--json").out())
        .contains("\"share\":0.09375", "\"ranges\":{\"x\":[-0.5,1],\"y\":[0,0.5]}")
        .contains("\"volume_error\":0,", "\"cut_short\":false");
  }

  @Test
  void aWarningIsGivenAlsoWhenNoSetIsFound() throws IOException {
    Path problem =
        Files.writeString(
            folder.resolve("map.yaml"), "states: {x: [1, 2]}\ndynamics: {x: 0.9*x + 0.15}\n");
    Path result = folder.resolve("map.json");

    assertThat(Cli.run("learn", problem, "-o", result).out())
        .startsWith("none")
        .containsPattern("\nwarning: .*map.yaml, line 2: .*discrete: true");
    assertThat(Cli.run("learn", problem, "-o", result, "--json").json().get("warnings").oneOrMany())
        .hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          avoid: [{x: [1, 2]}]                            | 6
          require: [x^2/4 + y^2 <= 1]                     | 6.2832
          require: [x >= -0.5, x <= 1, y >= 0, y <= 0.5]  | 0.75
          """)
  void theShareIsOfTheAllowedSet(String line, double area) throws IOException {
    Cli cli = Cli.run("verify", Cli.result(folder, DECAY + line, ROWS), "--json");

    assertThat(Double.parseDouble(cli.fact("share")))
        .isCloseTo(0.75 / area, within(0.003 * 0.75 / area))
        .isLessThanOrEqualTo(1);
  }

  @Test
  void aNarrowRangeFarFromZeroKeepsItsDigits() throws IOException {
    String problem = "states: {T: [349, 351]}\ndynamics: {T: 350 - T}\n";

    assertThat(Cli.run("verify", Cli.result(folder, problem, "1,-349.99\n-1,350.01\n")).out())
        .contains("349.99 to 350.01");
  }

  @Test
  void onlyAStartThatIsShownDoomedIsCalledSo() {
    Path problem = Cli.CASES.resolve("doomed-start.yaml");
    Path saved = folder.resolve("r.json");

    Cli doomed = Cli.run("learn", problem, "-o", saved, "--time-limit=1e-9");
    Cli json = Cli.run("learn", problem, "-o", saved, "--time-limit=1e-9", "--json");
    Cli viable = Cli.run("learn", problem, "-o", saved, "--time-limit=1e-9", "--start=p=0.5,v=1");

    assertThat(doomed.out()).contains("p=0.9, v=1.5: doomed", "cut short by the time limit");
    assertThat(json.out()).contains("\"starts_doomed\":[[0.9,1.5]]", "\"cut_short\":true");
    assertThat(viable.out()).contains("p=0.5, v=1: no set was found").doesNotContain("doomed");
  }

  @Test
  void anEarlierResultMustSuitTheProblemAndMayBeReplaced() throws IOException {
    Path earlier = Cli.result(folder, DECAY, ROWS);
    Path problem = folder.resolve("problem.yaml");
    String before = Files.readString(earlier);

    Cli other = Cli.run("learn", Cli.JET_ENGINE, "--from", earlier, "-o", earlier);
    Cli paper = Cli.run("learn", problem, "--from", earlier, "-o", earlier, "--method=paper");

    assertThat(other.exit()).isEqualTo(2);
    assertThat(other.err()).contains(earlier + ": ", "[x, y]", "[x1, x2]");
    assertThat(paper.exit()).isEqualTo(2);
    assertThat(earlier).hasContent(before);

    Cli again = Cli.run("learn", problem, "--from", earlier, "-o", earlier, "--json");

    assertThat(again.exit()).as("%s", again).isZero();
    assertThat(Double.parseDouble(again.fact("volume"))).isGreaterThan(0.75);
  }
}
