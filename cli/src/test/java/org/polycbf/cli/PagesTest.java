package org.polycbf.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * Follows pages as a reader would, in a shell. A stand-in for the launcher skips only the build.
 *
 * <p>A {@code console} block's output must be as shown, where {@code ...} stands for any lines, or
 * for any part of one. An {@code sh} block must succeed. Any other is a file, named in its first
 * line.
 */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell")
class PagesTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+)\n(.*?)^```$");
  private static final Pattern DRAWS_NOTHING =
      Pattern.compile("polycbf (verify|filter|simulate|export|examples) ");

  @TempDir Path folder;

  @BeforeEach
  void checkOut() throws IOException {
    try (Stream<Path> files = Files.walk(Cli.ROOT.resolve("examples"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(Cli.ROOT.relativize(file)));
      }
    }
    // These runs are too short for the optimising compiler to pay for itself.
    Cli.script(
        folder.resolve("polycbf"),
        "exec java -XX:TieredStopAtLevel=1 -Xlog:class+load:file=loaded::filecount=0"
            + " org.polycbf.cli.Main \"$@\"\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/tutorial.md"})
  @Tag("slow")
  void commandsPrintWhatIsShownAndLoadOnlyWhatTheyNeed(String page) throws Exception {
    List<MatchResult> blocks =
        BLOCK.matcher(Files.readString(Cli.ROOT.resolve(page))).results().toList();
    assertThat(blocks).anyMatch(block -> block.group(1).equals("console"));

    for (MatchResult block : blocks) {
      String text = block.group(2);
      switch (block.group(1)) {
        case "console" -> replay(text);
        case "sh" -> {
          for (String command : text.lines().toList()) {
            run(command);
          }
        }
        default -> save(text);
      }
    }
  }

  @Test
  void theReadmeListsEveryPage() throws IOException {
    String readme = Files.readString(Cli.ROOT.resolve("README.md"));
    try (Stream<Path> files = Files.list(Cli.ROOT.resolve("docs"))) {
      assertThat(files.map(file -> file.getFileName().toString()).filter(n -> n.endsWith(".md")))
          .isNotEmpty()
          .allMatch(name -> readme.contains("](docs/" + name + ") |"));
    }
  }

  private void replay(String transcript) throws Exception {
    for (String exchange : transcript.substring(2).split("(?m)^\\$ ", -1)) {
      String command = exchange.lines().findFirst().orElseThrow();
      String shown = exchange.lines().skip(1).map(PagesTest::pattern).collect(joining());
      assertThat(run(command)).as(command).matches(shown);
    }
  }

  private static String pattern(String line) {
    return line.equals("...") ? "(?:.*\n)*" : Pattern.quote(line).replace("...", "\\E.*\\Q") + "\n";
  }

  /** Saves a listing, or if it shows a bundled problem, checks that it says the same. */
  private void save(String listing) throws IOException {
    Path file = folder.resolve(listing.substring(listing.indexOf(' ') + 1, listing.indexOf('\n')));
    if (Files.exists(file)) {
      Load yaml = new Load(LoadSettings.builder().build());
      assertThat(yaml.loadFromString(listing))
          .isEqualTo(yaml.loadFromString(Files.readString(file)));
    } else {
      Files.writeString(file, listing);
    }
  }

  private String run(String command) throws Exception {
    ProcessBuilder shell = new ProcessBuilder("sh", "-c", command).directory(folder.toFile());
    String jdk = System.getProperty("java.home") + "/bin:";
    shell.environment().put("PATH", jdk + System.getenv("PATH"));
    boolean ours = command.contains("./polycbf ");
    if (ours) {
      shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    }

    Cli cli = Cli.of(shell.start());

    assertThat(cli.exit()).as("%s gave %s", command, cli).isZero();
    // A sweep logs each point, terminal or not.
    assertThat(cli.err().replaceAll("(?m)^polycbf: (\\d+/\\d+|trying neighbours') .*\n", ""))
        .as("warnings or progress from %s", command)
        .isEmpty();
    if (ours) {
      checkLoaded(command, Files.readString(folder.resolve("loaded")));
    }
    return cli.out();
  }

  private static void checkLoaded(String command, String classes) {
    assertThat(classes.contains(" com.google.ortools."))
        .as("whether the LP solver is loaded by %s", command)
        .isEqualTo(command.contains("--method paper"));
    if (DRAWS_NOTHING.matcher(command).find()) {
      assertThat(classes.contains(" java.awt.")).as("AWT is loaded by %s", command).isFalse();
    }
  }
}
