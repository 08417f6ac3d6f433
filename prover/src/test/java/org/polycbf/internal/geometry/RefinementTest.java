package org.polycbf.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

  @Test
  void itsBoundHoldsAtAnyScaleFromAnyGuess() {
    int found = 0;
    for (int trial = 0; trial < 500; trial++) {
      int n = 2 + random.nextInt(4);
      double[] scale = random.doubles(n, -105, 105).map(power -> Math.pow(10, power)).toArray();
      Rational[] point = new Rational[n];
      Arrays.setAll(point, i -> decimal(scale[i] * Math.pow(1e-8, random.nextInt(4))));
      Halfspace[] planes = planes(point, scale, random.nextInt(13));
      Arrays.setAll(planes, k -> times(planes[k], random.nextInt(-105, 105)));
      double[] guess = new double[n];
      Arrays.setAll(guess, i -> scale[i] * random.nextDouble(-3, 3));
      guess[0] = trial % 7 == 0 ? Double.POSITIVE_INFINITY : guess[0];

      double[] refined = Refinement.meet(planes, scale, guess);

      found += refined == null ? 0 : 1;
      for (int i = 0; refined != null && i < n; i++) {
        assertThat(Rational.of(refined[i]).minus(point[i]).abs())
            .isLessThanOrEqualTo(Rational.of(Vertex.EPSILON * scale[i]));
      }
    }
    assertThat(found).isGreaterThan(100);
  }

  @Test
  void nearlyDependentCutsLeaveEveryVertexWithinItsRadiusAndOnTheRightSide() {
    int corners = 0;
    for (int trial = 0; trial < 30; trial++) {
      int n = 2 + random.nextInt(3);
      int spread = trial % 3 * 55 + 1;
      double[] scale = random.doubles(n, -spread, spread).map(p -> Math.pow(10, p)).toArray();
      Rational[] point = new Rational[n];
      Arrays.setAll(point, i -> decimal(scale[i] * 1e-4));
      List<Halfspace> rows = new ArrayList<>();
      for (int k = 0; k < 3; k++) {
        for (Halfspace plane : planes(point, scale, random.nextInt(18))) {
          Rational[] row = plane.exact();
          row[n] = row[n].plus(decimal(Math.pow(10, -3 - random.nextInt(16))).abs());
          rows.add(times(Halfspace.of(row), random.nextInt(-spread, spread)));
        }
      }

      Polytope cut = Polytope.box(Arrays.stream(scale).map(s -> -s).toArray(), scale).cut(rows);

      for (Vertex corner : cut.corners()) {
        corners++;
        Rational[] exact = corner.exact();
        for (int i = 0; i < n; i++) {
          assertThat(Rational.of(corner.coordinate(i)).minus(exact[i]).abs())
              .isLessThanOrEqualTo(Rational.of(corner.radius(i)));
        }
        for (Halfspace row : rows) {
          assertThat(corner.side(row)).isEqualTo(row.height(exact).signum()).isNotNegative();
        }
      }
    }
    assertThat(corners).isGreaterThan(100);
  }

  private static Halfspace times(Halfspace plane, int powerOfTen) {
    Rational factor = Rational.of(BigDecimal.ONE.scaleByPowerOfTen(powerOfTen));
    return Halfspace.of(Arrays.stream(plane.exact()).map(factor::times).toArray(Rational[]::new));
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
