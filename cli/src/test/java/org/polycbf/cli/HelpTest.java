package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HelpTest {
  @TempDir Path folder;

  static Set<String> commands() {
    return Main.parser().getSubcommands().keySet();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void eachCommandShowsAnExampleThatParses(String command) {
    String help = Cli.run(command, "--help").out();
    assertThat(help).contains("Example: ");

    String example = help.substring(help.indexOf("Example: ")).lines().findFirst().orElseThrow();
    String words = example.replaceFirst(".*polycbf ([^>)]*).*", "$1").strip();

    assertThat(words).startsWith(command);
    assertThat(Main.parser().parseArgs(words.split(" ", -1)).errors()).isEmpty();
  }

  @Test
  void helpAndVersionAnswerHoweverTheyAreAskedFor() {
    assertThat(Cli.run("help")).isEqualTo(Cli.run("--help"));
    assertThat(Cli.run("help", "learn")).isEqualTo(Cli.run("learn", "--help"));
    assertThat(Cli.run("learn", "--version")).isEqualTo(Cli.run("--version"));
  }

  @ParameterizedTest
  @MethodSource("commands")
  void eachCommandHasItsSectionInTheManual(String command) throws Exception {
    assertThat(Files.readAllLines(Cli.ROOT.resolve("docs/commands.md"))).contains("## " + command);
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, disabledReason = "needs bash")
  void bashCompletesCommandsOptionsAndChoices() throws Exception {
    Files.writeString(folder.resolve("script"), Cli.run("completion").out());
    Files.createFile(folder.resolve("cart.yaml"));

    assertThat(complete("ex")).containsExactlyInAnyOrder("export", "examples");
    assertThat(complete("learn --pi")).containsExactly("--pieces");
    assertThat(complete("learn --method p")).containsExactly("paper");
    assertThat(complete("export --to py")).containsExactly("python");
    assertThat(complete("learn ca")).containsExactly("cart.yaml");
  }

  private List<String> complete(String typed) throws Exception {
    String press =
        """
        . ./script
        COMP_LINE="polycbf $1"; COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_polycbf; printf '%s\\n' "${COMPREPLY[@]}"
        """;
    ProcessBuilder bash = new ProcessBuilder("bash", "-c", press, "bash", typed);
    return Cli.of(bash.directory(folder.toFile()).start()).out().lines().toList();
  }
}
