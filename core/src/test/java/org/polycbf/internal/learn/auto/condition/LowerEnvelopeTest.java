package org.polycbf.internal.learn.auto.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.polycbf.runtime.internal.MarginSolver;

class LowerEnvelopeTest {
  /** Small whole numbers make flat lines, parallel ones, and several through one point. */
  @Test
  void thePeakIsThatOfTheGeneralSolver() {
    SplittableRandom random = new SplittableRandom(0);
    for (int k = 0; k < 2000; k++) {
      int count = random.nextInt(1, 12);
      double[] lines =
          k % 2 == 0
              ? random.doubles(2L * count, -3, 3).toArray()
              : random.ints(2L * count, -3, 4).asDoubleStream().toArray();

      double peak = LowerEnvelope.peak(lines, count, -1, 2);

      assertThat(peak)
          .isCloseTo(
              new MarginSolver(1)
                  .solve(lines, count, new double[] {-1}, new double[] {2}, 100, new double[1]),
              within(1e-7));
    }
  }
}
