package org.polycbf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher, through a link and with blanks in its path, on stand-ins for its tools. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell")
class LauncherTest {
  private static final String JAVA =
      """
      [ "$1" != --list-modules ] || exec echo jdk.compiler@%s
      for last; do :; done
      echo "ran $last with $(cat)"
      """;
  private static final String MAVEN =
      """
      echo noise; cat; echo built >>builds
      mkdir -p cli/target/lib; : >cli/target/polycbf.jar
      """;

  @TempDir Path folder;
  private Path root;
  private Path source;

  @BeforeEach
  void checkOut() throws IOException {
    root = folder.resolve("a b/poly cbf");
    source = Files.createDirectories(root.resolve("cli/src/main")).resolve("Main.java");
    Files.writeString(source, "one");
    Files.copy(
        Cli.ROOT.resolve("polycbf"), root.resolve("polycbf"), StandardCopyOption.COPY_ATTRIBUTES);
    Files.createSymbolicLink(folder.resolve("link"), Path.of("a b/poly cbf/polycbf"));
    Cli.script(folder.resolve("jdk/bin/java"), JAVA.formatted("17.0.1"));
    Cli.script(folder.resolve("bin/mvn"), MAVEN);
  }

  @Test
  void buildsOnceAndLeavesTheStreamsAlone() throws Exception {
    for (Process process : List.of(start(), start(), start())) {
      process.getOutputStream().write("a line".getBytes(UTF_8));
      assertThat(Cli.of(process).out()).isEqualTo("ran two words with a line\n");
    }

    assertThat(Cli.of(start()).err()).isEmpty();
    assertThat(root.resolve("builds")).hasContent("built");
  }

  @Test
  void buildsAgainWhenASourceChangesOrGoes() throws Exception {
    Cli.of(start());
    Files.writeString(source, "two");
    Cli.of(start());
    Files.delete(source);
    Cli.of(start());

    assertThat(Files.readAllLines(root.resolve("builds"))).hasSize(3);
  }

  @Test
  void clearsTheLockOfABuildThatDied() throws Exception {
    Process gone = new ProcessBuilder("true").start();
    gone.waitFor();
    Path lock = Files.createDirectories(root.resolve("target/launcher")).resolve("lock");
    Files.createSymbolicLink(lock, Path.of(Long.toString(gone.pid())));

    assertThat(Cli.of(start()).exit()).isZero();
  }

  @Test
  void aFailedBuildNeverRunsTheOldOne() throws Exception {
    Cli.of(start());
    Files.writeString(source, "two");
    Cli.script(folder.resolve("bin/mvn"), "echo no such symbol; exit 1");

    assertFails("no such symbol");
  }

  @Test
  void namesAnOldOrMissingJava() throws Exception {
    Cli.script(folder.resolve("jdk/bin/java"), JAVA.formatted("11.0.2"));
    assertFails("17 or later");

    Files.delete(folder.resolve("jdk/bin/java"));
    assertFails("JAVA_HOME");
  }

  @Test
  void anUnpackedArchiveBuildsNothingAndNamesAnOldJava() throws Exception {
    Files.createFile(root.resolve("polycbf.jar"));

    assertThat(Cli.of(start()).out()).startsWith("ran two words");
    assertThat(root.resolve("target")).doesNotExist();

    Files.writeString(folder.resolve("jdk/release"), "JAVA_VERSION=\"1.8.0_392\"\n");
    assertFails("17 or later");
  }

  private void assertFails(String says) throws Exception {
    Cli cli = Cli.of(start());
    assertThat(cli.exit()).isEqualTo(70);
    assertThat(cli.out()).isEmpty();
    assertThat(cli.err()).contains(says);
  }

  private Process start() throws IOException {
    ProcessBuilder launcher = new ProcessBuilder("./link", "two words").directory(folder.toFile());
    launcher.environment().put("JAVA_HOME", folder.resolve("jdk").toString());
    launcher.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
    return launcher.start();
  }
}
