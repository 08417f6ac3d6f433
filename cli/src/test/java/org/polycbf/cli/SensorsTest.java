package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.Polycbf;
import org.polycbf.Problem;
import org.polycbf.ProblemBuilder;
import org.polycbf.Result;
import org.polycbf.Verdict;
import org.polycbf.internal.io.Sha256;

/** Sensor entries from the problem file to the result, for a square of side 2 about the origin. */
class SensorsTest {
  private static final List<String> AXES = List.of("x", "y");
  private static final String SQUARE = "1,0,1\n-1,0,1\n0,1,1\n0,-1,1\n";
  private static final String ROBOT =
      """
      parameters: {r: 0.25}
      states: {x: [-3, 3], y: [-3, 3]}
      inputs: {u: [-1, 1], w: [-1, 1]}
      dynamics: {x: u, y: w}
      alpha: 1
      """;
  private static final String ALL =
      ROBOT
          + """
          within: {samples: data/states.csv, spacing: [8*r, 5]}
          avoid:
            - {points: data/cloud.csv, axes: [x, y], radius: r, slice: [0, 4*r]}
            - x >= 2.9
            - {map: data/room.yaml, axes: [x, y], radius: r}
            - {scan: data/scan.csv, axes: [x, y], radius: r, pose: [r, 0, pi/2], clear: r}
          """;

  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    Files.createDirectory(folder.resolve("data"));
    Files.writeString(data("cloud.csv"), "2,0,0.5\n0,0,2\nnan,0,0\n");
    Files.writeString(data("states.csv"), "0,0\n2,0\n-2,0\n");
    Files.writeString(data("room.pgm"), "P5 4 4 100\n" + "d".repeat(16));
    Files.writeString(
        data("room.yaml"),
        "{image: room.pgm, resolution: 1, origin: [-2, -2, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.2}");
    Files.writeString(
        data("scan.csv"),
        IntStream.range(0, 63).mapToObj(k -> k / 10.0 + ",2.5\n").collect(Collectors.joining()));
  }

  private Path data(String name) {
    return folder.resolve("data").resolve(name);
  }

  @Test
  void summariesCountPointsAndResultsHashEveryFile() throws IOException {
    Path result = Cli.result(folder, ALL, SQUARE);
    Cli verified = Cli.run("verify", result);
    assertThat(verified.exit()).as(verified.toString()).isZero();
    assertThat(verified.out())
        .contains("cloud.csv: kept 1 of 3 points; dropped 1 not finite and 1 outside the slice")
        .contains("the map room.yaml: ", "the scan scan.csv: ", "3 samples in 3 cells");
    for (String name : List.of("cloud.csv", "states.csv", "room.yaml", "room.pgm", "scan.csv")) {
      assertThat(result)
          .content(UTF_8)
          .contains('"' + name + "\": \"" + Sha256.of(Files.readAllBytes(data(name))));
    }
  }

  @Test
  void learningWithOtherStartsKeepsTheFiles() throws IOException {
    Path problem =
        Files.writeString(
            folder.resolve("p.yaml"),
            ROBOT + "avoid: {points: data/cloud.csv, axes: [x, y], radius: 1}");
    Path result = folder.resolve("r.json");
    Cli learned = Cli.run("learn", problem, "--start", "x=-2,y=0", "-o", result);
    assertThat(learned.exit()).as(learned.toString()).isZero();
    assertThat(learned.out()).contains("kept 2 of 3 points");
    assertThat(Result.read(result).filter().margin(new double[] {-0.99, 0})).isNegative();
  }

  @Test
  void pathsFollowTheResultAndOnlyTheHashesAreInTheDigest() throws IOException {
    Path result = Cli.result(folder, ALL, SQUARE);
    Path other = Files.createDirectories(folder.resolve("other/folder")).resolve("x.json");
    assertThat(Cli.run("verify", result, "-o", other).exit()).isZero();
    assertThat(other)
        .content(UTF_8)
        .isEqualTo(Files.readString(result).replace("\"data/", "\"../../data/"));
    assertThat(Cli.run("verify", other).exit()).isZero();

    Path link = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("other/folder"));
    assertThat(Cli.run("verify", result, "-o", link.resolve("y.json")).exit()).isZero();
    assertThat(link.resolve("y.json")).hasSameTextualContentAs(other);
    assertThat(Cli.run("verify", link.resolve("y.json"), "-o", folder.resolve("back.json")).exit())
        .isZero();
    assertThat(Cli.run("verify", folder.resolve("back.json")).exit()).isZero();

    Files.writeString(
        other, Files.readString(other).replace(Sha256.of(data("room.pgm")), "f".repeat(64)));
    assertThat(Result.read(other).status()).isEqualTo(Verdict.UNDECIDED);
  }

  @Test
  void onlyProvingAndDrawingNeedTheFiles() throws IOException {
    Path result = Cli.result(folder, ALL, SQUARE);
    Files.move(folder.resolve("data"), folder.resolve("gone"));
    assertThat(Cli.piping("0,0,0.5,0\n", "filter", result).out()).isEqualTo("0.5,0,passed\n");
    Cli simulated = Cli.run("simulate", result, "--time", "0.1");
    assertThat(simulated.exit()).isZero();
    assertThat(simulated.out()).contains("skipped").doesNotContain("stayed in the allowed set");
    Result.read(result).write(folder.resolve("copy.json"));
    assertThat(folder.resolve("copy.json")).hasSameTextualContentAs(result);
    Cli verified = Cli.run("verify", result);
    assertThat(verified.exit()).isEqualTo(2);
    assertThat(verified.err()).contains("cloud.csv", "cannot read it");
  }

  @Test
  void aChangedImageIsRefusedUntilTheSetIsCheckedAgainstIt() throws IOException {
    Path result = Cli.result(folder, ALL, SQUARE);
    Files.writeString(data("room.pgm"), "P5 4 4 100\n" + "ddddd!dddddddddd");
    for (Cli refused :
        List.of(
            Cli.run("verify", result), Cli.run("plot", result, "-o", folder.resolve("p.png")))) {
      assertThat(refused.exit()).isEqualTo(2);
      assertThat(refused.err()).contains("room.pgm: it has changed");
    }
    assertThatThrownBy(() -> Polycbf.verify(Result.read(result)))
        .hasMessageContaining("it has changed");
    assertThat(Cli.run("verify", folder.resolve("problem.yaml"), "--barrier", result).out())
        .startsWith("refuted");
  }

  @Test
  void noOutputReplacesASensorFile() throws IOException {
    Path result = Cli.result(folder, ALL, SQUARE);
    assertThat(Cli.run("simulate", result, "-o", data("scan.csv")).err()).contains("an input too");
    assertThat(Cli.run("verify", result, "-o", data("room.pgm")).err()).contains("an input too");
    assertThat(Cli.run("learn", folder.resolve("problem.yaml"), "-o", data("room.yaml")).err())
        .contains("an input too");
    assertThat(Cli.run("verify", result).exit()).isZero();
  }

  @Test
  void theBuilderHasEveryEntry() {
    assertThat(status(b -> b.avoidPoints(data("cloud.csv"), AXES, 0.9, 0, 1)))
        .isEqualTo(Verdict.PROVED);
    assertThat(status(b -> b.avoidPoints(data("cloud.csv"), AXES, 0.9))).isEqualTo(Verdict.REFUTED);
    assertThat(status(b -> b.avoidMap(data("room.yaml"), AXES, 0.9))).isEqualTo(Verdict.PROVED);
    assertThat(status(b -> b.avoidMap(data("room.yaml"), AXES, 1.1))).isEqualTo(Verdict.REFUTED);
    assertThat(status(b -> b.avoidScan(data("scan.csv"), AXES, 0.5))).isEqualTo(Verdict.PROVED);
    assertThat(status(b -> b.avoidScan(data("scan.csv"), AXES, 0.5, new double[] {2, 0, 0}, 0)))
        .isEqualTo(Verdict.REFUTED);
    assertThat(status(b -> b.within(data("states.csv"), 2, 2.1))).isEqualTo(Verdict.PROVED);
    assertThat(status(b -> b.within(data("states.csv"), 1, 2.1))).isEqualTo(Verdict.REFUTED);
  }

  private static Verdict status(UnaryOperator<ProblemBuilder> entry) {
    ProblemBuilder robot =
        Problem.builder()
            .state("x", -3, 3)
            .state("y", -3, 3)
            .rate("x", "-x")
            .rate("y", "-y")
            .alpha(1);
    double[][] a = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    return Polycbf.verify(entry.apply(robot).build(), a, new double[] {1, 1, 1, 1}).status();
  }
}
