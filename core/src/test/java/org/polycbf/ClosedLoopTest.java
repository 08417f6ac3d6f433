package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** Learned filters on slow loops, against plants that are written here and a hostile driver. */
@Tag("slow")
class ClosedLoopTest {
  /** The disturbance may switch, and the state is checked, this often in a period. */
  private static final int PARTS = 8;

  private static final double SLACK = 1e-8;
  private static final double DRAG = 13.953716;

  /** Moves two states on by some seconds, under one input and one disturbance from -1 to 1. */
  private interface Plant {
    double[] after(double[] x, double u, double d, double seconds);
  }

  private interface Rate {
    double[] at(double[] x, double u, double d);
  }

  private record Loop(Plant plant, double period, double limit, Predicate<double[]> allowed) {}

  /** How many steps broke the allowed set, had no guarantee, and needed the filter. */
  private record Tally(int forbidden, int unguarded, int corrected) {}

  private static final Loop ELEVATOR =
      new Loop(
          ClosedLoopTest::elevator,
          0.02,
          12,
          x -> Math.abs(x[0] - 0.625) <= 0.625 + SLACK && Math.abs(x[1]) <= 3 + SLACK);

  @Test
  void anElevatorNeedsItsPeriodAndItsLoad() throws IOException {
    String real = example("elevator");
    String ideal = real.replaceAll("(?m)^(period|disturbances):.*$", "").replace(" + load", "");

    Tally naive = drive(learn(ideal), ELEVATOR, 1_000_000, 0.6);

    assertThat(naive.forbidden()).isPositive();
    assertSafe(drive(learn(real), ELEVATOR, 1_000_000, 0.6));
  }

  @Test
  void aPendulumStaysUp() throws IOException {
    Result result = learn(sampled("pendulum"));
    Rate rate = (x, u, d) -> new double[] {x[1], 14.715 * Math.sin(x[0]) - 0.03 * x[1] - 3 * u};

    assertThat(result.volume()).isGreaterThan(7.6);
    assertSafe(drive(result, new Loop(integrate(rate), 0.01, 3, box(1, 4)), 100_000, 0));
  }

  @Test
  void aJetEngineAvoidsItsBoxes() throws IOException {
    Result result = learn(sampled("jet-engine"));
    Rate rate = (x, u, d) -> new double[] {x[1] - x[0] * x[0] * (1.5 + 0.5 * x[0]), x[0] - u};
    Predicate<double[]> allowed =
        x ->
            Math.abs(x[0] - 1) <= 2 + SLACK
                && x[1] <= 2 + SLACK
                && x[1] >= (x[0] < -SLACK ? -2.5 : -4) - SLACK;

    assertThat(result.volume()).isGreaterThan(19);
    assertSafe(drive(result, new Loop(integrate(rate), 0.01, 9, allowed), 100_000, 0));
  }

  @Test
  void aDisturbanceMayMultiplyAState() {
    assertCartSafe("a + 0.4*d*v", (x, u, d) -> new double[] {x[1], u + 0.4 * d * x[1]});
  }

  @Test
  void aDisturbanceMayMultiplyAnInput() {
    assertCartSafe("(1 + 0.4*d)*a", (x, u, d) -> new double[] {x[1], (1 + 0.4 * d) * u});
  }

  @ParameterizedTest
  @EnumSource(Options.Method.class)
  void eachMethodTakesADisturbance(Options.Method method) {
    Options options = Options.defaults().withMethod(method).withSamples(40);
    Result result = Polycbf.learn(cart("(1 + 0.4*d)*a").alpha(10).build(), options);
    Plant plant = integrate((x, u, d) -> new double[] {x[1], (1 + 0.4 * d) * u});

    // With no period there is no guarantee, but a loop this fast oversteps very little.
    Tally tally = drive(result, new Loop(plant, 0.001, 1, box(1.001, 2)), 100_000, 0);

    assertThat(tally.forbidden()).isZero();
    assertThat(tally.corrected()).isPositive();
  }

  @Test
  void thePapersMethodRefusesAPeriod() {
    Options paper = Options.defaults().withMethod(Options.Method.PAPER);

    assertThatThrownBy(() -> Polycbf.learn(cart("a + d/9").period(0.02).build(), paper))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("period");
  }

