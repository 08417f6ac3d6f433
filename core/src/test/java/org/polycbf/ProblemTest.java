package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.ResultFile;

class ProblemTest {
  private static String stored(Problem problem) {
    return ResultFile.text(
        Certificate.none(problem.handle().definition(), "auto", Alpha.gain(1), "none"));
  }

  @Test
  void theBuilderSaysAllThatAFileDoes() {
    Problem built =
        Problem.builder()
            .parameter("m", 0.1)
            .state("p", -1, 1)
            .state("v", "-pi", "pi")
            .input("u", Double.NEGATIVE_INFINITY, 2)
            .define("push", "u/m")
            .rate("p", "v")
            .rate("v", "push")
            .nominal("u", "sin(t)")
            .weight("u", 2)
            .fallback("u", -1)
            .require("p + v <= 3")
            .avoid("p^2 + v^2 <= m")
            .avoidBox(List.of("v"), new double[] {2}, new double[] {3})
            .start(0.5, 0)
            .alpha("h^3")
            .build();
    Problem parsed =
        Problem.parse(
            """
            parameters: {m: 0.1}
            states: {p: [-1, 1], v: [-pi, pi]}
            inputs: {u: [-inf, 2]}
            define: {push: u/m}
            dynamics: {p: v, v: push}
            nominal: {u: sin(t)}
            weights: {u: 2}
            fallback: {u: -1}
            require: [p + v <= 3]
            avoid: [p^2 + v^2 <= m, {v: [2, 3]}]
            start: [{p: 0.5, v: 0}]
            alpha: h^3
            """);
    assertThat(stored(built)).isEqualTo(stored(parsed));
  }

  @Test
  void theBuilderMakesTheSameChecks() {
    assertThatThrownBy(() -> line().rate("x", "u^2").build())
        .hasMessageContainingAll("dynamics.x", "not affine");
    assertThatThrownBy(() -> line().state("x", 0, 2).build()).hasMessageContaining("twice");
    assertThatThrownBy(() -> line().rate("x", "u").start(0, 0).build())
        .hasMessageContaining("found 2");
    assertThatThrownBy(() -> line().rate("x", "u").alpha(Double.NaN).build())
        .isInstanceOf(BadInputException.class);
  }

  private static ProblemBuilder line() {
    return Problem.builder().state("x", 0, 1).input("u", -1, 1);
  }
}
