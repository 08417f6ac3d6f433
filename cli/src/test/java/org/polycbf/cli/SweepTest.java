package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.polycbf.internal.io.Sha256;

class SweepTest {
  /** The input can hold the state just where |x| <= limit / a. */
  private static final String UNSTABLE =
      """
      states: {x: [-4, 4]}
      inputs: {u: [-limit, limit]}
      parameters: {limit: 1, a: 1, volume: 0}
      dynamics: {x: a*x + u}
      alpha: 10
      """;

  private static final String REUSED = "from an earlier run";

  @TempDir Path folder;
  private Path problem;
  private Path out;

  @BeforeEach
  void writeProblem() throws IOException {
    problem = Files.writeString(folder.resolve("problem.yaml"), UNSTABLE);
    out = folder.resolve("a study");
  }

  @Test
  void theJetEngineHasNoSetAtZeroAndVolumesThatDoNotFall() throws IOException {
    Cli run = Cli.run("sweep", Cli.JET_ENGINE, "--vary", "limit=0,3,9,inf", "-o", out);

    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(column(0)).containsExactly("0", "3", "9", "inf");
    assertThat(column(1)).containsExactly("none", "proved", "proved", "proved");
    assertThat(column(2).stream().map(Double::valueOf).toList()).isSorted().startsWith(0.0);
    for (String file : column(3).subList(1, 4)) {
      assertThat(Cli.run("verify", out.resolve(file)).exit()).isZero();
    }
    assertThat(out.resolve("sweep.png")).isNotEmptyFile();
  }

  @Test
  void everyCombinationHasItsKnownVolumeAndTheBytesOfLearn() throws IOException {
    assertThat(sweep("--vary", "limit=2,1", "--vary", "a=1,2").exit()).isZero();

    assertThat(Files.readAllLines(out.resolve("sweep.csv")))
        .startsWith("limit,a,status,volume,file");
    double[] exact = {4, 2, 2, 1};
    for (int k = 0; k < exact.length; k++) {
      assertThat(Double.parseDouble(column(3).get(k))).isBetween(0.98 * exact[k], exact[k] + 1e-9);
    }
    Path alone = folder.resolve("alone.json");
    Cli.run("learn", problem, "--set", "limit=2", "--set", "a=1", "-o", alone);
    assertThat(out.resolve("limit=2_a=1.result.json")).hasSameBinaryContentAs(alone);
  }

  @Test
  void curvedSetsAreSweptDrawnAndSummarised() throws IOException {
    Files.writeString(
        problem,
        """
        states: {x: [-1, 1], y: [-1, 1], z: [0, 1]}
        inputs: {u: [-1, 1], v: [-1, 1], w: [-1, 1]}
        parameters: {r: 0.2}
        dynamics: {x: u, y: v, z: w}
        avoid: [x^2 + y^2 <= r^2]
        """);

    assertThat(sweep("--vary", "r=0.2,0.5", "--shape", "any").exit()).isZero();

    assertThat(Double.parseDouble(column(2).get(1)))
        .isBetween(3.99 - Math.PI / 4, 4.01 - Math.PI / 4);
    assertThat(out.resolve("sweep.png")).isNotEmptyFile();
    Path last = out.resolve(column(3).get(1));
    assertThat(Cli.run("verify", last).out())
        .contains("(sampled, with a standard error of ", "x^2 + y^2 - 0.25 >= 0");
    assertThat(Cli.run("verify", last, "--json").out()).contains("\"h\"", "x^2 + y^2 - 0.25");
  }

  @Test
  void aKilledSweepResumesToTheSameBytesOnOtherThreads() throws Exception {
    String vary = "limit=0.5,1,1.5,2,2.5,3";
    Process killed = Cli.start("sweep", problem, "--vary", vary, "-o", out, "--threads", 1);
    try (BufferedReader progress = killed.errorReader(StandardCharsets.UTF_8)) {
      assertThat(progress.readLine()).contains("1/6");
      killed.destroyForcibly().waitFor();
    }
    assertThat(out.resolve("limit=0.5.result.json")).exists();

    assertThat(sweep("--vary", vary, "--threads", "3").err()).contains(REUSED);

    Path whole = folder.resolve("whole");
    Cli.run("sweep", problem, "--vary", vary, "-o", whole, "--threads", 2);
    assertThat(hashes(out)).hasSize(8).isEqualTo(hashes(whole));
  }

