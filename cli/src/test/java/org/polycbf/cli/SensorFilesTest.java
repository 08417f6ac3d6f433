package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.polycbf.Polycbf;
import org.polycbf.Problem;
import org.polycbf.ProblemBuilder;
import org.polycbf.Verdict;

/** Sensor files as other tools write them, each with an obstacle inside the same square. */
class SensorFilesTest {
  private static final Path FILES = Cli.CASES.resolve("files");
  private static final Path SQUARE = FILES.resolve("square.csv");

  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/cases/files/cases.tsv", delimiter = '\t', numLinesToSkip = 1)
  void theObstacleIsFoundOrTheFileRefused(String problem, int exit, String says, String why) {
    Cli cli = Cli.run("verify", FILES.resolve(problem), "--barrier", SQUARE);

    assertThat(cli.exit()).as("%s%n%s", why, cli).isEqualTo(exit);
    assertThat(exit == 2 ? cli.err() : cli.out()).contains(says);
    assertThat(cli.err() + cli.out()).doesNotContain("misread");
  }

  /** Version 0.1.0 saved these two as proved. */
  @Test
  void aResultThatRestsOnAMisreadFileIsToldSo() {
    Cli refuted = Cli.run("verify", FILES.resolve("pandas.result.json"));
    Cli refused = Cli.run("verify", FILES.resolve("millimetres.result.json"));

    assertThat(refuted.exit()).isEqualTo(1);
    assertThat(refuted.out()).contains("pandas.csv", "misread", "learn it again");
    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains("scale: 0.001", "misread", "learn it again");
  }

  @Test
  void aResultKeepsItsScale() throws IOException {
    Path saved = folder.resolve("set.json");
    Path small = Files.writeString(folder.resolve("b.csv"), "1,0,.5\n-1,0,.5\n0,1,.5\n0,-1,.5");
    Cli.run("verify", FILES.resolve("scaled.yaml"), "--barrier", small, "-o", saved);

    assertThat(Files.readString(saved)).contains("\"format\": 2", "\"scale\": 0.001");
    assertThat(Cli.run("verify", saved).out()).startsWith("proved").contains("free area 3.13");
  }

  @Test
  void theBuilderScalesItsLastSensorFile() {
    ProblemBuilder robot =
        Problem.builder().state("x", -5, 5).state("y", -5, 5).rate("x", "-x").rate("y", "-y");
    double[][] a = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    assertThatThrownBy(() -> robot.scale(2)).hasMessageContaining("must follow");
    Problem problem =
        robot
            .avoidScan(FILES.resolve("millimetres.csv"), List.of("x", "y"), 0.2)
            .scale(0.001)
            .build();

    assertThat(Polycbf.verify(problem, a, new double[] {0.5, 0.5, 0.5, 0.5}).status())
        .isEqualTo(Verdict.PROVED);
    assertThat(Polycbf.verify(problem, a, new double[] {1, 1, 1, 1}).status())
        .isEqualTo(Verdict.REFUTED);
  }

  @Test
  void followTakesAScaleAndAsksForOne() {
    assertThat(Double.parseDouble(follow("--scale", "0.001").fact("volume")))
        .isBetween(1.0, Math.PI * 0.8 * 0.8);
    assertThat(follow("--axes", "x,y").err()).contains("millimetres", "scale");
    assertThat(follow("--scale", "0").err()).contains("--scale", "from 1e-9");
  }

  private Cli follow(String option, String value) {
    Path scan = FILES.resolve("millimetres.csv");
    Path problem = FILES.resolve("scaled.yaml");
    return Cli.run("follow", problem, "--scans", scan, "--radius", 0.2, option, value);
  }
}
