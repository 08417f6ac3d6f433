package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.polycbf.internal.check.ProverTest.barrier;
import static org.polycbf.internal.check.StepCheckTest.matrix;
import static org.polycbf.internal.check.StepCheckTest.problem;
import static org.polycbf.internal.check.StepCheckTest.stages;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.search.Blends;

/**
 * The bounds against flows known in closed form, with a period T of 1/2. In each case one term is
 * nearly attained, so that half of it is too little. E holds the mean rate of a path, less what the
 * last stage makes of the mean of its first rates.
 */
class StepErrorTest {
  private static final double T = 0.5;
  private static final String CART =
      "states: {x: [-9, 9], v: [-2, 2]}, inputs: {u: [-1, 1]}, dynamics: {x: v, v: u}";
  private static final String CHAIN =
      "states: {x: [-9, 9], v: [-3, 3], w: [-2, 2]}, inputs: {u: [0, 1]}, ";

  @Test
  void theErrorGrowsAsThePathLeavesItsCell() {
    for (StepError.Cell cell :
        error("states: {x: [0, 1]}, dynamics: {x: x^2}", "1 @ 1", "0").cells()) {
      double x = cell.box()[0].middle();
      double end = x / (1 - x * T);
      if (end <= 1) {
        assertHolds(cell.error()[0], (end - x) / T - x * x);
      }
    }
  }

  @Test
  void theErrorInOneStateReachesThoseThatItDrives() {
    String system = "states: {x: [-9, 9], v: [-1, 1]}, dynamics: {x: v, v: -v}";
    for (StepError.Cell cell :
        error(system, "1 0; 0 1 @ 1 & 1 0.25; 0 1 @ 1", "0 1; 0 0").cells()) {
      double v = cell.box()[1].high();
      assertHolds(cell.error()[0], -v * Math.expm1(-T) / T - 0.75 * v);
    }
  }

  /** Near w = 0 neither the rate of v nor its slope shows what happens later in the period. */
  @Test
  void slopesAndRatesAreThoseAlongThePath() {
    String system = "states: {x: [-9, 9], v: [-9, 9], w: [0, 1]}, dynamics: {x: v, v: w^2, w: 1}";
    StepError.Cell cell =
        error(system, "1 0 0; 0 1 0; 0 0 1 @ 1", "0 0 0; 0 0 0; 0 0 0").cells().get(0);
    assertHolds(cell.box()[2], 0);
    assertHolds(cell.error()[0], T * T * T / 12);
    assertHolds(cell.error()[1], T * T / 3);
  }

  /** J misses that w drives v, so the stages miss {@code u t^3 / 6} of x. */
  @ParameterizedTest
  @CsvSource({"1", "-1"})
  void whatJMissesIsCarriedByBothSignsOfPhi(int sign) {
    StepError error =
        error(
            CHAIN + "dynamics: {x: " + sign + "*v, v: w, w: u}",
            "1 0 0; 0 1 0; 0 0 1 @ 1 & 1 " + sign * T / 2 + " 0; 0 1 0; 0 0 1 @ 1",
            "0 " + sign + " 0; 0 0 0; 0 0 0");
    assertHolds(error.cells().get(0).error()[0], sign * T * T / 6);
  }

  /** With a push of 1 and then -1, x gains {@code T^2 / 4} though the mean push is zero. */
  @Test
  void aDisturbanceThatSwitchesBeatsEveryConstantOne() {
    String system =
        "states: {x: [-9, 9], v: [-2, 2]}, disturbances: {d: [0, 1], e: [0, 1]}, "
            + "dynamics: {x: v, v: d + e - 1}";
    StepError error = error(system, "1 0; 0 1 @ 1 & 1 0.25; 0 1 @ 1", "0 1; 0 0");
    assertHolds(error.cells().get(0).error()[0], T / 4);
  }

  /** Over half a turn, a d that follows the sign of the cosine adds the mean of its size to v. */
  @Test
  void aDisturbanceThatSwitchesInTimeWithASwingAddsUp() {
    String system =
        "states: {x: [-1, 1], v: [-1, 1]}, disturbances: {d: [-1, 1]}, "
            + "dynamics: {x: 2*pi*v, v: d - 2*pi*x}";
    StepError error =
        error(system, "1 0; 0 1 @ 1 & 0 0.63662; -0.63662 0 @ 1", "0 6.28319; -6.28319 0");
    assertHolds(error.cells().get(0).error()[1], 2 / Math.PI);
  }

  /**
   * The first stage looks ahead by a lead, so on the edge it lets in {@code v = margin - lead} with
   * u = 1. That path is outside for twice the lead at most, which may end before the first instant.
   */
  @ParameterizedTest
  @CsvSource({"1e-5", "4e-4", "1e-2"})
  void aPathThatDipsOutBetweenInstantsIsCovered(double lead) {
    StepError error = error(CART, "1 " + lead + "; 0 1 @ 1 & 1 0.25; 0 1 @ 0.9", "0 1; 0 0");
    assertThat(error.margins(barrier("1 0 1"))[0]).isGreaterThanOrEqualTo(lead);
  }

