package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polycbf.Problem;
import org.polycbf.cli.Page.Block;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/**
 * Follows every page as a reader would, in a shell, and leaves no fenced block untested.
 *
 * <p>A {@code console} block's output must be as shown, and an {@code sh} block must succeed. A
 * block whose first line is a comment with a file's name is saved for a later command. Any other
 * {@code yaml} block must be a whole problem. All others need an entry in {@link #ELSEWHERE}.
 */
class PagesTest {
  /** For a page, the languages whose blocks another test runs. */
  private static final Map<String, Set<String>> ELSEWHERE =
      Map.of(
          "docs/export.md", Set.of("c", "python", "java"), // ExportPageTest
          "docs/frc.md", Set.of("sh", "java"), // FrcPageTest
          "docs/library.md", Set.of("java"), // LibraryPageTest, in core
          "docs/result-file.md", Set.of("json"), // ResultPageTest
          "docs/install.md", Set.of("xml"), // theDependencyIsTheOneThatCiBuildsWith
          // The tests of the Python package run these.
          "README.md", Set.of("python"),
          "docs/python.md", Set.of("python"),
          "docs/python-filter.md", Set.of("python"));

  /** What a page takes its reader to have done already. */
  private static final Map<String, String> BEFORE =
      Map.of(
          "docs/commands.md",
          "./polycbf learn examples/jet-engine.yaml",
          "docs/result-file.md",
          "./polycbf learn examples/double-integrator.yaml -o edited.result.json\n"
              + "sed -i.old 's/\"alpha\": 20/\"alpha\": 30/' edited.result.json");

  private static final Pattern FILE_NAME = Pattern.compile("(?:#|//) (\\S+\\.\\w+)\n");

  static List<Page> pages() throws IOException {
    return Page.all();
  }

  private static List<Block> blocksToFollow(Page page) {
    Set<String> elsewhere = ELSEWHERE.getOrDefault(page.name(), Set.of());
    return page.blocks().stream().filter(block -> !elsewhere.contains(block.language())).toList();
  }

  private static Optional<String> fileName(Block block) {
    Matcher name = FILE_NAME.matcher(block.text());
    return name.lookingAt() ? Optional.of(name.group(1)) : Optional.empty();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyBlockHasATest(Page page) {
    assertThat(page.prose()).as("fences that are not understood").doesNotContain("```", "~~~");
    String commands = page.samples("console") + " " + page.samples("sh");

    assertThat(blocksToFollow(page))
        .allMatch(
            block ->
                Set.of("console", "sh", "yaml").contains(block.language())
                    || fileName(block).filter(commands::contains).isPresent(),
            "is a command, a problem, or a file that a command uses");
  }

  /** Most commands keep only one core busy, so two pages are followed at a time. */
  @TestFactory
  @Tag("slow")
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs a POSIX shell")
  List<DynamicTest> commandsPrintWhatIsShownAndLoadOnlyWhatTheyNeed(@TempDir Path folders)
      throws IOException {
    Exported.require("bash", "cc", "python3");
    ExecutorService readers = Executors.newFixedThreadPool(2);
    List<DynamicTest> tests = new ArrayList<>();
    for (Page page : Page.all()) {
      Path folder = Files.createTempDirectory(folders, "page");
      Future<?> followed =
          readers.submit(
              () -> {
                follow(page, folder);
                return null;
              });
      tests.add(dynamicTest(page.name(), followed::get));
    }
    readers.shutdown();
    return tests;
  }

  private static void follow(Page page, Path folder) throws Exception {
    PageShell shell = new PageShell(folder);
    shell.succeed(BEFORE.getOrDefault(page.name(), ""));

    for (Block block : blocksToFollow(page)) {
      switch (block.language()) {
        case "console" -> shell.replay(block.text());
        case "sh" -> shell.succeed(block.text());
        default -> save(block, folder);
      }
    }
  }

  /** Saves a listing, or if it shows a bundled problem, checks that it says the same. */
  private static void save(Block block, Path folder) throws IOException {
    Optional<String> name = fileName(block);
    Path file = folder.resolve(name.orElse("unnamed.yaml"));
    if (name.isPresent() && Files.exists(file)) {
      Load yaml = new Load(LoadSettings.builder().build());
      assertThat(yaml.loadFromString(block.text()))
          .isEqualTo(yaml.loadFromString(Files.readString(file)));
      return;
    }
    Files.writeString(file, block.text());
    if (file.toString().endsWith(".yaml")) {
      assertThat(Problem.read(file).warnings()).as(block.text()).isEmpty();
    }
  }

  /** A command in a sentence or a table may have placeholders, so it is only parsed. */
  @ParameterizedTest
  @MethodSource("pages")
  void commandsInTheProseParse(Page page) {
    for (String code : Page.codeIn(page.prose())) {
      if (code.matches("\\./polycbf [a-z]+ [^|>]+")) {
        String[] words = code.substring("./polycbf ".length()).split(" +", -1);
        assertThat(Main.parser(words).parseArgs(words).errors()).as(code).isEmpty();
      }
    }
  }

  @Test
  void theDependencyIsTheOneThatCiBuildsWith() throws IOException {
    assertThat(Files.readString(Cli.ROOT.resolve(".ci/consumer/pom.xml")))
        .containsIgnoringWhitespaces(Page.read("docs/install.md").sample("xml"));
  }
}
