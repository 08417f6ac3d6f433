package org.polycbf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.number.Interval;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;

/** Neither what the filter forgives nor its rounding lets the state drift out of a proved set. */
class PrecisionTest {
  private static final double[][] ENDS = {{1}, {-1}};

  private static Problem line(String rate, String alpha) {
    return Problem.parse(
        "states: {x: [-1, 1]}\ninputs: {u: [-2, 2]}\ndynamics: {x: %s}\nalpha: %s"
            .formatted(rate, alpha));
  }

  private static Result whole(Problem problem) {
    return Polycbf.verify(problem, ENDS, new double[] {1, 1});
  }

  private static void assertCorrects(SafetyFilter filter, double x, double wanted, double safe) {
    double[] u = {wanted};
    assertThat(filter.apply(new double[] {x}, u, u)).isEqualTo(Status.CORRECTED);
    assertThat(u[0]).isCloseTo(safe, within(1e-8));
  }

  @Test
  void aSlowOrbitIsHeldUp() {
    Problem orbit =
        Problem.parse(
            """
            states: {alt: [500000, 600000]}
            inputs: {thrust: [0, 1]}
            dynamics: {alt: 4e-5*thrust - 2e-5}
            """);

    assertCorrects(Polycbf.learn(orbit).filter(), 500_000, 0, 0.5);
  }

  /** The largest input that passes is found by halving. Just outside, it must not lead further. */
  @ParameterizedTest
  @CsvSource({
    "1, 20",
    "1, 1e-3",
    "1e-12, 1e-11",
    "1e9, 1e10",
    "1, h^3",
    "1e-9, 1e-9*tanh(h)",
    "1, 1e-9"
  })
  void whatIsForgivenCannotAddUp(String speed, String alpha) {
    SafetyFilter filter = whole(line(speed + "*u", alpha)).filter();
    double[] outside = {1 + 2e-9};
    double[] u = new double[1];
    double passes = -2;
    double fails = 2;
    for (int k = 0; k < 200; k++) {
      double middle = (passes + fails) / 2;
      filter.apply(outside, new double[] {middle}, u);
      passes = u[0] >= middle ? middle : passes;
      fails = u[0] >= middle ? fails : middle;
    }

    assertThat(passes).isBetween(-1e-6, 0.0);
    assertCorrects(filter, 1, 1, 0);
  }

  @Test
  void aSlowSetThatCannotBeKeptSaysSo() {
    Result result = whole(line("1e-12*(u + 3)", "1e-12"));
    double[] u = {0};

    assertThat(result.unprovedFilter().apply(new double[] {1}, u, u)).isEqualTo(Status.INFEASIBLE);
    assertThat(u).containsExactly(-2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(x + 1e17) - 1e17 + u",
        "(x + 1e17*x) - 1e17*x + u",
        "x + (1e17 + 1)*u - 1e17*u",
        "(x^3 + 1e17*pi) - pi*1e17 + u",
        "3*((x/3 + 1e12*cos(x)) - 1e12*cos(x)) + u"
      })
  void likeTermsThatCancelAreCollected(String rate) {
    assertCorrects(Polycbf.learn(line(rate, "1")).filter(), 1, 0, -1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e17*log(x) - 1e17*log(x)", "x^(pi - pi + 2)", "x^(pi - pi + 2000)"})
  void collectingKeepsARateUndefinedWhereItWas(String term) {
    Problem problem = line("(u + 1e17) - 1e17 + " + term, "1");

    Tape rate = new Tape(problem.handle().definition().model().rates());

    assertThat(rate.enclose(Interval.of(-0.5), Interval.ZERO).get(0).isDefined()).isFalse();
    assertThat(rate.enclose(Interval.ONE, Interval.of(0.5)).get(0).width()).isLessThan(1e-9);
  }

  @Test
  void aStateFarFromZeroIsMeasuredFromItsMiddle() {
    Problem bus =
        Problem.parse(
            """
            states: {V: [399.99, 400.01]}
            inputs: {i: [-2, 2]}
            dynamics: {V: (400/0.01 - V/0.01 + i)/1e-4}
            alpha: 10
            """);

    assertCorrects(Polycbf.learn(bus).filter(), 400.01, 2, 1);
  }

  @Test
  void roundingDoesNotAddUpOverALongPrediction() {
    double middle = 5e6;
    SafetyFilter filter =
        Polycbf.learn(
                Problem.parse(
                    """
                    states: {x: [4999999, 5000001]}
                    inputs: {u: [-1, 1]}
                    dynamics: {x: u}
                    period: 0.02
                    delay: 1
                    """))
            .filter();
    double[] inputs = new double[1000];
    double[] u = new double[1];
    double offset = 0;
    for (int tick = 0; tick + 50 < inputs.length; tick++) {
      filter.apply(new double[] {middle + offset}, new double[] {0.37}, u);
      inputs[tick + 50] = u[0];
      offset += 0.02 * inputs[tick];
      assertThat(offset).isLessThan(1 + 2e-9);
    }
    assertThat(offset).isGreaterThan(0.999);
  }

  @Test
  void whatCannotBeRearrangedIsRefused() {
    Problem squares = line("((x + 1e9)^2 - 1e18)/2e9 + u", "1");
    Problem far =
        Problem.parse("states: {x: [1e10, 1e10 + 2]}\ninputs: {u: [-1, 1]}\ndynamics: {x: u}");

    assertThatThrownBy(() -> Polycbf.learn(squares))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("line 3", "cancel", "doubles");
    assertThatThrownBy(() -> Polycbf.verify(far, ENDS, new double[] {-1e10, 1e10 + 2}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("line 1", "middle of its range");
  }

  @Test
  void mapCoordinatesAreFineEnough() {
    Problem northing =
        Problem.parse("states: {y: [5400000, 5400010]}\ninputs: {u: [-1, 1]}\ndynamics: {y: u}");

    assertCorrects(Polycbf.learn(northing).filter(), 5_400_010, 1, 0);
  }
}
