package org.polycbf.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A reader's shell in a folder that stands in for a clone, and for their home. A stand-in for the
 * launcher skips only the build.
 */
final class PageShell {
  /** Lines that build, install or check the project, which .ci/run does for real. */
  private static final String RUN_BY_CI =
      "mvn|spark-submit|\\.ci/\\w+|(\\S*/)?(pip|pytest)|\\S*python3? -m (pip|pytest|venv)";

  /** Lines that need a robot running ROS. The sensors' tests read what they print. */
  private static final String NEEDS_ROS = "ros2|rostopic";

  private static final Pattern PASSED_OVER =
      Pattern.compile("(?m)^(" + RUN_BY_CI + "|" + NEEDS_ROS + ")( (.*\\\\\n)*.*)?$");
  private static final Pattern EXCHANGE =
      Pattern.compile("(?m)^\\$ ((?:.*\\\\\n)*.*)\n((?:(?!\\$ ).*\n)*)");
  private static final Pattern DRAWS_NOTHING =
      Pattern.compile("(verify|filter|simulate|export|examples)\\s");

  /** A sweep logs each point, terminal or not, and one sample overrides a delay on purpose. */
  private static final Pattern EXPECTED_ERRORS =
      Pattern.compile("(?m)^polycbf: (\\d+/\\d+ |trying neighbours' |.*--delay ).*\n");

  private final Path folder;
  private final Path calls;

  PageShell(Path folder) throws IOException {
    this.folder = folder;
    calls = Files.createDirectory(folder.resolve(".calls"));
    try (Stream<Path> files = Files.walk(Cli.ROOT.resolve("examples"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(Cli.ROOT.relativize(file)));
      }
    }
    // These runs are too short for the optimising compiler to pay for itself.
    Cli.script(
        folder.resolve("polycbf"),
        """
        echo "$*" >"$HOME/.calls/$$.words"
        exec java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp "$POLYCBF_CLASSES" \\
          "-Xlog:class+load:file=$HOME/.calls/$$.classes::filecount=0" org.polycbf.cli.Main "$@"
        """);
  }

  /** Runs a script, in which every command must succeed and print no warning. */
  void succeed(String script) throws Exception {
    run("set -e\n" + script);
  }

  /** Runs a transcript, where {@code ...} stands for any lines, or for any part of one. */
  void replay(String transcript) throws Exception {
    assertThat(transcript).startsWith("$ ");
    for (var exchange : EXCHANGE.matcher(transcript).results().toList()) {
      String command = exchange.group(1);
      String shown = exchange.group(2).lines().map(PageShell::pattern).collect(joining());
      assertThat(run(command)).as(command).matches(shown);
    }
  }

  private static String pattern(String line) {
    return line.equals("...") ? "(?:.*\n)*" : Pattern.quote(line).replace("...", "\\E.*\\Q") + "\n";
  }

  private String run(String script) throws Exception {
    ProcessBuilder shell =
        new ProcessBuilder("bash", "-c", PASSED_OVER.matcher(script).replaceAll(""));
    String jdk = System.getProperty("java.home") + "/bin";
    shell.environment().put("PATH", jdk + ":" + folder + ":" + System.getenv("PATH"));
    shell.environment().put("HOME", folder.toString());
    shell.environment().put("POLYCBF_CLASSES", System.getProperty("java.class.path"));

    Cli cli = Cli.of(shell.directory(folder.toFile()).start());

    assertThat(cli.exit()).as("%s gave %s", script, cli).isZero();
    assertThat(EXPECTED_ERRORS.matcher(cli.err()).replaceAll(""))
        .as("warnings or progress from %s", script)
        .isEmpty();
    try (Stream<Path> files = Files.list(calls)) {
      for (Path words : files.filter(file -> file.toString().endsWith(".words")).toList()) {
        Path classes = Path.of(words.toString().replaceFirst("words$", "classes"));
        checkLoaded(Files.readString(words), Files.readString(classes));
        Files.delete(words);
      }
    }
    return cli.out();
  }

  private static void checkLoaded(String command, String classes) {
    assertThat(classes.contains(" com.google.ortools."))
        .as("whether the LP solver is loaded by %s", command)
        .isEqualTo(command.contains("--method paper"));
    if (DRAWS_NOTHING.matcher(command).lookingAt()) {
      assertThat(classes.contains(" java.awt.")).as("AWT is loaded by %s", command).isFalse();
    }
  }
}
