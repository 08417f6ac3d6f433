package org.polycbf.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.model.Terms;

/** What has no proof is refused with its line and cause, and what format 1 had stays format 1. */
class RefusalsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "require: [u*w <= 1] | 1 | not convex",
        "require: [u^2 + w^2 >= 0.1] | 1 | not convex",
        "require: [abs(u) >= 0.1] | 1 | not convex",
        "require: [u^2 - w^2 <= 1] | 1 | not convex",
        "require: [u^2 <= w^2] | 1 | not convex",
        "require: [u^2 + 3*u*w + w^2 <= 1] | 1 | not convex",
        "require: [u^3 + w <= 1] | 1 | not convex",
        "require: [abs(u)^0.5 + w <= 1] | 1 | not convex",
        "require: [x*abs(u) <= 1] | 1 | not convex",
        "require: ['min(u, w) <= 0.5'] | 1 | not convex",
        "require: [sqrt(u^2 - 0.1) <= 1] | 1 | not convex",
        "inputs: {u: [-1, 1], w: [-1, 1], a: [0, 1], b: [0, 1]}; require: [u^2 + w^2 + a^2 + b^2 <= 1] | 2 | at most three",
        "disturbances: {d: [0, 1]}; require: [u + d <= 1] | 2 | states and inputs alone",
        "avoid: [u >= 1] | 1 | go under require",
        "inputs: {u: [-1, w], w: [-1, 1]} | 1 | only states",
        "dynamics: {x: u^2, y: w} | 1 | u^2 is not, from -1 to 1",
        "dynamics: {x: sin(2*u), y: w} | 1 | strictly monotone",
        "dynamics: {x: tan(2*u), y: w} | 1 | strictly monotone",
        "dynamics: {x: 1/u, y: w} | 1 | strictly monotone",
        "dynamics: {x: u + sign(u), y: w} | 1 | strictly monotone",
        "dynamics: {x: 'clip(u, -0.5, 0.5)', y: w} | 1 | strictly monotone",
        "dynamics: {x: u^3 - 1e-9*u, y: w} | 1 | strictly monotone",
        "dynamics: {x: sin(u), y: cos(u)} | 1 | both sin(u) and cos(u)",
        "dynamics: {x: sin(u + x), y: w} | 1 | not affine in the input u",
        "dynamics: {x: w*tan(u), y: w} | 1 | not affine in the input w",
        "dynamics: {x: u^3, y: 0}; inputs: {u: [x, 1]} | 1 | can go under require",
        "dynamics: {x: tan(u), y: w}; require: [u + w <= 1] | 2 | through tan(u)",
        "dynamics: {x: tan(u), y: w}; require: [u*x <= 1] | 2 | through tan(u)",
        "dynamics: {x: exp(sign(x)), y: w} | 1 | sign may only be added",
        "dynamics: {x: sign(0), y: w} | 1 | sign of zero",
        "alpha: sign(h) | 1 | continuous",
        "dynamics: {x: 'interp(x, [0, 0], [1, 2])', y: w} | 1 | must rise",
        "dynamics: {x: 'interp(x, [0, 1], [1, 2, 3])', y: w} | 1 | 2 and 3 entries",
        "dynamics: {x: 'interp(x, [0, 1], [y, 2])', y: w} | 1 | only parameters",
        "dynamics: {x: 'clip(x, 1, -1)', y: w} | 1 | low end",
        "dynamics: {x: clip(x, -1, 1), y: w} | 1 | needs quotes: 'clip(x, -1, 1)'",
        "dynamics: {x: interp(x, [0, 1], [1, 2]), y: w} | 1 | needs quotes",
        "require: [hypot(u, w, x) <= 1] | 1 | needs quotes",
        "wrap: [x]; dynamics: {x: u, y: x} | 1 | the dynamics of y do not repeat",
        "wrap: [x]; dynamics: {x: u, y: sin(x)}; states: {x: [-3.14, 3.14], y: [0, 1]} | 1 | exactly one turn",
        "wrap: [x]; dynamics: {x: u, y: sin(x/2)}; states: {x: [-pi, pi], y: [0, 1]} | 1 | not repeat",
        "wrap: [x]; dynamics: {x: u, y: sin(x*y)}; states: {x: [-pi, pi], y: [0, 1]} | 1 | not repeat",
        "wrap: [x]; dynamics: {x: 0.9*x + u, y: y}; discrete: true | 1 | not repeat",
        "wrap: [x]; require: [x + y <= 1] | 1 | 'x + y <= 1' does not repeat",
        "wrap: [x]; require: [u <= x] | 1 | 'u <= x' does not repeat",
        "wrap: [x]; avoid: [{x: [1, 3]}] | 1 | past its range",
        "wrap: [x]; avoid: [{points: a.csv, axes: [x, y], radius: 1}] | 1 | axis of a sensor",
        "wrap: [z] | 1 | state 'z'",
        "wrap: [x]; open: {x: low} | 2 | no side to open",
        "open: {x: top} | 1 | side 'top'",
        "A: [[0, 1]]; B: [[1, 0], [0, 1]] | 1 | A needs a row for each state, which makes 2, but has 1",
        "A: [[0, 1], [0]]; B: [[1, 0], [0, 1]] | 1 | row 2 of A needs an entry for each state",
        "inputs: {u: [0, 1]}; A: [[0, 1], [0, 0]]; B: [[0, 1]] | 3 | transposed",
        "A: [[0, 1], [0, 0]] | 1 | B is missing",
        "A: [[0, 1], [0, 0]]; B: [[1, 0], [0, 1]]; E: [1, 1] | 3 | each disturbance, which makes 0",
        "A: [[0, 1], [0, x]]; B: [[1, 0], [0, 1]] | 1 | only parameters",
        "A: [[0, 1], [0, 0]]; dynamics: {x: u, y: w} | 1 | not both",
        "discrete: 0.1 | 1 | true or false",
        "discrete: true; alpha: 1.001 | 2 | at most 1",
        "discrete: true; alpha: h^3 | 2 | at most 1",
        "discrete: true; period: 0.1; noise: {x: 0.1} | 3 | noise has no proof with discrete",
        "discrete: true; period: 0.1; delay: 0.1 | 3 | delay has no proof with discrete",
        "period: 0.1; delay: 0.1; require: [u <= x] | 3 | no proof with a delay"
      })
  void withLineAndCause(String keys, int line, String cause) {
    assertThatThrownBy(() -> Problems.of(keys))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching("(?s)test\\D+" + line + "\\D.*")
        .hasMessageContaining(cause);
  }

  private static String disturbed(int count, String factor) {
    List<String> names = IntStream.range(0, count).mapToObj(k -> "d" + k).toList();
    return "disturbances: {%s: [0, 1]}; dynamics: {x: %s*(%s), y: w}"
        .formatted(String.join(": [0, 1], ", names), factor, String.join(" + ", names));
  }

  @Test
  void tooManyDisturbances() {
    assertThat(new Terms(Problems.of(disturbed(64, "x")).model()).corners()).isOne();
    assertThatThrownBy(() -> Problems.of(disturbed(65, "1"))).hasMessageContaining("limited to 64");
    assertThatThrownBy(() -> Problems.of(disturbed(9, "u")))
        .hasMessageContaining("at most 8 disturbances may multiply");
  }

  @Test
  void definitionsThatDoubleEndSoon() {
    String defined =
        IntStream.range(0, 60)
            .mapToObj(k -> ", a%d: a%d + a%2$d".formatted(k + 1, k))
            .collect(Collectors.joining());
    assertThat(
            Problems.of("define: {a0: u^2" + defined + "}; require: [a60 <= 1]").model().limits())
        .hasSize(1);
    assertThatThrownBy(
            () -> Problems.of("define: {a0: abs(u)" + defined + "}; require: [a60 <= 1]"))
        .hasMessageContaining("2048 planes");
  }

  @Test
  void onlyWhatIsNewNeedsTheSecondFormat() {
    assertThat(
            List.of(
                disturbed(8, "u"),
                "states: {sign: [0, 1], clip: [0, 1]}; parameters: {deg: 2, A: 1}; dynamics: {sign: clip*deg, clip: A*u}"))
        .noneMatch(keys -> Problems.of(keys).written().extended());
    assertThat(
            List.of(
                disturbed(9, "1"),
                "discrete: false",
                "require: [u <= 1]",
                "require: [0*u + x <= 1]",
                "inputs: {u: [0*x, 1], w: [0, 1]}",
                "dynamics: {x: u^3, y: w}",
                "start: {x: 1deg, y: 0}",
                "nominal: {u: sign(x)}"))
        .allMatch(keys -> Problems.of(keys).written().extended());
  }
}
