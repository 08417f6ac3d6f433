package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/**
 * Drives machines whose sets are proved by reduction, with their equations written out again here.
 */
class ReductionLoopTest {
  private static final Path SAVED = Path.of("src/test/resources/format-2");
  private static final double MASS = 0.027;
  private static final double[] INERTIA = {1.4e-5, 1.4e-5, 2.17e-5};
  private static final double[] LEVERS = {0.028, 0.028, 0.025};
  private static final double[][] ROTORS = {{1, 1, -1, -1}, {-1, 1, 1, -1}, {-1, 1, -1, 1}};
  private static final double TICK = 0.001;

  private final double[] x = {0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0};

  @Test
  void aQuadrotorFliesBetweenWaypointsMostlyUntouched() {
    SafetyFilter filter = Result.read(SAVED.resolve("quadrotor.result.json")).filter();
    double[][] waypoints = {{1, 1, 1.5}, {-1, 1, 0.5}, {-1, -1, 1.5}, {1.5, -1, 1}, {0, 0, 1}};
    int ticks = 6000;

    for (double[] waypoint : waypoints) {
      assertThat(fly(filter, waypoint, ticks, new DoubleSummaryStatistics()))
          .isLessThan(ticks / 20);
      assertThat(Arrays.copyOf(x, 3)).containsExactly(waypoint, within(0.02));
    }
  }

  @Test
  void aQuadrotorThatIsSentThroughACornerStaysInTheRoom() {
    SafetyFilter filter = Result.read(SAVED.resolve("quadrotor.result.json")).filter();
    DoubleSummaryStatistics reach = new DoubleSummaryStatistics();

    fly(filter, new double[] {6, -5, 4}, 8000, reach);

    assertThat(reach.getMax()).isBetween(0.95, 1 + 1e-6);
  }

  /** Returns how many commands were changed. The reach is in half-widths of the room. */
  private int fly(SafetyFilter filter, double[] target, int ticks, DoubleSummaryStatistics reach) {
    int changed = 0;
    for (int tick = 0; tick < ticks; tick++) {
      double[] thrusts = control(target);
      changed += filter.apply(x, thrusts, thrusts) == Status.PASSED ? 0 : 1;
      for (int step = 0; step < 10; step++) {
        double[] rates = quadrotor(x, thrusts);
        Arrays.setAll(x, i -> x[i] + TICK / 10 * rates[i]);
      }
      reach.accept(Math.max(Math.max(Math.abs(x[0]), Math.abs(x[1])) / 2, Math.abs(x[2] - 1)));
    }
    return changed;
  }

  /** A position loop around an attitude loop. */
  private double[] control(double[] target) {
    double[] push = new double[3];
    Arrays.setAll(push, i -> Math.max(-2, Math.min(2, 1.5 * (target[i] - x[i]) - 2.2 * x[3 + i])));
    double[] tilt = {-push[1] / 9.8, push[0] / 9.8, 0};
    double[] thrusts = new double[4];
    Arrays.fill(thrusts, MASS * (9.8 + push[2]) / 4);
    for (int axis = 0; axis < 3; axis++) {
      double torque = INERTIA[axis] * (60 * (tilt[axis] - x[6 + axis]) - 14 * x[9 + axis]);
      for (int rotor = 0; rotor < 4; rotor++) {
        thrusts[rotor] += ROTORS[axis][rotor] * torque / LEVERS[axis] / 4;
      }
    }
    return thrusts;
  }

  private static double[] quadrotor(double[] s, double[] f) {
    double lift = Arrays.stream(f).sum() / MASS;
    double sinRoll = Math.sin(s[6]);
    double cosRoll = Math.cos(s[6]);
    double lean = cosRoll * Math.sin(s[7]);
    double turn = s[10] * sinRoll + s[11] * cosRoll;
    double[] rates = {
      s[3],
      s[4],
      s[5],
      lift * (lean * Math.cos(s[8]) + sinRoll * Math.sin(s[8])),
      lift * (lean * Math.sin(s[8]) - sinRoll * Math.cos(s[8])),
      lift * cosRoll * Math.cos(s[7]) - 9.8,
      s[9] + turn * Math.tan(s[7]),
      s[10] * cosRoll - s[11] * sinRoll,
      turn / Math.cos(s[7]),
      0,
      0,
      0
    };
    for (int axis = 0; axis < 3; axis++) {
      int next = (axis + 1) % 3;
      int last = (axis + 2) % 3;
      double torque = (INERTIA[next] - INERTIA[last]) * s[9 + next] * s[9 + last];
      for (int rotor = 0; rotor < 4; rotor++) {
        torque += LEVERS[axis] * ROTORS[axis][rotor] * f[rotor];
      }
      rates[9 + axis] = torque / INERTIA[axis];
    }
    return rates;
  }

