package org.polycbf.internal.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.Verdict;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** Filters for {@code x' = u + d} and the set [-1, 1], whose answers can be worked by hand. */
class FiltersTest {
  private static final String PROBLEM =
      "states: {x: [-4, 4]}\ninputs: {u: [-9, 9]}\ndynamics: {x: u + d}\n";
  private static final String CALM = "parameters: {d: 0}\n";

  @ParameterizedTest
  @ValueSource(strings = {"1", "1e-400", "1e-320", "1e-30", "1e308"})
  void theScaleOfTheRowsDoesNotMatterToAGain(String scale) {
    SafetyFilter filter = Filters.of(result(CALM + "alpha: 10", scale, Optional.empty()));

    assertThat(answer(filter, 0.8, 9)).isCloseTo(2, within(1e-8));
    assertThat(filter.margin(new double[] {3})).isCloseTo(-0.5, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e-400", "1e308"})
  void rowsBeyondDoublesAreRefusedWithACurve(String scale) {
    assertThatThrownBy(() -> Filters.of(result(CALM + "alpha: h^3", scale, Optional.empty())))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("row 1 of A");
  }

  @Test
  void enforcesAStoredStepForEveryDisturbance() {
    SafetyFilter filter = Filters.of(ResultFile.parse(ResultFile.text(stepped()), "r.json"));

    // 0.5 (u + 1) <= 10 (1 - x) - 0.25, and u >= -7.
    assertThat(answer(filter, 0.8, 9)).isCloseTo(2.5, within(1e-8));
    assertThat(answer(filter, 0.8, -9)).isEqualTo(-7);
    assertThat(answer(filter, 0.8, 1)).isEqualTo(1);
  }

  @Test
  void aStepIsPartOfTheClaim() {
    String text = ResultFile.text(stepped());

    assertThat(ResultFile.parse(text, "r.json").pieces()).isEqualTo(stepped().pieces());
    assertThat(ResultFile.parse(text.replace("0.25", "0.2"), "r.json").status())
        .isEqualTo(Verdict.UNDECIDED);
    assertThat(stepped().piecesFor(stepped().problem()).get(0).step()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [0.25, 0.25] | [0.25] | expected 2 margins
      [[0.5]] | [[0.5], [1]] | expected 1 rows
      [[0.5]] | [[0.5, 1]] | expected 1 numbers
      [[-7, 20]] | [[-7]] | low and high
      "jacobian" | "jacobean" | did you mean
      "alpha": 10 | "alpha": 11 | 1/period
      """)
  void refusesAStepOfTheWrongShape(String from, String to, String cause) {
    String text = ResultFile.text(stepped()).replace(from, to);

    assertThatThrownBy(() -> ResultFile.parse(text, "r.json"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("r.json, line", cause);
  }

  @Test
  void aPeriodWithoutAStepGivesNoFilter() {
    assertThatThrownBy(
            () -> Filters.of(result(CALM + "alpha: 10\nperiod: 0.1", "1", Optional.empty())))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no step condition");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.001", "1", "10"})
  void whatIsForgivenDoesNotAddUp(String gain) {
    Optional<Step> step = Optional.of(step("1", gain, "0"));
    SafetyFilter filter = Filters.of(result(CALM + "period: 0.1\nalpha: " + gain, "1", step));
    double rate = Double.parseDouble(gain);
    double[] x = {1};
    double[] u = new double[1];
    for (int k = 0; k < 1_000_000; k++) {
      // The nominal input always oversteps, by amounts on both sides of what is forgiven.
      u[0] = rate * (1 - x[0]) + 3.99e-9 * Math.pow(0.5, k % 3 * 6);
      assertThat(filter.apply(x, u, u)).isNotEqualTo(Status.RECOVERING);
      x[0] += 0.1 * u[0];
    }
    assertThat(filter.margin(x)).isBetween(-0.51e-9, 0.0);
  }

  private static double answer(SafetyFilter filter, double state, double nominal) {
    double[] u = {nominal};
    assertThat(filter.apply(new double[] {state}, u, u)).isIn(Status.PASSED, Status.CORRECTED);
    return u[0];
  }

  private static Certificate stepped() {
    return result(
        "disturbances: {d: [-1, 1]}\nalpha: 10\nperiod: 0.1",
        "1",
        Optional.of(step("0.5", "10", "0.25")));
  }

  private static Step step(String map, String gain, String margin) {
    return new Step(
        List.of(new Step.Stage(List.of(row(map)), row(gain).get(0))),
        row(margin, margin),
        List.of(row("-7", "20")),
        List.of(row("0")));
  }

  private static Certificate result(String keys, String scale, Optional<Step> step) {
    Definition problem = ProblemReader.parse(PROBLEM + keys, "p.yaml", Map.of());
    Barrier piece = new Barrier(List.of(row(scale, scale), row("-" + scale, scale)), step);
    return new Certificate(
        problem,
        Verdict.PROVED,
        "given",
        problem.model().alpha().orElseThrow(),
        2,
        List.of(),
        List.of(),
        List.of(piece),
        Optional.empty(),
        "");
  }

  private static List<BigDecimal> row(String... numbers) {
    return Stream.of(numbers).map(number -> new BigDecimal(number).stripTrailingZeros()).toList();
  }
}
