package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.runtime.SafetyFilter;

/** Models that fall into independent parts, which are learned, proved and measured one by one. */
class PartsTest {
  private static final int JOINTS = 12;

  /** Each joint's kernel lacks two corners of a sixth each. */
  private static final double JOINT_KERNEL = 4 - 1.0 / 3;

  private static final double[][] SQUARE = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};

  @Test
  @Tag("slow")
  void manyJointsEachGetNearlyTheirKernel() {
    Result result = Polycbf.learn(arm(JOINTS, k -> "u" + k));

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(Math.pow(result.volume(), 1.0 / JOINTS))
        .isBetween(0.97 * JOINT_KERNEL, JOINT_KERNEL);
    assertThat(Polycbf.verify(result).volume()).isCloseTo(result.volume(), withinPercentage(1e-6));
  }

  @Test
  @Tag("slow")
  void aFaultInOneOfManyJointsIsRefutedThere() {
    Result.Piece piece = Polycbf.learn(arm(JOINTS, k -> "u" + k)).pieces().get(0);

    Result weak =
        Polycbf.verify(arm(JOINTS, k -> (k == 7 ? "0.5*u" : "u") + k), piece.a(), piece.b());

    assertThat(weak.status()).isEqualTo(Verdict.REFUTED);
    assertThat(weak.reason()).contains("p7, v7");
    List<BigDecimal> state = weak.counterexample().orElseThrow();
    // Only a joint that moves toward the nearer stop can be in trouble.
    assertThat(state.get(14).multiply(state.get(15))).isPositive();
  }

  @Test
  @Tag("slow")
  void sevenJointsWithAPeriodAreLearnedAndAFaultInOneIsRefutedThere() {
    String loop = "alpha: 20, period: 0.005,";
    Result result = Polycbf.learn(arm(loop, 7, k -> "u" + k));
    Result.Piece piece = result.pieces().get(0);

    Result weak =
        Polycbf.verify(arm(loop, 7, k -> (k == 3 ? "0.5*u" : "u") + k), piece.a(), piece.b());

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(Math.pow(result.volume(), 1.0 / 7)).isBetween(0.97 * JOINT_KERNEL, JOINT_KERNEL);
    assertThat(weak.status()).isEqualTo(Verdict.REFUTED);
    assertThat(weak.reason()).contains("subsystem of p3, v3");
    double p = weak.counterexample().orElseThrow().get(6).doubleValue();
    double v = weak.counterexample().orElseThrow().get(7).doubleValue();
    assertThat(p * v).isPositive();
  }

  @Test
  @Tag("slow")
  void noiseInOneOfSevenJointsNarrowsOnlyThatOne() {
    Result result =
        Polycbf.learn(arm("alpha: 5, period: 0.01, noise: {p2: 0.01},", 7, k -> "u" + k));
    double[] state = new double[14];

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(Polycbf.verify(result).status()).isEqualTo(Verdict.PROVED);
    for (int k = 0; k < 7; k++) {
      Arrays.fill(state, 0);
      state[2 * k] = 0.995;
      double[] answer = new double[7];
      result.filter().apply(state, new double[] {1, 1, 1, 1, 1, 1, 1}, answer);
      assertThat(answer[k] < 0).isEqualTo(k == 2);
    }
  }

  @Test
  void aJointThatCannotBeHeldIsNamed() {
    Result result = Polycbf.learn(arm("period: 0.01,", 7, k -> "u" + k + (k == 3 ? " + 2" : "")));

    assertThat(result.status()).isEqualTo(Verdict.NONE);
    assertThat(result.reason()).contains("subsystem of p3, v3", "equilibrium");
  }

  /** Four pieces go round the square about the point, which takes a sixteenth of the floor. */
  @Test
  @Tag("slow")
  void aRobotWithASensorGetsPiecesBesideManyJoints(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("points.csv"), "0,0\n");
    Problem problem =
        Problem.parse(
            """
            alpha: 20
            period: 0.005
            states: {x: [-2, 2], %s, y: [-2, 2]}
            inputs: {a: [-1, 1], b: [-1, 1], %s}
            dynamics: {x: a, y: b, %s}
            avoid: [{points: '%s', axes: [x, y], radius: 0.5}]
            """
                .formatted(
                    each(7, k -> "p" + k + ": [-1, 1], v" + k + ": [-1, 1]"),
                    each(7, k -> "u" + k + ": [-1, 1]"),
                    each(7, k -> "p" + k + ": v" + k + ", v" + k + ": u" + k),
                    file));

    Result result = Polycbf.learn(problem, Options.defaults().withPieces(4));

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.pieces()).hasSizeBetween(2, 4);
    assertThat(result.volume() / Math.pow(JOINT_KERNEL, 7)).isBetween(12.5, 16 - Math.PI / 4);
    assertThat(result.filter().margin(new double[16])).isNegative();
    assertThat(Polycbf.verify(result).status()).isEqualTo(Verdict.PROVED);
  }

  /** Its axes would each choose other gains and another prediction. */
  @Test
  @Tag("slow")
  void unlikePartsShareOneStepConditionWithNoiseAndDelay() {
    Result result =
        Polycbf.learn(
            Problem.parse(
                """
    states: {p: [-1, 1], h: [-1, 1], v: [-2, 2], s: [-2, 2]}
    inputs: {volts: [-12, 12], a: [-1, 1]}
    disturbances: {d: [-0.1, 0.1]}
    dynamics: {p: v, v: a + d, h: s, s: volts - 12*s + 2*sin(h)}
    period: 0.02
    noise: {p: 0.002}
    delay: 0.03
    """));
    SafetyFilter filter = result.filter();
    HostileLoop loop =
        new HostileLoop(
            (x, u, d) ->
                new double[] {x[2], x[3], u[1] + 0.1 * d, u[0] - 12 * x[3] + 2 * Math.sin(x[1])},
            0.02,
            12,
            new double[] {0.002, 0, 0, 0},
            6,
            new double[2]);
    DoubleSummaryStatistics reach = new DoubleSummaryStatistics();
    Random random = new Random(1);

    for (int run = 0; run < 20; run++) {
      filter.reset();
      loop.run(
          filter,
          new double[4],
          500,
          random,
          (x, status) -> reach.accept(Math.max(Math.abs(x[0]), Math.abs(x[1]))));
    }

    assertThat(Polycbf.verify(result).status()).isEqualTo(Verdict.PROVED);
    assertThat(reach.getMax()).isBetween(0.97, 1.0);
  }

  @ParameterizedTest
  @CsvSource({"1, true", "0.99, false"})
  void aStepConditionHoldsOnlyIfItDoesInEveryPart(
      double share, boolean proved, @TempDir Path folder) throws IOException {
    Path file = folder.resolve("r.json");
    Polycbf.learn(
            Problem.parse(
                "{states: {x: [-1, 1], y: [-1, 1]}, inputs: {u: [-1, 1], w: [-1, 1]}, dynamics: {x: u, y: w + 2*y}, period: 0.1}"))
        .write(file);
    Files.writeString(file, Files.readString(file).replace("w + 2*y", share + "*w + 2*y"));

    Result again = Polycbf.verify(Result.read(file));

    assertThat(again.status() == Verdict.PROVED).isEqualTo(proved);
  }

  @Test
  void theFacetsAreSharedOutAndTheStartsHeld() {
    Problem problem =
        Problem.parse(
            "{states: {p: [-1, 1], x: [0, 4], v: [-1, 1]}, inputs: {idle: [0, 1], w: [-1, 1], u: [-1, 1]},"
                + " disturbances: {d: [-0.1, 0.1]}, dynamics: {p: v, v: u + d, x: w + 0.2*x^2},"
                + " require: [p <= 0.5], avoid: [{x: [-1, 1]}], start: {p: 0.4, v: 0, x: 2}}");

    Result result = Polycbf.learn(problem, Options.defaults().withFacets(12));

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.startsLeftOut()).isEmpty();
    assertThat(result.pieces().get(0).b().length).isLessThanOrEqualTo(12);
    // x can be held from 1 up to the square root of 5.
    assertThat(result.filter().margin(new double[] {0, 2.2, 0})).isPositive();
    assertThat(result.filter().margin(new double[] {0, 2.24, 0})).isNegative();
    assertThat(result.filter().margin(new double[] {0, 0.99, 0})).isNegative();
    assertThat(result.filter().margin(new double[] {0.51, 2, 0})).isNegative();
  }

  /** In each refuted case, each state alone would be safe. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PROVED  | inputs: {u: [-1, 1], w: [-1, 1]}, dynamics: {x: x + u, y: y + w}
          REFUTED | inputs: {u: [-1, 1]}, dynamics: {x: x + u, y: y + u}
          PROVED  | disturbances: {c: [0, 1], d: [-1, 1]}, dynamics: {x: d - x, y: c - y}
          REFUTED | disturbances: {c: [0, 2], d: [-1, 1]}, dynamics: {x: d - x, y: c - y}
          REFUTED | dynamics: {x: -x, y: -y + 0*log(x)}
          REFUTED | dynamics: {x: -x, y: -y}, require: [x + y <= 1.5]
          REFUTED | dynamics: {x: -x, y: -y}, require: [y^2 <= 0.9]
          REFUTED | dynamics: {x: -x, y: -y}, avoid: [{x: [0.9, 2], y: [0.9, 2]}]
          REFUTED | dynamics: {x: -x, y: -y}, avoid: [{y: [0.9, inf]}]
          PROVED  | dynamics: {x: -x, y: -y}, avoid: [{y: [1, inf]}, {x: [-inf, -1]}]
          REFUTED | dynamics: {x: -x, y: -y}, avoid: [{x: [-inf, inf], y: [0.9, inf]}]
          REFUTED | dynamics: {x: -x, y: -y}, require: [0*log(y) >= 0]
          PROVED  | dynamics: {x: -x, y: -y}, require: [pi >= 3, 0*x + y <= 1]
          REFUTED | disturbances: {d: [-1, 1]}, dynamics: {x: -x, y: 1.1*d - y + 0*x}
          PROVED  | inputs: {a: [5, 6], w: [2, 3], u: [-3, -2]}, dynamics: {x: u + 2, y: w - 3}
          REFUTED | inputs: {a: [5, 6], w: [2, 3], u: [-3, -2]}, dynamics: {x: w + 2, y: u + 3}
          UNDECIDED | inputs: {a: [4*atan(1), pi]}, dynamics: {x: -x, y: -y}
          """)
  void whatTiesStatesTogetherIsNotLost(Verdict expected, String text) {
    Problem problem = Problem.parse("{states: {x: [-2, 2], y: [-2, 2]}, alpha: 10, " + text + "}");

    assertThat(Polycbf.verify(problem, SQUARE, new double[] {1, 1, 1, 1}).status())
        .isEqualTo(expected);
  }

  /** A row that cuts nothing but names every state makes the prover take the model whole. */
  @Test
  void partsAndTheWholeAgreeOnRandomClaims() {
    Random random = new Random(7);
    List<Verdict> verdicts = new ArrayList<>();
    for (int k = 0; k < 60; k++) {
      Problem problem =
          Problem.parse(
              "{states: {x: [-2, 2], y: [-2, 2]}, alpha: 10, inputs: {w: [-0.5, %s], u: [-1, 1]},"
                      .formatted(random.nextDouble())
                  + " disturbances: {d: [0, %s]}, dynamics: {x: u*(1 - d) + 0.6*x^3, y: w - 0.5*y^2}}"
                      .formatted(random.nextDouble()));
      double[] b = random.doubles(4, 0.5, 1.2).toArray();
      double[][] tied = {SQUARE[0], SQUARE[1], SQUARE[2], SQUARE[3], {1, 1}};

      Result apart = Polycbf.verify(problem, SQUARE, b);
      Result whole = Polycbf.verify(problem, tied, new double[] {b[0], b[1], b[2], b[3], 100});

      assertThat(apart.status()).isEqualTo(whole.status());
      assertThat(apart.volume()).isCloseTo(whole.volume(), withinPercentage(1e-6));
      verdicts.add(apart.status());
    }
    assertThat(verdicts).contains(Verdict.PROVED, Verdict.REFUTED);
  }

  /** The second part differs from the first in one thing, so the first one's set would be false. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1   | [-2, 2]   | [-2, 2]   | [-1, 1]   | y + w + d   | 1   | 1   | 2
          0.9 | [-2, 0.8] | [-2, 2]   | [-1, 1]   | y + w + d   | 1   | 1   | 2
          0.9 | [-2, 2]   | [-1.8, 2] | [-1, 1]   | y + w + d   | 1   | 1   | 2
          0.9 | [-2, 2]   | [-2, 2]   | [-1, 1.2] | y + w + d   | 1   | 1   | 2
          0.5 | [-2, 2]   | [-2, 2]   | [-1, 1]   | 2*y + w + d | 1   | 1   | 2
          0.9 | [-2, 2]   | [-2, 2]   | [-1, 1]   | y + w + d   | 0.8 | 1   | 2
          0.9 | [-2, 2]   | [-2, 2]   | [-1, 1]   | y + w + d   | 1   | 0.8 | 2
          0.9 | [-2, 2]   | [-2, 2]   | [-1, 1]   | y + w + d   | 1   | 1   | 1.8
          """)
  void aPartThatIsNearlyAnothersTwinGetsItsOwnSet(
      double share,
      String state,
      String input,
      String disturbance,
      String rate,
      String wall,
      String block,
      String limit) {
    Problem problem =
        Problem.parse(
            """
            states: {x: [-2, 2], y: %s}
            inputs: {u: [-2, 2], w: %s}
            disturbances: {c: [-1, 1], d: %s}
            dynamics: {x: x + u + c, y: %s}
            require: [x <= 1, y <= %s, u <= 2, w <= %s]
            avoid: [{x: [1, 2]}, {y: [%s, 2]}]
            """
                .formatted(state, input, disturbance, rate, wall, limit, block));

    Result result = Polycbf.learn(problem);

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.volume()).isCloseTo(4 * share, withinPercentage(3));
  }

  /** The sensor names two of the states, out of order, and its one point is at 1.5 and 0. */
  @ParameterizedTest
  @CsvSource({"x20, x3, 0.499, PROVED", "x20, x3, 0.501, REFUTED", "x3, x20, 0.501, PROVED"})
  void aSensorTiesOnlyTheStatesThatItNames(
      String first, String second, double radius, Verdict expected, @TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("points.csv"), "1.5,0\n");
    double[] wide = {-1, 1};

    Result result =
        verifyMany(
            "avoid: [{points: '%s', axes: [%s, %s], radius: %s}],"
                .formatted(file, first, second, radius),
            wide,
            wide,
            wide,
            new double[] {-0.5, 0.5});

    assertThat(result.status()).isEqualTo(expected);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"1, 1", "3, 2", "4, 4"})
  void piecesAreSharedAmongThePartsWithObstacles(int allowed, int expected) {
    int n = 2 * JOINTS;
    Problem problem =
        Problem.parse(
            "{period: 0.01, states: {%s}, inputs: {%s}, dynamics: {%s}, avoid: [{x3: [-0.1, 0.1]}, {x9: [-0.1, 0.1]}]}"
                .formatted(
                    each(n, i -> "x" + i + ": [-1, 1]"),
                    each(n, i -> "u" + i + ": [-1, 1]"),
                    each(n, i -> "x" + i + ": u" + i)));

    Result result = Polycbf.learn(problem, Options.defaults().withPieces(allowed));

    assertThat(result.status()).isEqualTo(Verdict.PROVED);
    assertThat(result.pieces()).hasSize(expected);
    assertThat(result.volume())
        .isCloseTo(expected * 0.81 * Math.pow(2, n - 2), withinPercentage(3));
  }

  @Test
  void aGivenSetOfManyJointsIsProvedWithAPeriod() {
    assertThat(verifyMany("period: 0.01,").status()).isEqualTo(Verdict.PROVED);
  }

  @Test
  void aPartThatIsEmptyOrFlatIsBadInputHoweverManyThereAre() {
    assertThatThrownBy(() -> verifyMany("", new double[] {1, -1}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the set is empty");
    // It outranks another part's counterexample.
    assertThatThrownBy(() -> verifyMany("", new double[] {-3, 3}, new double[] {1, 1}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no interior");
  }

  @Test
  void partsFarOutsideTheStateBoxAreRefuted() {
    Result result = verifyMany("", new double[] {50, 60}, new double[] {-60, -50});

    assertThat(result.status()).isEqualTo(Verdict.REFUTED);
    List<BigDecimal> state = result.counterexample().orElseThrow();
    assertThat(state.get(0).doubleValue()).isBetween(50.0, 60.0);
    assertThat(state.get(1).doubleValue()).isBetween(-60.0, -50.0);
    assertThat(state.subList(2, state.size())).allMatch(x -> Math.abs(x.doubleValue()) <= 1);
  }

  @Test
  void aPartThatIsUndecidedSaysWhy() {
    Result result = verifyMany("inputs: {a: [4*atan(1), pi]},");

    assertThat(result.status()).isEqualTo(Verdict.UNDECIDED);
    assertThat(result.reason()).contains("subsystem of x0", "the limits of a");
  }

  /** The angle runs from 0 to 3.1, though the rows that name it alone would let it go to -3.1. */
  @Test
  void inManyStatesANoisyAngleIsTakenAtTheTurnNearestThePiece() {
    int n = 7;
    double[][] a = new double[2 * n + 2][n];
    double[] b = new double[a.length];
    for (int r = 0; r < 2 * n; r++) {
      a[r][r / 2] = r % 2 == 0 ? 1 : -1;
      b[r] = r < 2 ? 3.1 : 1;
    }
    a[2 * n] = Arrays.copyOf(new double[] {1, 1}, n);
    a[2 * n + 1] = Arrays.copyOf(new double[] {1, -1}, n);
    Problem problem =
        Problem.parse(
            """
            states: {th: [-pi, pi], y: [-2, 2], %s}
            inputs: {u: [-9, 9], w: [-9, 9]}
            dynamics: {th: u, y: w, %s}
            wrap: [th]
            noise: {th: 0.1}
            period: 0.01
            alpha: 2
            """
                .formatted(
                    each(n - 2, i -> "x" + i + ": [-1, 1]"),
                    each(n - 2, i -> "x" + i + ": -x" + i)));
    double[] reading = Arrays.copyOf(new double[] {3.19}, n);
    double[] safe = new double[2];

    Polycbf.verify(problem, a, b).filter().apply(reading, new double[] {9, 0}, safe);

    assertThat(safe[0]).isNegative();
  }

  /** Verifies a box with too many vertices to list. Its sides are those given, then [-1, 1]. */
  private static Result verifyMany(String keys, double[]... sides) {
    int n = 2 * JOINTS;
    double[][] a = new double[2 * n][n];
    double[] b = new double[2 * n];
    Arrays.fill(b, 1);
    for (int i = 0; i < n; i++) {
      a[2 * i][i] = 1;
      a[2 * i + 1][i] = -1;
    }
    for (int i = 0; i < sides.length; i++) {
      b[2 * i] = -sides[i][0];
      b[2 * i + 1] = sides[i][1];
    }
    return Polycbf.verify(
        Problem.parse(
            "{alpha: 1, %s states: {%s}, dynamics: {%s}}"
                .formatted(
                    keys, each(n, i -> "x" + i + ": [-2, 2]"), each(n, i -> "x" + i + ": -x" + i))),
        a,
        b);
  }

  private static Problem arm(int joints, IntFunction<String> acceleration) {
    return arm("alpha: 20,", joints, acceleration);
  }

  private static Problem arm(String keys, int joints, IntFunction<String> acceleration) {
    return Problem.parse(
        "{%s states: {%s}, inputs: {%s}, dynamics: {%s}}"
            .formatted(
                keys,
                each(joints, k -> "p" + k + ": [-1, 1], v" + k + ": [-1, 1]"),
                each(joints, k -> "u" + k + ": [-1, 1]"),
                each(joints, k -> "p" + k + ": v" + k + ", v" + k + ": " + acceleration.apply(k))));
  }

  private static String each(int joints, IntFunction<String> text) {
    return IntStream.range(0, joints).mapToObj(text).collect(Collectors.joining(", "));
  }
}
