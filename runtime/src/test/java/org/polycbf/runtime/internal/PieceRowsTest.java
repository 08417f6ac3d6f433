package org.polycbf.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Leaving rows out changes no answer. The reference writes every row of a step condition. */
class PieceRowsTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final double[] UNDEFINED = {Double.NaN, INF, -INF};
  private static final double[] ONES = {1, 1};
  private static final int ROWS = 4;
  private static final int CORNERS = 4;
  private static final int STRIDE = 3;

  private static final int SPREADS = 3;
  private static final int TERMS = (CORNERS * STRIDE + SPREADS) * 2;

  private final Random random = new Random(3);

  @Test
  void theRowsThatAreKeptGiveTheSameInputAndRelaxation() {
    int none = 0;
    int relaxedWithFewer = 0;
    for (int trial = 0; trial < 4000; trial++) {
      FilterData.Step step = step();
      double[] state = numbers(2, 2);
      double[] terms = numbers(TERMS, random.nextDouble());
      double[] wanted = numbers(2, 5);
      double[] kept = new double[ROWS * CORNERS * STRIDE];
      Corrector corrector = new Corrector(step.low(), step.high(), ONES, 1e-9);
      double[] expected = new double[2];
      double[] actual = new double[2];

      int count = piece(step).writeCondition(state, terms, CORNERS, SPREADS, h -> h, kept);

      double relaxation =
          CorrectorTest.solve(
              corrector, everyRow(step, state, terms), ROWS * CORNERS, wanted, expected);
      assertThat(CorrectorTest.solve(corrector, kept, count, wanted, actual))
          .isCloseTo(relaxation, within(1e-9));
      assertThat(actual).containsExactly(expected, within(1e-6));
      none += count == 0 ? 1 : 0;
      relaxedWithFewer += relaxation > 0 && count < ROWS * CORNERS ? 1 : 0;
    }
    assertThat(none).isPositive();
    assertThat(relaxedWithFewer).isPositive();
  }

  @Test
  void anUndefinedTermIsNeverLeftOut() {
    for (int trial = 0; trial < 1000; trial++) {
      double[] terms = new double[TERMS];
      terms[random.nextInt(terms.length)] = UNDEFINED[trial % UNDEFINED.length];
      double[] rows = new double[ROWS * CORNERS * STRIDE];

      assertThat(piece(step()).writeCondition(new double[2], terms, CORNERS, SPREADS, h -> h, rows))
          .isEqualTo(-1);
    }
  }

  private FilterData.Step step() {
    double[] low = numbers(2, 2);
    double[] high = new double[2];
    Arrays.setAll(high, j -> random.nextInt(12) == 0 ? INF : low[j] + random.nextInt(3));
    low[0] = random.nextInt(12) == 0 ? -INF : low[0];
    return new FilterData.Step(matrix(), matrix(), random.doubles(ROWS, 0, 3).toArray(), low, high);
  }

  private static PieceRows piece(FilterData.Step step) {
    FilterData.Piece piece =
        new FilterData.Piece(new double[][] {ONES}, new double[] {1}, Optional.of(step));
    return new PieceRows(piece, ONES, step.low(), step.high());
  }

  private static double[] everyRow(FilterData.Step step, double[] state, double[] terms) {
    double[] rows = new double[ROWS * CORNERS * STRIDE];
    for (int at = 0; at < rows.length; at++) {
      int r = at / STRIDE / CORNERS;
      int corner = at / STRIDE % CORNERS;
      int j = at % STRIDE;
      rows[at] = j == 0 ? step.constants()[r] : 0;
      for (int i = 0; i < 2; i++) {
        rows[at] += j == 0 ? step.slopes()[r][i] * state[i] : 0;
        rows[at] += step.weights()[r][i] * terms[(corner * 2 + i) * STRIDE + j];
      }
      rows[at] += j == 0 ? worstPush(step.weights()[r], terms) : 0;
    }
    return rows;
  }

  /** Tries every corner of the disturbances that enter separately. */
  private static double worstPush(double[] weights, double[] terms) {
    double worst = 0;
    for (int signs = 0; signs < 1 << SPREADS; signs++) {
      double push = 0;
      for (int k = 0; k < 2 * SPREADS; k++) {
        push += ((signs >> (k / 2) & 1) * 2 - 1) * weights[k % 2] * terms[TERMS - 2 * SPREADS + k];
      }
      worst = Math.min(worst, push);
    }
    return worst;
  }

  /** A quarter of the entries are zero. */
  private double[][] matrix() {
    double[][] matrix = new double[ROWS][2];
    for (double[] row : matrix) {
      Arrays.setAll(row, i -> random.nextInt(4) == 0 ? 0 : random.nextDouble(-1, 1));
    }
    return matrix;
  }

  private double[] numbers(int count, double size) {
    return random.doubles(count, -size, size).toArray();
  }
}
