package org.polycbf.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Alpha;

class ProblemReaderTest {
  private static final Path JET = Path.of("../examples/jet-engine.yaml");

  /** Reads a cart, with lines (separated by " ; ") that replace or follow its own three. */
  private static Definition cart(String changes) {
    Map<String, String> lines = new LinkedHashMap<>();
    String base =
        "states: {p: [-1, 1], speed: [-2, 2]} ; inputs: {a: [-1, 1]} ; dynamics: {p: speed, speed: a} ; ";
    for (String line : (base + changes).split(" ; ", -1)) {
      lines.put(line.replaceFirst(":.*", ""), line);
    }
    return parse(String.join("\n", lines.values()));
  }

  private static Definition parse(String text) {
    return ProblemReader.parse(text, "cart.yaml", Map.of());
  }

  private static double[] evaluate(List<Expr> expressions, double... variables) {
    double[] values = new double[expressions.size()];
    new Tape(expressions).evaluator().evaluate(variables, values);
    return values;
  }

  @Test
  void readsTheJetEngine() {
    Definition jet = ProblemReader.read(JET, Map.of());
    assertThat(evaluate(jet.model().rates(), 2, 1, 5)).containsExactly(-9, -3);
    assertThat(jet.model().starts())
        .containsExactly(new double[] {0.5, 1}, new double[] {-0.5, -1.5});
    assertThat(evaluate(jet.nominal(), 0, 0, 0)).containsExactly(-3);
    AllowedSet allowed = new AllowedSet(jet.model());
    assertThat(allowed.contains(new double[] {-0.5, -3})).isFalse();
    assertThat(allowed.contains(new double[] {0.5, -3})).isTrue();
  }

  @Test
  void readsTheManualsExample() throws IOException {
    String page = Files.readString(Path.of("../docs/problem-file.md"));
    String text = page.split("```(yaml)?", -1)[1];
    Definition heavy = ProblemReader.parse(text, "page", Map.of("mass", "1000"));
    assertThat(heavy.model().inputs().get(0).high().value()).isEqualTo(2943);
  }

  @Test
  void inequalitiesFaceTheRightWay() {
    AllowedSet allowed =
        new AllowedSet(
            cart("require: [p <= 0.5, speed ≥ −1] ; avoid: p^2 + speed^2 <= 0.01").model());
    assertThat(allowed.contains(new double[] {0.5, -1})).isTrue();
    for (double[] state : new double[][] {{0.6, 0}, {0, -1.1}, {0, 0.05}}) {
      assertThat(allowed.contains(state)).isFalse();
    }
  }

  @Test
  void overridesParameters() {
    assertThat(
            ProblemReader.read(JET, Map.of("limit", "inf")).model().inputs().get(0).low().value())
        .isEqualTo(Double.NEGATIVE_INFINITY);
    assertThatThrownBy(() -> ProblemReader.read(JET, Map.of("limt", "1")))
        .hasMessageContaining("did you mean 'limit'");
    assertThatThrownBy(() -> ProblemReader.read(JET, Map.of("limit", "1+")))
        .hasMessageContaining("set for limit");
  }

  @Test
  void theDefaultsAreTheValuesNearestZero() {
    Definition problem = cart("inputs: {a: [2, 3], b: [-inf, -1], c: [-1, 1]} ; weights: {b: 4}");
    assertThat(problem.fallback()).containsExactly(2, -1, 0);
    assertThat(evaluate(problem.nominal(), 0, 0, 0)).containsExactly(2, -1, 0);
    assertThat(problem.weights()).containsExactly(1, 4, 1);
  }

  @Test
  void readsOptions() {
    Definition problem = cart("parameters: {k: 3} ; inputs: {a: [-1, 1], b: [1, 2]}");
    assertThat(problem.parseState("speed=k/2, p=−0.5", "--start")).containsExactly(-0.5, 1.5);
    assertThat(evaluate(problem.parseNominal("a=min(p, 1)*k + t", "--nominal"), 2, 0, 10))
        .containsExactly(13, 1);
    assertThatThrownBy(() -> problem.parseState("p=0", "--start"))
        .hasMessage("--start: 'speed' is missing");
    assertThatThrownBy(() -> problem.parseState("p=0,5", "--start"))
        .hasMessageContaining("NAME=VALUE");
    Definition started = problem.withStarts(List.of(new double[] {0.1, 1e-20}));
    assertThat(ProblemReader.read(started.document()).model().starts())
        .containsExactly(new double[] {0.1, 1e-20});
  }

