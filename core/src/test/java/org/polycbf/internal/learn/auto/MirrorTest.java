package org.polycbf.internal.learn.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.Options;
import org.polycbf.Polycbf;
import org.polycbf.Problem;
import org.polycbf.Result;
import org.polycbf.Verdict;

/** A pendulum on a cart, which is grown as half a set just where it is symmetric. */
class MirrorTest {
  @ParameterizedTest
  @CsvSource({"'[-8, 8]', 0, true", "'[-3, 8]', 0, false", "'[-8, 8]', 0.3*w^2, false"})
  void theSetIsSymmetricJustWhereTheProblemIs(String limits, String drag, boolean symmetric) {
    Problem problem =
        Problem.parse(
            """
            states: {x: [-1, 1], v: [-2, 2], th: [-0.4, 0.4], w: [-2, 2]}
            inputs: {a: %s}
            dynamics: {x: v, v: a, th: w, w: 20*sin(th) - 2*a + %s}
            alpha: 20
            """
                .formatted(limits, drag));

    Result result = Polycbf.learn(problem, Options.defaults().withFacets(18));

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    Result.Piece piece = result.pieces().get(0);
    assertThat(piece.b().length).isLessThanOrEqualTo(18);
    List<double[]> normals = List.of(piece.a());
    assertThat(normals.stream().allMatch(a -> normals.stream().anyMatch(b -> areOpposite(a, b))))
        .isEqualTo(symmetric);
  }

  private static boolean areOpposite(double[] a, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> Math.abs(a[i] + b[i]));
    return Arrays.stream(sum).allMatch(entry -> entry < 1e-9);
  }
}
