package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.polycbf.internal.check.ProverTest.barrier;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.Verdict;
import org.polycbf.internal.learn.Verification;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.search.Answer;
import org.polycbf.internal.search.Blends;

class StepCheckTest {
  private static final String LINE = "states: {x: [-2, 2]}, ";
  private static final String PLANE = "states: {x: [-1, 1], v: [-1, 1]}, ";
  private static final String CART =
      PLANE + "inputs: {u: [-4, 4]}, period: 0.2, alpha: 4, dynamics: {x: v, v: u}";
  private static final String SLANTED = "1 0 0.9; -1 0 0.9; 1 1 0.5; -1 -1 0.5; 0 1 1; 0 -1 1";

  /** What the simulation itself may be off by. */
  private static final double NOISE = 1e-7;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.2  | dynamics: {x: v, v: u}
          0.2  | dynamics: {x: v - x, v: -20*v + 5*u}
          0.2  | dynamics: {x: v, v: -6*x + 2*u}
          0.1  | dynamics: {x: v, v: 2*sin(2*x) + u}
          0.1  | dynamics: {x: v, v: "u - abs(v) + max(x, 0)"}
          0.1  | dynamics: {x: v, v: (1 + 0.4*cos(3*x))*u}
          0.2  | dynamics: {x: v, v: u + d}, disturbances: {d: [-0.5, 0.5]}
          0.1  | dynamics: {x: v, v: m*u + k*x}, disturbances: {m: [0.8, 1.2], k: [-0.5, 0.5]}
          """)
  void noPathBeatsAProvedCondition(double period, String system) {
    Definition problem = problem(PLANE + "inputs: {u: [-4, 4]}, period: " + period + ", " + system);
    Certificate result = Verification.verify(problem, barrier(SLANTED), Deadline.NEVER);
    assertThat(result.status()).as(result.reason()).isEqualTo(Verdict.PROVED);
    assertThat(worst(problem.model(), result.pieces().get(0), result.alpha())).isLessThan(NOISE);
  }

  /**
   * Each case leaves one kind of error to a margin. Stages are a map and a gain; alpha is 1. No
   * input need exist at every state, so the sets need not be safe.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          misfit     | x: v, v: u                   | 0 1; 0 0   | 1 0; 0 1 @ 0.999
          curvature  | x: v, v: u                   | 0 0; 0 0   | 1 0; 0 1 @ 0.999
          switching  | x: v, v: u + d               | 0 1; 0 0   | 1 0; 0 1 @ 3 & 1 0.25; 0 1 @ 0.999
          excursion  | x: 0.2*v^3, v: u             | 0 0; 0 0   | 1 0; 0 1 @ 0.999
          growth     | x: 0.2*x + u, v: 0           | 0 0; 0 0   | 1 0; 0 1 @ 0.999
          wrong sign | x: v, v: u                   | 0 -0.2; 0 0 | 1 0; 0 1 @ 0.999
          kink       | x: abs(v) - 0.5, v: u        | 0 0; 0 0   | 1 0; 0 1 @ 0.999
          product    | x: d*v, v: u                 | 0 0; 0 0   | 1 0; 0 1 @ 0.999
          end alone  | x: v, v: u                   | 0 1; 0 0   | 1 0.25; 0 1 @ 0.999
          """)
  void theLeastMarginsAreNeededAndEnough(String name, String rates, String j, String stages) {
    Model model =
        problem(
                PLANE
                    + "inputs: {u: [-1, 1]}, disturbances: {d: [-0.2, 0.2]}, period: 0.5, "
                    + ("dynamics: {" + rates + "}"))
            .model();
    Alpha.Gain alpha = Alpha.gain(1);
    Barrier set = barrier("1 -0.25 0.7; -1 0.25 0.7; 1 0 0.8; -1 0 0.8; 0 1 1; 0 -1 1");
    Step bare = new Step(stages(stages), matrix("0 0 0 0 0 0").get(0), matrix("-1 1"), matrix(j));
    assertThat(worst(model, with(set, bare), alpha)).as(name).isGreaterThan(1e-3);
    assertThat(worst(model, leastMargins(model, set, bare, alpha), alpha)).isLessThan(NOISE);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sound             | Proved    | 1 0; 0 1 @ 6 & 1 0.1; 0 1 @ 3.9   | 0.001  | -4 4     | 0 1; 0 0
          a lead, covered   | Proved    | 1 1e-3; 0 1 @ 6 & 1 0.1; 0 1 @ 3  | 0.0045 | -4 4     | 0 1; 0 0
          a lead, uncovered | Undecided | 1 1e-3; 0 1 @ 6 & 1 0.1; 0 1 @ 3  | 0.0039 | -4 4     | 0 1; 0 0
          no end stage      | Undecided | 1 0; 0 1 @ 3.9                    | 0.001  | -4 4     | 0 1; 0 0
          no tangent stage  | Undecided | 1 0.1; 0 1 @ 3.9                  | 0.001  | -4 4     | 0 1; 0 0
          a lying jacobian  | Undecided | 1 0; 0 1 @ 3.9                    | 0.001  | -4 4     | 0 0; 0 0
          a wild jacobian   | Undecided | 1 0; 0 1 @ 6 & 1 0.1; 0 1 @ 3.9   | 0.001  | -4 4     | 1e300 1; 0 -1e300
          end gain too high | Undecided | 1 0; 0 1 @ 6 & 1 0.1; 0 1 @ 4.001 | 0.001  | -4 4     | 0 1; 0 0
          huge tangent gain | Undecided | 1 0; 0 1 @ 1e300 & 1 0.1; 0 1 @ 3 | 0.001  | -4 4     | 0 1; 0 0
          shrunken maps     | Undecided | 0.5 0; 0 0.5 @ 3.9                | 0.001  | -4 4     | 0 1; 0 0
          zero maps         | Undecided | 0 0; 0 0 @ 0                      | 0      | -4 4     | 0 1; 0 0
          negative margins  | Undecided | 1 0; 0 1 @ 6 & 1 0.1; 0 1 @ 3.9   | -1e-9  | -4 4     | 0 1; 0 0
          reversed inputs   | Undecided | 1 0; 0 1 @ 6 & 1 0.1; 0 1 @ 3.9   | 0.001  | 4 -4     | 0 1; 0 0
          inputs beyond use | Undecided | 1 0; 0 1 @ 6 & 1 0.1; 0 1 @ 3.9   | 0.001  | 5 6      | 0 1; 0 0
          narrow inputs     | Refuted   | 1 0; 0 1 @ 6 & 1 0.1; 0 1 @ 3.9   | 0.001  | -0.1 0.1 | 0 1; 0 0
          huge margins      | Refuted   | 1 0; 0 1 @ 6 & 1 0.1; 0 1 @ 3.9   | 1e300  | -4 4     | 0 1; 0 0
          negative gain     | Refuted   | 1 0; 0 1 @ -6 & 1 0.1; 0 1 @ 3.9  | 0.001  | -4 4     | 0 1; 0 0
          """)
  void aPlantedFlawIsNeverProved(
      String name, String answer, String stages, BigDecimal margin, String inputs, String j) {
    List<BigDecimal> margins = Stream.generate(() -> margin).limit(6).toList();
    Step step = new Step(stages(stages), margins, matrix(inputs), matrix(j));
    Answer proof = prove(problem(CART).model(), with(barrier(SLANTED), step), Alpha.gain(4));
    assertThat(proof.getClass().getSimpleName()).as("%s: %s", name, proof).isEqualTo(answer);
  }

  @Test
  void aGainAboveTheInverseOfThePeriodCannotJumpTheEdge() {
    Model model = problem(LINE + "inputs: {u: [-9, 9]}, period: 1, dynamics: {x: u}").model();
    for (String gain : List.of("0.99", "1.0001")) {
      Step step =
          new Step(stages("1 @ " + gain), matrix("1e-6 1e-6").get(0), matrix("-9 9"), matrix("0"));
      Answer proof = prove(model, with(barrier("1 1; -1 1"), step), Alpha.gain(2));
      assertThat(proof instanceof Answer.Proved).isEqualTo(gain.equals("0.99"));
    }
  }

  @Test
  void noPathBeatsARandomConditionThatIsProved() {
    Random random = new Random(2);
    Model model = problem(CART).model();
    Alpha.Gain alpha = Alpha.gain(4);
    int proved = 0;
    for (int trial = 0; trial < 40; trial++) {
      List<Step.Stage> stages = new ArrayList<>();
      for (int k = random.nextInt(5); k >= 0; k--) {
        BigDecimal gain = BigDecimal.valueOf(random.nextDouble(2, 4.2));
        stages.add(new Step.Stage(shaken("1 0.1; 0 1", 0.02, random), gain));
      }
      Step bare = new Step(stages, List.of(), matrix("-4 4"), shaken("0 1; 0 0", 0.1, random));
      Barrier piece = leastMargins(model, barrier(SLANTED), bare, alpha);
      if (prove(model, piece, alpha) instanceof Answer.Proved) {
        proved++;
        assertThat(worst(model, piece, alpha)).isLessThan(NOISE);
      }
    }
    assertThat(proved).isBetween(3, 37);
  }

  /**
   * On [-1, 1], {@code x' = x + u} can be held if u reaches 1. From x = 1, {@code x' = -x} needs an
   * alpha of {@code 1 - exp(-1/2)} and {@code x' = -x^3} one of {@code 1 - sqrt(1/2)}. One input
   * serves every d in {@code x' = u + d} if {@code |d| <= alpha}, which is 2. The undecided claims
   * are true, so to refute one would be a fault.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PROVED    | dynamics: {x: x + u}, inputs: {u: [-1.01, 1.01]}
          REFUTED   | dynamics: {x: x + u}, inputs: {u: [-0.99, 0.99]}
          UNDECIDED | dynamics: {x: x + u}, inputs: {u: [-1, 1]}
          PROVED    | dynamics: {x: x + u}, inputs: {u: [-inf, inf]}
          PROVED    | dynamics: {x: -x}, alpha: 0.4
          REFUTED   | dynamics: {x: -x}, alpha: 0.39
          UNDECIDED | dynamics: {x: -x}, alpha: 0.39347
          PROVED    | dynamics: {x: u + d}, inputs: {u: [-5, 5]}, disturbances: {d: [-1.99, 1.99]}
          REFUTED   | dynamics: {x: u + d}, inputs: {u: [-5, 5]}, disturbances: {d: [-2.01, 2.01]}
          UNDECIDED | dynamics: {x: u + d}, inputs: {u: [-5, 5]}, disturbances: {d: [-2, 2]}
          UNDECIDED | dynamics: {x: -x^3}, alpha: 0.3
          UNDECIDED | dynamics: {x: -1e9*x}
          REFUTED   | dynamics: {x: -x}, require: [x <= 0.99]
          """)
  void knowsTheAnswerInOneState(Verdict answer, String system) {
    Definition problem = problem(LINE + "period: 0.5, " + system);
    Certificate result = Verification.verify(problem, barrier("1 1; -1 1"), Deadline.NEVER);
    assertThat(result.status()).as(result.reason()).isEqualTo(answer);
  }

  /** Both claims are true. The step has a wrong Jacobian, and shuts out every input but zero. */
  @ParameterizedTest
  @ValueSource(strings = {"dynamics: {x: -x}", "dynamics: {x: 1 + u}, inputs: {u: [-2, 2]}"})
  void aPoorStepConditionRefutesNoSet(String system) {
    Model model = problem("states: {x: [-1, 1]}, period: 0.5, " + system).model();
    Step step = new Step(stages("1 @ 0.4"), List.of(), matrix("0 0"), matrix("0"));
    Alpha alpha = Alpha.gain(0.4);
    Answer proof =
        Prover.refuteForAnyStep(model, with(barrier("1 1; -1 1"), step), alpha, Deadline.NEVER);
    assertThat(proof).isInstanceOf(Answer.Undecided.class);
  }

  private static double worst(Model model, Barrier piece, Alpha alpha) {
    double[] shortfalls =
        new HeldInputs(model, piece, ((Alpha.Gain) alpha).gain().value()).shortfalls();
    assertThat(shortfalls).hasSizeGreaterThan(50);
    return Arrays.stream(shortfalls).max().orElseThrow();
  }

  /** Attaches the margins that the prover asks for, or zero where none would do. */
  private static Barrier leastMargins(Model model, Barrier set, Step step, Alpha.Gain alpha) {
    List<BigDecimal> margins =
        Arrays.stream(new StepError(model, step, alpha, Blends::weights).margins(set))
            .mapToObj(margin -> new BigDecimal(Double.isFinite(margin) ? margin : 0))
            .toList();
    return with(set, new Step(step.stages(), margins, step.inputs(), step.jacobian()));
  }

  private static Answer prove(Model model, Barrier piece, Alpha alpha) {
    return Prover.prove(model, piece, alpha, Deadline.NEVER, 1_000_000);
  }

  static Definition problem(String text) {
    return ProblemReader.parse("{" + text + "}", "test", Map.of());
  }

  private static Barrier with(Barrier set, Step step) {
    return new Barrier(set.rows(), Optional.of(step));
  }

  static List<Step.Stage> stages(String text) {
    return Arrays.stream(text.split(" & ", -1))
        .map(stage -> stage.split(" @ ", -1))
        .map(parts -> new Step.Stage(matrix(parts[0]), new BigDecimal(parts[1])))
        .toList();
  }

  private static List<List<BigDecimal>> shaken(String text, double by, Random random) {
    return matrix(text).stream()
        .map(row -> row.stream().map(x -> x.add(BigDecimal.valueOf(random.nextDouble(-by, by)))))
        .map(Stream::toList)
        .toList();
  }

  static List<List<BigDecimal>> matrix(String text) {
    return barrier(text).rows();
  }
}
