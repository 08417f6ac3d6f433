package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.ProblemReader;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.prove.Prover;
import org.polycbf.internal.result.CurvedReader;
import org.polycbf.internal.search.Answer;

/**
 * Barriers as people derive them by hand: true ones, false ones, and those with no sound meaning.
 */
class GivenRowsTest {
  private static final String CART =
      "states: {x: [-3, 3], y: [-3, 3]}; inputs: {u: [-1, 1]}; dynamics: {x: y, y: u}";
  private static final String SHORT_CART =
      "states: {x: [-1, 1], y: [-2, 2]}; inputs: {u: [-1, 1]}; dynamics: {x: y, y: u}";
  private static final String CRUISE =
      "states: {z: [0, 150], v: [0, 30]}; open: {z: high}; inputs: {a: [-3, 2.5]}; dynamics: {z: 14 - v, v: a - 0.0002*v^2}; require: [z >= 1.8*v]";
  private static final String PENDULUM =
      "states: {th: [-pi, pi], v: [-4, 4]}; wrap: [th]; inputs: {u: [-1, 1]}; dynamics: {th: v, v: u - 2*sin(th)}";
  private static final String PLANE =
      "states: {x: [-10, 10], y: [-10, 10], th: [-pi, pi]}; wrap: [th]; inputs: {u: [-0.5, 0.5]}; dynamics: {x: cos(th), y: sin(th), th: u}";
  private static final String STEPS = "discrete: true; inputs: {u: [-1, 1]}; dynamics: ";
  private static final String BLOCK = "avoid: [{x: [-1, 1], y: [-1, 1]}]";
  private static final String SAMPLED = "; period: 0.02";

  /** The problem has no alpha unless the keys give one. */
  private static Definition problem(String keys) {
    String text = Problems.text(keys);
    return ProblemReader.parse(
        keys.contains("alpha") ? text : text.replace("\nalpha: 1", ""), "test", Map.of());
  }

  private static Answer prove(String keys, String rows) {
    return Problems.given(problem(keys), rows).prove(Deadline.NEVER);
  }

