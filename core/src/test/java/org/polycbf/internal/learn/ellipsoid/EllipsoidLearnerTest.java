package org.polycbf.internal.learn.ellipsoid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.Options;
import org.polycbf.Polycbf;
import org.polycbf.Problem;
import org.polycbf.Result;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.run.Outcome;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.Problems;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

class EllipsoidLearnerTest {
  private static final Options ELLIPSOID = Options.defaults().withShape(Options.Shape.ELLIPSOID);
  private static final String CART =
      """
      states: {p: [-1, 1], v: [-2, 2]}
      inputs: {a: [-1, 1]}
      dynamics: {p: v, v: a}
      alpha: 20
      """;
  private static final String PENDULUM =
      """
      states: {th: [-1, 1], w: [-4, 4]}
      inputs: {u: [-3, 3]}
      dynamics: {th: w, w: 14.715*sin(th) - 0.03*w - 3*u}
      alpha: 40
      """;

  private static Result learn(String problem) {
    Result result = Polycbf.learn(Problem.parse(problem), ELLIPSOID);
    assertThat(result.status()).as(result.reason()).isEqualTo(Verdict.PROVED);
    assertThat(result.pieces()).hasSize(1);
    assertThat(result.pieces().get(0).rows()).hasSize(1);
    return result;
  }

  @Test
  void anOscillatorKeepsTheWholeEllipseInItsBox() {
    Result result =
        learn(
            """
            states: {p: [2, 4], v: [-3, 3]}
            inputs: {a: [-0.1, 0.1]}
            dynamics: {p: v, v: -9*(p - 3) + a}
            """);

    assertThat(result.volume()).isBetween(0.995 * 3 * Math.PI, 3 * Math.PI);
  }

