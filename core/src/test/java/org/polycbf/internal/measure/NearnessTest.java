package org.polycbf.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.geometry.BoxTree;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.search.Gap;

class NearnessTest {
  private final Random random = new Random(6);

  @Test
  void theTreeShowsEveryBoxOnceAndWithinItsBounds() {
    for (int count : new int[] {0, 1, 8, 9, 17, 1000}) {
      double[] centres = random.ints(2L * count, 0, 12).asDoubleStream().toArray();
      List<List<Double>> expected =
          IntStream.range(0, count)
              .mapToObj(k -> List.of(centres[2 * k] - 0.5, centres[2 * k + 1]))
              .toList();
      BoxTree tree = new BoxTree(centres.clone(), count, new double[] {0.5, 0});
      for (double reach : new double[] {3, 100}) {
        List<List<Double>> seen = new ArrayList<>();
        tree.walk(
            new double[2],
            (low, high, single) -> {
              if (single && low[0] <= reach) {
                seen.add(List.of(low[0], low[1]));
              }
              return low[0] <= reach;
            });
        assertThat(seen)
            .containsExactlyInAnyOrderElementsOf(
                expected.stream().filter(box -> box.get(0) <= reach).toList());
      }
    }
  }

  @Test
  void theGapIsReachedAndNothingIsNearer() {
    for (int trial = 0; trial < 500; trial++) {
      int n = 1 + trial % 4;
      double[][] points = new double[1 + random.nextInt(12)][];
      Arrays.setAll(points, k -> random.ints(n, -2, 3).asDoubleStream().toArray());
      double[] low = random.doubles(n, -5, 4).toArray();
      double[] high = Arrays.stream(low).map(x -> x + random.nextInt(2)).toArray();
      Gap gap = Gap.between(points, low, high);
      double[] nearest = new double[n];
      IntStream.range(0, points.length)
          .forEach(k -> Vectors.add(nearest, gap.weights()[k], points[k]));
      double[] away =
          IntStream.range(0, n)
              .mapToDouble(i -> nearest[i] - Math.max(low[i], Math.min(high[i], nearest[i])))
              .toArray();
      assertThat(gap.direction()).containsExactly(away, within(1e-6));
      for (double[] point : points) {
        assertThat(Vectors.dot(Vectors.plus(point, -1, nearest), away)).isGreaterThan(-1e-6);
      }
    }
  }

  @Test
  void aUnionOfBoxesHasItsVolume() {
    Polytope a = Polytope.box(new double[] {0, 0, 0}, new double[] {2, 1e-3, 1});
    Polytope b = Polytope.box(new double[] {1, 0, 0}, new double[] {3, 1e-3, 2});
    assertThat(
            Union.volume(
                List.of(new FactoredPolytope(a), new FactoredPolytope(b), new FactoredPolytope(a))))
        .isCloseTo(5e-3, withinPercentage(0.5));
  }

  @Test
  void boxesWithTooManyVerticesToListHaveAUnion() {
    Interval[] first = new Interval[24];
    Arrays.fill(first, new Interval(0, 1));
    Interval[] second = first.clone();
    second[5] = new Interval(0.95, 1.05);
    List<FactoredPolytope> boxes =
        List.of(
            new FactoredPolytope(first, List.of(), () -> false),
            new FactoredPolytope(second, List.of(), () -> false));
    assertThat(Union.volume(boxes)).isCloseTo(1.05, withinPercentage(1));
  }

  @Test
  void raysMeasureWhatHasTooManyFaces() {
    for (int n : new int[] {9, 10}) {
      double[] high = IntStream.rangeClosed(1, n).asDoubleStream().toArray();
      assertThat(RayVolume.of(Polytope.box(new double[n], high)).volume())
          .isCloseTo(Arrays.stream(high).reduce(1, (x, y) -> x * y), withinPercentage(1));
    }
  }
}
