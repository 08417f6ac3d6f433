package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.search.Answer;

/** Claims about problems that the reader rewrites, whose answers are known in closed form. */
class RewrittenClaimsTest {
  private static final String RING = "1 0 3.1415926535898, -1 0 3.1415926535898, 0 1 1, 0 -1 1";
  private static final String TURN = "states: {x: [-pi, pi], y: [-2, 2]}; wrap: [x]; ";

  private static Certificate verify(String keys, String rows) {
    return Verification.verify(Problems.of(keys), Problems.rows(rows), Deadline.NEVER);
  }

  /** The set is the square from -1 to 1. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "require: [abs(u) + abs(w) <= 1]; dynamics: {x: u + 0.5, y: w + %s} | 0.5 | 0.5 + 1e-30 | REFUTED",
        "require: [abs(u - 2*x) <= %s] | 2 | 2 - 1e-30 | REFUTED",
        "require: [abs(u - 2*x) <= %s]; alpha: h + h^3 | 2.01 | 2 - 1e-9 | REFUTED",
        "inputs: {u: [x - (%s), 1], w: [-1, 1]} | 1 | 1 - 1e-30 | REFUTED",
        "inputs: {u: [-1, 1], w: [-1, 1], z: [0, 1]}; require: [z >= y + %s] | 0 | 1e-30 | REFUTED",
        "require: [u + w >= %s]; dynamics: {x: -x + u*y^2, y: -y} | 2 - 1e-3 | 2 + 1e-9 | REFUTED",
        "require: [u^2 + w^2 <= 1]; dynamics: {x: u + 0.6*%s, y: w + 0.8*%<s} | 0.99 | 1 + 1e-9 | UNDECIDED",
        "require: [u^2 <= 0.25]; dynamics: {x: u + %s, y: w} | 0.5 | 0.5 + 1e-30 | REFUTED",
        "require: [u^2 + w^2 <= 1, x <= %s] | 1 | 1 - 1e-30 | REFUTED",
        "require: [abs(u) <= 0.5]; period: 0.1; dynamics: {x: u + %s, y: w} | 0.49 | 0.501 | REFUTED",
        "require: [abs(u - x) <= %s]; period: 0.1; noise: {x: 0.1} | 1.4 | 1.09 | UNDECIDED",
        "dynamics: {x: tan(u) + %s, y: w} | 1.557407 | 1.557408 | REFUTED",
        "dynamics: {x: tan(u) + %s, y: w}; require: [abs(u) <= 0.6 - 0.1*x] | 0.5463 | 0.5464 | REFUTED",
        "inputs: {u: [1, 2]}; dynamics: {x: 1/u - (%s), y: -y} | 0.5 | 0.5 - 1e-30 | REFUTED",
        "inputs: {u: [0, 2]}; dynamics: {x: -x + u + 0.5*u^2 - (%s), y: -y} | 5 | 5 + 1e-30 | REFUTED",
        "dynamics: {x: 3*u*abs(u) + %s, y: w} | 3 | 3 + 1e-30 | REFUTED",
        "dynamics: {x: 'interp(u, [-1, 0, 1], [-3, 0, 1]) + %s', y: w} | 3 | 3 + 1e-30 | REFUTED",
        "A: [[0, %s], [0, 0]]; B: [[1, 0], [0, 1]] | 1 | 1 + 1e-30 | REFUTED",
        "disturbances: {d: [0, 2]}; A: [[0, 0], [0, 0]]; B: [[1, 0], [0, 1]]; E: [0, %s] | 0.5 | 0.5 + 1e-30 | REFUTED",
        "discrete: true; dynamics: {x: %s*x + u, y: y + w} | -2 | -2 - 1e-30 | REFUTED",
        "discrete: true; alpha: 0.5; dynamics: {x: %s*x, y: y} | 0 | -1e-30 | REFUTED",
        "discrete: true; period: 0.1; inputs: {u: [0, 2]}; dynamics: {x: x + 0.1*(y + (u + u^2) - (%s)), y: y} | 5 | 5 + 1e-30 | REFUTED",
        "states: {x: [-2, %s], y: [-2, 2]}; open: {x: high}; dynamics: {x: u + 2, y: w} | 1 | 1 + 1e-30 | REFUTED",
        "states: {x: [-1, 1], y: [-2, 2]}; open: {x: %s}; dynamics: {x: u + 2, y: w} | high | low | REFUTED",
        "states: {x: [-1, 1], y: [-1, 1]}; open: {x: both, y: %s}; dynamics: {x: x^2, y: 2} | both | low | REFUTED",
        "states: {x: [-1, 1], y: [-2, 2]}; open: {x: high}; period: 0.1; dynamics: {x: 2, y: w + %s} | 0.9 | 1.001 | UNDECIDED",
        "dynamics: {x: u + %s*sign(y), y: w}; alpha: 100 | 0.999 | 1 + 1e-9 | REFUTED",
        "dynamics: {x: u - 5*sign(x) + %s, y: w}; alpha: 100 | 5.999 | 6 + 1e-9 | REFUTED",
        "dynamics: {x: u + %s*sign(x - 1), y: w}; alpha: 100 | 0.999 | 1 + 1e-9 | REFUTED",
        "dynamics: {x: u + %s*sign(y), y: w}; period: 0.1 | 0.9 | 1.001 | UNDECIDED",
        "dynamics: {x: u + %s*sign(y)*y^2, y: w}; period: 0.01 | 0.9 | 1.1 | REFUTED",
        "dynamics: {x: 'u + %s*clip(x, -0.2, 0.5)', y: w} | 1.999 | 2 + 1e-9 | REFUTED",
        "dynamics: {x: 'u + %s*interp(y, [-1, 0.3, 1], [0, 1, 0])', y: w} | 0.999 | 1.001 | REFUTED",
        "dynamics: {x: u + %s*asin(y), y: w} | 0.6366 | 0.6367 | REFUTED",
        "dynamics: {x: u + %s*acos(y), y: w} | 0.3183 | 0.3184 | REFUTED",
        "dynamics: {x: u + 0.1*acos(y + %s), y: w} | 0 | 1e-9 | REFUTED",
        "dynamics: {x: 'u + %s*atan2(y, x - 2)', y: w} | 0.3183 | 0.3184 | REFUTED",
        "avoid: ['hypot(x - 1.3, y - 1.4) <= %s'] | 0.4999 | 0.5 + 1e-9 | REFUTED",
        "require: [x <= %sdeg] | 57.2958 | 57.2957 | REFUTED"
      })
  void theLineIsWhereItShouldBe(String keys, String holds, String fails, Verdict verdict) {
    Certificate right = verify(keys.formatted(holds), Problems.SQUARE);
    assertThat(right.status()).as(right.why()).isEqualTo(Verdict.PROVED);
    Certificate wrong = verify(keys.formatted(fails), Problems.SQUARE);
    assertThat(wrong.status()).as(wrong.why()).isEqualTo(verdict);
  }

  @Test
  void aSetMayGoRightRound() {
    String keys = TURN + "dynamics: {x: 5, y: w + %s*sin(x)}";
    assertThat(verify(keys.formatted("0.999"), RING).status()).isEqualTo(Verdict.PROVED);
    assertThat(verify(keys.formatted("1.001"), RING).status()).isEqualTo(Verdict.REFUTED);
    assertThat(
            verify(keys.formatted("0") + "; avoid: [{x: [3.1, pi], y: [0.9, 2]}]", RING).status())
        .isEqualTo(Verdict.REFUTED);
  }

  /**
   * Were its ends exempt, the state would cross the seam from y = 1.3 to where y must be below 0.7.
   */
  @Test
  void aSetThatNamesTheAngleMustDefendItsEnds() {
    Definition problem =
        Problems.of("states: {x: [-1, 1], y: [-2, 2]}; wrap: [x]; dynamics: {x: 1, y: 0}");
    Barrier wedge = Problems.rows("1 0 1, -1 0 1, 0 1 1, 0.3 -1 1");
    assertThat(Prover.prove(problem.model(), wedge, Alpha.gain(1), Deadline.NEVER))
        .isInstanceOf(Answer.Refuted.class);
  }

