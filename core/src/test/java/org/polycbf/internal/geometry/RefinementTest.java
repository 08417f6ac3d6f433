package org.polycbf.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.number.Rational;

/** The planes are drawn through a known point, with decimals that no double holds. */
class RefinementTest {
  private final Random random = new Random(5);

  @Test
  void itFindsTheNearestDoublesOrDeclines() {
    int[] found = new int[20];
    for (int trial = 0; trial < 600; trial++) {
      int n = 2 + random.nextInt(9);
      int closeness = trial % found.length;
      double[] scale = random.doubles(n, -8, 8).map(power -> Math.pow(10, power)).toArray();
      Rational[] point = new Rational[n];
      Arrays.setAll(point, i -> random.nextInt(4) == 0 ? Rational.ZERO : decimal(scale[i]));
      double[] guess = new double[n];
      Arrays.setAll(guess, i -> point[i].doubleValue() + scale[i] * 1e-9 * random.nextGaussian());
      guess[0] = random.nextInt(5) == 0 ? Double.NaN : guess[0];

      double[] refined = Refinement.meet(planes(point, scale, closeness), scale, guess);

      if (refined != null) {
        found[closeness]++;
        assertThat(refined)
            .containsExactly(Arrays.stream(point).mapToDouble(Rational::doubleValue).toArray());
      }
    }
    assertThat(Arrays.copyOf(found, 3)).containsOnly(30);
    assertThat(Arrays.copyOfRange(found, 14, found.length)).containsOnly(0);
  }

  @Test
  void itDeclinesWhereUnderflowCouldMatter() {
    Halfspace[] plane = {Halfspace.of(new double[] {3e-300}, -1e-300)};

    assertThat(Refinement.meet(plane, new double[] {1}, new double[] {0.3})).isNull();
  }

  /** The last normal agrees with the first in so many digits. */
  private Halfspace[] planes(Rational[] point, double[] scale, int digits) {
    int n = point.length;
    Halfspace[] planes = new Halfspace[n];
    for (int k = 0; k < n; k++) {
      Rational[] row = new Rational[n + 1];
      for (int i = 0; i < n; i++) {
        row[i] =
            k < n - 1
                ? decimal(1 / scale[i])
                : planes[0].exact()[i].plus(decimal(Math.pow(10, -digits) / scale[i]));
      }
      row[n] = Rational.ZERO;
      row[n] = Halfspace.height(row, point).negate();
      planes[k] = Halfspace.of(row);
    }
    return planes;
  }

  private Rational decimal(double size) {
    return Rational.of(BigDecimal.valueOf(size * random.nextDouble(-1, 1)));
  }
}