  @Test
  void aDoubleIntegratorGetsTheLargestEllipseThatASearchByHandFinds() {
    double largest = 0;
    for (double lean = 0; lean < 1; lean += 0.01) {
      for (double height = 1; height < 1.5; height += 0.002) {
        boolean kept = true;
        // On the edge p = cos(t) and v = height*sin(t) - lean*cos(t).
        for (double t = 0; t < Math.PI && kept; t += 0.002) {
          double v = height * Math.sin(t) - lean * Math.cos(t);
          double slope = Math.sin(t) / height;
          kept = (Math.cos(t) + lean * slope) * v <= Math.abs(slope);
        }
        largest = kept ? Math.max(largest, Math.PI * height) : largest;
      }
    }

    assertThat(learn(CART).volume()).isCloseTo(largest, within(0.015));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "inputs: {u: [-0.5, 0.5]}\ndynamics: {x: 5*x + 5*u}",
        "inputs: {u: [-0.5, 0.5]}\ndynamics: {x: 2*x + u}\ndiscrete: true",
        "inputs: {u: [-9, 9]}\ndynamics: {x: x + u}\nrequire: ['abs(u - x) <= 1']",
        "inputs: {u: [0, 1]}\ndynamics: {x: x - u}"
      })
  void anUnstableStateIsKeptAsFarAsTheInputCanHoldIt(String rest) {
    assertThat(learn("states: {x: [-2, 2]}\n" + rest).volume()).isBetween(0.99, 1.0);
  }

  @Test
  void aDisturbanceTakesItsShareOfTheInput() {
    Result result =
        learn(
            """
            states: {x: [-2, 2]}
            inputs: {u: [-1, 1]}
            disturbances: {d: [-0.1, 0.3]}
            dynamics: {x: x + u + d}
            """);

    assertThat(result.volume()).isBetween(1.4, 1.6);
  }

  @ParameterizedTest
  @ValueSource(strings = {CART, PENDULUM})
  void theSameRowIsNotProvedWithWeakerInputs(String problem) {
    List<String> rows = learn(problem).pieces().get(0).rows();
    String weaker =
        problem.replace("a: [-1, 1]", "a: [-0.95, 0.95]").replace("[-3, 3]", "[-2.7, 2.7]");

    assertThat(Polycbf.verify(Problem.parse(weaker), rows).status()).isEqualTo(Verdict.REFUTED);
  }

  @Test
  void aSavedEllipsoidVerifies(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("cart.result.json");
    learn(CART + "period: 0.02").write(file);

    assertThat(Polycbf.verify(Result.read(file)).status()).isEqualTo(Verdict.PROVED);
    Files.writeString(file, Files.readString(file).replaceAll("(?s)\"1 - \\(", "\"1.5 - ("));
    assertThat(Polycbf.verify(Result.read(file)).status()).isNotEqualTo(Verdict.PROVED);
  }

  @Test
  void aPendulumThatIsPushedOverAtRandomStaysUpBetweenCalls() {
    SafetyFilter filter = learn(PENDULUM + "period: 0.01").filter();
    Random random = new Random(0);
    double[] state = new double[2];
    double[] input = new double[1];
    double push = 0;
    double farthest = 0;
    for (int tick = 0; tick < 3000; tick++) {
      push = tick % 60 == 0 ? 6 * random.nextInt(2) - 3 : push;
      assertThat(filter.apply(state, new double[] {push}, input))
          .isIn(Status.PASSED, Status.CORRECTED);
      for (int step = 0; step < 100; step++) {
        state[0] += 1e-4 * state[1];
        state[1] += 1e-4 * (14.715 * Math.sin(state[0]) - 0.03 * state[1] - 3 * input[0]);
        farthest = Math.max(farthest, Math.abs(state[0]));
      }
    }

    assertThat(farthest).isBetween(0.4, 1.0);
  }

  @Test
  void noiseAndDelayCostSomeOfTheSet() {
    assertThat(learn(CART + "period: 0.01\nnoise: {p: 0.005, v: 0.01}\ndelay: 0.02").volume())
        .isBetween(3.4, 3.89);
  }

  @Test
  void itKeepsToTheSideOfAnObstacleThatHasTheStart() {
    Result result =
        learn(
            """
            states: {x: [0, 10], y: [0, 2]}
            inputs: {u: [-1, 1], w: [-1, 1]}
            dynamics: {x: u, y: w}
            avoid: [{x: [3, 4], y: [-1, 3]}]
            start: {x: 1, y: 1}
            """);

    assertThat(result.startsLeftOut()).isEmpty();
    assertThat(result.volume()).isCloseTo(1.5 * Math.PI, within(0.05));
  }

  @Test
  void aPendulumIsProvedInAThinBandOfAWideBox() {
    // The unstable mode is th + w/10 near the top, and the input holds it only within 0.01.
    Result result =
        learn(
            """
            states: {th: [-1, 1], w: [-10, 10]}
            inputs: {u: [-1, 1]}
            dynamics: {th: w, w: 100*sin(th) + u}
            """);

    assertThat(result.volume()).isBetween(0.05, 0.4);
  }

  @Test
  @Tag("slow")
  void anyShapeKeepsAnAcrobotUp() {
    Result result = Polycbf.learn(Problem.read(Path.of("../examples/acrobot.yaml")));

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.volume()).isGreaterThan(1);
    SafetyFilter filter = result.filter();
    Random random = new Random(1);
    double[] x = new double[4];
    double[] push = {10};
    double[] u = new double[1];
    double farthest = 0;
    for (int tick = 0; tick < 400_000; tick++) {
      push[0] *= random.nextDouble() < 1e-4 ? -1 : 1;
      filter.apply(x, push, u);
      Vectors.add(x, 2e-5, acrobotRates(x, u[0]));
      farthest = Math.max(farthest, Math.max(Math.abs(x[0]) / (Math.PI / 4), Math.abs(x[2]) / 3));
    }
    assertThat(farthest).isBetween(0.2, 1.0);
  }

  private static double[] acrobotRates(double[] x, double torque) {
    double inner = 2.663 + 2 * Math.cos(x[1]);
    double mixed = 1.33 + Math.cos(x[1]);
    double weight = 9.81 * Math.sin(x[0] + x[1]);
    double shoulder =
        Math.sin(x[1]) * x[3] * (2 * x[2] + x[3]) + 14.715 * Math.sin(x[0]) + weight - 0.1 * x[2];
    double elbow = torque - Math.sin(x[1]) * x[2] * x[2] + weight - 0.1 * x[3];
    double determinant = 1.33 * inner - mixed * mixed;
    return new double[] {
      x[2],
      x[3],
      (1.33 * shoulder - mixed * elbow) / determinant,
      (inner * elbow - mixed * shoulder) / determinant
    };
  }

  @Test
  void theFirstEllipsoidStandsIfTimeRunsOutOnALargerOne() {
    List<Outcome.Found> soFar = new CopyOnWriteArrayList<>();

    Outcome outcome =
        EllipsoidLearner.learn(
            Problems.of(
                "states: {x: [-1, 1], y: [-1, 1]}; inputs: {u: [-0.1, 0.1]}; dynamics: {x: x/sqrt(1 + 75*x^2) + u, y: -y}"),
            Alpha.gain(10),
            0,
            (held, volume) -> true,
            soFar::add,
            () -> !soFar.isEmpty());

    assertThat(soFar).singleElement().isSameAs(outcome);
  }

  @Test
  void aCurvedModelKeepsMoreThanItsSlopesTell() {
    // The slopes at rest allow 0.1 of x, but the pull fades, and equals the input at 0.2.
    Result result =
        learn(
            """
        states: {x: [-1, 1], y: [-1, 1]}
        inputs: {u: [-0.1, 0.1]}
        dynamics: {x: x/sqrt(1 + 75*x^2) + u, y: -y}
        """);

    assertThat(result.volume() / (0.2 * Math.PI)).isBetween(0.9, 4 / Math.PI);
  }

  /** Masses between two walls, with a weak input on every other one, and loads on the first few. */
  private static String masses(int count, int loads) {
    StringJoiner states = new StringJoiner(", ", "states: {", "}\n");
    StringJoiner inputs = new StringJoiner(", ", "inputs: {", "}\n");
    StringJoiner pushes = new StringJoiner(", ", "disturbances: {", "}\n").setEmptyValue("");
    StringJoiner rates = new StringJoiner(", ", "dynamics: {", "}\n");
    for (int i = 1; i <= count; i++) {
      states.add("x%d: [-4, 4], v%d: [-4, 4]".formatted(i, i));
      String rate =
          "-2*x" + i + (i > 1 ? " + x" + (i - 1) : "") + (i < count ? " + x" + (i + 1) : "");
      if (i % 2 == 1) {
        inputs.add("u" + i + ": [-0.5, 0.5]");
        rate += " + u" + i;
      }
      if (i <= loads) {
        pushes.add("d" + i + ": [-0.02, 0.02]");
        rate += " + d" + i;
      }
      rates.add("x%d: v%d, v%d: %s".formatted(i, i, i, rate));
    }
    return states.toString() + inputs + pushes + rates;
  }

  @Test
  @Tag("slow")
  void thirtyStatesGetMoreThanTheirLevelOfEnergy() {
    // The stiffness has the determinant 16, and its inverse at most 4 on the diagonal.
    double energy = EllipsoidLearner.shareOfBox(30) * Math.pow(4, 30) / 4;

    assertThat(learn(masses(15, 0)).volume()).isGreaterThan(energy);
  }

  @Test
  @Tag("slow")
  void eighteenStatesWithLoadsAndAPeriodAreKeptButNotWithWeakerInputs(@TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("masses.result.json");
    Result result = learn(masses(9, 5) + "period: 0.02");
    SafetyFilter filter = result.filter();
    double[] state = new double[18];
    double[] input = new double[5];
    int corrected = 0;
    for (int tick = 0; tick < 10_000; tick++) {
      double[] pumping =
          IntStream.range(0, 5).mapToDouble(j -> Math.copySign(0.5, state[4 * j + 1])).toArray();
      Status status = filter.apply(state, pumping, input);
      assertThat(status).isIn(Status.PASSED, Status.CORRECTED);
      corrected += status == Status.CORRECTED ? 1 : 0;
      for (int step = 0; step < 200; step++) {
        for (int i = 0; i < 9; i++) {
          double force =
              (i > 0 ? state[2 * i - 2] : 0) - 2 * state[2 * i] + (i < 8 ? state[2 * i + 2] : 0);
          force +=
              (i % 2 == 0 ? input[i / 2] : 0) + (i < 5 ? Math.copySign(0.02, state[2 * i + 1]) : 0);
          state[2 * i + 1] += 1e-4 * force;
        }
        IntStream.range(0, 9).forEach(i -> state[2 * i] += 1e-4 * state[2 * i + 1]);
      }
    }
    result.write(file);
    Files.writeString(file, Files.readString(file).replaceAll("-0\\.5,\\s*0\\.5", "-0.05, 0.05"));

    assertThat(corrected).isGreaterThan(100);
    assertThat(Polycbf.verify(Result.read(file)).status()).isNotEqualTo(Verdict.PROVED);
  }

  @Test
  @Tag("slow")
  void pastItsLimitsItSaysSo() {
    assertThat(Polycbf.learn(Problem.parse(masses(21, 0)), ELLIPSOID).reason())
        .contains("at most 40 states");
    assertThat(Polycbf.learn(Problem.parse(masses(21, 0) + "shape: any")).reason())
        .contains("at most 40 states", "has 42");
    assertThat(
            Polycbf.learn(
                    Problem.parse(masses(9, 0) + "avoid: [{x1: [1, 2], x2: [1, 2]}]"), ELLIPSOID)
                .reason())
        .contains("in 18 states", "obstacle");
  }

  @Test
  void whatCannotStandStillOrBeSteeredHasNone() {
    String box = "states: {x: [-1, 1], y: [-1, 1]}\ninputs: {u: [-1, 1]}\n";

    assertThat(Polycbf.learn(Problem.parse(box + "dynamics: {x: 1, y: u}"), ELLIPSOID).reason())
        .contains("stand still");
    assertThat(Polycbf.learn(Problem.parse(box + "dynamics: {x: x, y: u}"), ELLIPSOID).reason())
        .contains("that the inputs can keep");
  }

  @Test
  @Tag("slow")
  void anyShapeGivesUndampedMassesMoreThanTheirLevelOfEnergy() {
    Result result =
        Polycbf.learn(
            Problem.parse(
                """
                states: {x1: [-4, 4], x2: [-4, 4], x3: [-4, 4], x4: [-4, 4], x5: [-4, 4],
                         v1: [-4, 4], v2: [-4, 4], v3: [-4, 4], v4: [-4, 4], v5: [-4, 4]}
                inputs: {u: [-0.5, 0.5]}
                dynamics: {x1: v1, x2: v2, x3: v3, x4: v4, x5: v5, v1: x2 - 2*x1 + u, v2: x1 - 2*x2 + x3,
                           v3: x2 - 2*x3 + x4, v4: x3 - 2*x4 + x5, v5: x4 - 2*x5}
                shape: any
                """));

    // The stiffness has the determinant 6, and its inverse at most 1.5 on the diagonal.
    double energy = Math.pow(Math.PI * 16 / 1.5, 5) / 120 / Math.sqrt(6);
    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.pieces().get(0).rows()).hasSize(1);
    assertThat(result.volume()).isGreaterThan(energy);
  }
}
