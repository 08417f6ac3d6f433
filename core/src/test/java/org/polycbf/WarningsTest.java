package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WarningsTest {
  private static final String MASS =
      """
      states: {p: [-1, 1], v: [-2, 2]}
      inputs: {u: [-1, 1]}
      dynamics: {p: v, v: u}
      alpha: %s
      """;
  private static final String ROOM =
      """
      states: {x: [-1, 1], y: [-1, 1]}
      inputs: {u: [-1, 1], v: [-1, 1]}
      dynamics: {x: u, y: v}
      avoid: [%s]
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [-pi, pi]       | v, v: u - sin(x)          |                 | line 1: x spans one turn.*add 'wrap: \\[x]'
          [0, 2*pi]       | v, v: u                   |                 | line 1: x spans one turn.*
          [0, 360]        | v, v: u - sin(x*pi/180)   |                 | line 1: x spans one turn.*
          [-3.14, 3.14]   | v, v: u - sin(x)          |                 | line 1: .*exactly one turn.*
          [-pi, pi]       | v, v: u - sin(x)          | wrap: [x]       |
          [-pi, pi]       | v, v: u - x               |                 |
          [-pi, pi]       | v, v: u - sin(x)          | require: x <= 2 |
          [-2*pi, 2*pi]   | v, v: u - sin(x)          |                 |
          [-30, 45]       | v, v: u - cos(x + 1)      |                 | line 1: .*'x: \\[-30deg, 45deg]'.*
          [-30deg, 45deg] | v, v: u - cos(x)          |                 |
          [-30, 45]       | v, v: u - cos(x*pi/180)   |                 |
          [-5, 5]         | x + 0.1*v, v: v + 0.1*u   |                 | line 3: .*add 'discrete: true'.*
          [-5, 5]         | x + v, v: 0.5*v + u       |                 | line 3: .*add 'discrete: true'.*
          [-5, 5]         | x + v, v: v + u           | discrete: true  |
          [-5, 5]         | x + v, v: v + u           | discrete: false |
          [-5, 5]         | x + v, v: u               |                 |
          """)
  void aLikelySlipGetsItsLineAndItsEdit(String range, String rates, String more, String expected) {
    List<String> warnings =
        Problem.parse(
                "states: {x: %s, v: [-1, 1]}\ninputs: {u: [-1, 1]}\ndynamics: {x: %s}\n%s"
                    .formatted(range, rates, more == null ? "" : more))
            .warnings();

    if (expected == null) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(warnings).singleElement().asString().matches("the problem, " + expected);
    }
  }

  @Test
  void onlyTheExampleWhoseHeadingHasWallsIsWarnedOf() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../examples"))) {
      assertThat(
              files.filter(
                  file ->
                      file.toString().endsWith(".yaml")
                          && !Problem.read(file).warnings().isEmpty()))
          .containsExactly(Path.of("../examples/dubins-car.yaml"));
    }
  }

  @Test
  void theAlphaThatIsAdvisedGivesAMuchLargerSet() {
    Result small = Polycbf.learn(Problem.parse(MASS.formatted(0.5)));
    assertThat(small.warnings()).singleElement().asString().contains("line 4", "'alpha: 20'");

    Result large = Polycbf.learn(Problem.parse(MASS.formatted(20)));
    assertThat(large.volume()).isGreaterThan(2 * small.volume());
    assertThat(large.warnings()).isEmpty();
    assertThat(Polycbf.learn(Problem.parse(MASS.formatted(4))).warnings()).isEmpty();
  }

  @Test
  void piecesAreAdvisedOnlyWhereAnObstacleHidesMuch() {
    Problem pillar = Problem.parse(ROOM.formatted("{x: [-0.3, 0.3], y: [-0.3, 0.3]}"));
    Result one = Polycbf.learn(pillar);
    assertThat(one.warnings()).singleElement().asString().contains("line 4", "--pieces");

    Result many = Polycbf.learn(pillar, Options.defaults().withPieces(8));
    assertThat(many.volume()).isGreaterThan(2 * one.volume());
    assertThat(many.warnings()).isEmpty();
    Problem corner = Problem.parse(ROOM.formatted("{x: [0.7, 1], y: [0.7, 1]}"));
    assertThat(Polycbf.learn(corner).warnings()).isEmpty();
  }
}
