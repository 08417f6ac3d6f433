package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

/** The bound on the estimate's error, and what that error costs a step condition. */
class EstimateTest {
  private static Model model(String text) {
    return ProblemReader.parse(text, "test", Map.of()).model();
  }

  private static double[] error(Model model, int steps) {
    Interval[] box = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    return new Predictor(model).error(box, steps);
  }

  private static List<BigDecimal> numbers(String... texts) {
    return Arrays.stream(texts).map(BigDecimal::new).toList();
  }

  /**
   * For {@code x' = u + d} on [-1, 1] the error is the noise plus 0.1 times the delay. One stage of
   * gain 2 needs a margin of twice that, and an input exists while margin + 2 error + 0.1 <= 1.
   */
  @ParameterizedTest
  @CsvSource({
    "0.2, 0.25, 0.22499999, 0.45, false",
    "0.1, 0.25, 0.12500001, 0.25000003, true",
    "0.1, 0.25, 0.12499999, 0.25000003, false",
    "0.1, 0.25, 0.12500001, 0.25000001, false",
    "0.1, 0.2500002, 0.12500001, 0.25000003, false",
    "0.19999, 0.25, 0.22499999, 0.44999999, true",
    "0.19999, 0.25, 0.22499999, 0.45000003, false",
    "0.1, 0, 0.10000001, 0.20000003, true",
    "0.1, 0, 0.09999999, 0.20000003, false"
  })
  void decidesByAHair(String noise, String delay, String error, String margin, boolean holds) {
    Model model =
        model(
            """
            states: {x: [-1, 1]}
            inputs: {u: [-1, 1]}
            disturbances: {d: [-0.1, 0.1]}
            dynamics: {x: u + d}
            period: 0.1
            noise: {x: %s}
            delay: %s
            """
                .formatted(noise, delay));
    Step step =
        new Step(
            List.of(new Step.Stage(List.of(numbers("1")), new BigDecimal(2))),
            numbers(margin, margin),
            List.of(numbers("-1", "1")),
            List.of(numbers("0")),
            Optional.of(new Step.Estimate(numbers(error), 1)));
    Barrier piece = new Barrier(List.of(numbers("1", "1"), numbers("-1", "1")), Optional.of(step));

    assertThat(Prover.prove(model, piece, Alpha.gain(3), Deadline.NEVER))
        .isInstanceOf(holds ? Answer.Proved.class : Answer.Undecided.class);
  }

  @ParameterizedTest
  @CsvSource({"-5", "0.001", "3"})
  void boundsAnAffineModelAsItsClosedFormDoes(double pole) {
    Model model =
        model(
            """
            states: {x: [-1, 1]}
            inputs: {u: [-1, 1]}
            disturbances: {d: [0.1, 0.5]}
            dynamics: {x: %s*x + u + d}
            period: 0.1
            noise: {x: 0.01}
            delay: 0.35
            """
                .formatted(pole));
    double exact = 0.01 * Math.exp(0.35 * pole) + 0.2 * Math.expm1(0.35 * pole) / pole;

    assertThat(error(model, 1)[0]).isBetween(exact, 1.003 * exact);
  }

  @Test
  void anOscillationDoesNotCancelADisturbanceThatKeepsTimeWithIt() {
    Model model =
        model(
            """
            states: {x: [-1, 1], v: [-3, 3]}
            disturbances: {d: [-1, 1]}
            dynamics: {x: v, v: -pi^2*x + d}
            period: 0.1
            delay: 2
            """);
    // The integrals of |sin(pi t)| / pi and |cos(pi t)| over one swing.
    assertThat(error(model, 1)[0]).isBetween(4 / Math.PI / Math.PI, 0.41);
    assertThat(error(model, 1)[1]).isBetween(4 / Math.PI, 1.29);
  }

  /** The fallback is beyond the limits, as it may be once a step condition has narrowed them. */
  @ParameterizedTest
  @CsvSource({"1, 0", "4, 0", "1, 0.01", "16, 0.01"})
  void boundsWhatThePredictionOfACurvedModelMisses(int steps, double noise) {
    Model wide =
        model(
            """
            states: {x: [0, 2]}
            inputs: {u: [-1, 6]}
            dynamics: {x: u + x^2}
            fallback: {u: 6}
            period: 0.01
            delay: 0.03
            noise: {x: %s}
            """
                .formatted(noise));
    Model model =
        new Step(List.of(), List.of(), List.of(numbers("-1", "1")), List.of()).narrow(wide);
    double map = new Predictor(model).map(Interval.of(0.01), steps)[0][0];
    Random random = new Random(1);
    double worst = 0;
    for (int trial = 0; trial < 2000; trial++) {
      double x = random.nextDouble(2);
      double predicted = x + noise * (random.nextBoolean() ? 1 : -1);
      for (int k = 0; k < 3; k++) {
        double u = random.nextBoolean() ? 6 : 1;
        x = Math.sqrt(u) * Math.tan(Math.atan(x / Math.sqrt(u)) + Math.sqrt(u) * 0.01);
        for (int step = 0; step < steps; step++) {
          predicted += map * (u + predicted * predicted);
        }
      }
      worst = x <= 2 ? Math.max(worst, Math.abs(x - predicted)) : worst;
    }

    assertThat(error(model, steps)[0]).isBetween(worst, 3 * worst);
  }

  @ParameterizedTest
  @CsvSource({"u + log(x), 0.1", "u + 1/x, 0.1", "u + 30*x, 1", "u + 20*x^2, 1"})
  void givesNoBoundWhereTheRatesAreUndefinedOrRunAway(String rate, double delay) {
    Model model =
        model(
            """
            states: {x: [0.01, 2]}
            inputs: {u: [-1, 1]}
            dynamics: {x: %s}
            period: 0.1
            noise: {x: 0.02}
            delay: %s
            """
                .formatted(rate, delay));

    assertThat(error(model, 1)[0]).isNaN();
  }

  @Test
  void aRowPaysForTheSlopeOfTheRatesAtItsSteepest() {
    Model model = model("states: {x: [1, 2]}\ndynamics: {x: x^2}\nperiod: 0.1");
    Step step =
        new Step(
            List.of(
                new Step.Stage(List.of(numbers("1")), new BigDecimal(3)),
                new Step.Stage(List.of(numbers("0.5")), new BigDecimal(3))),
            List.of(),
            List.of(),
            List.of());
    NoiseCost cost = new NoiseCost(model, new Interval[] {new Interval(1, 2)}, new double[] {0.25});

    // |-2 (2 x + 3)| e, where a reading of x may be 2.25.
    assertThat(cost.of(new Barrier(List.of(numbers("-2", "4"))), step)).containsExactly(3.75);
  }
}
