package org.polycbf.internal.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

class SampleGridTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "2, 0.01", "3, 0.5", "6, 1"})
  void hasAboutAsManyStatesAsAskedInABallOfAnySize(int n, double radius) {
    SampleGrid grid = ball(n, radius);
    assertThat(grid.size()).isBetween(190, 250);
    assertThat(grid.visited(grid.size()).states()).allMatch(x -> Vectors.norm(x) < radius);
  }

  @Test
  void visitsNearerStatesFirst() {
    List<double[]> states = ball(2, 1).visited(150).states();
    assertThat(states.stream().map(x -> Math.round(1e6 * Arrays.stream(x).map(Math::abs).sum())))
        .isSorted();
  }

  @Test
  void hullsAreFlatAtFirstAndThenTouchTheVisitedStates() {
    SampleGrid grid = ball(3, 1);
    assertThat(grid.hull(5)).isEmpty();
    assertThat(grid.hull(7)).hasSize(8);
    for (int count : new int[] {6, 31, 140}) {
      List<double[]> states = grid.visited(count).states();
      assertThat(grid.hull(count))
          .isNotEmpty()
          .allSatisfy(
              row -> {
                assertThat(states).allMatch(x -> Vectors.height(row, x) > -1e-12);
                assertThat(states.stream().filter(x -> Vectors.height(row, x) < 1e-12))
                    .hasSizeGreaterThanOrEqualTo(3);
              });
    }
  }

  private static SampleGrid ball(int n, double radius) {
    return SampleGrid.search(new double[n], x -> Vectors.norm(x) < radius, 200, Deadline.NEVER);
  }
}