  @Test
  void anArmWithHeldTorquesKeepsItsLimitsBetweenSamples() {
    SafetyFilter filter = Result.read(SAVED.resolve("torque-arm.result.json")).filter();
    HostileLoop loop =
        new HostileLoop(ReductionLoopTest::arm, 0.02, 30, new double[4], 0, new double[2]);
    double[] limits = {Math.PI / 2, 2.5, 3, 3};
    double[] reach = new double[4];
    Random random = new Random(1);

    for (int run = 0; run < 60; run++) {
      loop.run(
          filter,
          new double[4],
          500,
          random,
          (state, status) -> {
            assertThat(status).isIn(Status.PASSED, Status.CORRECTED);
            Arrays.setAll(reach, i -> Math.max(reach[i], Math.abs(state[i]) / limits[i]));
          });
    }

    assertThat(Arrays.stream(reach)).allMatch(share -> share > 0.9 && share <= 1);
  }

  private static double[] arm(double[] s, double[] tau, double unused) {
    double own = 0.75 + 0.5 * Math.cos(s[1]);
    double shared = 0.25 + 0.25 * Math.cos(s[1]);
    double coriolis = 0.25 * Math.sin(s[1]);
    double forearm = 4.905 * Math.cos(s[0] + s[1]);
    double first = tau[0] + coriolis * s[3] * (2 * s[2] + s[3]) - 9.81 * Math.cos(s[0]) - forearm;
    double second = tau[1] - coriolis * s[2] * s[2] - forearm;
    double det = 0.25 * own - shared * shared;
    return new double[] {
      s[2], s[3], (0.25 * first - shared * second) / det, (own * second - shared * first) / det
    };
  }

  @Test
  @Tag("slow")
  void aRingOfPendulumsIsLearnedWithNoHelpAndHeldAgainstHostileCommands() {
    int count = 4;
    String states = each(count, "a%1$d: [-1, 1], w%1$d: [-2, 2]");
    String rates =
        each(count, "a%1$d: w%1$d, w%1$d: 2*sin(a%1$d) + sin(a%2$d - a%1$d) + u%1$d + d");
    Result result =
        Polycbf.learn(
            Problem.parse(
                "{states: {%s}, inputs: {%s}, disturbances: {d: [-0.2, 0.2]}, dynamics: {%s}, period: 0.01}"
                    .formatted(states, each(count, "u%1$d: [-6, 6]"), rates)));
    HostileLoop.Plant plant =
        (s, u, d) ->
            IntStream.range(0, 2 * count)
                .mapToDouble(
                    i ->
                        i % 2 == 0
                            ? s[i + 1]
                            : 2 * Math.sin(s[i - 1])
                                + Math.sin(s[(i + 1) % (2 * count)] - s[i - 1])
                                + u[i / 2]
                                + 0.2 * d)
                .toArray();
    HostileLoop loop = new HostileLoop(plant, 0.01, 6, new double[2 * count], 0, new double[count]);
    DoubleSummaryStatistics reach = new DoubleSummaryStatistics();
    Random random = new Random(1);

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(Math.pow(result.volume(), 1.0 / count)).isBetween(6.0, 8.0);
    SafetyFilter filter = result.filter();
    for (int run = 0; run < 20; run++) {
      loop.run(
          filter,
          new double[2 * count],
          500,
          random,
          (state, status) ->
              IntStream.range(0, 2 * count)
                  .forEach(i -> reach.accept(Math.abs(state[i]) / (1 + i % 2))));
    }
    assertThat(reach.getMax()).isBetween(0.95, 1.0);
  }

  /** Fills a pattern with each number and the next one round the ring. */
  private static String each(int count, String pattern) {
    return IntStream.range(0, count)
        .mapToObj(k -> pattern.formatted(k, (k + 1) % count))
        .collect(Collectors.joining(", "));
  }
}
