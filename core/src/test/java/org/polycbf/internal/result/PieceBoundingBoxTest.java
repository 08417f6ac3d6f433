package org.polycbf.internal.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.problem.TapeDynamics;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;
import org.polycbf.runtime.internal.BarrierFilter;
import org.polycbf.runtime.internal.FilterData;

class PieceBoundingBoxTest {
  /** The pieces are wedges, some so sharp that what is forgiven reaches far beyond the tip. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 5e6})
  void boxesChangeNoAnswer(double centre) {
    Model model =
        ProblemReader.parse(
                "{states: {x: %s, y: [-4, 4]}, inputs: {u: [-1, 1], w: [-1, 1]}, dynamics: {x: u, y: w}}"
                    .formatted(List.of(centre - 4, centre + 4)),
                "test",
                Map.of())
            .model();
    Random random = new Random(3);
    List<FilterData.Piece> plain = new ArrayList<>();
    List<double[]> tips = new ArrayList<>();
    for (int k = 0; k < 16; k++) {
      double x = centre + random.nextDouble(-3, 3);
      double y = random.nextDouble(-3, 3);
      double slope = Math.pow(0.1, k % 8);
      double[][] a = {{slope, 1}, {slope, -1}, {-1, 0}};
      plain.add(
          new FilterData.Piece(
              a, new double[] {-slope * x - y, y - slope * x, x + 1}, Optional.empty()));
      tips.add(new double[] {x, y});
    }
    List<FilterData.Piece> boxed =
        plain.stream().map(piece -> PieceBoundingBox.boxed(piece, model.states())).toList();
    assertThat(boxed.get(0).to()[0] - boxed.get(0).from()[0]).isBetween(1.0, 1.001);
    SafetyFilter slow = filter(model, plain);
    SafetyFilter quick = filter(model, boxed);
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int trial = 0; trial < 5000; trial++) {
      double[] state = tips.get(trial % tips.size()).clone();
      state[0] += random.nextGaussian() * Math.pow(0.1, random.nextInt(-1, 11));
      state[1] += random.nextBoolean() ? 0 : random.nextGaussian();
      double[] nominal = random.doubles(2, -1, 1).toArray();
      double[] expected = new double[2];
      double[] actual = new double[2];
      Status status = slow.apply(state, nominal, expected);
      assertThat(quick.apply(state, nominal, actual)).as(Arrays.toString(state)).isEqualTo(status);
      assertThat(actual).isEqualTo(expected);
      assertThat(quick.margin(state)).isEqualTo(slow.margin(state));
      seen.add(status);
    }
    assertThat(seen).contains(Status.PASSED, Status.CORRECTED, Status.RECOVERING);
  }

  @Test
  void takesTheBoxOfManyStatesFromRowsThatNameOneAlone() {
    int n = 30;
    Model model =
        ProblemReader.parse("{states: {x: [-4, 4]}, dynamics: {x: -x}}", "test", Map.of()).model();
    double[][] a = new double[2 * n][n];
    double[] b = new double[2 * n];
    for (int r = 0; r < a.length; r++) {
      a[r][r / 2] = r % 2 == 0 ? 2 : -1;
      b[r] = 1;
    }
    a[0][1] = 1;
    FilterData.Piece boxed =
        PieceBoundingBox.boxed(
            new FilterData.Piece(a, b, Optional.empty()),
            Collections.nCopies(n, model.states().get(0)));

    assertThat(boxed.from()[0]).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(boxed.from()[1]).isBetween(-0.5001, -0.500001);
    assertThat(boxed.to()[1]).isBetween(1.000001, 1.0001);
  }

  private static SafetyFilter filter(Model model, List<FilterData.Piece> pieces) {
    double[] ones = {1, 1};
    FilterData data =
        new FilterData(new double[] {4, 4}, new double[] {-1, -1}, ones, ones, ones, pieces);
    return new BarrierFilter(data, new TapeDynamics(model), h -> h);
  }
}