  /** Proves with little work, since a claim that is open would take all there is. */
  private static Answer briefly(String keys, String rows) {
    Definition problem = Problems.of(keys);
    Model model = problem.model();
    return Prover.prove(
        model,
        Problems.given(problem, rows).piece(),
        model.alpha().orElseThrow(),
        Deadline.NEVER,
        200_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        CART + "; require: [abs(x) <= 1] | 1 - x - max(y, 0)^2/2 & 1 + x - min(y, 0)^2/2",
        CART + "; require: [abs(x) <= 1] | 1 - x - y^2/2 & 1 + x - y^2/2",
        SHORT_CART + " | 1 - x - 0.1*y - y*abs(y)/1.6 & 1 + x + 0.1*y + y*abs(y)/1.6",
        SHORT_CART
            + SAMPLED
            + " | 1 - x - 0.1*y - max(0, y)^2/1.6 & 1 + x + 0.1*y - max(0, -y)^2/1.6",
        SHORT_CART + " | 1 - abs(x) & 1 - abs(x + 2*y)",
        CART + " | x^2 + y^2 <= 0.9",
        CART + "; alpha: h + h^3 | 1 - x^2 - x*y - y^2",
        CART + SAMPLED + "; noise: {x: 0.002} | 0.5 - x^2 - x*y - y^2",
        CRUISE + " | z - 1.8*v - max(v - 14, 0)^2/5.8",
        CRUISE + SAMPLED + " | z - 1.8*v - max(v - 14, 0)^2/5.8",
        PENDULUM + " | 2 - v^2/2 - 2*(1 - cos(th))",
        PENDULUM + SAMPLED + " | 2 - v^2/2 - 2*(1 - cos(th))",
        PLANE + SAMPLED + " | 60 - (x - 2*sin(th))^2 - (y + 2*cos(th))^2",
        "avoid: [x^2 + y^2 <= 1] | hypot(x, y) - 1",
        "avoid: ['hypot(x, y) <= 1'] | x^2 + y^2 - 1",
        BLOCK + " | x^4 + y^4 - 2.1",
        STEPS + "{x: 0.5*x + 0.1*y, y: 0.9*y + 0.2*u} | 1 - x^2 - y^2"
      })
  void provesATrueBarrier(String keys, String rows) {
    assertThat(prove(keys, rows)).isInstanceOf(Answer.Proved.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        SHORT_CART + " | 1 - x^2 | row 1, 1 - x^2, needs",
        SHORT_CART + SAMPLED + " | 1 - x^2 | leaves the set within a period",
        SHORT_CART + " | 1 - x - y^2/2 & 1 + x - y^2/2 | is a side of the state box",
        CART + " | 1 - x - y^2/2.001 & 1 + x - y^2/2.001 | no input within the limits",
        CRUISE + " | z - 1.8*v | no input within the limits",
        CRUISE + " | z - 1.7*v - max(v - 14, 0)^2/5 | breaks the requirement",
        BLOCK + " | x^2 + y^2 - 1.9 | inside the region to avoid",
        "avoid: [x^2 + y^2 <= 1] | hypot(x, y) - 0.999 | inside the region to avoid",
        STEPS + "{x: 1.5*x, y: 0.9*y + 0.2*u} | 1 - x^2 - y^2 | in one step",
        // The row does not repeat, so the seam is a wall.
        "states: {x: [-1, 1], y: [-2, 2]}; wrap: [x]; dynamics: {x: 2 + u, y: w} | 1 + 0.3*x^3 - y^2 | is a side of the state box",
        // The set holds two tiny discs, and the fault is in one.
        "dynamics: {x: u + 0.9*x, y: w} | 1e-4 - (x^2 + y^2)*((x - 1.5)^2 + y^2) | no input within the limits"
      })
  void refutesAFalseBarrierAtAStateInIt(String keys, String rows, String reason) {
    assertThat(prove(keys, rows))
        .isInstanceOfSatisfying(
            Answer.Refuted.class,
            refuted -> {
              assertThat(refuted.reason()).contains(reason);
              assertThat(refuted.claim().barrier().curves().orElseThrow().heights())
                  .allMatch(row -> Tape.of(row).evaluator().evaluate(refuted.point()) > -1e-14);
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 - abs(x) - abs(y) - x^2 | not differentiable",
        "max(x, y) | not differentiable",
        "1 - hypot(x, y) | not differentiable",
        "sqrt(1 - x) - y | not differentiable",
        "1 - x^2 - y^2 + 0*log(x) | not differentiable",
        "x/x - x^2 - y^2 | not differentiable",
        "1 + sign(x)/2 - x^2 - y^2 | not differentiable",
        "1 - atan2(y, x) | not differentiable",
        "(1 - x^2 - y^2)^3 | may vanish",
        "x^3 - y^2 | may vanish",
        "x*y | may vanish",
        "-max(x^2 + y^2 - 1, 0)^2 + max(0.5 - x^2 - y^2, 0)^2 | may vanish"
      })
  void refusesARowWhoseGradientSaysNothing(String row, String cause) {
    assertThat(briefly("alpha: 1", row))
        .isInstanceOfSatisfying(
            Answer.Undecided.class, doubt -> assertThat(doubt.reason()).contains(cause));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // A fault 1e-5 wide.
        "dynamics: {x: u + 2*exp(-((y - 0.3137)/1e-5)^2), y: w} | 1 - x^2 - 0.01*y^2",
        "period: 0.02; dynamics: {x: u + 2*exp(-((y - 0.3137)/1e-5)^2), y: w} | 1 - x^2 - 0.01*y^2",
        "dynamics: {x: -x + 1e-9*log(abs(y - 0.3137) - 1e-5) - 1e-9*log(abs(y - 0.3137) - 1e-5), y: -y} | 1 - x^2 - y^2",
        // Either side of x = 0 has an input, but x = 0 has none.
        "dynamics: {x: -x, y: u + 1.5*sign(x)*(1 - y^2)/(1 + 1e9*x^2)} | y & 1 - x^2 - y^2",
        // The origin is a lone state of the set, which meets the condition and yet drifts out.
        "open: {x: high}; dynamics: {x: 1, y: u*x^2*9} | y - x^2*(1 - x)/9 & -y",
        // A whisker of the set runs through a region to avoid whose slack is zero.
        "dynamics: {x: u, y: -y}; avoid: ['max(x, 0)^2 <= 0'] | y + max(x, 0)^2 & max(x, 0)^2 - y",
        "inputs: {u: [0, inf]}; dynamics: {x: u + 1e-9, y: -y} | 1 - x^2 - y^2",
        "inputs: {u: [-inf, inf]}; dynamics: {x: u*y + 1e-9, y: -y} | 1 - x^2 - y^2",
        // It turns in continuous time, but a held input leaves along the tangent.
        "period: 0.1; inputs: {u: [-2, 2], w: [-2, 2]}; dynamics: {x: u, y: w}; require: [x*w - y*u >= 0.5*(x^2 + y^2), x*u + y*w >= 0] | 1 - x^2 - y^2"
      })
  void provesNoClaimWithAHiddenFault(String keys, String rows) {
    assertThat(briefly(keys, rows)).isInstanceOfAny(Answer.Refuted.class, Answer.Undecided.class);
  }

  @Test
  void keepsTheHullCloseForASensor(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("posts.csv"), "x,y\n0.85,0.85\n-1.5,0.5\n");
    Path file =
        Files.writeString(
            folder.resolve("p.yaml"),
            Problems.text("avoid: [{points: posts.csv, axes: [x, y], radius: 0.1}]"));
    Definition problem = ProblemReader.read(file, Map.of());

    assertThat(Problems.given(problem, "1 - x^2 - y^2").prove(Deadline.NEVER))
        .isInstanceOf(Answer.Proved.class);
    assertThat(Problems.given(problem, "1.3 - x^2 - y^2").prove(Deadline.NEVER))
        .isInstanceOf(Answer.Refuted.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "h:~  - 1 - x^2~  - 1 - q | line 3: unknown name 'q'",
        "h:~  - 1 - u | line 2: 'u' is an input",
        "{~\"h\": [\"1 - x\"],~\"A\": [[1, 0]]} | line 2: give either h, or A and b"
      })
  void namesTheLineOfABadRow(String text, String message) {
    assertThatThrownBy(
            () -> CurvedReader.rows(Path.of("own.yaml"), text.replace('~', '\n'), problem(CART)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("own.yaml, " + message);
  }
}
