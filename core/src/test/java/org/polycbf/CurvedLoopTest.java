package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** Drives vehicles through learned curved sets: they stay safe, and safe driving is left alone. */
@Tag("slow")
class CurvedLoopTest {
  private static final String CORRIDOR =
      """
      states: {x: [0, 30], y: [-1, 1], th: [-pi, pi], v: [0, 5]}
      wrap: [th]
      inputs: {a: [-5, 5], steer: [-0.4, 0.4]}
      dynamics: {x: v*cos(th), y: v*sin(th), th: v*tan(steer)/0.33, v: a}
      start: {x: 2, y: 0, th: 0, v: 5}
      period: 0.02
      """;

  private static final String UNICYCLE =
      """
      states: {x: [0, 14], y: [0, 14], th: [-pi, pi], v: [-1, 1]}
      wrap: [th]
      inputs: {a: [-1, 1], w: [-0.5, 0.5]}
      dynamics: {x: v*cos(th), y: v*sin(th), th: w, v: a}
      avoid: ["(x - 7)^2 + (y - 7)^2 <= 3.25^2"]
      start: {x: 2, y: 2, th: 0, v: 0}
      alpha: 5
      """;

  private static final String CIRCLING =
      """
      states: {x: [-5, 20], y: [-5, 20], th: [-pi, pi]}
      wrap: [th]
      inputs: {u: [-0.5, 0.5]}
      dynamics: {x: cos(th), y: sin(th), th: u}
      avoid: [{x: [4, 6], y: [4, 6]}]
      start: {x: 12, y: 12, th: 0}
      alpha: 2
      """;

  private static final int ROBOTS = 5;

  @Test
  void aCarDrivesAlongAWallUntouchedAndRestsAgainstTheEnd() {
    Loop car =
        new Loop(
            learn(CORRIDOR, 1),
            0.02,
            (x, u) ->
                of(
                    x[3] * Math.cos(x[2]),
                    x[3] * Math.sin(x[2]),
                    x[3] * Math.tan(u[1]) / 0.33,
                    u[0]));

    for (double y : new double[] {0.9, -0.95}) {
      car.state = of(2, y, 0, 4.9);
      assertThat(car.run(200, x -> of(0, 0))).containsExactly(Status.PASSED);
    }
    Random random = new Random(0);
    assertThat(car.run(20_000, x -> of(5, random.nextDouble(-0.4, 0.4))))
        .isSubsetOf(Status.PASSED, Status.CORRECTED);
    assertThat(car.filter.margin(car.state)).isBetween(-1e-9, 1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "period: 0.02"})
  void aUnicycleThatStoppedAtAWallTurnsAndDrivesOff(String period) {
    Loop robot =
        new Loop(
            learn(UNICYCLE + period, 1),
            0.02,
            (x, u) -> of(x[3] * Math.cos(x[2]), x[3] * Math.sin(x[2]), u[1], u[0]));
    // It faces a side of the box, and then the disc.
    for (double[] start : List.of(of(12, 2, 0, 0), of(2, 7, 0, 0))) {
      robot.state = start;

      assertThat(robot.run(5000, x -> of(1, 0))).containsOnly(Status.PASSED, Status.CORRECTED);
      assertThat(robot.filter.margin(robot.state)).isBetween(-1e-9, 1e-9);
      double wall = robot.state[0];
      assertThat(robot.run(314, x -> of(0, 0.5))).containsExactly(Status.PASSED);
      assertThat(robot.run(150, x -> of(0.5 - x[3], 0))).containsExactly(Status.PASSED);
      assertThat(wall - robot.state[0]).isGreaterThan(1);
    }
  }