  @Test
  void aSetFromElsewhereGetsAStepCondition() {
    double[][] a = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}};
    double[] b = {0.9, 0.9, 0.5, 0.5, 0.8, 0.8};
    Result result = Polycbf.verify(cart("a + 0.2*d").period(0.02).build(), a, b);
    Plant plant = integrate((x, u, d) -> new double[] {x[1], u + 0.2 * d});

    assertSafe(drive(result, new Loop(plant, 0.02, 1, box(1, 2)), 100_000, 0));
  }

  private static void assertCartSafe(String acceleration, Rate rate) {
    Result result = Polycbf.learn(cart(acceleration).period(0.02).build());

    assertThat(result.volume()).isGreaterThan(3);
    assertSafe(drive(result, new Loop(integrate(rate), 0.02, 1, box(1, 2)), 100_000, 0));
  }

  private static ProblemBuilder cart(String acceleration) {
    return Problem.builder()
        .state("p", -1, 1)
        .state("v", -2, 2)
        .input("a", -1, 1)
        .disturbance("d", -1, 1)
        .rate("p", "v")
        .rate("v", acceleration);
  }

  private static void assertSafe(Tally tally) {
    assertThat(tally.forbidden()).as("steps that left the allowed set").isZero();
    assertThat(tally.unguarded()).as("steps with no guarantee").isZero();
    assertThat(tally.corrected()).as("steps that needed the filter").isGreaterThan(10_000);
  }

  /** Pushes at a limit for a random spell, while the disturbance leans on the margin or jumps. */
  private static Tally drive(Result result, Loop loop, int steps, double start) {
    SafetyFilter filter = result.filter();
    Random random = new Random(1);
    double[] x = {start, 0};
    double[] u = new double[1];
    double[] wanted = {loop.limit()};
    double part = loop.period() / PARTS;
    int temper = 0;
    int forbidden = 0;
    int unguarded = 0;
    int corrected = 0;
    for (int step = 0; step < steps; step++) {
      if (random.nextDouble() < (temper == 0 ? 10 : 0.5) * loop.period()) {
        wanted[0] = -wanted[0];
        temper = random.nextInt(4);
      }
      Status status = filter.apply(x, wanted, u);
      corrected += status == Status.CORRECTED ? 1 : 0;
      unguarded += status == Status.CORRECTED || status == Status.PASSED ? 0 : 1;
      int flip = random.nextInt(PARTS);
      double first = random.nextBoolean() ? 1 : -1;
      boolean left = false;
      for (int k = 0; k < PARTS; k++) {
        double[] up = loop.plant().after(x, u[0], 1, part);
        double[] down = loop.plant().after(x, u[0], -1, part);
        boolean high =
            temper == 1 ? (k < flip ? first : -first) > 0 : filter.margin(up) < filter.margin(down);
        x = high ? up : down;
        left |= !loop.allowed().test(x);
      }
      forbidden += left ? 1 : 0;
    }
    return new Tally(forbidden, unguarded, corrected);
  }

  /** The exact solution: the speed decays towards that at which drag balances the forces. */
  private static double[] elevator(double[] x, double volts, double load, double seconds) {
    double steady = (11.646982 * volts - 9.8 + 3 * load) / DRAG;
    double faded = -Math.expm1(-DRAG * seconds);
    return new double[] {
      x[0] + steady * seconds + (x[1] - steady) * faded / DRAG, x[1] + (steady - x[1]) * faded
    };
  }

  /** One step of the classical Runge-Kutta method. */
  private static Plant integrate(Rate rate) {
    return (x, u, d, h) -> {
      UnaryOperator<double[]> f = y -> rate.at(y, u, d);
      double[] k1 = f.apply(x);
      double[] k2 = f.apply(plus(x, h / 2, k1));
      double[] k3 = f.apply(plus(x, h / 2, k2));
      double[] k4 = f.apply(plus(x, h, k3));
      return plus(plus(x, h / 6, plus(k1, 1, k4)), h / 3, plus(k2, 1, k3));
    };
  }

  private static double[] plus(double[] x, double factor, double[] y) {
    return new double[] {x[0] + factor * y[0], x[1] + factor * y[1]};
  }

  private static Predicate<double[]> box(double first, double second) {
    return x -> Math.abs(x[0]) <= first + SLACK && Math.abs(x[1]) <= second + SLACK;
  }

  private static Result learn(String problem) {
    return Polycbf.learn(Problem.parse(problem));
  }

  private static String sampled(String name) throws IOException {
    return example(name).replaceAll("(?m)^alpha:.*$", "period: 0.01");
  }

  private static String example(String name) throws IOException {
    return Files.readString(Path.of("../examples", name + ".yaml"));
  }
}