  @Test
  void aMultipleOfHIsAGain() {
    assertThat(cart("alpha: h*6/2").model().alpha().orElseThrow()).isInstanceOf(Alpha.Gain.class);
    assertThat(cart("alpha: h^3").model().alpha().orElseThrow().function().applyAsDouble(-2))
        .isEqualTo(-8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "avoid: (p - 0.41)^2 + (speed + 0.27)^2 <= 1e-10",
        "avoid: [p >= 5, {p: [7, inf]}]",
        "avoid: max(abs(p) - 0.5, 0) <= 0",
        "avoid: abs(p) + p <= 0",
        "require: min(p, 0) >= 0",
        "require: (p - 0.41)^2 + speed^2 <= 1e-20",
        "require: [p >= 0.3, p <= 0.30000000000000000001]",
        "require: log(p) >= -1",
        "inputs: {a: [0, 0]}",
        "inputs: {a: [-.inf, .inf]}",
        "inputs: ~ ; dynamics: {p: speed, speed: -p}",
        "states: {p: &r [-pi, pi], speed: *r}",
        "states: {θ: [0, 1], h: [0, 1], map: [0, 1]} ; dynamics: {θ: h, h: a, map: 0} ; avoid: {map: [0, 0.5]} ; alpha: 2*h",
        "define: {push: a*cos(p)} ; dynamics: {p: speed, speed: push/(2 + p)}",
        "alpha: 5*tanh(h)",
        "alpha: exp(h) - 1",
        "alpha: sqrt(h)",
        "alpha: log(1 + h)",
        "alpha: h/(1 + h)",
        "alpha: h + sin(h)"
      })
  void accepts(String changes) {
    Definition problem = cart(changes);
    assertThat(problem.model().rates()).hasSameSizeAs(problem.stateNames());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      dynamics: {p: sped, speed: a} | 3 | did you mean 'speed'
      dynamics: {p: speed} | 3 | no rate for speed
      dynamics: {p: speed, speed: a, q: 1} | 3 | unknown state 'q'
      dynamics: {p: speed, p: a} | 3 | given twice
      dynamics: {p: speed, speed: a^2} | 3 | not affine in the input a
      dynamics: {p: speed, speed: abs(a)} | 3 | not affine
      inputs: {a: [0, 1], b: [0, 1]} ; dynamics: {p: speed, speed: a*b} | 3 | not affine in the input b
      dynamics: {p: speed, speed: a + t} | 3 | time
      dynamics: {p: speed, speed: min(p, a)} | 3 | needs quotes
      dynamics: {p:speed, speed: a} | 3 | space after the colon
      dynamics: {p: speed, speed: 0*inf} | 3 | uses inf
      aviod: [] | 4 | did you mean 'avoid'
      states: {} | 1 | at least one state
      states: {p: [1, 1]} | 1 | no interior
      states: {p: [1, -1]} | 1 | is empty
      states: {p: [0, inf]} | 1 | uses inf
      states: {p: [0,5, 1,5]} | 1 | decimals with a point
      states: {p: 1} | 1 | [low, high]
      states: {sin: [0, 1]} | 1 | reserved
      states: {2x: [0, 1]} | 1 | cannot be a name
      inputs: {p: [0, 1]} | 2 | both a state and an input
      inputs: {a: [inf, inf]} | 2 | no finite value
      states: {p: [-1, 1], v: [-p, p]} | 1 | only parameters
      inputs: {a: [0.30000000000000000001, 0.3]} | 2 | is empty
      parameters: {k: m, m: 1} | 4 | before it is defined
      parameters: {k: sqrt(-1)} | 4 | undefined
      parameters: {k: 1,5} | 4 | decimals with a point
      define: {d: d} | 4 | before it is defined
      avoid: a <= 1 | 4 | is an input
      define: {d: 2*a} ; avoid: d <= 1 | 5 | depends on an input
      define: {d: 2*a} ; nominal: {a: d} | 5 | depends on an input
      require: p < 1 | 4 | >= or <=
      require: 0 <= p <= 1 | 4 | one comparison
      avoid: {p: [0.5, 0.5]} | 4 | no interior
      avoid: p^2 <= 0 | 4 | no interior
      avoid: p*p + (speed - 1)^2 <= 0 | 4 | no interior
      avoid: abs(p) + abs(speed) <= 0 | 4 | no interior
      avoid: p^2 <= -1 | 4 | no interior
      require: p >= 1 | 4 | allowed set is empty
      require: [p + speed >= 0.3, 2*p + 2*speed <= 0.6] | 4 | allowed set is empty
      require: p^2 <= 0.25 ; avoid: abs(p) <= 0.6 | 4 | allowed set is empty
      avoid: [{p: [-1, 0.3]}, {p: [0.3, 1]}] | 4 | allowed set is empty
      start: {p: 0} | 4 | 'speed' is missing
      alpha: 0 | 4 | positive
      alpha: -2*h | 4 | positive
      alpha: h + 1e-30 | 4 | zero at h = 0
      alpha: sin(h) | 4 | increasing
      alpha: h^3 - h | 4 | increasing
      alpha: h*log(1 - h)^2 | 4 | undefined
      alpha: p*h | 4 | only h and parameters
      weights: {a: 0} | 4 | positive
      weights: {b: 1} | 4 | unknown input
      fallback: {a: 2} | 4 | outside its limits
      states: {p: [-1e308, 1e308]} | 1 | too wide
      inputs: {a: [pi, 3.141592653589793]} | 2 | is empty
      disturbances: {d: [0, inf]} | 4 | uses inf
      disturbances: {d: [1, 0]} | 4 | is empty
      disturbances: {a: [0, 1]} | 4 | both an input and a disturbance
      disturbances: {d: [1, 2]} ; dynamics: {p: speed, speed: a/d} | 3 | not affine in the disturbance d
      disturbances: {d: [1, 2]} ; require: p <= d | 5 | is a disturbance
      disturbances: {d: [1, 2]} ; nominal: {a: d} | 5 | is a disturbance
      disturbances: {d: [1, 2]} ; start: {p: d, speed: 0} | 5 | is a disturbance
      disturbances: {d: [1, 2]} ; define: {e: 2*d} ; avoid: p >= e | 6 | depends on a disturbance
      period: 0 | 4 | positive
      period: inf | 4 | uses inf
      period: 0.02 ; alpha: h^3 | 5 | must be a gain
      period: 0.02 ; alpha: 50.00000000000000000001 | 5 | 1/period
      within: {samples: a.csv} | 4 | 'spacing' is missing
      within: {samples: a.csv, spacing: [1]} | 4 | a spacing for each state
      within: {samples: a.csv, spacing: [1, 0]} | 4 | must be positive
      within: {sample: a.csv, spacing: [1, 1]} | 4 | did you mean 'samples'
      avoid: [{map: a.yaml, axes: [p], radius: 1}] | 4 | two states
      avoid: [{map: a.yaml, axes: [p, p], radius: 1}] | 4 | two states that differ
      avoid: [{map: a.yaml, axes: [p, u], radius: 1}] | 4 | unknown state 'u'
      avoid: [{map: a.yaml, axes: [p, speed]}] | 4 | 'radius' is missing
      avoid: [{map: a.yaml, axes: [p, speed], radius: -1}] | 4 | must not be negative
      avoid: [{map: a.yaml, scan: b.csv, axes: [p, speed], radius: 1}] | 4 | unknown key 'scan'
      avoid: [{map: [a.yaml], axes: [p, speed], radius: 1}] | 4 | names one file
      avoid: [{pionts: a.pcd, axes: [p, speed], radius: 1}] | 4 | did you mean 'points'
      avoid: [{points: a.pcd, axes: [p, speed], radius: 0}] | 4 | no interior
      avoid: [{points: a.pcd, axes: [p, speed], radius: 1, slice: [2, 1]}] | 4 | slice is empty
      avoid: [{scan: a.csv, axes: [p, speed], radius: 1, pose: [0, 0]}] | 4 | [x, y, yaw]
      avoid: [{scan: a.csv, axes: [p, speed], radius: 1, claer: 1}] | 4 | did you mean 'clear'
      start: {p: 0 | 4 | not YAML
      start: &a [*a] | 4 | anchor
      """)
  void refusesWithTheLineAndTheCause(String changes, int line, String cause) {
    assertThatThrownBy(() -> cart(changes))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("cart.yaml, line " + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void takesAGainOfExactlyOneOverThePeriod() {
    for (String period : List.of("0.03", "pi/100")) {
      assertThat(cart("period: " + period + " ; alpha: 1/(" + period + ")").model().period())
          .isPresent();
    }
  }

  @Test
  void refusesDocumentsThatWouldExhaustTheMachine() {
    StringBuilder doubling = new StringBuilder("a0: &a0 [x, x]\n");
    for (int k = 1; k < 60; k++) {
      doubling.append("a" + k + ": &a" + k + " [*a" + (k - 1) + ", *a" + (k - 1) + "]\n");
    }
    assertThatThrownBy(() -> parse(doubling.toString())).hasMessageContaining("too large");
    assertThatThrownBy(() -> parse("[".repeat(100_000))).hasMessageContaining("nested");
  }

  @Test
  void readsJsonIndentedWithTabs() {
    assertThat(
            parse("{\n\t\"states\": {\"x\": [0, 1]},\n\t\"dynamics\": {\"x\": \"-x\"}\n}")
                .stateNames())
        .containsExactly("x");
    assertThatThrownBy(() -> parse("states:\n\tx: [0, 1]"))
        .hasMessageContainingAll("line 2", "tabs");
  }

  @Test
  void aDamagedFileIsReadOrRefusedByName() throws IOException {
    String clean = Files.readString(JET) + "require: [x1^2 + sqrt(abs(x2)) <= 20]\n";
    String junk = "{}[](),:-*&!|>'\"#%?\\ \n\t^/.e019hθ\u0007";
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
      StringBuilder text = new StringBuilder(clean);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(3), "" + junk.charAt(random.nextInt(junk.length())));
      }
      try {
        parse(text.toString());
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith("cart.yaml");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 2999);
  }
}
