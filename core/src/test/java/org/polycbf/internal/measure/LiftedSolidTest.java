package org.polycbf.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Lifting;

/**
 * The piece is where the sizes of {@code x[0] - 0.25} and of each {@code squeeze (x[i] - x[i - 1])}
 * add up to at most one: a sheared diamond, with a facet for every choice of signs.
 */
class LiftedSolidTest {
  private static Lifting diamond(int n, double squeeze) {
    List<double[]> rows = new ArrayList<>();
    double[] sum = new double[2 * n + 1];
    Arrays.fill(sum, n, 2 * n, -1);
    sum[2 * n] = 1;
    rows.add(sum);
    for (int v = 0; v < 2 * n; v++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double[] side = new double[2 * n + 1];
        side[v] = sign;
        side[2 * n] = 2;
        rows.add(side);
        if (v < n) {
          double[] row = new double[2 * n + 1];
          row[v] = sign * (v == 0 ? 1 : squeeze);
          row[v == 0 ? 2 * n : v - 1] = -sign * (v == 0 ? 0.25 : squeeze);
          row[n + v] = 1;
          rows.add(row);
        }
      }
    }
    return new Lifting(
        n,
        rows.stream()
            .map(row -> Arrays.stream(row).mapToObj(BigDecimal::valueOf).toList())
            .toList(),
        List.of(),
        List.of(),
        BigDecimal.ONE,
        List.of());
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "6, 1", "10, 1000"})
  void theVolumeIsWithinItsStatedError(int n, double squeeze) {
    double exact =
        IntStream.rangeClosed(1, n)
            .mapToDouble(k -> 2 / (k * squeeze))
            .reduce(squeeze, (a, b) -> a * b);

    Estimate estimate = ShadowVolume.of(diamond(n, squeeze), Deadline.NEVER);

    assertThat(estimate.error()).isLessThan(0.06);
    assertThat(estimate.volume() / exact).isCloseTo(1, within(4 * estimate.error() + 1e-6));
  }

  @Test
  void membershipAndRangesAreThoseOfTheClosedForm() {
    LiftedSolid solid = LiftedSolid.of(diamond(3, 1)).orElseThrow();
    Random random = new Random(0);

    for (int trial = 0; trial < 1000; trial++) {
      double[] x = random.doubles(3, -0.8, 1.3).toArray();
      double size = Math.abs(x[0] - 0.25) + Math.abs(x[1] - x[0]) + Math.abs(x[2] - x[1]);
      assertThat(solid.holds(x)).isEqualTo(size <= 1);
    }
    assertThat(solid.range(2).low()).isBetween(-0.7501, -0.75);
    assertThat(solid.range(2).high()).isBetween(1.25, 1.2501);
  }

  @Test
  void outlinesHaveTheAreasOfTheClosedForm() {
    LiftedSolid solid = LiftedSolid.of(diamond(3, 1)).orElseThrow();

    assertThat(area(solid.projection(0, 1))).isCloseTo(2, within(1e-6));
    assertThat(area(solid.slice(1, 2, new double[] {0.75, 0, 0}))).isCloseTo(0.5, within(1e-6));
    assertThat(solid.slice(1, 2, new double[] {1.3, 0, 0})).isEmpty();
  }

  @Test
  void aSearchThatStopsEarlyDoesNotOfferItsPointAsACorner() {
    Simplex program = new Simplex(LiftedSolid.of(diamond(3, 1)).orElseThrow().slabs());
    double[] along = {1, 0, 0, 0, 0, 0};

    double best = program.maximise(along);
    assertThat(program.isSolved()).isTrue();
    assertThat(program.maximise(along, 10)).isGreaterThan(best);
    assertThat(program.isSolved()).isFalse();
  }

  private static double area(List<double[]> corners) {
    double sum = 0;
    for (int k = 0; k < corners.size(); k++) {
      double[] next = corners.get((k + 1) % corners.size());
      sum += (corners.get(k)[0] * next[1] - corners.get(k)[1] * next[0]) / 2;
    }
    return sum;
  }
}