  @Test
  void onlyAnswersToTheSameQuestionAreReused() throws IOException {
    sweep("--vary", "limit=1");
    Files.writeString(problem, "# A remark.\n" + UNSTABLE);
    Files.delete(out.resolve("sweep.png"));
    assertThat(sweep("--vary", "limit=1").err()).contains(REUSED);
    assertThat(out.resolve("sweep.png")).exists();

    assertThat(sweep("--vary", "limit=1", "--seed", "1").err()).doesNotContain(REUSED);
    assertThat(sweep("--vary", "limit=1", "--start", "x=0.1").err()).doesNotContain(REUSED);
    Files.writeString(problem, UNSTABLE.replace("a*x", "2*a*x"));
    assertThat(sweep("--vary", "limit=1").err()).doesNotContain(REUSED);
    assertThat(Double.parseDouble(column(2).get(0))).isBetween(0.98, 1.0);
  }

  @Test
  void aChangedSensorFileOrAnEditedAnswerIsLearnedAgain() throws IOException {
    Files.writeString(problem, UNSTABLE + "within: {samples: cells.csv, spacing: [1]}\n");
    Files.writeString(folder.resolve("cells.csv"), "0\n1\n-1\n");
    sweep("--vary", "limit=3");
    Files.writeString(folder.resolve("cells.csv"), "0\n");
    assertThat(sweep("--vary", "limit=3").err()).doesNotContain(REUSED);
    assertThat(Double.parseDouble(column(2).get(0))).isBetween(0.9, 1.0);
    Map<String, String> before = hashes(out);

    try (Stream<Path> answers = Files.list(out.resolve(".polycbf-sweep/answers"))) {
      for (Path answer : answers.toList()) {
        Files.writeString(answer, Files.readString(answer).replace("\"b\": [", "\"b\": [1"));
      }
    }

    assertThat(sweep("--vary", "limit=3").err()).doesNotContain(REUSED);
    assertThat(hashes(out)).isEqualTo(before);
    assertThat(Cli.run("verify", out.resolve("limit=3.result.json")).exit()).isZero();
  }

  @Test
  void otherPeoplesFilesAreNeverLost() throws IOException {
    Path table = Files.writeString(Files.createDirectory(out).resolve("sweep.csv"), "mine");
    Cli refused = sweep("--vary", "limit=1");
    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains("sweep.csv", "no sweep wrote this");
    assertThat(table).hasContent("mine");

    Files.delete(table);
    sweep("--vary", "limit=1");
    Files.writeString(table, "my notes");
    assertThat(sweep("--vary", "limit=1").err()).contains("changed-1-sweep.csv");
    assertThat(out.resolve("changed-1-sweep.csv")).hasContent("my notes");
    assertThat(column(1)).containsExactly("proved");
  }

  @Test
  void badValuesAreRowsOfTheirOwnAndFormulasStayText() throws IOException {
    Cli run = sweep("--vary", "volume=-3,-inf,=1+1,@A1,-1+2,1/2,max(1,2),1;=2", "--json");

    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(run.json().get("points").oneOrMany()).hasSize(8);
    assertThat(Files.readString(out.resolve("sweep.csv")))
        .startsWith("parameter volume,status,volume,file\n-3,proved,")
        .contains("\n-inf,proved,", "\n'=1+1,error,0,\n", "\n'@A1,error", "\n'-1+2,proved")
        .contains("\n1/2,proved", "\n\"max(1,2)\",proved", "\n1;'=2,error");
  }

  @Test
  void aSweepWithNothingToLearnIsBadInputAndWritesNothing() {
    assertThat(sweep("--vary", "limt=1,2").err()).contains("limt", "limit");
    for (String vary : List.of("limt=1", "limit", "limit=", "limit=1,1", "limit=-1,-2")) {
      assertThat(sweep("--vary", vary).exit()).as(vary).isEqualTo(2);
    }
    assertThat(sweep("--vary", "limit=1", "--set", "limit=2").exit()).isEqualTo(2);
    assertThat(sweep("--vary", "limit=1", "--facets", "1").exit()).isEqualTo(2);
    assertThat(out).doesNotExist();
  }

  @Test
  void theAnswerIsNoIfNoPointHasASet() {
    assertThat(sweep("--vary", "limit=0").exit()).isEqualTo(1);
    assertThat(out.resolve("sweep.png")).exists();
  }

  private Cli sweep(String... options) {
    return Cli.run(
        Stream.concat(Stream.of("sweep", problem, "-o", out), Stream.of(options)).toArray());
  }

  private List<String> column(int index) throws IOException {
    return Files.readAllLines(out.resolve("sweep.csv")).stream()
        .skip(1)
        .map(line -> line.split(",", -1)[index])
        .toList();
  }

  private static Map<String, String> hashes(Path top) throws IOException {
    Map<String, String> hashes = new TreeMap<>();
    try (Stream<Path> files = Files.list(top)) {
      files
          .filter(file -> !file.getFileName().toString().startsWith("."))
          .forEach(file -> hashes.put(file.getFileName().toString(), Sha256.of(file)));
    }
    return hashes;
  }
}