  @Test
  void robotsOnARingChangePlaces() {
    Loop team = new Loop(learn(team(), 1), 0.033, (x, u) -> u);
    double[] goal = new double[2 * ROBOTS];
    for (int k = 0; k < ROBOTS; k++) {
      goal[2 * k] = 0.8 * Math.cos(2 * Math.PI * k / ROBOTS);
      goal[2 * k + 1] = 0.8 * Math.sin(2 * Math.PI * k / ROBOTS);
    }
    // Robots in perfect symmetry would block each other, under any filter.
    Random random = new Random(0);
    team.state = Arrays.stream(goal).map(x -> random.nextDouble(-0.02, 0.02) - x).toArray();
    team.watch =
        x -> {
          for (int a = 0; a < x.length; a += 2) {
            for (int b = 0; b < a; b += 2) {
              assertThat(Math.hypot(x[a] - x[b], x[a + 1] - x[b + 1])).isGreaterThan(0.17 - 1e-8);
            }
          }
        };

    Set<Status> statuses =
        team.run(
            2000,
            x -> {
              double[] wanted = new double[x.length];
              Arrays.setAll(wanted, i -> Math.max(-0.14, Math.min(0.14, goal[i] - x[i])));
              return wanted;
            });

    assertThat(statuses).containsOnly(Status.PASSED, Status.CORRECTED);
    assertThat(team.state).containsExactly(goal, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "period: 0.002"})
  void aCarThatCannotStopNeverTouchesWhatItIsSteeredAt(String period) {
    Loop car =
        new Loop(
            learn(CIRCLING + period, 8), 0.002, (x, u) -> of(Math.cos(x[2]), Math.sin(x[2]), u[0]));
    car.watch = x -> assertThat(Math.max(Math.abs(x[0] - 5), Math.abs(x[1] - 5))).isGreaterThan(1);

    for (double[] start :
        List.of(of(12, 12, 0), of(12, 5, Math.PI), of(0, 12, -1), of(0, 0, 0.8))) {
      car.state = start;
      Set<Status> statuses =
          car.run(
              30_000,
              x -> of(5 * Math.IEEEremainder(Math.atan2(5 - x[1], 5 - x[0]) - x[2], 2 * Math.PI)));

      // With no period, holding an input lets the state out by a hair.
      assertThat(statuses)
          .isSubsetOf(
              Status.PASSED,
              Status.CORRECTED,
              period.isEmpty() ? Status.RECOVERING : Status.PASSED);
    }
  }

  private static String team() {
    List<String> states = new ArrayList<>();
    List<String> inputs = new ArrayList<>();
    List<String> rates = new ArrayList<>();
    List<String> gaps = new ArrayList<>();
    for (int k = 0; k < ROBOTS; k++) {
      states.add("xK: [-1.6, 1.6], yK: [-1, 1]".replace("K", "" + k));
      inputs.add("uK: [-0.14, 0.14], vK: [-0.14, 0.14]".replace("K", "" + k));
      rates.add("xK: uK, yK: vK".replace("K", "" + k));
      for (int other = 0; other < k; other++) {
        gaps.add("(x%d - x%d)^2 + (y%d - y%d)^2 <= 0.17^2".formatted(k, other, k, other));
      }
    }
    return "states: {%s}\ninputs: {%s}\ndynamics: {%s}\navoid: %s\nperiod: 0.033\nshape: any"
        .formatted(
            String.join(", ", states), String.join(", ", inputs), String.join(", ", rates), gaps);
  }

  private static Result learn(String problem, int pieces) {
    return Polycbf.learn(Problem.parse(problem), Options.defaults().withPieces(pieces));
  }

  private static double[] of(double... values) {
    return values;
  }

  /** Holds each answer for a tick, and integrates by the classical Runge-Kutta rule. */
  private static final class Loop {
    final SafetyFilter filter;
    final double tick;
    final BinaryOperator<double[]> rates;
    double[] state = {};
    Consumer<double[]> watch = any -> {};

    Loop(Result result, double tick, BinaryOperator<double[]> rates) {
      filter = result.filter();
      this.tick = tick;
      this.rates = rates;
    }

    Set<Status> run(int ticks, UnaryOperator<double[]> nominal) {
      ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      Set<Status> statuses = EnumSet.noneOf(Status.class);
      double[] u = new double[filter.inputs()];
      int allocating = 0;
      for (int k = 0; k < ticks; k++) {
        double[] wanted = nominal.apply(state);
        long before = threads.getCurrentThreadAllocatedBytes();
        Status status = filter.apply(state, wanted, u);
        allocating += threads.getCurrentThreadAllocatedBytes() > before ? 1 : 0;
        statuses.add(status);
        double[] a = rates.apply(state, u);
        double[] b = rates.apply(ahead(a, tick / 2), u);
        double[] c = rates.apply(ahead(b, tick / 2), u);
        double[] d = rates.apply(ahead(c, tick), u);
        double[] mean = new double[a.length];
        Arrays.setAll(mean, i -> (a[i] + 2 * b[i] + 2 * c[i] + d[i]) / 6);
        state = ahead(mean, tick);
        watch.accept(state);
      }
      // The JVM itself allocates when it first loads or compiles something.
      assertThat(allocating).isLessThan(20);
      return statuses;
    }

    private double[] ahead(double[] rate, double time) {
      double[] next = new double[state.length];
      Arrays.setAll(next, i -> state[i] + time * rate[i]);
      return next;
    }
  }
}
