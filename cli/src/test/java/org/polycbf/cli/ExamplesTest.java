package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polycbf.Problem;

class ExamplesTest {
  static List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(Cli.ROOT.resolve("examples"))) {
      return files.filter(file -> file.toString().endsWith(".yaml")).toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void eachIsListedAndPrintedAsAProblem(Path file) throws IOException {
    String name = file.getFileName().toString().replace(".yaml", "");
    String text = Files.readString(file);

    assertThat(text).startsWith("# ");
    assertThat(Cli.run("examples").out())
        .contains(name + " ", text.substring(2, text.indexOf('\n')));
    assertThat(Cli.run("examples", name).out()).isEqualTo(text);
    assertThat(Problem.parse(Cli.run("examples", name, "--json").fact("problem")).states())
        .isNotEmpty();
  }

  @Test
  void aMisspeltNameGetsTheNearOne() {
    Cli cli = Cli.run("examples", "pendlum");

    assertThat(cli.exit()).isEqualTo(2);
    assertThat(cli.out()).isEmpty();
    assertThat(cli.err()).contains("pendulum");
  }
}
