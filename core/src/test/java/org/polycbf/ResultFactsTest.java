package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ResultFactsTest {
  private static final Problem STABLE =
      Problem.parse("{states: {x: [-2, 2], y: [-2, 2]}, dynamics: {x: -x, y: -y}}");
  private static final double[][] SIDES = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};

  @Test
  void aProvedBoxHasItsSidesAsRangesAndItsAreaAsShare() {
    Result box = Polycbf.verify(STABLE, SIDES, new double[] {1, 0.5, 2, 1});

    assertThat(box.ranges()).containsExactly(new double[] {-1, 0.5}, new double[] {-2, 1});
    assertThat(box.share().orElseThrow()).isCloseTo(4.5 / 16, within(1e-9));
  }

  @Test
  void aSetThatIsNotProvedHasNeither() {
    Result offCentre = Polycbf.verify(STABLE, SIDES, new double[] {-0.5, 1, 1, 1});

    assertThat(offCentre.status()).isEqualTo(Verdict.REFUTED);
    assertThat(offCentre.ranges()).isEmpty();
    assertThat(offCentre.share()).isEmpty();
  }

  @Test
  void aStartBeyondTheInputsAuthorityIsDoomed() {
    Result result =
        Polycbf.learn(
            Problem.parse(
                "{states: {x: [-3, 3]}, inputs: {u: [-1, 1]}, dynamics: {x: x + u}, start: [{x: 0}, {x: 2}]}"));

    assertThat(result.startsDoomed()).containsExactly(new double[] {2});
  }

  @Test
  void aProblemTellsItsLoop() {
    Problem real = Problem.read(Path.of("../examples/real-elevator.yaml"));

    assertThat(real.disturbances()).containsExactly("load");
    assertThat(real.noise()).containsExactly(0.002, 0.05);
    assertThat(real.delay()).isEqualTo(0.02);
    assertThat(STABLE.noise()).containsExactly(0, 0);
    assertThat(STABLE.delay()).isZero();
  }
}
