package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the export command writes, and what it refuses. */
class ExportTest {
  private static final String PROBLEM =
      "states: {x: [-4, 4]}\ninputs: {u: [-2, 2]}\ndynamics: {x: u}\nalpha: 2\n";

  @TempDir Path folder;
  private Path result;
  private Path out;

  @BeforeEach
  void prove() throws IOException {
    result = Cli.result(folder, PROBLEM, "1,1\n-1,1");
    out = folder.resolve("new/out");
  }

  @ParameterizedTest
  @CsvSource({"c, set_filter.h", "python, set_filter.py", "java, SetFilter.java"})
  void saysWhatWasProvedAndWritesTheSameBytesAgain(String language, String filter)
      throws IOException {
    Cli run = export("--to", language, "--json");
    Map<String, String> first = contents();

    assertThat(run.fact("status")).isEqualTo("proved");
    assertThat(first.get(filter)).contains("Proved:", "true state", "fast loop", "sha256:");
    assertThat(first.get("vectors.csv")).contains("passed", "corrected", "recovering", "nan");
    assertThat(String.join("", first.values())).doesNotContain("predict");
    assertThat(export("--to", language).exit()).isZero();
    assertThat(contents()).isEqualTo(first);
  }

  @Test
  void anEditedResultNeedsConsentAndIsMarked() throws IOException {
    Files.writeString(result, Files.readString(result).replace("\"alpha\": 2", "\"alpha\": 3"));
    Cli refused = export("--to", "c");

    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains("--allow-unproved");
    assertThat(out.getParent()).doesNotExist();
    assertThat(export("--to", "c", "--allow-unproved").err()).contains("guarantees nothing");
    for (String file : new String[] {"set_filter.h", "set_filter.c", "main.c"}) {
      assertThat(contents().get(file)).contains("NOT PROVED").doesNotContain("Proved:");
    }
  }

  @Test
  void namesTheFiltersWhoseRuntimeItChanges() {
    export("--to", "java", "--name", "arm");

    assertThat(export("--to", "java", "--name", "leg").err()).isEmpty();
    assertThat(export("--to", "java", "--name", "leg", "--package", "robot").err())
        .contains("again too: ArmFilter.java\n");
    assertThat(export("--to", "java", "--name", "arm", "--package", "robot").err()).isEmpty();
  }

  @Test
  void withNoiseAndDelayTheClaimIsAboutTheTrueState() throws IOException {
    String loop = "period: 0.1\nnoise: {x: 0.01}\ndelay: 0.25\n";
    result = Cli.result(folder, PROBLEM + loop, "1,1\n-1,1");

    assertThat(export("--to", "c").exit()).isZero();
    assertThat(contents().get("set_filter.h"))
        .contains("Proved: if the true state starts", "the first 0.25 s", "noise, x: 0.01")
        .contains("must be the fallback")
        .doesNotContain("at once", "sees the true state");
  }

  @Test
  void leavesAUsersFilesAlone() throws IOException {
    Files.writeString(Files.createDirectories(out).resolve("main.c"), "mine");

    assertThat(export("--to", "c").err()).contains("main.c", "did not write");
    assertThat(contents()).isEqualTo(Map.of("main.c", "mine"));
    assertThat(export("--to", "python").exit()).isZero();
    assertThat(contents()).containsEntry("main.c", "mine");
  }

  @Test
  void keepsEditsButNotMereLineEnds() throws IOException {
    export("--to", "c");
    Path main = out.resolve("main.c");
    Files.writeString(main, Files.readString(main).replace("\n", "\r\n"));
    assertThat(export("--to", "c").exit()).isZero();

    Files.writeString(main, Files.readString(main) + "// mine\n");
    Map<String, String> before = contents();
    assertThat(export("--to", "c", "--name", "other").exit()).isEqualTo(2);
    assertThat(contents()).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({
    "java, --package, frc.int, Java package",
    "java, --package, a;b, Java package",
    "c, --package, frc, only with --to java",
    "c, --name, ../up, cannot name",
    "java, --name, Safety, cannot name",
    "rust, --name, arm, --to"
  })
  void refusesBadOptions(String language, String option, String value, String cause) {
    Cli run = export("--to", language, option, value);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(out.getParent()).doesNotExist();
  }

  @Test
  void refusesAFileAsItsFolder() {
    for (Path place : new Path[] {result, result.resolve("below")}) {
      assertThat(Cli.run("export", result, "--to", "c", "-o", place).err())
          .contains("cannot write");
    }
  }

  private Cli export(String... options) {
    return Cli.run(
        Stream.concat(Stream.of("export", result, "-o", out), Stream.of(options)).toArray());
  }

  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(out)) {
      for (Path file : files.toList()) {
        contents.put(file.getFileName().toString(), Files.readString(file));
      }
    }
    return contents;
  }
}
