package org.polycbf.internal.smt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.microsoft.z3.Context;
import com.microsoft.z3.Params;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Status;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.Verdict;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.model.Alpha;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.problem.AsWritten;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.search.Answer;

/**
 * z3 and the prover on the same seeded claims. {@code -Dfamilies=N} runs a larger batch, and {@code
 * -DfirstSeed=N} another.
 */
class SecondOpinionTest {
  private static final int FAMILIES = Integer.getInteger("families", 100);
  private static final int FIRST_SEED = Integer.getInteger("firstSeed", 0);

  /**
   * A problem whose parameter {@code c} makes it harder as it grows, and a set.
   *
   * @param steered whether only the inputs' terms are curved, so that the prover tries no input
   */
  private record Family(String problem, Barrier set, boolean steered) {
    Definition read(BigDecimal c) {
      return ProblemReader.parse(problem, "test", Map.of("c", c.toPlainString()));
    }

    Model at(BigDecimal c) {
      return read(c).model();
    }

    Answer prove(Model model) {
      return Prover.prove(model, set, model.alpha().orElseThrow(), Deadline.NEVER, 100_000);
    }

    String verdicts(BigDecimal c) {
      Definition problem = read(c);
      Verdict verdict =
          Certificate.of(problem, "given", List.of(prove(problem.model())), 0, List.of()).status();
      return verdict + " " + z3(problem, set);
    }

    /** Returns values of c on both sides of where the proof ends, found by so many halvings. */
    List<BigDecimal> aroundTheLine(int halvings) {
      BigDecimal easy = BigDecimal.ZERO;
      BigDecimal hard = BigDecimal.valueOf(16);
      for (int k = 0; k < halvings; k++) {
        BigDecimal middle = easy.add(hard).multiply(new BigDecimal("0.5"));
        boolean proved = steered ? coasts(middle) : prove(at(middle)) instanceof Answer.Proved;
        easy = proved ? middle : easy;
        hard = proved ? hard : middle;
      }
      return List.of(easy, hard, easy.movePointLeft(1), hard.add(BigDecimal.ONE));
    }

    /** Tells whether the claim is proved with every input at zero, whatever the limits. */
    boolean coasts(BigDecimal c) {
      Model model = at(c);
      Constant zero = Constant.of(Expr.ZERO);
      List<Range> idle = model.inputs().stream().map(u -> new Range(u.name(), zero, zero)).toList();
      return prove(model.withInputs(idle).coasting().orElseThrow()) instanceof Answer.Proved;
    }
  }

  @Test
  @Tag("slow")
  void z3AgreesOnBothSidesOfTheLine() {
    Map<String, Integer> counts = new TreeMap<>();
    int coasting = 0;
    for (int seed = FIRST_SEED; seed < FIRST_SEED + FAMILIES; seed++) {
      Family family = family(new Random(1_000_003L * seed));
      // The prover itself finds the line, to about a millionth.
      for (BigDecimal c : family.aroundTheLine(seed % 2 == 0 ? 24 : 12)) {
        String verdict = family.verdicts(c);
        assertThat(verdict)
            .as("%s at c = %s", family, c)
            .isNotIn("PROVED SATISFIABLE", "REFUTED UNSATISFIABLE");
        counts.merge(verdict, 1, Integer::sum);
        coasting +=
            family.steered && family.at(c).coasting().isPresent() && family.coasts(c) ? 1 : 0;
      }
    }
    System.out.println(counts + ", of which " + coasting + " need no input");
    assertThat(coasting).isGreaterThan(FAMILIES / 20);
    assertThat(counts.get("PROVED UNSATISFIABLE")).isGreaterThan(FAMILIES);
    assertThat(counts.get("REFUTED SATISFIABLE")).isGreaterThan(FAMILIES);
  }

