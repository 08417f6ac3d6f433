package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.result.BarrierReader;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.result.Filters;
import org.polycbf.runtime.SafetyFilter;

/** Whatever is proved stays safe in closed loop. The plant and the set are written again here. */
class InvarianceTest {
  private static final double STEP = 2e-3;
  private static final double TOLERANCE = 1e-6;

  /** Systems {@code x' = v, v' = acceleration} with {@code |u| <= 1}. */
  enum Plant {
    CART("u"),
    CART_ON_A_HILL("0.4*x - 0.1*v + 0.2 + u"),
    PENDULUM("0.6*sin(x) + u"),
    HARD_SPRING("0.3*x^3 + (0.5 + 0.7*cos(x))*u");

    private final String text;

    Plant(String text) {
      this.text = text;
    }

    double acceleration(double x, double v, double u) {
      return switch (this) {
        case CART -> u;
        case CART_ON_A_HILL -> 0.4 * x - 0.1 * v + 0.2 + u;
        case PENDULUM -> 0.6 * Math.sin(x) + u;
        case HARD_SPRING -> 0.3 * x * x * x + (0.5 + 0.7 * Math.cos(x)) * u;
      };
    }
  }

  /**
   * The states where {@code |x| <= reach}, {@code |v| <= speed} and {@code |x + lead v| <= reach}.
   */
  private record Shape(double reach, double speed, double lead) {
    double depth(double[] state) {
      double furthest = Math.max(Math.abs(state[0]), Math.abs(state[0] + lead * state[1]));
      return Math.min(reach - furthest, speed - Math.abs(state[1]));
    }

    Certificate verify(Definition problem) {
      double[][] a = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, lead}, {-1, -lead}};
      double[] b = {reach, reach, speed, speed, reach, reach};
      return Verification.verify(problem, BarrierReader.of(a, b, problem.model()), Deadline.NEVER);
    }
  }

  private final Random random = new Random(11);

  @ParameterizedTest
  @EnumSource
  void aProvedSetSurvivesAHostileController(Plant plant) {
    Definition problem =
        ProblemReader.parse(
            """
            states: {x: [-2, 2], v: [-2, 2]}
            inputs: {u: [-1, 1]}
            dynamics: {x: v, v: %s}
            alpha: 8
            """
                .formatted(plant.text),
            "test",
            Map.of());
    int proved = 0;
    int shapes = 24;
    for (int k = 0; k < shapes; k++) {
      Shape shape =
          new Shape(
              random.nextDouble(0.4, 1.5),
              random.nextDouble(0.2, 1.2),
              random.nextDouble(0.3, 1.5));
      Certificate result = shape.verify(problem);
      if (result.status() == Verdict.PROVED) {
        proved++;
        SafetyFilter filter = Filters.of(result);
        // The run must press on the boundary, or it shows nothing.
        assertThat(leastDepth(plant, shape, filter)).as("%s", shape).isBetween(-TOLERANCE, 1e-3);
      }
    }
    assertThat(proved).isBetween(5, shapes - 1);
  }

  /** Asks for far too much input one way and then the other. */
  private double leastDepth(Plant plant, Shape shape, SafetyFilter filter) {
    double[] state = {0, 0};
    double least = Double.POSITIVE_INFINITY;
    for (int leg = 0; leg < 4; leg++) {
      double[] wanted = {leg % 2 == 0 ? 100 : -100};
      UnaryOperator<double[]> rate =
          at -> {
            double[] safe = new double[1];
            filter.apply(at, wanted, safe);
            assertThat(safe[0]).isBetween(-1.0, 1.0);
            return new double[] {at[1], plant.acceleration(at[0], at[1], safe[0])};
          };
      for (int steps = random.nextInt(1000, 3000); steps > 0; steps--) {
        state = rungeKutta(rate, state);
        least = Math.min(least, shape.depth(state));
      }
    }
    return least;
  }

  private static double[] rungeKutta(UnaryOperator<double[]> rate, double[] state) {
    double[] k1 = rate.apply(state);
    double[] k2 = rate.apply(move(state, k1, STEP / 2));
    double[] k3 = rate.apply(move(state, k2, STEP / 2));
    double[] k4 = rate.apply(move(state, k3, STEP));
    return move(move(move(move(state, k1, STEP / 6), k2, STEP / 3), k3, STEP / 3), k4, STEP / 6);
  }

  private static double[] move(double[] state, double[] rate, double time) {
    return new double[] {state[0] + time * rate[0], state[1] + time * rate[1]};
  }
}
