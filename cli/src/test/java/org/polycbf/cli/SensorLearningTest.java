package org.polycbf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.Result;

/** Rooms whose largest convex set is known: a disc of radius 2, or a square of side 4. */
class SensorLearningTest {
  private static final String ROBOT =
      """
      states: {x: [-3, 3], y: [-3, 3]}
      inputs: {u: [-1, 1], w: [-1, 1]}
      dynamics: {x: u, y: w}
      start: {x: 0.3, y: 0.2}
      alpha: 1
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeFiles() throws IOException {
    write("cloud.csv", 629, k -> 2.25 * Math.cos(k / 100.0) + "," + 2.25 * Math.sin(k / 100.0));
    write("scan.csv", 629, k -> k / 100.0 + ",2.25");
    write("states.csv", 16, k -> (k % 4 - 1.5) + "," + ((k >> 2) - 1.5));
    Files.writeString(folder.resolve("room.pgm"), "P5 9 9 100\n" + "d".repeat(81));
    Files.writeString(
        folder.resolve("room.yaml"),
        "{image: room.pgm, resolution: 0.5, origin: [-1.35, -2.881, 0.3474], negate: 0, occupied_thresh: 0.65, free_thresh: 0.2}");
  }

  private void write(String name, int count, IntFunction<String> line) throws IOException {
    Files.write(folder.resolve(name), IntStream.range(0, count).mapToObj(line).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          12.57 | avoid: {points: cloud.csv, axes: [x, y], radius: 0.25}
          12.57 | avoid: {scan: scan.csv, axes: [x, y], radius: 0.25}
          16    | avoid: {map: room.yaml, axes: [x, y], radius: 0.25}
          16    | within: {samples: states.csv, spacing: [1, 1]}
          """)
  @Tag("slow")
  void bothMethodsFillTheRoom(double area, String entry) throws IOException {
    Path problem = Files.writeString(folder.resolve("p.yaml"), ROBOT + entry);
    Path result = folder.resolve("r.json");
    for (String method : List.of("auto", "paper")) {
      Cli learned = Cli.run("learn", problem, "--method", method, "--samples", 60, "-o", result);
      assertThat(learned.exit()).as(learned.toString()).isZero();
      // The paper's sets are hulls of a grid, so it need only beat the square in the disc.
      assertThat(Result.read(result).volume())
          .as(method)
          .isBetween((method.equals("auto") ? 0.93 : 2 / Math.PI) * area, area);
    }
  }

  @Test
  void oneSpoiltPieceRefutesAUnionWhereverItStands() throws IOException {
    for (int spoilt = -1; spoilt < 3; spoilt++) {
      int wide = spoilt;
      String pieces =
          IntStream.range(0, 3)
              .mapToObj(k -> List.of(1, k == wide ? 2.01 : 1, 0.1 * (k + 1), 0.1))
              .map(b -> "{\"kind\": \"polytope\", \"A\": [[1,0],[-1,0],[0,1],[0,-1]], \"b\": " + b)
              .collect(Collectors.joining("}, ", "[", "}]"));
      String text =
          """
          {"format": 1, "status": "proved", "states": ["x", "y"], "inputs": [], "alpha": 1,
           "pieces": %s,
           "problem": {"states": {"x": [-3, 3], "y": [-3, 3]}, "dynamics": {"x": 0, "y": 0},
             "avoid": [{"points": "cloud.csv", "axes": ["x", "y"], "radius": 0.25}]}}
          """
              .formatted(pieces);
      Cli verified = Cli.run("verify", Files.writeString(folder.resolve("u.json"), text), "--json");
      assertThat(verified.exit()).as(verified.toString()).isEqualTo(spoilt < 0 ? 0 : 1);
      assertThat(verified.fact("status")).isEqualTo(spoilt < 0 ? "proved" : "refuted");
    }
  }
}
