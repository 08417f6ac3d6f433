package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Curved sets from each kind of manoeuvre, against volumes in closed form. */
class ManoeuvresTest {
  private static final double TURN = 2 * Math.PI;
  private static final String ROOM =
      "states: {x: [0, 10], y: [0, 10], th: [-pi, pi]%s}\nwrap: [th]\n";
  private static final String EPIDEMIC =
      """
      states: {s: [0, 1], i: [0, 0.1]}
      inputs: {u: [0, %s]}
      alpha: 1
      dynamics: {s: -0.3*(1 - u)*s*i, i: 0.3*(1 - u)*s*i - 0.1*i}
      """;

  private static double volume(String text, int pieces) {
    Result result = Polycbf.learn(Problem.parse(text), Options.defaults().withPieces(pieces));
    assertThat(result.status()).as(result.reason()).isEqualTo(Verdict.PROVED);
    assertThat(Polycbf.verify(result).status()).isEqualTo(Verdict.PROVED);
    return result.volume();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "period: 0.05", "period: 0.05\nnoise: {x: 0.01, th: 0.02}\ndelay: 0.1"})
  void aRobotThatCanStopKeepsAllThatIsAllowed(String loop) {
    String robot =
        "inputs: {v: [-1, 1], w: [-2, 2]}\ndynamics: {x: v*cos(th), y: v*sin(th), th: w}\navoid: (x - 5)^2 + (y - 5)^2 <= 4\n";

    assertThat(volume(ROOM.formatted("") + robot + loop, 1))
        .isCloseTo(TURN * (100 - 4 * Math.PI), withinPercentage(0.5));
  }

  /** A stop that is s long is lost in a strip along two walls, of mean area 40 s/pi - s^2/pi. */
  @ParameterizedTest
  @CsvSource({
    "a, '', 0.97",
    "a, 'period: 0.02', 0.97",
    "gain*a, 'disturbances: {gain: [1, 1.5]}', 0.97"
  })
  void aCarBrakesNearlyAsLateAsItCan(String rate, String more, double share) {
    String car =
        "inputs: {a: [-2, 1], w: [0, 0]}\ndynamics: {x: v*cos(th), y: v*sin(th), th: w, v: %s}\n"
            .formatted(rate);
    double kernel = TURN * (200 - 40 / Math.PI * (8 / 12.0) + 32 / 80.0 / Math.PI);

    assertThat(volume(ROOM.formatted(", v: [0, 2]") + car + more, 1))
        .isBetween(share * kernel, 1.003 * kernel);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "period: 0.05"})
  void aPlaneKeepsTheCentreOfItsTurnARadiusInside(String loop) {
    String plane =
        "inputs: {bank: [-45deg, 45deg]}\ndynamics: {x: cos(th), y: sin(th), th: 0.5*tan(bank)}\n";

    assertThat(volume(ROOM.formatted("") + plane + loop, 1))
        .isCloseTo(TURN * 36, withinPercentage(1));
  }

  @Test
  void aCarWhoseSteeringIsAStateKeepsItsStoppingDistanceAllRound() {
    String car =
        "inputs: {a: [-2, 1], r: [-1, 1]}\ndynamics: {x: v*cos(th), y: v*sin(th), th: v*tan(d), v: a, d: r}";
    // The integral of (10 - v^2/2)^2 from 0 to 2.
    double best = TURN * (200 - 80 / 3.0 + 1.6);

    assertThat(volume(ROOM.formatted(", v: [0, 2], d: [-0.5, 0.5]") + car, 1))
        .isBetween(0.93 * best, TURN * 200);
  }

  @Test
  void anEpidemicThatCanBeStoppedIsSafeEverywhere() {
    assertThat(volume(EPIDEMIC.formatted(0.9), 1)).isCloseTo(0.1, within(1e-9));
    assertThat(volume(EPIDEMIC.formatted(0.9) + "period: 0.5\nshape: any", 1))
        .isCloseTo(0.1, within(1e-4));
  }

  /** With no input, i + s - log(s)/3 never changes, and the peak of i is at s = 1/3. */
  @Test
  @Tag("slow")
  void oneThatCannotIsSafeBelowItsLastGoodCurve() {
    double kernel = 0;
    for (double s = 5e-5; s < 1; s += 1e-4) {
      kernel += 1e-4 * (s < 1 / 3.0 ? 0.1 : Math.max(0, 0.1 + 1 / 3.0 - s + Math.log(3 * s) / 3));
    }

    assertThat(volume(EPIDEMIC.formatted(0), 1)).isBetween(0.95 * kernel, kernel);
  }
}
