package org.polycbf.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Constant;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Rational;

/** The keys of a real loop, as people type them. A bar ends a line. */
class SpellingsTest {
  private static final String BOX = "states: {x: [-2, 2], y: [-2, 2]}|inputs: {u: [-1, 1]}|";
  private static final String RATES = BOX + "dynamics: {x: u, y: 0}|";

  private static Definition read(String lines) {
    return ProblemReader.parse(lines.replace('|', '\n'), "test", Map.of());
  }

  @ParameterizedTest
  @CsvSource({
    "20ms, 30 ms",
    "0.02 s, 0.03sec",
    "50 Hz, 1.5 periods",
    "0.05kHz, 1.5*period",
    "2e4us, 30000 µs"
  })
  void timesMayHaveUnitsAndStayExact(String period, String delay) {
    Model model = read(RATES + "period: " + period + "|delay: " + delay).model();

    assertThat(model.period().orElseThrow().above()).isEqualTo(Rational.of(new BigDecimal("0.02")));
    assertThat(model.feedback().delay().above()).isEqualTo(Rational.of(new BigDecimal("0.03")));
  }

  @Test
  void aUnitNeedsFormatTwoAndAParameterKeepsItsName() {
    assertThat(read(RATES + "period: 20ms").written().extended()).isTrue();
    assertThat(read(RATES + "period: 2e-2").written().extended()).isFalse();
    String own = RATES + "parameters: {period: 0.5}|period: 0.1|delay: 2*period";
    assertThat(read(own).model().feedback().delay().value()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "0.5 @ 0.5 @ 0.5",
        "[0.5, 0.25] @ 0.5 @ 0.25",
        "[] @ 0 @ 0",
        "|  - y: 0.25|  - x: 0.5 @ 0.5 @ 0.25",
        "{y: [-0.5, 0.5]} @ 0 @ 0.5",
        "{x: ±0.5, y: +/- 0.25} @ 0.5 @ 0.25",
        "{x: +-180 degrees} @ 3.141592653589793 @ 0"
      })
  void noiseIsOneSizeOrAListOrATable(String noise, double x, double y) {
    assertThat(read(RATES + "period: 0.1|noise: " + noise).model().feedback().noise())
        .extracting(Constant::value)
        .containsExactly(x, y);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "open: {x: High, y: lower} @ OPEN_HIGH @ OPEN_LOW",
        "open:|  - y: [min, max] @ WALLS @ OPEN_BOTH",
        "open: [] @ WALLS @ WALLS",
        "wrap: x, y @ WRAP @ WRAP"
      })
  void sidesHaveOtherNames(String key, Sides x, Sides y) {
    assertThat(read(RATES + key).model().sides()).containsExactly(x, y);
  }

  @Test
  void wordsMayHaveAnyCase() {
    assertThat(Shape.of(read(RATES + "shape: Ellipse").document())).contains(Shape.ELLIPSOID);
    assertThat(Shape.of(read(RATES + "shape: POLYTOPE").document())).contains(Shape.PLANES);
    assertThat(read(RATES + "discrete: On").model().discrete()).isTrue();
    assertThat(read(RATES + "discrete: 0").model().discrete()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A: [1 -2; 0 -6/2]|B: [0; 5]",
        "A: [1, -2; 0, -3]|B: [0; 5;]",
        "A: [[1. -2.], [0. -3.]]|B: [1 -1, 6 -1]",
        "A: '[[1 -2] [0 -3]]'|B: [0, 5]",
        "dynamics:|  x: x - 2*y|  y: interp(y, [0, 100,], [0, -300,]) + 5*u"
      })
  void matricesAndTablesMayBeWrittenAsInOtherTools(String dynamics) {
    double[] rates = new double[2];
    new Tape(read(BOX + dynamics).model().rates())
        .evaluator()
        .evaluate(new double[] {1, 10, 100}, rates);

    assertThat(rates).containsExactly(-19, 470);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "period: 0 Hz @ division by zero",
        "period: 0.1|delay: 50 Hz @ no unit here",
        "period: 0.1|delay: [0.1, 0.2] @ one fixed number",
        "period: 0.1|noise: {x: 1mm} @ no unit here",
        "period: 0.1|noise: {x: [-1, 2]} @ the larger size alone",
        "period: 0.1|noise: [-0.1, 0.1] @ must not be negative",
        "period: 0.1|noise: [0.1] @ a size for each state",
        "period: 0.1|noise: [{x: 1}, {x: 2}] @ given twice",
        "open: [x] @ such as {x: high}",
        "wrap: true @ wrap lists the states",
        "Ts: 0.1 @ 'period'",
        "require: x <= np.pi @ leave out 'np.'",
        "require:|  - x <= interp(y, [0 1], [1 2]) @ expected a comma"
      })
  void whatIsInDoubtIsRefusedWithItsCause(String keys, String cause) {
    assertThatThrownBy(() -> read(RATES + keys))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("line", cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"[1 - 2; 0 -3]", "[[1 - 2], [0, 3]]", "[1 -2 0 -3]", "[1 2; 3 4; 5 6]"})
  void aMatrixIsNeverSplitInsideAnExpressionOrReshaped(String matrix) {
    assertThatThrownBy(() -> read(BOX + "B: [0, 1]|A: " + matrix))
        .hasMessageContainingAll("A needs", "for each state");
  }
}
