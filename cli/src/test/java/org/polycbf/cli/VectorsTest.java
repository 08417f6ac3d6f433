package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.polycbf.internal.io.Json;

/**
 * The library and every export give the answers in {@code resources/vectors}. Each file there is a
 * result with {@code cases}, pairs of a line in and a line out, and the closed form behind them.
 */
class VectorsTest {
  static final Path VECTORS = Path.of("src/test/resources/vectors");

  @TempDir Path folder;

  static List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(VECTORS)) {
      return files.sorted().toList();
    }
  }

  static Stream<Arguments> filesAndLanguages() throws IOException {
    return files().stream()
        .flatMap(file -> Exported.LANGUAGES.stream().map(language -> Arguments.of(file, language)));
  }

  @ParameterizedTest
  @MethodSource("files")
  void theLibraryGivesTheClosedForm(Path file) throws IOException {
    String input = side(file, 0);

    assertAgree(input, Cli.piping(input, "filter", file, "--allow-unproved").out(), side(file, 1));
  }

  @ParameterizedTest
  @MethodSource("filesAndLanguages")
  @Tag("slow")
  void anExportGivesTheClosedForm(Path file, String language) throws Exception {
    String input = side(file, 0);
    Exported exported = Exported.build(file, language, folder);

    assertAgree(input, exported.answer(input), side(file, 1));
    exported.check();
  }

  /** Statuses and passed inputs must be equal, and other inputs close. */
  static void assertAgree(String input, String actual, String expected) {
    List<String> questions = input.lines().toList();
    List<String> answers = actual.lines().toList();
    List<String> truths = expected.lines().toList();
    assertThat(answers).isNotEmpty().hasSameSizeAs(truths);
    for (int k = 0; k < truths.size(); k++) {
      String[] answer = answers.get(k).split(",", -1);
      String[] truth = truths.get(k).split(",", -1);
      String status = truth[truth.length - 1];
      assertThat(answer).as(questions.get(k)).hasSameSizeAs(truth).endsWith(status);
      for (int j = 0; j < truth.length - 1; j++) {
        double value = Double.parseDouble(truth[j]);
        double tolerance = status.equals("passed") ? 0 : 1e-7 * (1 + Math.abs(value));
        assertThat(Double.parseDouble(answer[j]))
            .as(questions.get(k))
            .isCloseTo(value, within(tolerance));
      }
    }
  }

  private static String side(Path file, int index) throws IOException {
    return Json.parse(Files.readString(file), file.toString())
        .table("a result")
        .get("cases")
        .items("cases")
        .stream()
        .map(pair -> pair.items("two lines").get(index).text("a line") + "\n")
        .collect(Collectors.joining());
  }
}
