package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Signals a real process. It sends SIGTERM, since background jobs ignore SIGINT. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs POSIX signals")
class InterruptsTest {
  @TempDir Path folder;
  private Process process;

  @AfterEach
  void stop() {
    process.destroyForcibly();
  }

  @Test
  void theBestSetSoFarIsSaved() throws Exception {
    Path saved = folder.resolve("r.json");
    signalLearning(saved, "proved volume");

    Cli cli = Cli.of(process);

    assertThat(cli.exit()).as("%s", cli).isZero();
    assertThat(cli.out()).startsWith("proved").contains("cut short by an interrupt");
    assertThat(Cli.run("verify", saved).exit()).isZero();
  }

  @Test
  void theLowestCeilingSoFarIsPrinted() throws Exception {
    process = Cli.start("bound", Cli.JET_ENGINE, "--time-limit=600");
    await("%, ceiling");
    process.toHandle().destroy();

    Cli cli = Cli.of(process);

    assertThat(cli.exit()).as("%s", cli).isZero();
    assertThat(cli.out()).startsWith("proved: no safe set has").contains("by an interrupt");
  }

  @Test
  void anOlderResultOutlivesARunThatProvedNothing() throws Exception {
    Path saved = Files.writeString(folder.resolve("r.json"), "older");
    // No set holds this start, so nothing is proved however late the signal comes.
    signalLearning(saved, "Learning", "--start=p=0.9,v=0.9,a=0.9");

    assertThat(Cli.of(process).err()).contains("left as it was");
    assertThat(saved).hasContent("older");
  }

  @Test
  void aSecondSignalExitsAtOnce() throws Exception {
    // Nothing reads this pipe, so the run cannot end by itself.
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    signalLearning(pipe, "Learning");
    await("Ctrl-C again");

    for (int k = 0; k < 100 && !process.waitFor(300, TimeUnit.MILLISECONDS); k++) {
      process.toHandle().destroy();
    }

    assertThat(process.exitValue()).isEqualTo(143);
  }

  private void signalLearning(Path output, String cue) throws IOException {
    signalLearning(output, cue, "--start=p=0,v=0,a=0");
  }

  private void signalLearning(Path output, String cue, String start) throws IOException {
    Path problem = Cli.ROOT.resolve("examples/triple-integrator.yaml");
    process = Cli.start("learn", problem, "--method=paper", start, "-o", output);
    await(cue);
    process.toHandle().destroy();
  }

  private void await(String cue) throws IOException {
    StringBuilder seen = new StringBuilder();
    while (seen.indexOf(cue) < 0) {
      int next = process.getErrorStream().read();
      assertThat(next).as("the end, after: %s", seen).isNotNegative();
      seen.append((char) next);
    }
  }
}
