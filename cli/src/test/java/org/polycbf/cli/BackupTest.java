package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No answer that is not proved costs the user one that is. */
class BackupTest {
  /** Nothing is safe once the push is above the limit. */
  private static final String PUSHED =
      """
      states: {x: [-1, 1]}
      inputs: {u: [-limit, limit]}
      parameters: {push: 0, limit: 1}
      dynamics: {x: push + u}
      """;

  @TempDir Path folder;
  private Path problem;
  private Path result;
  private Path backup;
  private String proved;

  @BeforeEach
  void learnASet() throws IOException {
    problem = Files.writeString(folder.resolve("a.yaml"), PUSHED);
    result = folder.resolve("a.result.json");
    backup = folder.resolve("a.result.json.bak");
    assertThat(learn("--set=push=0").exit()).isZero();
    proved = Files.readString(result);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--set=push=5", "--time-limit=1e-9"})
  void aFailureKeepsTheProvedResultAndASecondOneLeavesIt(String cause) {
    Cli first = learn(cause);
    assertThat(first.exit()).isOne();
    assertThat(first.out()).contains("is kept as " + backup);
    assertThat(result).content().contains("\"none\"");

    assertThat(learn(cause).out()).startsWith("none").doesNotContain(".bak");
    assertThat(backup).content().isEqualTo(proved);
    assertThat(Cli.run("verify", backup).exit()).isZero();
  }

  @Test
  void aProvedResultReplacesAnotherWithNoBackup() {
    assertThat(learn("--set=push=0.5").exit()).isZero();
    assertThat(backup).doesNotExist();
  }

  @Test
  void aRefutedSetKeepsItToo() throws IOException {
    Path rows = Files.writeString(folder.resolve("rows.csv"), "1,1\n-1,1\n");
    Cli run = Cli.run("verify", problem, "--set=push=5", "--barrier", rows, "-o", result, "--json");
    assertThat(run.fact("status")).isEqualTo("refuted");
    assertThat(run.fact("backup")).isEqualTo(backup.toString());
    assertThat(backup).content().isEqualTo(proved);
  }

  @Test
  void theResultStaysIfItCannotBeKept() throws IOException {
    Files.createDirectory(backup);
    Cli run = learn("--set=push=5");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(backup.toString(), "left as it was", "equilibrium");
    assertThat(result).content().isEqualTo(proved);
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs links and POSIX permissions")
  void aBackupIsNoLinkToTheResultAndNoMorePublic() throws IOException {
    Files.createSymbolicLink(backup, result);
    assertThat(learn("--set=push=5").exit()).isEqualTo(2);
    assertThat(result).content().isEqualTo(proved);

    Files.delete(backup);
    Files.setPosixFilePermissions(result, PosixFilePermissions.fromString("rw-------"));
    learn("--set=push=5");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup)))
        .isEqualTo("rw-------");
  }

  @Test
  void aSweepKeepsAPointThatIsProvedNoMore() throws IOException {
    Path study = folder.resolve("study");
    Cli.run("sweep", problem, "--vary=limit=1,9", "-o", study);
    String before = Files.readString(study.resolve("limit=1.result.json"));

    Cli run = Cli.run("sweep", problem, "--vary=limit=1,9", "--set=push=5", "-o", study);
    assertThat(run.err()).containsOnlyOnce("is kept as");
    assertThat(study.resolve("limit=1.result.json")).content().contains("\"none\"");
    assertThat(study.resolve("limit=1.result.json.bak")).content().isEqualTo(before);
    assertThat(study.resolve("limit=9.result.json.bak")).doesNotExist();
  }

  private Cli learn(String option) {
    return Cli.run("learn", problem, "-o", result, option);
  }
}
