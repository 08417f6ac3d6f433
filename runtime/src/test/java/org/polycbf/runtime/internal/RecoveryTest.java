package org.polycbf.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.polycbf.runtime.internal.Recovery.BROKEN;
import static org.polycbf.runtime.internal.Recovery.KEEPABLE;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecoveryTest {
  private static final double[] LOW = {-1, -1};
  private static final double[] HIGH = {1, 1};

  @Test
  void aRowThatNoInputCanHelpFreesNoOtherRow() {
    for (double tilt : new double[] {0, 1e-17, -1e-17, -1e-9}) {
      double[] rows = {-50, tilt, tilt, -0.5, 1, 0, 0.25, 0, -1};
      assertThat(recover(rows, new int[] {BROKEN, BROKEN, KEEPABLE}, -1, 1))
          .containsExactly(new double[] {0.5, 0.25}, within(1e-11));
    }
  }

  @Test
  void aRowThatAsksFarTooMuchStillGetsAllThereIs() {
    assertThat(recover(new double[] {-1e11, -1, 0}, new int[] {BROKEN}, 1, 0.5))
        .containsExactly(new double[] {-1, 0.5}, within(1e-11));
  }

  @Test
  void aRowThatIsMetComesBeforeABrokenOne() {
    double[] rows = {-9, 1, 1, 0.25, -1, 0};
    assertThat(recover(rows, new int[] {BROKEN, KEEPABLE}, -1, -1))
        .containsExactly(new double[] {0.25, 1}, within(1e-11));
  }

  @Test
  void manyRowsThatConflictOnOneAxisLeaveTheOtherToBeMended() {
    double[] rows = new double[3 * 41];
    for (int r = 0; r < 40; r++) {
      int pair = r / 2;
      System.arraycopy(new double[] {-9 + pair * 0.1, r % 2 * 2 - 1, 0}, 0, rows, 3 * r, 3);
    }
    System.arraycopy(new double[] {-0.5, 0, 1}, 0, rows, 3 * 40, 3);
    int[] ranks = new int[41];
    Arrays.fill(ranks, BROKEN);

    assertThat(recover(rows, ranks, 1, -1)).containsExactly(new double[] {0, 0.5}, within(1e-11));
  }

  /** Two rows pin u + v, whether they conflict or just touch, and nothing constrains w. */
  @Test
  void aToleranceFinerThanRoundingStillLeavesAFreeInputAlone() {
    Random random = new Random(6);
    double[] limits = {9, 9, 9};
    Corrector corrector = new Corrector(new double[] {-9, -9, -9}, limits, limits, 1e-27);
    for (int trial = 0; trial < 400; trial++) {
      double sum = random.nextDouble();
      double gap = trial % 2;
      double[] rows = {-0.3 * sum - gap, 0.3, 0.3, 0, 0.3 * sum - gap, -0.3, -0.3, 0};
      double[] wanted = random.doubles(3, -3, 3).toArray();
      double[] u = new double[3];
      if (corrector.correct(rows, 2, wanted, u) > 0) {
        corrector.recover(rows, 2, new int[] {KEEPABLE, KEEPABLE}, wanted, u);
      }

      double move = (sum - wanted[0] - wanted[1]) / 2;
      assertThat(u)
          .containsExactly(
              new double[] {wanted[0] + move, wanted[1] + move, wanted[2]}, within(1e-7));
    }
  }

  /**
   * Rows with small whole numbers tie often, and in two inputs the best lies where two of the lines
   * meet on which a row is zero, two rows are equal, or an input is at a limit.
   */
  @Test
  void noCornerOfTheArrangementDoesBetter() {
    Random random = new Random(5);
    for (int trial = 0; trial < 3000; trial++) {
      int count = 2 + random.nextInt(5);
      double[] rows = random.ints(3L * count, -3, 3).asDoubleStream().toArray();
      int[] ranks = random.ints(count, 0, BROKEN + 1).toArray();

      double[] got = levels(rows, ranks, recover(rows, ranks, random.nextInt(3) - 1, 0.5));

      double[][] lines = lines(rows, count);
      for (double[] a : lines) {
        for (double[] b : lines) {
          double det = a[1] * b[2] - a[2] * b[1];
          double[] u = {(a[2] * b[0] - a[0] * b[2]) / det, (a[0] * b[1] - a[1] * b[0]) / det};
          if (det > 0 && Math.abs(u[0]) <= 1 && Math.abs(u[1]) <= 1) {
            assertThat(isBetter(levels(rows, ranks, u), got)).as("trial %d", trial).isFalse();
          }
        }
      }
    }
  }

  private static double[][] lines(double[] rows, int count) {
    double[][] lines = new double[4 + count * (count + 1) / 2][];
    int at = 0;
    for (int side = 0; side < 4; side++) {
      lines[at++] = new double[] {side % 2 * 2 - 1, side < 2 ? 1 : 0, side < 2 ? 0 : 1};
    }
    for (int r = 0; r < count; r++) {
      for (int s = 0; s <= r; s++) {
        lines[at] = new double[3];
        for (int j = 0; j < 3; j++) {
          lines[at][j] = rows[3 * r + j] - (s < r ? rows[3 * s + j] : 0);
        }
        at++;
      }
    }
    return lines;
  }

  /** Returns the rows' values, cut at zero, by rank and then from the lowest up. */
  private static double[] levels(double[] rows, int[] ranks, double[] u) {
    return IntStream.rangeClosed(Recovery.LIMIT, BROKEN)
        .boxed()
        .flatMapToDouble(
            rank ->
                IntStream.range(0, ranks.length)
                    .filter(r -> ranks[r] == rank)
                    .mapToDouble(r -> Math.min(0, Rows.value(rows, 3 * r, 2, u)))
                    .sorted())
        .toArray();
  }

  private static boolean isBetter(double[] a, double[] b) {
    for (int k = 0; k < a.length; k++) {
      if (Math.abs(a[k] - b[k]) > 1e-8) {
        return a[k] > b[k];
      }
    }
    return false;
  }

  private static double[] recover(double[] rows, int[] ranks, double... wanted) {
    double[] u = new double[2];
    new Corrector(LOW, HIGH, HIGH, 1e-9)
        .recover(rows.clone(), ranks.length, ranks.clone(), wanted, u);
    return u;
  }
}