  /**
   * Each # is a seeded number from 0.1 to 0.9. The set is a square, which odd seeds tilt unless x
   * wraps or is open. z3 reads the problem as it is written, and the prover its rewriting.
   */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "require: [abs(u) + #*abs(w) <= 1]",
        "require: [abs(u - #*x) <= #, u + w <= 1 + #*y]",
        "inputs: {u: [-1 + #*x, 1], w: [-1, 0.5 + #*y^2]}",
        "require: [u^2 + w^2 <= #]",
        "require: ['hypot(u, #*w) <= 0.9']",
        "require: [u^2 - w <= #]",
        "dynamics: {x: u^3 + #*u - x + c*#, y: w}",
        "inputs: {u: [0.5, 2]}; dynamics: {x: 1/u - 1 - #*x + c*#, y: -y}",
        "inputs: {u: [0, 4]}; dynamics: {x: sqrt(u) - 1 - #*x - c*#, y: -y}",
        "inputs: {u: [-1, 1]}; dynamics: {x: u*abs(u) + c*#, y: -y}; require: [abs(u) <= 0.9 - 0.1*x]",
        "disturbances: {d: [-#, #]}; A: [[-1, c*#], [#, -1]]; B: [[1, 0], [#, 1]]; E: [0.1, -0.2]",
        "discrete: true; alpha: #; dynamics: {x: 0.5*x + c*#*y + 0.3*u, y: #*y + 0.5*w}",
        "disturbances: {d: [0, #], e: [-#, 0], f: [-0.1, #], g: [1, 1.2], k: [-#, #]}; "
            + "dynamics: {x: g*u - x + 0.1*c*(d + e - f), y: w - y + 0.1*(k - d + #*e)}",
        "states: {x: [-2, 1], y: [-2, 2]}; open: {x: high}; dynamics: {x: 9 + u, y: w + c*#*x}",
        "states: {x: [-1, 1], y: [-2, 2]}; wrap: [x]; dynamics: {x: 9 + u, y: w + c*#}",
        "states: {x: [-pi, pi], y: [-2, 2]}; wrap: [x]; "
            + "dynamics: {x: 9, y: w + c*(#*sin(x) + #*cos(x))}",
        "dynamics: {x: u - x + c*#*sign(y), y: w - #*sign(y)}",
        "dynamics: {x: u + c*#*sign(y)*(1 - y^2), y: w}",
        "dynamics: {x: 'u + c*clip(x + y, -#, #)', y: w}",
        "dynamics: {x: 'u + c*interp(y, [-0.5, 0, #], [#, -#, #])', y: w}",
        "dynamics: {x: 'u + c*#*hypot(y, #)', y: w}",
        "dynamics: {x: u, y: w}; avoid: ['hypot(x - 2, y - #) <= 0.1 + 0.2*c*#']"
      })
  void z3AgreesOnEachKey(String keys) {
    List<String> verdicts = new ArrayList<>();
    for (int seed = FIRST_SEED; seed < FIRST_SEED + Math.max(2, FAMILIES / 50); seed++) {
      Random random = new Random(1_000_003L * seed);
      String text =
          Problems.text(
              Pattern.compile("#")
                  .matcher(
                      keys.matches(".*(dynamics|A):.*")
                          ? keys
                          : keys + "; dynamics: {x: u + c*#, y: w + c*#*x}")
                  .replaceAll(any -> "0." + (1 + random.nextInt(9))));
      List<List<BigDecimal>> rows = new ArrayList<>();
      for (int k = 0; k < 4; k++) {
        rows.add(row(2, k / 2, 1 - 2 * (k % 2), random));
        if (keys.contains("states:") || seed % 2 == 0) {
          rows.get(k).set(1 - k / 2, BigDecimal.ZERO);
          rows.get(k)
              .set(2, new BigDecimal(k < 2 && keys.contains("pi") ? "3.1415926535898" : "1"));
        }
      }
      Family family = new Family("parameters: {c: 0}\n" + text, new Barrier(rows), false);
      for (BigDecimal c : family.aroundTheLine(14)) {
        verdicts.add(family.verdicts(c));
        assertThat(verdicts)
            .as("%s at c = %s", family, c)
            .doesNotContain("PROVED SATISFIABLE", "REFUTED UNSATISFIABLE");
      }
    }
    // Under planes inside a curved limit, a failure is only undecided.
    assertThat(verdicts)
        .contains("PROVED UNSATISFIABLE")
        .containsAnyOf("REFUTED SATISFIABLE", "UNDECIDED SATISFIABLE");
  }

  /** Each # is a seeded number from 0.1 to 0.9. With two inputs z3 seldom decides a true one. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dynamics: {x: -x + c*#*y^2, y: -y + #*x} | 1 - x^2 - y^2",
        "dynamics: {x: y - x, y: u + c*#} | 1 - x^2 - #*x*y - 2*y^2",
        "dynamics: {x: y, y: u + c*#}; alpha: 4 | 1 - x - 2*y - #*y*abs(y) & 1 + x + 2*y & 1 - abs(x)",
        "dynamics: {x: -x, y: u + c*#}; require: [u >= -0.5 - #*x^2] | y - x^2 + 1 & # - y",
        "dynamics: {x: c*d - x, y: -y}; disturbances: {d: [-#, #]} | 1 - x^2 - 2*y^2",
        "dynamics: {x: c*#*sign(y) - x, y: -y} | 1 - x^2 - y^2",
        "dynamics: {x: c*# - x, y: -y}; alpha: h + h^3 | 1 - x^2 - y^2",
        "dynamics: {x: -x, y: -y}; avoid: [(x - 2)^2 + (y - #)^2 <= 0.1 + c*#] | 1 - x^2 - #*y^2 - y^2",
        "dynamics: {x: -x, y: -y}; avoid: [{x: [1.5 - c*#, 2], y: [#, 2]}] | 1 - x^2 - y^2",
        "open: {x: high}; dynamics: {x: 1 + #*y^2, y: c*# - y} | 1 - y^2 + 0.1*#*x",
        "states: {x: [-pi, pi], y: [-2, 2]}; wrap: [x]; dynamics: {x: c*#, y: u} | 1 + #*sin(x) - y",
        "discrete: true; dynamics: {x: 0.5*x + c*#*y, y: 0.2*y} | 1 - x^2 - y^2"
      })
  void z3AgreesOnCurvedPieces(String keys, String rows) {
    List<String> verdicts = new ArrayList<>();
    for (int seed = FIRST_SEED; seed < FIRST_SEED + Math.max(2, FAMILIES / 50); seed++) {
      Random random = new Random(1_000_003L * seed);
      List<String> texts =
          Stream.of("parameters: {c: 0}\n" + Problems.text(keys + "; inputs: {u: [-1, 1]}"), rows)
              .map(
                  text ->
                      Pattern.compile("#")
                          .matcher(text)
                          .replaceAll(any -> "0." + (1 + random.nextInt(9))))
              .toList();
      Barrier set =
          Problems.given(ProblemReader.parse(texts.get(0), "test", Map.of()), texts.get(1)).piece();
      Family family = new Family(texts.get(0), set, false);
      for (BigDecimal c : family.aroundTheLine(10)) {
        verdicts.add(family.verdicts(c));
        assertThat(verdicts)
            .as("%s at c = %s", texts, c)
            .doesNotContain("PROVED SATISFIABLE", "REFUTED UNSATISFIABLE");
      }
    }
    assertThat(verdicts)
        .contains("PROVED UNSATISFIABLE")
        .containsAnyOf("REFUTED SATISFIABLE", "UNDECIDED SATISFIABLE");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(1 - x^2 - y^2)^3", "1 - x^2 - y^2 - abs(x)/2 + 0.1", "1 - hypot(x, y)"})
  void z3FindsWhereAGradientSaysNothing(String row) {
    Definition problem = Problems.of("dynamics: {x: -x, y: -y}");

    assertThat(z3(problem, Problems.given(problem, row).piece())).isEqualTo(Status.SATISFIABLE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "period: 0.1 | 1 - x^2 - y^2 | a period",
        "alpha: 1 | 2 - exp(x) - y^2 | exp",
        "discrete: true; disturbances: {d: [0, 1]}; dynamics: {x: u + d, y: w} | 1 - x^2 - y^2 | with a disturbance",
        "discrete: true | 2 - sqrt(1 + x^2) - y^2 | with a root"
      })
  void refusesByNameACurvedPieceThatItCannotExpress(String keys, String row, String name) {
    Definition problem = Problems.of(keys);

    assertThatThrownBy(() -> z3(problem, Problems.given(problem, row).piece()))
        .hasMessageContaining(name);
  }

  @ParameterizedTest
  @CsvSource({"1, PROVED UNSATISFIABLE", "1.000001, REFUTED SATISFIABLE"})
  void manyDisturbancesNeedNoCorners(BigDecimal c, String verdicts) {
    List<String> names = IntStream.range(0, 64).mapToObj(k -> "d" + k).toList();
    String problem =
        Problems.text(
            "parameters: {c: 0}; disturbances: {%s: [-c, c]}; dynamics: {x: u + (%s)/64, y: w}"
                .formatted(String.join(": [-c, c], ", names), String.join(" - ", names)));
    assertThat(new Family(problem, Problems.rows(Problems.SQUARE), false).verdicts(c))
        .isEqualTo(verdicts);
  }

  @ParameterizedTest
  @CsvSource({"PROVED UNSATISFIABLE, 1", "REFUTED SATISFIABLE, 1.001"})
  void anObstacleWithKinksMayBeTouched(String verdicts, BigDecimal c) {
    String problem =
        "{parameters: {c: 0}, states: {x: [-2, 2]}, dynamics: {x: -x}, alpha: 1, "
            + "avoid: ['max(abs(x - 2), 0.5) <= c']}";
    BigDecimal one = BigDecimal.ONE;
    Barrier set = new Barrier(List.of(List.of(one, one), List.of(one.negate(), one)));
    assertThat(new Family(problem, set, false).verdicts(c)).isEqualTo(verdicts);
  }

  /** The piece is the interval from -1 to 1, as the states within 0.5 of a z within 0.5. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dynamics: {x: u + c*x} | 1 | 1.000001",
        "dynamics: {x: u + d}, disturbances: {d: [0.5, c]} | 1 | 1.000001",
        "dynamics: {x: u + d}, disturbances: {d: [-c, c]} | 0.5 | 0.500001",
        "dynamics: {x: u + c*x}, discrete: true | 2 | 2.000001",
        "dynamics: {x: u}, require: [x >= c] | -1 | -0.999999"
      })
  void z3DecidesALiftedPiece(String keys, String holds, String fails) {
    String problem =
        "{parameters: {c: 0}, states: {x: [-2, 2]}, inputs: {u: [-1, 1]}, alpha: 1, %s}"
            .formatted(keys);
    List<List<BigDecimal>> rows =
        Stream.of("1 0 2", "-1 0 2", "0 2 1", "0 -2 1", "2 -2 1", "-2 2 1")
            .map(row -> Stream.of(row.split(" ", -1)).map(BigDecimal::new).toList())
            .toList();
    Barrier set =
        new Barrier(
            new Lifting(1, rows, List.of(), List.of(), BigDecimal.ONE, List.of()),
            Optional.empty());

    assertThat(z3(ProblemReader.parse(problem, "test", Map.of("c", holds)), set))
        .isEqualTo(Status.UNSATISFIABLE);
    assertThat(z3(ProblemReader.parse(problem, "test", Map.of("c", fails)), set))
        .isEqualTo(Status.SATISFIABLE);
  }

  @Test
  void itSaysWhatItCannotExpress() {
    Map.of(
            "dynamics: {x: sin(x)}",
            "sin",
            "dynamics: {x: asin(x)}",
            "asin",
            "dynamics: {x: sign(x - sign(x))}",
            "sign inside",
            "dynamics: {x: -x}, avoid: ['sqrt(x^2) + x <= 0']",
            "may be equal",
            "dynamics: {x: -x}, avoid: ['sign(x - 0.1) <= -1']",
            "may be equal",
            "dynamics: {x: pi*x}",
            "pi",
            "dynamics: {x: -x}, period: 0.1",
            "period",
            "dynamics: {x: -x}, avoid: ['max(abs(x) - 0.1, 0) <= 0']",
            "may be equal",
            "dynamics: {x: -x}, avoid: ['(abs(x) + x)/(2 + x) <= 0']",
            "may be equal")
        .forEach(
            (text, word) -> {
              AsWritten problem =
                  ProblemReader.parse("{states: {x: [-1, 1]}, " + text + "}", "test", Map.of())
                      .written();
              assertThatThrownBy(() -> SmtClaim.negation(problem, Alpha.gain(1), List.of()))
                  .hasMessageContaining("cannot express")
                  .hasMessageContaining(word);
            });
  }

  private static Status z3(Definition problem, Barrier set) {
    Status status = z3(problem, set, context -> context.mkSolver("NRA"));
    return status == Status.UNKNOWN
        ? z3(problem, set, context -> context.mkSolver(context.mkTactic("qsat")))
        : status;
  }

  private static Status z3(Definition problem, Barrier set, Function<Context, Solver> kind) {
    try (Context context = new Context()) {
      Solver solver = kind.apply(context);
      Params params = context.mkParams();
      // A limit on work keeps the test the same on every machine; the time-out is a backstop.
      params.add("rlimit", 300_000);
      params.add("timeout", 1000);
      solver.setParameters(params);
      solver.fromString(
          SmtClaim.negation(
              problem.written(), problem.model().alpha().orElseThrow(), List.of(set)));
      return solver.check();
    }
  }

  private static Family family(Random random) {
    int n = 1 + random.nextInt(3);
    int m = random.nextInt(3);
    boolean steered = n < 3 && m > 0 && random.nextInt(3) == 0;
    boolean curved = n < 3 && !steered && random.nextInt(3) > 0;
    boolean disturbed = random.nextInt(4) == 0;
    StringJoiner states = new StringJoiner(", ");
    StringJoiner inputs = new StringJoiner(", ");
    StringJoiner rates = new StringJoiner(", ");
    List<List<BigDecimal>> rows = new ArrayList<>();
    for (int j = 0; j < m; j++) {
      inputs.add(
          "u"
              + j
              + ": "
              + pick(random, "[-1, 1]", "[0, 0.7]", "[-inf, 0.1]", "[0.1, 0.1]", "[-0.3, 2]"));
    }
    for (int i = 0; i < n; i++) {
      states.add("x" + i + ": [-2, 2]");
      String x = "x" + random.nextInt(n);
      String y = "x" + random.nextInt(n);
      String push =
          curved
              ? pick(
                  random,
                  x + "*" + y,
                  x + "^3 - " + y,
                  "1 - " + x + "^2",
                  "1/(3 + " + x + ")",
                  "1 - abs(" + x + ")",
                  "max(" + x + ", 0.3)")
              : pick(random, x, "1", x + " - 0.2");
      StringBuilder rate =
          new StringBuilder("-x" + i + " + c*" + tenths(random) + "*(" + push + ")");
      for (int j = 0; j < m; j++) {
        String gain = tenths(random).toString();
        if (j == 0 && steered) {
          gain += pick(random, " + 0.3*" + y, " - " + x + "*" + y, " + abs(" + y + ")");
        } else if (j == 0 && curved && random.nextInt(3) == 0) {
          gain += " + 0.3*" + y;
        }
        rate.append(" + (").append(gain).append(")*u").append(j);
      }
      rates.add(
          "x" + i + ": '" + rate + (disturbed ? pick(random, " + d", " + d*" + x) : "") + "'");
      rows.add(row(n, i, 1, random));
      rows.add(row(n, i, -1, random));
    }
    String wall =
        pick(
            random,
            "",
            "",
            "require: ['x0^2 + 0.1*c*x" + (n - 1) + " <= 1.9']",
            "avoid: [{x0: [1.6 - 0.2*c, 3]}]",
            "avoid: ['(x0 - 1.8)^2 <= 0.01 + 0.1*c']");
    String problem =
        "parameters: {c: 0}\nstates: {%s}\ninputs: {%s}\ndynamics: {%s}\nalpha: %s\n%s\n%s"
            .formatted(
                states,
                inputs,
                rates,
                n == 1 && !steered ? pick(random, "3", "h + h^3") : pick(random, "1.5", "10"),
                disturbed ? "disturbances: {d: [-0.1, 0.2]}" : "",
                wall);
    return new Family(problem, new Barrier(rows), steered);
  }

  /** Returns a side of the unit box, tilted a little. */
  private static List<BigDecimal> row(int n, int axis, int sign, Random random) {
    List<BigDecimal> row = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      row.add(i == axis ? BigDecimal.valueOf(sign) : BigDecimal.valueOf(random.nextInt(5) - 2, 1));
    }
    row.add(BigDecimal.ONE);
    return row;
  }

  private static BigDecimal tenths(Random random) {
    return BigDecimal.valueOf(random.nextInt(19) - 9, 1);
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
