package org.polycbf.internal.measure;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Curves;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.result.CurvedReader;

/** Compares volumes and ranges in the box [-1, 1]^n with closed forms. */
class CurvedSolidTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 12})
  void aSmallSlantedEllipsoidHasItsClosedForm(int n) {
    Definition problem = box(n);
    Barrier piece = piece(problem, sheared(n, 2, 0.02));

    assertThat(volume(problem, piece)).isCloseTo(ball(n, 2, 0.02), withinPercentage(1e-6));
    Interval last =
        new CurvedSolid(problem.model(), piece, Deadline.NEVER).ranges(Deadline.NEVER).get(n - 1);
    assertThat(last.high()).isCloseTo(0.1 + 0.02 * Math.sqrt(n), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"2, 0.001", "4, 0.01", "8, 0.05", "12, 0.05"})
  @Tag("slow")
  void soNearlyHasOneWithFourthPowers(int n, double radius) {
    Definition problem = box(n);

    assertThat(volume(problem, piece(problem, sheared(n, 4, radius))))
        .isCloseTo(ball(n, 4, radius), withinPercentage(0.3));
  }

  @Test
  void anEllipsoidThatTheBoxCutsInHalf() {
    Definition problem = box(6);
    Barrier half = piece(problem, "0.01 - (x0 - 1)^2 - x1^2 - x2^2 - x3^2 - x4^2 - x5^2");

    assertThat(volume(problem, half)).isCloseTo(ball(6, 2, 0.1) / 2, withinPercentage(0.3));
    assertThat(new CurvedSolid(problem.model(), half, Deadline.NEVER).isEllipsoid()).isFalse();
  }

  @Test
  void aThinRingAndTwoFarSpecks() {
    Definition problem = box(2);
    Barrier ring = piece(problem, "x0^2 + x1^2 - 0.25", "0.2501 - x0^2 - x1^2");
    Barrier specks = piece(problem, "1e-6 - (abs(x0) - 0.7)^2 - x1^2");

    assertThat(volume(problem, ring)).isCloseTo(Math.PI * 1e-4, withinPercentage(0.3));
    assertThat(volume(problem, specks)).isCloseTo(2e-6 * Math.PI, withinPercentage(0.3));
    assertThat(new CurvedSolid(problem.model(), ring, Deadline.NEVER).deepState())
        .hasValueSatisfying(
            state ->
                assertThat(state[0] * state[0] + state[1] * state[1])
                    .isCloseTo(0.25005, within(1e-5)));
  }

  @Test
  void overlapsCountOnceAndThePassedDeadlineStillGivesAFigure() {
    Definition problem = box(2);
    Barrier left = piece(problem, "0.25 - (x0 + 0.25)^2 - x1^2");
    Barrier right = piece(problem, "0.25 - (x0 - 0.25)^2 - x1^2");
    double both = 0.25 * (4 * Math.PI / 3 + Math.sqrt(3) / 2);

    assertThat(volume(problem, left, right, left))
        .isCloseTo(both, withinPercentage(0.3))
        .isEqualTo(volume(problem, left, right, left));
    assertThat(SampledVolume.of(problem.model(), List.of(left, right), () -> true).volume())
        .isCloseTo(both, withinPercentage(3));
    assertThat(volume(problem, left, SideRows.box(problem.model()))).isBetween(3.99, 4.0);
    assertThat(volume(problem, piece(problem, "-1 - x0^2"))).isZero();
  }

  @Test
  void rangesHoldTheSetClosely() {
    Definition problem = box(2);
    Barrier piece = piece(problem, "0.0016 - x0^4 - (x1 - x0)^4");
    double reach = 0.2 * Math.pow(2, 0.75);

    List<Interval> ranges =
        new CurvedSolid(problem.model(), piece, Deadline.NEVER).ranges(Deadline.NEVER);

    assertThat(ranges.get(0).low()).isBetween(-0.2001, -0.2);
    assertThat(ranges.get(1).high()).isBetween(reach, 1.003 * reach);
  }

  /** A ball about 0.1 in the differences of neighbouring states, which keep volumes. */
  private static String sheared(int n, int power, double radius) {
    return radius
        + "^"
        + power
        + each(n, "", i -> " - (x" + i + " - " + (i == 0 ? "0.1" : "x" + (i - 1)) + ")^" + power);
  }

  private static double ball(int n, int power, double radius) {
    return Math.pow(2 * radius * Gamma.gamma(1 + 1.0 / power), n)
        / Gamma.gamma(1 + (double) n / power);
  }

  private static Definition box(int n) {
    String text =
        "states: {%s}\ndynamics: {%s}"
            .formatted(
                each(n, ", ", i -> "x" + i + ": [-1, 1]"), each(n, ", ", i -> "x" + i + ": 0"));
    return ProblemReader.parse(text, "box", Map.of());
  }

  private static String each(int n, String between, IntFunction<String> text) {
    return IntStream.range(0, n).mapToObj(text).collect(joining(between));
  }

  private static Barrier piece(Definition problem, String... rows) {
    return new Barrier(
        SideRows.box(problem.model()).rows(),
        new Curves(
            CurvedReader.rows(List.of(rows), problem), List.of(), List.of(), Optional.empty()));
  }

  private static double volume(Definition problem, Barrier... pieces) {
    return SampledVolume.of(problem.model(), List.of(pieces), Deadline.NEVER).volume();
  }
}
