package org.polycbf.internal.reach;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.reach.UnsafeStartCheck.StartStatus;

class UnsafeStartCheckTest {
  private static final String MASS =
      "states: {p: [-1, 1], v: [-2, 2]}\ninputs: {a: [%s]}\ndynamics: {p: v, v: %s}\n%s";

  private static Model mass(String limits, String rate, String more) {
    return ProblemReader.parse(MASS.formatted(limits, rate, more), "mass", Map.of())
        .written()
        .model();
  }

  @Test
  void agreesWithTheDoubleIntegratorsBrakingDistance() {
    Model model = mass("-1, 1", "a", "");
    Random random = new Random(1);
    for (int k = 0; k < 40; k++) {
      double v = random.nextDouble(0.3, 1.9) * (random.nextBoolean() ? 1 : -1);
      // Full braking from here stops exactly at the wall.
      double edge = Math.signum(v) * (1 - v * v / 2);
      double[] saved = {edge - Math.signum(v) * 1e-12, v};
      double[] lost = {edge + Math.signum(v) * 0.02, v};

      assertThat(new UnsafeStartCheck(model).of(saved))
          .as("v=%s", v)
          .isEqualTo(StartStatus.UNKNOWN);
      assertThat(new UnsafeStartCheck(model).of(lost))
          .as("v=%s", v)
          .isEqualTo(StartStatus.MUST_LEAVE);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -1, 1     | a           |                          | 1.1  | 0    | NOT_ALLOWED
          -1, 1     | a           |                          | 1    | 0    | UNKNOWN
          -1, 1     | a           | avoid: [{p: [0.5, 0.7]}] | 0.6  | 0    | NOT_ALLOWED
          -1, 1     | a           | avoid: [{p: [0.5, 0.7]}] | 0.5  | 0    | UNKNOWN
          -1, 1     | a           | avoid: [{p: [0.5, 0.7]}] | 0.45 | 0.5  | MUST_LEAVE
          -1, 1     | a           | avoid: [{p: [0.5, 0.7]}] | 0.37 | 0.5  | UNKNOWN
          -1, 1     | a           | require: [p^2 <= 0.25]   | 0.6  | 0    | NOT_ALLOWED
          -1, 1     | a           | require: [p^2 <= 0.25]   | 0.1  | 1    | MUST_LEAVE
          -1, 1     | a           | require: [p^2 <= 0.25]   | 0    | 1    | UNKNOWN
          -inf, inf | a           |                          | 0.99 | 2    | UNKNOWN
          -1, inf   | a           |                          | 0.9  | 1.5  | MUST_LEAVE
          -1, inf   | a           |                          | -0.9 | -1.5 | UNKNOWN
          -1, 1     | a + 4*p     |                          | 0.3  | 0    | MUST_LEAVE
          -1, 1     | a + 4*p     |                          | 0.25 | 0    | UNKNOWN
          0, 0      | a - p       |                          | 0    | 0.99 | UNKNOWN
          0, 0      | a - 1e6*v   |                          | 0.99 | 2    | UNKNOWN
          -1, 1     | a + sqrt(p) |                          | -0.5 | 0    | UNKNOWN
          -1, 1     | a           | open: {p: high}          | 0.9  | 1.5  | UNKNOWN
          -1, 1     | a           | open: {p: low}           | 0.9  | 1.5  | MUST_LEAVE
          1, 2      | a           | open: {v: high}          | 0.5  | 1.9  | UNKNOWN
          1, 2      | a           | open: {v: high}          | 0.9  | 1    | MUST_LEAVE
          -1, 1     | a           | wrap: [p]                | 0.9  | 1.5  | UNKNOWN
          1, 2      | a           | wrap: [p]                | 0.9  | 1.5  | MUST_LEAVE
          1, 2      | a - sign(v) | period: 0.1              | 0.9  | 0    | UNKNOWN
          -1, 1     | a - sign(v) | period: 0.1              | 0.7  | 1    | UNKNOWN
          -1, 1     | a - sign(v) | period: 0.1              | 0.8  | 1    | MUST_LEAVE
          -1, 1     | v + a       | discrete: true           | 0    | 1    | UNKNOWN
          -1, 1     | v + a       | discrete: true           | 0    | 1.1  | MUST_LEAVE
          """)
  void saysOnlyWhatIsShown(
      String limits, String rate, String more, double p, double v, StartStatus status) {
    Model model = mass(limits, rate, more == null ? "" : more);

    assertThat(new UnsafeStartCheck(model).of(new double[] {p, v})).isEqualTo(status);
  }
}
