package org.polycbf.internal.prove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.polycbf.internal.prove.StepCheckTest.matrix;
import static org.polycbf.internal.prove.StepCheckTest.problem;
import static org.polycbf.internal.prove.StepCheckTest.stages;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;

/** E holds the mean rate of a flow known in closed form, less what the last stage makes of it. */
class StepErrorTest {
  private static final double PERIOD = 0.5;

  @Test
  void theErrorGrowsAsThePathLeavesItsCell() {
    for (StepError.Cell cell : cells("states: {x: [0, 1]}, dynamics: {x: x^2}", "1 @ 1", "0")) {
      double x = cell.box()[0].middle();
      double end = x / (1 - x * PERIOD);
      if (end <= 1) {
        assertHolds(cell.error()[0], (end - x) / PERIOD - x * x);
      }
    }
  }

  @Test
  void theErrorInOneStateReachesThoseThatItDrives() {
    String system = "states: {x: [-9, 9], v: [-1, 1]}, dynamics: {x: v, v: -v}";
    for (StepError.Cell cell : cells(system, "1 0; 0 1 @ 1 & 1 0.25; 0 1 @ 1", "0 1; 0 0")) {
      double v = cell.box()[1].high();
      assertHolds(cell.error()[0], -v * Math.expm1(-PERIOD) / PERIOD - 0.75 * v);
    }
  }

  private static void assertHolds(Interval error, double value) {
    assertThat(value).isBetween(error.low(), error.high());
  }

  private static List<StepError.Cell> cells(String system, String stages, String jacobian) {
    Step step = new Step(stages(stages), List.of(), List.of(), matrix(jacobian));
    return new StepError(problem(system + ", period: " + PERIOD).model(), step, Alpha.gain(1))
        .cells();
  }
}
