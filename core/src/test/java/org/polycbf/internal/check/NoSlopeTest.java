package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.polycbf.internal.check.ProverTest.barrier;
import static org.polycbf.internal.check.StepCheckTest.matrix;
import static org.polycbf.internal.check.StepCheckTest.problem;
import static org.polycbf.internal.check.StepCheckTest.stages;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;
import org.polycbf.internal.search.Blends;

/** The bounds for a period, noise and delay, where a rate has a root at zero or a jump. */
class NoSlopeTest {
  private static final double T = 0.05;
  private static final String PLANE = "states: {x: [-1, 1], y: [-1, 1]}, ";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x*sqrt(x^2 + y^2)",
        "sqrt(max(x - y, 0)) - sqrt(max(y - x, 0))",
        "abs(x)^(1/3) - 3*y",
        "sin(3*sqrt(abs(y)))/(2 + x)",
        "sqrt(sqrt(abs(x)) + y^2)",
        "abs(x)^1.5 + sqrt(2 + y)",
        "sign(x)*sqrt(abs(x))",
        "y*abs(x - y)^0.3*sign(x - y) + x^2*sign(x)",
        "atan2(y, x)",
        "asin(clip(2*x, -1, 1))"
      })
  void aChangeHoldsEveryPairOfStates(String rate) {
    Model model = model(PLANE + "dynamics: {x: '" + rate + "', y: 0}");
    Excursion excursion = new Excursion(model);
    Tape.Evaluator values = new Tape(model.rates()).evaluator();
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      Interval[] box = {side(random, 1), side(random, 1)};
      Interval[] apart = {
        side(random, 0.1).hull(Interval.ZERO), side(random, 0.1).hull(Interval.ZERO)
      };
      IntervalMatrix jacobian = excursion.jacobian(box);
      Change change = excursion.beyond(jacobian, box, apart).orElse(Change.of(jacobian));
      assertThat(change.isFinite()).isTrue();
      for (int pair = 0; pair < 60; pair++) {
        double[] from = {pick(random, box[0]), pick(random, box[1])};
        double[] step = {pick(random, apart[0]), pick(random, apart[1])};
        double[] to = {from[0] + step[0], from[1] + step[1]};
        if (holds(box[0], to[0], 0) && holds(box[1], to[1], 0)) {
          Interval bound = change.rest(0).plus(change.slope(0, 0).times(step[0]));
          bound = bound.plus(change.slope(0, 1).times(step[1]));
          assertHolds(bound, values.evaluate(to) - values.evaluate(from));
        }
      }
    }
  }

  /** With J = 0 and one plain stage, E holds a path's mean rate less its first. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 - x*sqrt(x^2 + y^2)   | 0.3 - y*sqrt(x^2 + y^2)
          1 - sqrt(max(x - y, 0)) | sqrt(max(x - y, 0)) - sqrt(max(y - x, 0))
          abs(y)^(1/3)            | -2
          atan2(y, -1)            | 1
          1 - sign(x)*abs(x)^0.5  | x
          """)
  void theErrorHoldsSimulatedPaths(String x, String y) {
    Model model = model(PLANE + "dynamics: {x: '" + x + "', y: '" + y + "'}");
    Tape.Evaluator values = new Tape(model.rates()).evaluator();
    Random random = new Random(2);
    for (StepError.Cell cell : error(model, "1 0; 0 1 @ 1", "0 0; 0 0").cells()) {
      assertThat(cell.isBounded()).isTrue();
      double[] from = {pick(random, cell.box()[0]), pick(random, cell.box()[1])};
      double[] first = new double[2];
      values.evaluate(from, first);
      double[] at = from.clone();
      double[] rate = new double[2];
      for (int k = 1; k <= 500 && Math.max(Math.abs(at[0]), Math.abs(at[1])) < 0.99; k++) {
        values.evaluate(at, rate);
        for (int i = 0; i < 2; i++) {
          at[i] += rate[i] * T / 500;
          if (k % 100 == 0) {
            assertHolds(cell.error()[i], (at[i] - from[i]) / (k * T / 500) - first[i]);
          }
        }
      }
    }
  }

  /** A path from just before the jump has the other rate at once, so none of the bound is spare. */
  @Test
  void aJumpCostsItsWholeHeight() {
    Model model = model(PLANE + "dynamics: {x: 'atan2(y, -1)', y: -1}");
    assertThat(error(model, "1 0; 0 1 @ 0.5", "0 0; 0 0").margins(barrier("1 0 1"))[0])
        .isBetween(2 * Math.PI, 6.29);
  }

  @Test
  void onlyASliverIsLeftWithoutABoundWhereTheRatesEnd() {
    Model model = model("states: {x: [0, 1]}, inputs: {u: [0, 2]}, dynamics: {x: u - 0.1*sqrt(x)}");
    List<StepError.Cell> cells = error(model, "1 @ 1", "0").cells();
    assertThat(cells.stream().filter(cell -> !cell.isBounded()))
        .isNotEmpty()
        .allMatch(cell -> cell.box()[0].high() < 5e-4);
    // Each of the 40 cells of the input still has all the states.
    assertThat(cells.stream().mapToDouble(cell -> cell.box()[0].width()).sum())
        .isBetween(40 - 1e-9, 40 + 1e-9);
  }

  /** Each is attained between a state at or beside y = 0 and a reading 0.04 from it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"sqrt(abs(y)) | 0.2", "abs(y)^0.25 | 0.4472135955", "atan2(y, -1)/pi | 2"})
  void noiseCostsWhatTheRateCanChangeWithinIt(String term, double cost) {
    Model model = model(PLANE + "dynamics: {x: '" + term + "', y: 0}");
    Interval[] region = {new Interval(-1, 1), new Interval(-1, 1)};
    Step step = new Step(stages("1 0; 0 1 @ 1"), List.of(), List.of(), List.of());
    assertThat(new NoiseCost(model, region, new double[] {0, 0.04}).of(barrier("1 0 1"), step)[0])
        .isBetween(cost - 1e-10, cost + 1e-10);
  }

  /** From -0.02 to 0.02 a signed root changes by more than a root does over any such step. */
  @Test
  void aSignedRootChangesOnBothSidesOfZero() {
    Model model = model(PLANE + "dynamics: {x: sign(y)*sqrt(abs(y)), y: 0}");
    Interval[] region = {new Interval(-1, 1), new Interval(-1, 1)};
    Step step = new Step(stages("1 0; 0 1 @ 1"), List.of(), List.of(), List.of());
    assertThat(new NoiseCost(model, region, new double[] {0, 0.04}).of(barrier("1 0 1"), step)[0])
        .isBetween(2 * Math.sqrt(0.02), 0.41);
  }

  /** At y = 0 a reading of 0.04 hides a push of 0.2, so any less margin lets x out. */
  @ParameterizedTest
  @CsvSource({"0.2000001, true", "0.1999999, false"})
  void aMarginForNoiseAtARootIsDecidedByAHair(String margin, boolean holds) {
    Model model =
        model(
            PLANE
                + "inputs: {u: [-3, 3]}, dynamics: {x: u + sqrt(abs(y)), y: 0}, "
                + "noise: {y: 0.04}, open: {y: both}");
    Step step =
        new Step(
            stages("1 0; 0 1 @ 1"),
            matrix(margin + " " + margin + " 0 0").get(0),
            matrix("-3 3"),
            matrix("0 0; 0 0"),
            Optional.of(
                new Step.Estimate(List.of(BigDecimal.ZERO, new BigDecimal("0.04000001")), 1)));
    Barrier piece = new Barrier(barrier("1 0 1; -1 0 1; 0 1 1; 0 -1 1").rows(), Optional.of(step));
    assertThat(Prover.prove(model, piece, Alpha.gain(2), Deadline.NEVER))
        .isInstanceOf(holds ? Answer.Proved.class : Answer.Undecided.class);
  }

  /**
   * While y rests beside zero and is read 0.04 off, the prediction of x is off at a steady rate.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"sqrt(abs(y)) | 0.2", "atan2(y, -1)/pi | 2"})
  void aPredictionMissesWhatTheRateCanChangeWithinTheNoise(String term, double rate) {
    Model model =
        model(PLANE + "dynamics: {x: '" + term + "', y: 0}, noise: {y: 0.04}, delay: 0.5");
    Interval[] region = {new Interval(-1, 1), new Interval(-1, 1)};
    assertThat(new Predictor(model).error(region, 4)[0]).isBetween(0.5 * rate, 0.501 * rate);
  }

  /** From the seam at pi the angle turns on to where the sine is -1. */
  @Test
  void aPathIsFollowedAcrossASeam() {
    Model model =
        model("states: {x: [-1, 1], a: [-pi, pi]}, wrap: [a], dynamics: {x: sin(a), a: 40}");
    Excursion excursion = new Excursion(model);
    Interval[] reach = excursion.reach(new Interval[] {Interval.ZERO, Interval.of(3)});
    assertHolds(excursion.rates(reach)[0], -1);
  }

  private static Interval side(Random random, double size) {
    double scale = size * Math.pow(10, -random.nextInt(3));
    double[] ends = {scale * random.nextDouble(-1, 1), scale * random.nextDouble(-1, 1)};
    ends[0] = random.nextInt(4) == 0 ? 0 : ends[0];
    Arrays.sort(ends);
    return new Interval(ends[0], ends[1]);
  }

  /** Favours the ends and zero, where the bounds are attained. */
  private static double pick(Random random, Interval range) {
    return switch (random.nextInt(4)) {
      case 0 -> range.low();
      case 1 -> range.high();
      case 2 -> Math.max(range.low(), Math.min(range.high(), 0));
      default -> range.low() + random.nextDouble() * range.width();
    };
  }

  private static boolean holds(Interval range, double value, double tolerance) {
    return range.low() - tolerance <= value && value <= range.high() + tolerance;
  }

  private static void assertHolds(Interval range, double value) {
    assertThat(holds(range, value, 1e-9)).as("%s in %s", value, range).isTrue();
  }

  private static Model model(String system) {
    return problem(system + ", period: " + T).model();
  }

  private static StepError error(Model model, String stages, String jacobian) {
    Step step = new Step(stages(stages), List.of(), List.of(), matrix(jacobian));
    return new StepError(model, step, Alpha.gain(1), Blends::weights);
  }
}
