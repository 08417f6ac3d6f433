package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs /dev/stdin")
class TimeLimitTest {
  @TempDir Path folder;

  /** Standard input stays open and empty, so reading it never ends. */
  @ParameterizedTest
  @CsvSource({"learn, none, 1", "verify, undecided, 3"})
  void theLimitCoversReading(String command, String status, int exit) throws Exception {
    Path saved = Files.writeString(folder.resolve("r.json"), "older");
    Process process = Cli.start(command, "/dev/stdin", "-o", saved, "--time-limit=0.01", "--json");
    assertThat(process.waitFor()).isEqualTo(exit);
    Cli cli = Cli.of(process);
    assertThat(cli.fact("status")).isEqualTo(status);
    assertThat(cli.fact("reason")).contains("while reading");
    assertThat(cli.fact("cut_short")).isEqualTo("true");
    assertThat(saved).hasContent("older");
  }
}