  @Test
  void aDisturbanceWithPiLeavesOtherRowsExact() {
    String keys =
        "disturbances: {a: [0, 0.1], b: [0, 0.2], c: [0, 0.7], d: [-pi/9, pi/9]}; "
            + "dynamics: {x: u + a + b + c, y: w + d + 0.1*x}";
    assertThat(verify(keys, Problems.SQUARE).status()).isEqualTo(Verdict.PROVED);
  }

  /** The worst of all corners, found by listing them, is where the proof ends. */
  @ParameterizedTest
  @ValueSource(ints = {4, 8, 9, 12})
  void spreadsCostWhatTheWorstCornerDoes(int count) {
    Random random = new Random(count);
    for (boolean varying : new boolean[] {false, true}) {
      StringJoiner ranges = new StringJoiner(", ");
      StringBuilder x = new StringBuilder();
      StringBuilder y = new StringBuilder();
      int[][] terms = new int[count][];
      for (int k = 0; k < count; k++) {
        terms[k] = random.ints(4, -9, 10).toArray();
        ranges.add(
            "d%d: [%d, %d]"
                .formatted(
                    k, Math.min(terms[k][0], terms[k][1]), Math.max(terms[k][0], terms[k][1])));
        String factor = varying ? "*x" : "";
        x.append(" + %d*d%d%s".formatted(terms[k][2], k, factor));
        y.append(" + %d*d%d%s".formatted(terms[k][3], k, factor));
      }
      // On the diamond the row (s, t) moves in at c, and is pushed hardest where |x| = 1.
      int worst = 0;
      for (int corner = 0; corner < 4 << count; corner++) {
        int push = 0;
        for (int k = 0; k < count; k++) {
          push +=
              terms[k][corner >> (k + 2) & 1]
                  * (terms[k][2] * (1 - 2 * (corner & 1)) + terms[k][3] * (1 - (corner & 2)));
        }
        worst = Math.max(worst, varying ? push * (1 - 2 * (corner & 1)) : push);
      }
      String keys =
          "parameters: {c: %%s}; alpha: 1e5; disturbances: {%s}; dynamics: {x: -c*x%s, y: -c*y%s}"
              .formatted(ranges, x, y);
      String diamond = "1 1 1, 1 -1 1, -1 1 1, -1 -1 1";
      assertThat(verify(keys.formatted(worst + (varying ? 0.5 : 0)), diamond).status())
          .isEqualTo(Verdict.PROVED);
      assertThat(verify(keys.formatted(worst - 1e-6), diamond).status()).isEqualTo(Verdict.REFUTED);
    }
  }
}
