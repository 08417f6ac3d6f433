package org.polycbf.internal.result;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.polycbf.Verdict;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;

class SetSizeTest {
  private static final int N = 12;

  @Test
  void rangesFoundInAHurryAreThoseOfTheVertices() {
    Definition problem =
        ProblemReader.parse(
            "{states: {%s}, dynamics: {%s}}".formatted(each("[-30, 70]"), each("0")), "", Map.of());
    Random random = new Random(0);
    List<List<BigDecimal>> rows = new ArrayList<>();
    for (int r = 0; r < 2 * N + 4; r++) {
      List<BigDecimal> row = new ArrayList<>();
      for (int i = 0; i < N; i++) {
        int along = i == r / 2 ? 100 - 200 * (r % 2) : 0;
        row.add(BigDecimal.valueOf(along + random.nextInt(-5, 6)));
      }
      row.add(BigDecimal.valueOf(r < 2 * N ? 500 : 100));
      rows.add(row);
    }
    Barrier piece = new Barrier(rows);
    assertThatThrownBy(() -> FactoredPolytope.of(piece, problem.model(), () -> true))
        .isInstanceOf(TooLargeException.class);
    Certificate result =
        new Certificate(
            problem,
            Verdict.UNDECIDED,
            "given",
            Alpha.gain(1),
            0,
            List.of(),
            List.of(),
            List.of(piece),
            Optional.empty(),
            "");

    List<Interval> exact = SetSize.ranges(result, Deadline.NEVER);
    List<Interval> quick = SetSize.ranges(result, () -> true);
    for (int i = 0; i < N; i++) {
      assertThat(quick.get(i).low()).isCloseTo(exact.get(i).low(), within(2e-5));
      assertThat(quick.get(i).high()).isCloseTo(exact.get(i).high(), within(2e-5));
    }
  }

  private static String each(String value) {
    return IntStream.range(0, N).mapToObj(i -> "x" + i + ": " + value).collect(joining(", "));
  }
}
