package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

/** Small inputs that break careless tools. The table gives each right answer, and why. */
class CasesTest {
  @ParameterizedTest(name = "{0} {1} {2}")
  @CsvFileSource(resources = "/cases/cases.tsv", delimiter = '\t', numLinesToSkip = 1)
  void givesTheKnownAnswer(
      String command,
      String problem,
      String barrier,
      int exit,
      String status,
      String says,
      double leastVolume,
      String why,
      @TempDir Path folder) {
    Path file = (problem.startsWith("examples/") ? Cli.ROOT : Cli.CASES).resolve(problem);
    Path saved = folder.resolve("result.json");

    List<Object> words = new ArrayList<>(List.of(command.split(" ", -1)));
    words.addAll(List.of(file, "-o", saved));
    if (!barrier.equals("-")) {
      words.addAll(List.of("--barrier", Cli.CASES.resolve(barrier)));
    }

    Cli cli = Cli.run(words.toArray());

    assertThat(cli.exit()).as("%s%n%s", why, cli).isEqualTo(exit);
    if (exit == 2) {
      assertThat(cli.err())
          .contains(says, barrier.equals("-") ? problem + ", line " : barrier + ":");
      assertThat(saved).doesNotExist();
      return;
    }
    assertThat(cli.out()).startsWith(status).contains(says);
    Certificate result = ResultFile.read(saved);
    assertThat(ResultFile.word(result.status())).isEqualTo(status);
    assertThat(result.volume()).isGreaterThanOrEqualTo(leastVolume);
    if (!status.equals("none")) {
      assertThat(Cli.run("verify", saved, "--json").fact("status")).isEqualTo(status);
    }
  }
}
