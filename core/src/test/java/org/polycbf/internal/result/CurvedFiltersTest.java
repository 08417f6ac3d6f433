package org.polycbf.internal.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.BadInputException;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.io.Json;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Notation;
import org.polycbf.internal.problem.Problems;
import org.polycbf.runtime.SafetyFilter;
import org.polycbf.runtime.Status;
import org.polycbf.runtime.internal.RelayFilter;

/** Filters for curved pieces whose answers can be worked by hand. */
class CurvedFiltersTest {
  private static final String BOX = "1 0 2, -1 0 2, 0 1 2, 0 -1 2";

  @Test
  void theMarginIsTheLeastOfTheRowsAndTheHull() {
    SafetyFilter filter =
        Filters.of(result("1", "1 0 0.5, -1 0 2, 0 1 2, 0 -1 2", "7*(1 - x^2 - y^2)"));

    // The row's slope on its edge is 28 a half-width.
    assertThat(filter.margin(new double[] {0.8, 0})).isCloseTo(0.09, within(1e-6));
    assertThat(filter.margin(new double[] {-0.7, 0})).isCloseTo(-0.1, within(1e-12));
  }

  /** The nominal input is always the boldest that passes. The row is 100 times flatter at x = 1. */
  @ParameterizedTest
  @CsvSource({"1, 1", "1e-6, 1e12", "1000, 1e-12"})
  void whatIsForgivenDoesNotAddUp(double gain, String scale) {
    SafetyFilter filter = Filters.of(result("" + gain, BOX, scale + "*(1 - x^2 - 10000*y^2)"));
    double[] state = {1, 0};
    double[] safe = new double[2];

    for (int tick = 0; tick < 200; tick++) {
      double passes = -1;
      double fails = 1;
      for (int k = 0; k < 90; k++) {
        double u = (passes + fails) / 2;
        if (filter.apply(state, new double[] {u, 0}, safe) == Status.PASSED) {
          passes = u;
        } else {
          fails = u;
        }
      }
      state[0] += passes * 0.2 / gain;
    }

    assertThat((state[0] - 1) / 2).isBetween(0.0, 1e-8);
    assertThat(filter.apply(state, new double[] {1, 0}, safe)).isEqualTo(Status.CORRECTED);
  }

  /** The car's circle touches the wall, so only a full turn keeps the row from falling. */
  @ParameterizedTest
  @ValueSource(doubles = {0.01, 2, 500})
  void aCarCirclesOnTheEdgeForGood(double gain) {
    Definition car =
        Problems.of(
            "states: {x: [-9, 9], th: [-pi, pi]}; wrap: [th]; inputs: {u: [-0.5, 0.5]};"
                + " dynamics: {x: cos(th), th: u}; alpha: "
                + gain);
    SafetyFilter filter =
        Filters.of(result(car, "1 0 9, -1 0 9, 0 1 4, 0 -1 4", "5 - x + 2*sin(th)"));
    double[] state = {5, 0};
    double[] safe = new double[1];
    Set<Status> statuses = EnumSet.noneOf(Status.class);

    for (int tick = 0; tick < 200_000; tick++) {
      statuses.add(filter.apply(state, new double[] {Math.cos(state[1]) > 0 ? -0.5 : 1}, safe));
      // With no period, the loop must be fast beside the gain.
      double next = state[1] + Math.min(0.1, 0.1 / gain) * safe[0];
      state[0] += (Math.sin(next) - Math.sin(state[1])) / safe[0];
      state[1] = Math.IEEEremainder(next, 2 * Math.PI);
    }

    assertThat(statuses).containsExactly(Status.CORRECTED);
    assertThat(filter.margin(state)).isCloseTo(0, within(1e-10));
  }

  @Test
  void aRelayTakesAPieceOnlyIfItSurelyHoldsTheState() {
    Definition problem = Problems.of("period: 0.1; noise: {x: 0.125}");
    Certificate result = result(problem, BOX, "1 - x", "1 - y^2");
    RelayFilter<String> relay = new RelayFilter<>(Filters.idle(problem), new double[2]);
    relay.offer(Filters.bare(result), "");
    double[] u = new double[2];

    assertThat(relay.apply(new double[] {0.9, 0}, u, u)).isEqualTo(Status.RECOVERING);
    assertThat(relay.apply(new double[] {0.8, 0}, u, u)).isEqualTo(Status.PASSED);
    assertThat(relay.apply(new double[] {0.9, 0}, u, u)).isEqualTo(Status.PASSED);
  }

  @Test
  void aPieceWithNoRowsOnlySaysWhatIsInside() {
    SafetyFilter filter = Filters.of(result("1", BOX));
    double[] u = {1, 1};

    assertThat(filter.apply(new double[] {2, 2}, u, u)).isEqualTo(Status.PASSED);
    assertThat(filter.apply(new double[] {3, 2}, u, u)).isEqualTo(Status.RECOVERING);
  }

  @Test
  void whatTheProverRejectsIsBadInput() {
    assertThatThrownBy(() -> Filters.of(result("1", BOX, "1 - abs(x) - abs(y)")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("no filter can be made", "abs(x)");
    assertThatThrownBy(() -> Filters.of(result("1", "1 0 -1, -1 0 -1", "1 - x^2")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("empty");
  }

  @Test
  void formulasAreEvaluatedBitForBitAsATapeDoes() {
    Notation notation = new Notation(Problems.of("alpha: 1"));
    List<Expr> formulas =
        Stream.of("x", "pi", "(x - y)^2*sin(x) - y^3/x", "-max(x^2, log(y)) + (x + y)^4*(x - y)")
            .map(text -> notation.read(new Node.Text(text, Place.of("test"))).value())
            .toList();
    StraightLine steps = new StraightLine(formulas);
    double[] values = steps.newValues();
    double[] actual = new double[formulas.size()];
    double[] expected = new double[formulas.size()];
    Random random = new Random(0);

    for (int k = 0; k < 100; k++) {
      double[] state = random.doubles(2, -2, 2).toArray();
      steps.evaluate(state, values, actual);
      new Tape(formulas).evaluator().evaluate(state, expected);

      assertThat(Arrays.toString(actual)).isEqualTo(Arrays.toString(expected));
    }
  }

  @Test
  void theFiltersOfAResultShareWhatWasDerived() {
    Certificate result = result("1", BOX, "1 - x^2");

    assertThat(Filters.data(result)).isSameAs(Filters.data(result));
  }

  private static Certificate result(String alpha, String hull, String... rows) {
    return result(Problems.of("alpha: " + alpha), hull, rows);
  }

  private static Certificate result(Definition problem, String hull, String... rows) {
    String piece =
        "{\"kind\": \"curved\", \"h\": %s, \"hull\": %s, \"law\": %s%s}"
            .formatted(
                Stream.of(rows).map(row -> '"' + row + '"').toList(),
                Problems.rows(hull).rows(),
                Collections.nCopies(problem.model().inputCount(), 0),
                problem.model().period().isEmpty()
                    ? ""
                    : ", \"inputs\": [[-1, 1], [-1, 1]], \"estimate\": {\"error\": [0.125, 0], \"steps\": 1}");
    Barrier barrier = CurvedReader.piece(Json.parse(piece, "test").table("a piece"), problem);
    return Certificate.undecided(
        problem,
        "test",
        problem.parseAlpha(problem.document().get("alpha")),
        List.of(barrier),
        List.of(),
        "");
  }
}
