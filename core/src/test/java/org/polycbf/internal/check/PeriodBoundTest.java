package org.polycbf.internal.check;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.polycbf.internal.check.ProverTest.barrier;
import static org.polycbf.internal.check.StepCheckTest.matrix;
import static org.polycbf.internal.check.StepCheckTest.problem;
import static org.polycbf.internal.check.StepCheckTest.stages;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;
import org.polycbf.internal.search.Blends;

/** Parts of the period's bound that only an odd step condition leans on, against closed forms. */
class PeriodBoundTest {
  private static final double T = 0.5;

  /**
   * A map of c times the identity needs a weight of only t / c. From rest x moves by {@code -t^2 /
   * 2}, and E is that per unit of weight.
   */
  @ParameterizedTest
  @ValueSource(ints = {2, 4, 50})
  void aLargeMapHasLessWeightToCarryTheError(int c) {
    Model model = model("states: {x: [-9, 9], v: [-1, 0]}, dynamics: {x: v^3 + v, v: -1}");
    Step step =
        new Step(stages(c + " 0; 0 " + c + " @ 1"), List.of(), List.of(), matrix("0 0; 0 0"));
    List<StepError.Cell> cells = new StepError(model, step, Alpha.gain(1), Blends::weights).cells();
    StepError.Cell atRest = cells.get(cells.size() - 1);
    assertThat(atRest.box()[1].high()).isZero();
    double t = 0.99 * T;
    double moved = -Math.pow(t, 4) / 4 - t * t / 2;
    assertThat(moved / (t / c)).isBetween(atRest.error()[0].low(), atRest.error()[0].high());
  }

  /**
   * The far corner of Phi is {@code t^21 / 21!}, of which twenty terms of the series see nothing.
   */
  @Test
  void theFlowAlongAChainReachesItsFarEnd() {
    int n = 22;
    String states = join(n, ", ", i -> "x" + i + ": [-1, 1]");
    String rates = join(n, ", ", i -> "x" + i + ": 0");
    String chain = join(n, "; ", i -> join(n, " ", k -> k == i + 1 ? "1" : "0"));
    LinearFlow flow =
        new LinearFlow(model("states: {" + states + "}, dynamics: {" + rates + "}"), matrix(chain));
    double t = 0.99 * T / flow.sweeps.size();
    double corner = IntStream.range(1, n).mapToDouble(k -> t / k).reduce(1, (a, b) -> a * b);
    Interval bound = flow.sweeps.get(0).at(0, n - 1);
    assertThat(corner).isPositive().isBetween(bound.low(), bound.high());
  }

  /**
   * Between two instants the fastest of these decays by 30 e-folds, where a short series is wild.
   */
  @ParameterizedTest
  @ValueSource(doubles = {3e4, 1e5, 3e5, 1e6})
  void aStiffFlowIsEnclosedOrUnknown(double rate) {
    LinearFlow flow =
        new LinearFlow(model("states: {x: [0, 1]}, dynamics: {x: 0}"), matrix("-" + rate));
    double exact = -Math.expm1(-rate * T / flow.sweeps.size()) / rate;
    Interval bound = flow.integrals.get(1).at(0, 0);
    assertThat(exact < bound.low() || exact > bound.high()).as("%s, %s", exact, bound).isFalse();
  }

  /**
   * The step shuts out every input but zero, and misses that u moves x. At x = 0.79 and v = 0.5
   * only that motion keeps the first row, so a bound for u = 0 alone would refute a true claim.
   */
  @Test
  void aRefutationAllowsForTheInputsThatTheStepShutsOut() {
    Model model =
        problem(
                "states: {x: [-1, 1], v: [-1, 1]}, inputs: {u: [-4, 4]}, period: 0.2, "
                    + "dynamics: {x: v, v: u}")
            .model();
    Barrier set = barrier("-1 0 0.9; 1 0 0.9; -1 -0.2 0.89; 1 0.2 0.89; 0 -1 0.5; 0 1 0.5");
    // The flow is linear and the claim convex, so an input for each vertex shows that it is true.
    for (double[] vertex : new double[][] {{0.79, 0.5, -3}, {0.9, -0.05, -1}, {0.9, -0.5, 0}}) {
      assertKept(set, vertex[0], vertex[1], vertex[2]);
      assertKept(set, -vertex[0], -vertex[1], -vertex[2]);
    }
    Step step = new Step(stages("1 0; 0 1 @ 4"), List.of(), matrix("0 0"), matrix("0 0; 0 0"));
    Barrier piece = new Barrier(set.rows(), Optional.of(step));
    assertThat(Prover.refuteForAnyStep(model, piece, Alpha.gain(4), Deadline.NEVER))
        .isInstanceOf(Answer.Undecided.class);
  }

  /** Follows the cart for 0.2 s, at the end of which an alpha of 4 leaves a fifth of each row. */
  private static void assertKept(Barrier set, double x, double v, double u) {
    for (int r = 0; r < set.size(); r++) {
      double[] row = set.rows().get(r).stream().mapToDouble(Number::doubleValue).toArray();
      double before = row[0] * x + row[1] * v + row[2];
      for (int k = 1; k <= 20; k++) {
        double t = 0.01 * k;
        double h = row[0] * (x + v * t + u * t * t / 2) + row[1] * (v + u * t) + row[2];
        assertThat(h).isGreaterThan((k == 20 ? before / 5 : 0) - 1e-12);
      }
    }
  }

  private static String join(int count, String between, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(joining(between));
  }

  private static Model model(String system) {
    return problem(system + ", period: " + T).model();
  }
}
