package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the README's commands in a shell. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell")
class ReadmeTest {
  @Test
  void itsCommandsWorkAndLoadOnlyWhatTheyNeed(@TempDir Path folder) throws Exception {
    Path examples = Files.createDirectory(folder.resolve("examples"));
    Files.copy(Cli.JET_ENGINE, examples.resolve("jet-engine.yaml"));
    List<String> commands =
        Files.readAllLines(Cli.ROOT.resolve("README.md")).stream()
            .filter(line -> line.matches("(echo .*\\| )?\\./polycbf .*"))
            .toList();

    Cli cli = Cli.shell(folder, "-Xlog:class+load:file=$1.classes", String.join("\n", commands));

    assertThat(cli.exit()).as("%s", cli).isZero();
    assertThat(cli.err()).as("a pipe gets no progress").isEmpty();
    assertThat(cli.out()).contains("proved:", "-3,passed", "stayed in the allowed set");
    assertThat(folder.resolve("jet-engine.png")).isNotEmptyFile();
    for (String command : List.of("verify", "filter", "simulate")) {
      assertThat(Files.readAllLines(folder.resolve(command + ".classes")))
          .noneMatch(line -> line.contains("java.awt.") || line.contains("ortools."));
    }
  }
}
