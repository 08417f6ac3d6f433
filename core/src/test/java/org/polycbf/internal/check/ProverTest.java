package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.search.Answer;

class ProverTest {
  private static final String SQUARE = "1 0 1; -1 0 1; 0 1 1; 0 -1 1";
  private static final String PLANE = "states: {x: [-2, 2], y: [-2, 2]}, alpha: 10, ";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Proved  | dynamics: {x: -x + 0.99*(1 - y^2), y: -y}
          Refuted | dynamics: {x: -x + 1.0001*(1 - y^2), y: -y}
          Proved  | dynamics: {x: -x + 0.999*(1 - abs(y)), y: -y}
          Proved  | dynamics: {x: 0, y: -y + 0.5*sin(3*x)}
          Refuted | dynamics: {x: 1e-40, y: -y}
          Refuted | dynamics: {x: -x + 0*log(y + 0.999), y: -y}
          Refuted | dynamics: {x: -x + 1e-9/(y - 0.3), y: -y}
          Proved  | dynamics: {x: -x + 0.5*sqrt(1 - y^2), y: -y}
          Proved  | inputs: {u: [-inf, inf]}, dynamics: {x: 50*y^3 + (2 + sin(y))*u, y: -y}
          Refuted | inputs: {u: [-inf, inf]}, dynamics: {x: 1 + y*u, y: -y}
          Refuted | inputs: {u: [0, inf]}, dynamics: {x: 0.1 + exp(y)*u, y: -y}
          Proved  | inputs: {u: [-1, 1]}, dynamics: {x: 0.54 + cos(y)*u, y: -y}
          Refuted | inputs: {u: [-1, 1]}, dynamics: {x: 0.5404 + cos(y)*u, y: -y}
          Proved  | inputs: {u: [0.1, 0.1]}, dynamics: {x: u - 0.1, y: -y}
          Refuted | inputs: {u: [0.1, 0.1]}, dynamics: {x: u - 0.100000000000000000001, y: -y}
          Proved  | inputs: {u: [0, 1]}, dynamics: {x: u*cos(3*y), y: u*sin(3*y)}
          Refuted | inputs: {u: [1e-9, 1]}, dynamics: {x: u*cos(3*y), y: u*sin(3*y)}
          Refuted | inputs: {u: [-1, 1]}, dynamics: {x: u*log(y + 0.5), y: 0}
          Refuted | inputs: {u: [-1, 1]}, dynamics: {x: u/(y - 0.5), y: 0}
          Refuted | inputs: {u: [-1, 1]}, dynamics: {x: (u - u)*sqrt(y), y: 0}
          Refuted | inputs: {u: [-inf, -1e-30]}, dynamics: {x: u*(1 + y^2), y: 0}
          Proved  | inputs: {u: [-inf, 0]}, disturbances: {d: [-1, 1]}, dynamics: {x: d*y*u, y: 0}
          Refuted | inputs: {u: [-1, 1]}, disturbances: {d: [0, 1e-30]}, dynamics: {x: y*u + d, y: 0}
          Refuted | inputs: {u: [0, 1], w: [1, 2]}, dynamics: {x: y*u, y: x^2*w}
          Proved  | inputs: {u: [pi, pi]}, dynamics: {x: u - 4*x, y: -y}
          Proved  | inputs: {u: [-0.1, 0.1], v: [-0.2, 0.2]}, dynamics: {x: u + v + 0.3, y: -y}
          Proved  | dynamics: {x: -x, y: -y}, require: [x + y <= 2, x^2 + y^2 <= 2.0001]
          Refuted | dynamics: {x: -x, y: -y}, require: [x + y <= 1.999999999999999999999]
          Refuted | dynamics: {x: -x, y: -y}, require: [y + 1.1*cos(x) <= 2.09]
          Proved  | dynamics: {x: -x, y: -y}, require: [(x - y + 0.3)^2 >= 2*(x - y) - 0.400000001]
          Refuted | dynamics: {x: -x, y: -y}, require: [(x - y + 0.3)^2 >= 2*(x - y) - 0.399999999]
          Proved  | dynamics: {x: -x, y: -y}, require: [(x + y)*(x - y) >= x^2 - y^2 - 0.1]
          Proved  | dynamics: {x: -x, y: -y}, avoid: [{x: [1, 2]}, (x - 1.5)^2 + y^2 <= 0.249]
          Refuted | dynamics: {x: -x, y: -y}, avoid: [{x: [0.3, 0.3000001], y: [0.999999, 2]}]
          Refuted | dynamics: {x: -x, y: -y}, avoid: ["max(abs(x) - 0.1, 0) <= 0"]
          Refuted | dynamics: {x: -x, y: -y}, require: [x + 1e-30*(1 + y) <= 1]
          Refuted | dynamics: {x: -x, y: -y}, avoid: [x + 1e-30*(1 - y) >= 1]
          Refuted | dynamics: {x: 1e308*x + 1e308*x, y: -y}
          Proved  | inputs: {u: [-1, 1]}, dynamics: {x: 1e308*u + 1e308*u + 1, y: -y}
          Refuted | inputs: {u: [0, 1]}, dynamics: {x: 1e308*u + 1e308*u + 1, y: -y}
          Refuted | dynamics: {x: -x + 0.1*x^pi, y: -y}
          """)
  void knowsTheAnswerOnTheSquare(String answer, String problem) {
    assertThat(prove(PLANE + problem, SQUARE).getClass().getSimpleName()).isEqualTo(answer);
  }

  @ParameterizedTest
  @CsvSource({
    "Proved, h^3 + 0.7*h, -x",
    "Refuted, h^3, 1 - x",
    "Proved, sqrt(h), 0.5 - 0.6*x",
    "Refuted, tanh(h), 0.9 - x"
  })
  void enclosesAnAlphaThatIsNotAGain(String answer, String alpha, String rate) {
    Answer proof =
        prove("states: {x: [-2, 2]}, dynamics: {x: " + rate + "}, alpha: " + alpha, "1 1; -1 1");
    assertThat(proof.getClass().getSimpleName()).isEqualTo(answer);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e308", "1e400", "1e-320", "1e-400"})
  void withAGainTheSizeOfARowDoesNotMatter(String size) {
    String rows = "S 0 S; -S 0 S; 0 1 1; 0 -1 1; 1e-400 1 1.5; 1 0 1e308".replace("S", size);
    for (String push : List.of("y", "y^2")) {
      String problem = PLANE + "dynamics: {y: -y, x: -x + " + push;
      assertThat(prove(problem + "*0.9}", rows)).isInstanceOf(Answer.Proved.class);
      assertThat(prove(problem + "*1.1}", rows)).isInstanceOf(Answer.Refuted.class);
    }
  }

  @Test
  void cutsWhereTheSignOfAnInputsEffectIsUnknown() {
    // At x = -0.2, y = -2 the input has no effect on y, which falls out of the set.
    String problem =
        "states: {x: [-2, 2], y: [-2, 2]}, alpha: 3, inputs: {u: [-inf, 0]}, dynamics: {"
            + "x: -x - 0.2*y*x - 0.1 - 0.6*u, "
            + "y: -y + 0.45*x + 0.3*y*y*y - 0.5*y*x*y + (y*x - 0.4)*u}";
    assertThat(prove(problem, "1 0 1; -1 0 1; 0 1 2; 0 -1 1")).isInstanceOf(Answer.Refuted.class);
  }

  /** Every input at its lower limit just cancels a push of one, and no double shows that. */
  @ParameterizedTest
  @CsvSource({
    "Undecided, 1, 32, '[-1, 2]'",
    "Undecided, 1, 64, '[-1, 0.5]'",
    "Undecided, 1, 24, '[-1, inf]'",
    "Refuted, 1.000001, 24, '[-1, inf]'",
    "Refuted, 1.000001, 31, '[-1, 0.5]'"
  })
  void manyInputsWithInexactEffectsAreTriedWithBothSigns(
      String answer, String push, int count, String limits) {
    List<String> names = IntStream.range(0, count).mapToObj(j -> "u" + j).toList();
    String problem =
        "states: {x: [-2, 2]}, alpha: 1, inputs: {%s: %s}, dynamics: {x: pi*(%s*%s + %s)}"
            .formatted(
                String.join(": " + limits + ", ", names),
                limits,
                push,
                count,
                String.join(" + ", names));
    assertThat(prove(problem, "1 1; -1 1").getClass().getSimpleName()).isEqualTo(answer);
  }

  @Test
  void limitsThatMayHoldNoInputProveNothing() {
    Model sound = model(PLANE + "inputs: {u: [pi, pi]}, dynamics: {x: u - 4*x, y: -y}");
    Range backwards = new Range("u", Constant.of(Expr.PI), Constant.of(Rational.of(Math.PI)));
    Model empty =
        new Model(
            sound.states(),
            List.of(backwards),
            sound.disturbances(),
            sound.rates(),
            sound.walls(),
            sound.blocks(),
            sound.starts(),
            sound.alpha(),
            Optional.empty(),
            Feedback.IDEAL,
            List.of());
    assertThat(Prover.prove(empty, barrier(SQUARE), empty.alpha().orElseThrow(), Deadline.NEVER))
        .isInstanceOf(Answer.Undecided.class);
  }

  @Test
  void aFlawFarBelowTheDoublesIsRefuted() {
    String problem = PLANE + "dynamics: {x: -x, y: -y}, require: [3*x + 1e-300^3 <= 1]";
    assertThat(prove(problem, "3 0 1; -3 0 1; 0 1 1; 0 -1 1")).isInstanceOf(Answer.Refuted.class);
  }

  @Test
  void aPassedDeadlineStopsExactArithmeticToo() {
    Model model = model(PLANE + "dynamics: {x: 0, y: 0}");
    Answer proof = Prover.prove(model, barrier(SQUARE), model.alpha().orElseThrow(), () -> true);
    assertThat(proof.toString()).contains("Undecided", "time ran out");
  }

  @Test
  void aSoundSetWithAPlantedFlawIsNeverProved() {
    Random random = new Random(5);
    String sound =
        "inputs: {u: [-1, 1]}, dynamics: {x: -x + 0.3*y^2 + (0.5 + 0.2*x)*u%s, y: -y + 0.5*sin(x)}%s";
    assertThat(prove(PLANE + sound.formatted("", ""), SQUARE)).isInstanceOf(Answer.Proved.class);
    for (int k = 0; k < 40; k++) {
      double width = Math.pow(10, -1 - 5 * random.nextDouble());
      String distance =
          String.format(
              Locale.ROOT,
              "((x - %.7f)^2 + (y - %.7f)^2)/%.3e",
              random.nextDouble(-1, 1),
              random.nextDouble(-1, 1),
              width * width);
      String flawed =
          switch (k % 4) {
            case 0 -> sound.formatted(" + 25*exp(-" + distance + ")", "");
            case 1 -> sound.formatted(" - 25/(1 + " + distance + ")", "");
            case 2 -> sound.formatted(" + 0*sqrt(" + distance + " - 1)", "");
            default -> sound.formatted("", ", avoid: [" + distance + " <= 1]");
          };
      assertThat(prove(PLANE + flawed, SQUARE)).as(flawed).isInstanceOf(Answer.Refuted.class);
    }
  }

  @Test
  void aMarginOfZeroOnACurveIsNotRefuted() {
    assertThat(prove(PLANE + "dynamics: {x: -x + sin(2*y), y: -y}", SQUARE))
        .isInstanceOf(Answer.Undecided.class);
  }

  @Test
  void aPassedDeadlineLeavesItUndecided() {
    Model model = model(PLANE + "dynamics: {x: -x + 3.9*y^2*(1 - y^2), y: -y}");
    assertThat(Prover.prove(model, barrier(SQUARE), model.alpha().orElseThrow(), () -> true))
        .isInstanceOf(Answer.Undecided.class);
  }

  @Test
  void emptyFlatAndDistantSetsAreToldApart() {
    String still = PLANE + "dynamics: {x: -x, y: -y}";
    assertThat(prove(still, "1 0 -1; -1 0 0").toString()).contains("Degenerate", "empty");
    assertThat(prove(still, "1 1 0; -1 -1 0").toString()).contains("Degenerate", "interior");
    assertThat(prove(still, "1 0 -100").toString()).contains("Refuted", "state box");
    assertThat(prove(still, SQUARE + "; 0 0 0; 0 0 1")).isInstanceOf(Answer.Proved.class);
  }

  @Test
  void theCounterexampleCanBeCheckedByHand() {
    Answer proof = prove(PLANE + "inputs: {u: [-5, 5]}, dynamics: {x: u, y: 0.1 - u}", SQUARE);
    assertThat(((Answer.Refuted) proof).reason())
        .contains("x=1, y=1", "row 2 needs 0 - 1*u >= 0", "row 4 needs -0.1 + 1*u >= 0");
  }

  private static Answer prove(String problem, String rows) {
    Model model = model(problem);
    return Prover.prove(
        model, barrier(rows), model.alpha().orElseThrow(), Deadline.NEVER, 1_000_000);
  }

  private static Model model(String problem) {
    return ProblemReader.parse("{" + problem + "}", "test", Map.of()).model();
  }

  static Barrier barrier(String rows) {
    return new Barrier(
        Arrays.stream(rows.split("; ", -1))
            .map(row -> Arrays.stream(row.split(" ", -1)).map(BigDecimal::new).toList())
            .toList());
  }
}