  /**
   * The stage sees v alone, and u moves x by {@code u T^2 / 2} more. A height h makes up for {@code
   * (alpha - gain) h} of that rate.
   */
  @ParameterizedTest
  @CsvSource({"1 0 1, 0.25", "1 0 9.2, 0.15", "1 0 10, 0"})
  void theHeightOfARowPaysForPartOfTheError(String row, double needed) {
    StepError error = error(CART, "1 0; 0 1 @ 0.5", "0 0; 0 0");
    assertThat(error.margins(barrier(row))[0]).isBetween(needed, 1.01 * needed);
    assertThat(error.windfalls(barrier(row))[0]).isBetween(T / 2, 1.01 * T / 2);
  }

  /** The stage is {@code v + h/2}, and where h is least it must be 0.2 to withstand u = -1. */
  @ParameterizedTest
  @CsvSource({"'[0.16, 2]', 0", "'[0.14, 2]', 0.2", "'[-2, -0.06]', 0.2", "'[-2, -1.06]', 0"})
  void aCellNeedsNoMarginOnlyIfItsStageIsAlwaysAmpleOrNegative(String speeds, double needed) {
    String system = CART.replace("[-2, 2]", speeds).replace("[-9, 9]", "[-1, 1]");
    StepError error = error(system, "1 0; 0 1 @ 0.5", "0 0; 0 0");
    assertThat(error.margins(barrier("1 0 1.1"))[0]).isBetween(needed, 1.01 * needed);
  }

  /**
   * From h = 1 with both stages just met, the path bottoms out at {@code 1 - k^2 T / (4 (k -
   * 0.9))}, which is negative for a first gain k above 6.966.
   */
  @ParameterizedTest
  @CsvSource({"6.96, true", "6.97, false"})
  void theFirstGainMayNotLetThePathSagThroughTheEdge(String gain, boolean safe) {
    StepError error = error(CART, "1 0; 0 1 @ " + gain + " & 1 0.25; 0 1 @ 0.9", "0 1; 0 0");
    assertThat(error.slack() >= 0).isEqualTo(safe);
  }

  @Test
  void theCellsCoverTheStatesAndTheInputs() {
    String system = "states: {x: [-1, 0.1]}, inputs: {u: [0.1, 0.7]}, dynamics: {x: x*u}";
    List<StepError.Cell> cells = error(system, "1 @ 1", "0").cells();
    for (int i = 0; i <= 50; i++) {
      for (int j = 0; j <= 50; j++) {
        double x = -1 + 1.0999999 * i / 50;
        double rate = x * (0.1 + 0.5999999 * j / 50);
        assertThat(cells.stream().anyMatch(c -> holds(c.box()[0], x) && holds(c.rates()[0], rate)))
            .as("x = %s at the rate %s", x, rate)
            .isTrue();
      }
    }
  }

  /** From x = 1 and v = 0, the mean rate of x over the period. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.2974  | x: x, v: 0
          -0.25   | x: -v, v: 1
          0.25    | x: v, v: 1
          -0.7869 | x: -x, v: 0
          """)
  void anExcursionHoldsThePath(double pace, String rates) {
    Excursion excursion =
        new Excursion(model("states: {x: [-9, 9], v: [-9, 9]}, dynamics: {" + rates + "}"));
    Interval[] from = {Interval.ONE, Interval.ZERO};
    Interval[] reach = excursion.reach(from);
    assertHolds(excursion.pace(from, reach, excursion.jacobian(reach))[0], pace);
    assertHolds(reach[0], 1 + T * pace);
  }

  @Test
  void theLinearFlowHoldsTheExponential() {
    LinearFlow flow = new LinearFlow(model("states: {x: [0, 1]}, dynamics: {x: 0}"), matrix("6"));
    double spacing = T / flow.sweeps.size();
    for (int k = 0; k < flow.sweeps.size(); k++) {
      assertHolds(flow.sweeps.get(k).at(0, 0), Math.exp(6 * (k + 0.01) * spacing));
      assertHolds(flow.sweeps.get(k).at(0, 0), Math.exp(6 * (k + 0.99) * spacing));
      assertHolds(flow.integrals.get(k + 1).at(0, 0), Math.expm1(6 * (k + 1) * spacing) / 6);
    }
  }

  private static boolean holds(Interval range, double value) {
    return range.low() <= value && value <= range.high();
  }

  private static void assertHolds(Interval range, double value) {
    assertThat(value).isBetween(range.low(), range.high());
  }

  private static Model model(String system) {
    return problem(system + ", period: " + T).model();
  }

  private static StepError error(String system, String stages, String jacobian) {
    Step step = new Step(stages(stages), List.of(), List.of(), matrix(jacobian));
    return new StepError(model(system), step, Alpha.gain(1), Blends::weights);
  }
}
