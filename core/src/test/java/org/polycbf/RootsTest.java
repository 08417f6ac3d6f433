package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With a period, a model keeps its safe set though a rate has no slope somewhere. */
class RootsTest {
  private static final String DRAG =
      """
      states: {vx: [-2, 2], vy: [-2, 2]}
      inputs: {ax: [-3, 3], ay: [-3, 3]}
      define: {speed: sqrt(vx^2 + vy^2)}
      dynamics: {vx: ax - 0.1*vx*speed, vy: ay - 0.1*vy*speed}
      """;

  @Test
  void airDragKeepsTheWholeBox() {
    assertThat(volume(DRAG)).isGreaterThan(15.9);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"noise: {vx: 0.01, vy: 0.01}", "delay: 0.05"})
  void airDragKeepsTheWholeBoxInARealLoop(String loop) {
    assertThat(volume(DRAG + loop)).isGreaterThan(15.9);
  }

  @Test
  void aTankLosesOnlyASliverAtItsBottom() {
    assertThat(volume("states: {x: [0, 1]}\ninputs: {u: [0, 2]}\ndynamics: {x: u - sqrt(x)}"))
        .isBetween(0.99, 1.0);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {"sqrt(max(a - b, 0)) - sqrt(max(b - a, 0))", "sign(a - b)*sqrt(abs(a - b))"})
  void theFlowBetweenTwoTanksMayTurnRound(String flow) {
    String tanks =
        """
        states: {a: [0, 1], b: [0, 1]}
        inputs: {u: [0, 2]}
        define: {flow: "%s"}
        dynamics: {a: u - flow, b: flow - 0.5*sqrt(b)}
        """;
    assertThat(volume(tanks.formatted(flow))).isBetween(0.95, 1.0);
  }

  private static double volume(String problem) {
    Result result = Polycbf.learn(Problem.parse(problem + "\nperiod: 0.01"), Options.defaults());
    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    return result.volume();
  }
}
