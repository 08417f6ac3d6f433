package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the tables of docs/machines.md against the examples, without learning the large ones. */
class MachinesPageTest {
  private static final Pattern LEARN =
      Pattern.compile("`\\./polycbf learn examples/([\\w-]+)\\.yaml ?([^`]*)`");

  /** A command of the page. Its target is how its line in bench/targets.tsv would start. */
  private record Learn(String example, String options) {
    String target() {
      return "\n" + example + "\t" + (options.isEmpty() ? "-" : options) + "\t";
    }

    String command() {
      return ("./polycbf learn examples/" + example + ".yaml " + options).strip();
    }
  }

  private final Page page = Page.read("docs/machines.md");
  private final String targets = Files.readString(Cli.ROOT.resolve("bench/targets.tsv"));

  MachinesPageTest() throws IOException {}

  private List<Learn> commands() {
    return LEARN
        .matcher(page.prose())
        .results()
        .map(match -> new Learn(match.group(1), match.group(2)))
        .distinct()
        .toList();
  }

  @Test
  void itNamesEveryExampleAndNoOther() throws IOException {
    List<Path> named =
        Pattern.compile("examples/[\\w-]+\\.yaml")
            .matcher(page.prose())
            .results()
            .map(match -> Cli.ROOT.resolve(match.group()))
            .toList();

    assertThat(named).hasSameElementsAs(ExamplesTest.files());
  }

  @Test
  void anExampleThatIsBenchmarkedHasTheBenchmarksOptions() {
    assertThat(commands())
        .filteredOn(learn -> targets.contains("\n" + learn.example() + "\t"))
        .isNotEmpty()
        .allMatch(learn -> targets.contains(learn.target()));
  }

  @Test
  void theLinesToEditOrCopyAreInTheExample() throws IOException {
    for (String row : page.prose().lines().filter(LEARN.asPredicate()).toList()) {
      String name = LEARN.matcher(row).results().findFirst().orElseThrow().group(1);
      String example = Files.readString(Cli.ROOT.resolve("examples/" + name + ".yaml"));
      String cell = row.split("\\|", -1)[3];

      assertThat(Page.codeIn(cell)).as(row).allMatch(example::contains);
    }
  }

  @Test
  @Tag("slow")
  void thoseThatNoBenchmarkOrOtherPageRunsAreProved(@TempDir Path folder) throws IOException {
    String run = Page.all().stream().map(other -> other.samples("sh")).toList().toString();

    for (Learn learn : commands()) {
      if (!targets.contains(learn.target()) && !run.contains(learn.command() + "\n")) {
        Path problem = Cli.ROOT.resolve("examples/" + learn.example() + ".yaml");
        Stream<Object> words = Stream.of("learn", problem, "-o", folder.resolve("result.json"));
        Stream<String> options =
            Stream.of(learn.options().split(" ", -1)).filter(w -> !w.isEmpty());

        Cli cli = Cli.run(Stream.concat(words, options).toArray());

        assertThat(cli.exit()).as("%s gave %s", learn.command(), cli).isZero();
      }
    }
  }
}
