package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/**
 * From a little outside, against hostile commands, the state comes back and breaks nothing else.
 */
class OutsideTheSetTest {
  private static final double FAST_LOOP = 0.002;

  static IntStream seeds() {
    return IntStream.range(0, 16);
  }

  /**
   * A lift with the states z and w stands beside a cart with x and v, or else rides on a robot that
   * drives round a pillar at the speeds it is given. The seed's bits choose the kind.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("slow")
  void aLiftComesBackAndTheOtherAxesStayGuarded(int seed) {
    Random random = new Random(7919L * seed + 1);
    boolean sampled = seed % 2 == 0;
    double load = seed / 2 % 2 == 0 ? 0 : random.nextDouble(0.1, 0.4);
    boolean pillar = seed / 4 % 4 == 0;
    double drag = random.nextDouble(0, 3);
    double weight = random.nextDouble(0, 0.8);
    double coupling = pillar ? 0 : random.nextInt(2) * random.nextDouble(0.2);
    Result result = learn(sampled, load, pillar, drag, weight, coupling);
    HostileLoop.Plant plant =
        (x, u, d) ->
            new double[] {
              x[1],
              2 * u[0] + coupling * u[1] - drag * x[1] - weight + load * d,
              pillar ? u[1] : x[3],
              pillar ? u[2] : 2 * u[1]
            };
    double period = sampled ? 0.02 : FAST_LOOP;
    double[] fallback = new double[pillar ? 3 : 2];
    HostileLoop loop = new HostileLoop(plant, period, 5, new double[4], 0, fallback);
    SafetyFilter filter = result.filter();
    double slack = sampled ? 1e-8 : 2e-3;

    for (int run = 0; run < 8; run++) {
      double[] start = inside(filter, random);
      // Half the runs rest just past a wall, and the others are just too fast for it.
      double side = run % 2 * 2 - 1;
      boolean resting = run < 4;
      start[0] = resting ? side * random.nextDouble(1.001, 1.05) : 0.9 * side;
      start[1] = 0;
      while (filter.margin(start) > -0.01 && !resting) {
        start[1] += 0.005 * side;
      }
      double farthest = resting ? Math.abs(start[0]) : 1.05;
      List<Double> margins = new ArrayList<>();

      loop.run(
          filter,
          start,
          (int) (4 / period),
          random,
          (x, status) -> {
            double other = Math.max(Math.abs(x[2]), Math.abs(x[3]));
            boolean broken =
                Math.abs(x[0]) > farthest + slack
                    || Math.abs(x[1]) > Math.max(1, Math.abs(start[1])) + slack
                    || other > 1 + slack
                    || (pillar && other < 0.3 - slack);
            assertThat(broken ? x : null).isNull();
            margins.add(filter.margin(x));
          });

      assertThat(margins.get(0)).isNegative();
      assertThat(margins.subList(margins.size() * 3 / 4, margins.size()))
          .allMatch(margin -> margin > -slack);
    }
  }

  private static Result learn(
      boolean sampled, double load, boolean pillar, double drag, double weight, double coupling) {
    ProblemBuilder problem =
        Problem.builder()
            .state("z", -1, 1)
            .state("w", -1, 1)
            .state("x", -1, 1)
            .state("v", -1, 1)
            .input("lift", -1, 1)
            .input("a", -1, 1)
            .rate("z", "w")
            .rate("w", "2*lift + %s*a - %s*w - %s + %s*d".formatted(coupling, drag, weight, load))
            .disturbance("d", -1, 1)
            .rate("x", pillar ? "a" : "v")
            .rate("v", pillar ? "b" : "2*a")
            .alpha(8);
    if (pillar) {
      problem.input("b", -1, 1).avoid("max(abs(x), abs(v)) <= 0.3");
    }
    if (sampled) {
      problem.period(0.02);
    }
    Result result = Polycbf.learn(problem.build(), Options.defaults().withPieces(pillar ? 4 : 1));
    assertThat(result.pieces().size() > 1).isEqualTo(pillar);
    return result;
  }

  private static double[] inside(SafetyFilter filter, Random random) {
    while (true) {
      double[] state = {0, 0, random.nextDouble(-1, 1), random.nextDouble(-1, 1)};
      if (filter.margin(state) >= 0) {
        return state;
      }
    }
  }

  @Test
  void anElevatorOnItsHardStopRisesThoughTheDriverPushesDown() {
    SafetyFilter filter =
        Polycbf.learn(
                Problem.parse(
                    """
                    states: {height: [0.02, 1.4], velocity: [-2, 2]}
                    inputs: {volts: [-10, 10]}
                    disturbances: {load: [-0.75, 0.75]}
                    dynamics: {height: velocity, velocity: (volts - 0.45 - 4.8*velocity - load)/0.2}
                    period: 0.02
                    alpha: 10
                    """))
            .filter();
    double[] x = {0, 0};
    double[] volts = new double[1];
    Status status = Status.INVALID;
    for (int tick = 0; tick < 100; tick++) {
      status = filter.apply(x, new double[] {-10}, volts);
      double cruise = (volts[0] - 0.45 - 0.75) / 4.8;
      double kept = Math.exp(-24 * 0.02);
      x =
          new double[] {
            x[0] + cruise * 0.02 + (x[1] - cruise) * (1 - kept) / 24,
            cruise + (x[1] - cruise) * kept
          };
      assertThat(x[0]).isPositive();
    }

    assertThat(status).isEqualTo(Status.CORRECTED);
    assertThat(x[0]).isBetween(0.02, 0.03);
  }

  @Test
  void aDroneThatIsTooLowStillBrakesForTheWall() {
    SafetyFilter filter =
        Polycbf.learn(
                Problem.parse(
                    """
                    states: {x: [-20, 20], vx: [-8, 8], z: [1, 30], vz: [-3, 3]}
                    inputs: {ax: [-4, 4], az: [-3, 3]}
                    disturbances: {wx: [-5, 5], wz: [-1, 1]}
                    dynamics: {x: vx, z: vz, vx: ax - 0.3*(vx - wx), vz: az - 0.3*(vz - wz)}
                    period: 0.02
                    """))
            .filter();
    double[] nominal = {4, -3};
    double[] high = new double[2];
    double[] low = new double[2];

    assertThat(filter.apply(new double[] {19.8, 0.3, 10, 0}, nominal, high))
        .isEqualTo(Status.CORRECTED);
    assertThat(filter.apply(new double[] {19.8, 0.3, 0.99, 0}, nominal, low))
        .isEqualTo(Status.RECOVERING);

    assertThat(high[0]).isLessThan(2);
    assertThat(low[0]).isCloseTo(high[0], within(1e-8));
    assertThat(low[1]).isGreaterThan(0.3);

    // Noise that it was not learned for costs about its own size.
    HostileLoop.Plant drone =
        (x, u, d) ->
            new double[] {x[1], u[0] - 0.3 * (x[1] - 5 * d), x[3], u[1] - 0.3 * (x[3] - d)};
    HostileLoop loop =
        new HostileLoop(drone, 0.02, 4, new double[] {0.01, 0.01, 0.01, 0.01}, 0, new double[2]);
    DoubleSummaryStatistics beyond = new DoubleSummaryStatistics();
    Random random = new Random(2);
    for (int run = 0; run < 12; run++) {
      loop.run(
          filter,
          new double[] {0, 0, 5, 0},
          1500,
          random,
          (x, status) ->
              beyond.accept(Math.max(Math.abs(x[0]) - 20, Math.abs(x[2] - 15.5) - 14.5)));
    }
    assertThat(beyond.getMax()).isBetween(-0.01, 0.05);
  }
}
