package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Puts each fragment of docs/result-file.md into a whole result, and has {@code verify} prove it.
 */
class ResultPageTest {
  private static final String INTERVAL =
      "\"kind\": \"polytope\", \"A\": [[1], [-1]], \"b\": [1, 1]";
  private static final String INTEGRATOR =
      "states: {x: [-1, 1]}, inputs: {u: [-1, 1]}, dynamics: {x: 'u'}";

  @TempDir Path folder;

  private static List<String> samples() throws IOException {
    return Page.read("docs/result-file.md").samples("json");
  }

  private static String sample(String mark) throws IOException {
    List<String> found = samples().stream().filter(text -> text.contains(mark)).toList();
    assertThat(found).as(mark).hasSize(1);
    return found.get(0);
  }

  @Test
  void eachSampleHasATestHere() throws IOException {
    assertThat(samples()).hasSize(7);
  }

  @Test
  void theWholeResult() throws IOException {
    assertProved(Files.writeString(folder.resolve("result.json"), sample("\"digest\"")));
  }

  @Test
  void theStepCondition() throws IOException {
    String piece = "{" + INTERVAL + ", " + sample("\"stages\"") + "}";

    assertProved(result("['x']", "['u']", piece, INTEGRATOR + ", period: 0.01"));
  }

  @Test
  void theReduction() throws IOException {
    String hexagon =
        "'A': [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, -1]], 'b': [1, 1, 1, 1, 1, 1]";
    String piece = "{kind: 'polytope', " + hexagon + ", " + sample("\"reduction\"") + "}";
    String problem =
        "states: {x: [-2, 2], v: [-1, 1]}, inputs: {u: [-3, 3]}, dynamics: {x: 'v', v: 'u - x^3'}";

    assertProved(result("['x', 'v']", "['u']", piece, problem));
  }

  @Test
  void theCurvedPiece() throws IOException {
    String sides =
        "[0, 1, 0, 3.1415926535897936], [0, -1, 0, 3.1415926535897936], [0, 0, 1, 0], [0, 0, -1, 1]";
    String piece = sample("\"hull\"").replace("...", sides);
    String problem =
        "states: {x: [0, 30], th: ['-pi', 'pi'], v: [0, 1]}, wrap: ['th'], open: {x: 'high'},"
            + " inputs: {a: [-5, 5], w: [-1, 1]}, dynamics: {x: 'v*cos(th)', th: 'w', v: 'a'},"
            + " period: 0.01";

    assertProved(result("['x', 'th', 'v']", "['a', 'w']", piece, problem));
  }

  @Test
  void theLiftedPiece() throws IOException {
    assertProved(result("['x']", "['u']", sample("\"multipliers\""), INTEGRATOR));
  }

  @Test
  void theSensorEntry() throws Exception {
    String entry = sample("\"sha256\": {");
    Path maps = Files.createDirectory(folder.resolve("maps"));
    for (String name : List.of("office.pgm", "office.yaml")) {
      Path file = Files.copy(Cli.ROOT.resolve("examples/data/" + name), maps.resolve(name));
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
      entry = entry.replaceFirst("\\w+\\.\\.\\.", HexFormat.of().formatHex(hash));
    }
    String square =
        "{kind: 'polytope', A: [[1, 0], [-1, 0], [0, 1], [0, -1]], b: [-0.9, 1.1, -2.9, 3.1]}";
    String problem =
        "states: {x: [0, 8], y: [0, 6]}, inputs: {u: [-1, 1], v: [-1, 1]},"
            + " dynamics: {x: 'u', y: 'v'}, avoid: ["
            + entry
            + "]";

    assertProved(result("['x', 'y']", "['u', 'v']", square, problem));
  }

  @Test
  void theRowsOfAnyShape() throws IOException {
    String sink = "states: {x: [-2, 2], v: [-2, 2]}\ndynamics: {x: -x, v: -v}";

    assertProved(
        Files.writeString(folder.resolve("problem.yaml"), sink),
        "--barrier=" + Files.writeString(folder.resolve("h.json"), sample("{\"h\"")));
  }

  /** Writes JSON from text whose keys may be bare, and whose strings may have single quotes. */
  private Path result(String states, String inputs, String piece, String problem)
      throws IOException {
    String text =
        """
        {format: 2, status: 'undecided', method: 'given', states: %s, inputs: %s, alpha: 20,
         volume: 0, starts: [], starts_left_out: [], pieces: [%s], problem: {%s}}
        """
            .formatted(states, inputs, piece, problem);
    return Files.writeString(
        Files.createDirectory(folder.resolve("results")).resolve("result.json"),
        text.replaceAll("(\\w+):", "'$1':").replace('\'', '"'));
  }

  private static void assertProved(Path file, String... options) {
    Cli cli = Cli.run(Stream.concat(Stream.of("verify", file), Stream.of(options)).toArray());

    assertThat(cli.exit()).as("%s", cli).isZero();
  }
}
