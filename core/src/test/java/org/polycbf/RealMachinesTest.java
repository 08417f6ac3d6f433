package org.polycbf;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The learner on each key of the problem file, against kernels in closed form. */
class RealMachinesTest {
  private static final String CART = "states: {p: [-1, 1], v: [-2, 2]}\n";

  private static Result learn(String text) {
    Result result = Polycbf.learn(Problem.parse(text));
    assertThat(result.status()).as(result.reason()).isEqualTo(Verdict.PROVED);
    return result;
  }

  /** The area in which a cart that brakes at this rate, of at most one, stops between its walls. */
  private static double kernel(double braking) {
    return 16 / 3.0 * Math.sqrt(braking);
  }

  private static void assertNear(Result result, double kernel, double share) {
    assertThat(result.volume()).isBetween(share * kernel, kernel);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {a: [-1, 1], b: [-1, 1]}         | a + 0.5*b          | abs(a) + abs(b) <= 0.8 | 0.8
      {a: [-inf, inf], b: [-inf, inf]} | 0.6*a + 0.8*b      | a^2 + b^2 <= 0.25      | 0.5
      {a: [-9, 9]}                     | a - 3*v            | abs(a - 3*v) <= 0.7    | 0.7
      {a: [3*v - 0.7, 3*v + 0.7]}      | a - 3*v            | p <= 2                 | 0.7
      {a: [-30deg, 30deg]}             | sin(a)             | p <= 2                 | 0.5
      {a: [0, 1]}                      | 0.25 - 0.5*a^2     | p <= 2                 | 0.25
      {a: [-0.6, 0.6]}                 | a - 0.3*sign(v)    | p <= 2                 | 0.9
      """)
  void brakesAsHardAsTheInputsAllow(String inputs, String rate, String limit, double braking) {
    Result result =
        learn(
            CART
                + "inputs: %s\ndynamics: {p: v, v: %s}\nrequire: [%s]"
                    .formatted(inputs, rate, limit));

    assertNear(result, kernel(braking), 0.95);
  }

  @ParameterizedTest
  @CsvSource({"4, ''", "64, ''", "64, 'period: 0.01'"})
  void manyLoadsCostWhatTheirSumDoes(int count, String period) {
    String ranges =
        IntStream.range(0, count).mapToObj(k -> "d" + k + ": [-1, 1]").collect(joining(", "));
    String sum =
        IntStream.range(0, count).mapToObj(k -> (k % 2 == 0 ? "+d" : "-d") + k).collect(joining());

    Result result =
        learn(
            CART
                + "inputs: {a: [-1, 1]}\ndisturbances: {%s}\ndynamics: {p: v, v: a + 0.36*(%s)/%d}\n%s"
                    .formatted(ranges, sum, count, period));

    assertNear(result, kernel(0.64), 0.95);
  }

  @Test
  void anOpenSideNeedsNoRoomToStop() {
    Result result =
        learn(
            "states: {p: [-1, 1], v: [-1, 1]}\nopen: {p: high}\ninputs: {a: [-1, 1]}\ndynamics: {p: v, v: a}");

    assertNear(result, 4 - 1 / 6.0, 0.99);
  }

  @Test
  void aStateThatCannotRestIsKeptUntilItLeaves() {
    Result result =
        learn(
            """
        states: {x: [0, 10], y: [-2, 2]}
        open: {x: high}
        inputs: {u: [-0.01, 0.01]}
        dynamics: {x: 2, y: u}
        avoid: [{x: [8, inf], y: [0.5, inf]}, {x: [8, inf], y: [-inf, -0.5]}]
        """);

    assertThat(result.volume()).isBetween(9.9, 10.32);
  }

  @Test
  void aSetGoesRightRoundIfTheMotorBeatsGravity() {
    String rotor =
        "states: {th: [-pi, pi], w: [-6, 6]}\nwrap: [th]\ndynamics: {th: w, w: u - 9.81*sin(th)}\n";

    assertThat(learn(rotor + "inputs: {u: [-12, 12]}").volume())
        .isCloseTo(24 * Math.PI, within(1e-6));
    assertThat(learn(rotor + "inputs: {u: [-5, 5]}").volume()).isBetween(30.0, 24 * Math.PI);
  }

  @Test
  void aMapThatFlipsItsStateIsKeptByItsSteps() {
    // From 0.5 the best next state is -1.5 + 1, and from further out it is further out.
    assertNear(
        learn("states: {x: [-1, 1]}\ninputs: {u: [-1, 1]}\ndiscrete: true\nA: [[-3]]\nB: [[1]]"),
        1 + 1e-9,
        0.99);
  }

  @ParameterizedTest
  @CsvSource({
    "current-limit, 1, 5.8",
    "steered-lane, 1, 0.815",
    "discrete-cart, 1, 57",
    "round-fence, 1, 2e6",
    "dodge, 8, 59"
  })
  @Tag("slow")
  void theExamplesReachTheirVolumes(String name, int pieces, double volume) {
    Result result =
        Polycbf.learn(
            Problem.read(Path.of("../examples", name + ".yaml")),
            Options.defaults().withPieces(pieces));

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.volume()).isGreaterThan(volume);
  }
}
