package org.polycbf.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.InputLimit;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.number.Rational;

/** Holds the model that is proved against the one that its user wrote, at seeded points. */
class RewritingTest {
  private static final String INPUTS = "inputs: {u: [-4, 4], w: [-4, 4], z: [0, 4]}; ";

  private final Random random = new Random(5);

  /** Each limit holds at u = w = 0 and z = 1, from where rays are followed to its edge. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "abs(u) + 0.08*abs(w) <= 0.22",
        "max(abs(u - w), abs(u + w), z) <= 2 + 0.1*x",
        "min(2 - u, 2 - abs(w)) >= -abs(x)*-0.1",
        "abs(u)/interp(x, [-2, 0, 2], [3, 1, 2]) + abs(w)*(1 - y + y^2) <= 1",
        "u^2 + w^2 <= 6.25",
        "u*u + w*w <= 2.5*2.5",
        "0.5*u*u + 0.5*w*w <= pi",
        "4 >= u**2 + w**2 + (z - 1)**2",
        "(u/3)^2 + (w/0.1)^2 <= 1",
        "u^2/9 + w^2/4 - 1 <= 0",
        "u^2 + u*w + w^2 - u <= 2",
        "(u + w)^2 + (u - w)^2 + u^2 + w^2 <= 5",
        "(u - 0.2*x)^2 + (w + 0.1)^2 <= (2 + 0.3*y)^2",
        "u^2 + (x*y)^2 <= (0.5*9.81)^2",
        "(2 + x)*u^2 + w^2 <= 1",
        "0.3*u^2 + x*u <= 1",
        "sqrt(u^2 + w^2) <= 2",
        "hypot(u, w)^2 <= 4",
        "hypot(u, w, z - 1) <= 1.5",
        "hypot(u, w) + abs(z - 1) <= 1",
        "hypot(u, 0.3*x) <= 1",
        "hypot(u, w) <= 0.8*z",
        "u^2 + w^2 <= (0.8*z)^2",
        "u^2 + w^2 <= 0.8^2*z^2",
        "u^2 <= z",
        "u^4 + abs(w) <= 1",
        "abs(u - w)^1.5 + z <= 3",
        "z^3 + u <= 3"
      })
  void planesLetNothingThroughAndGiveUpUnderOnePercent(String line) {
    Definition problem = Problems.of(INPUTS + "require: ['" + line + "']");
    InputLimit planes = problem.model().limits().get(0);
    Tape quantities = new Tape(planes.quantities());
    Tape.Evaluator slack = Tape.of(problem.written().limits().get(0).slack()).evaluator();
    for (int k = 0; k < 300; k++) {
      double[] ray = random.doubles(5, -2, 2).toArray();
      double written = reach(ray, point -> slack.evaluate(point) >= 0);
      double kept = reach(ray, point -> least(planes, quantities, point) >= 0);
      double share = problem.written().caution().isEmpty() ? 1 - 1e-8 : 0.99;
      // Only a ray from a curve's own centre measures its radius.
      boolean offCentre = line.matches(".*(<=.*z|z\\^3).*");
      assertThat(kept).isBetween(offCentre ? 0.9 * written : share * written, written + 1e-12);
    }
  }

  private static double reach(double[] ray, Predicate<double[]> meets) {
    double near = 0;
    double far = 1000;
    for (int k = 0; k < 50; k++) {
      double t = (near + far) / 2;
      double[] point = {ray[0], ray[1], t * ray[2], t * ray[3], 1 + t * ray[4]};
      boolean in =
          Math.max(Math.abs(point[2]), Math.abs(point[3])) <= 4
              && Math.abs(point[4] - 2) <= 2
              && meets.test(point);
      near = in ? t : near;
      far = in ? far : t;
    }
    return near;
  }

  private static double least(InputLimit planes, Tape quantities, double[] point) {
    double[] values = new double[planes.quantities().size()];
    quantities.evaluator().evaluate(point, values);
    double least = Double.POSITIVE_INFINITY;
    for (List<Rational> row : planes.rows()) {
      double sum = 0;
      for (int k = 0; k < values.length; k++) {
        sum += row.get(k).enclosure().middle() * values[k];
      }
      least = Math.min(least, sum);
    }
    return least;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-30deg, 30° | y*tan(u)/2.7 | abs(y^2*tan(u)) <= 1",
        "-30deg, 30° | -tan(u)*y + x | abs(u) <= 0.3 - 0.3*x",
        "0, 900 | 1e-6*u^2 - 0.3 | u <= 500 + 400*x",
        "0, 900 | 1e-6*u*y*u | u^2 <= 1e5*(3 + y)",
        "-9, 9 | 0.3*u*abs(u) | u*(3 + x) >= 20*y",
        "0, 1 | (2*u^2 + 3*u + 0.1)/1.5 - 9.81 | u >= x",
        "0, 1 | -0.1*x + 3*u - y + 2*u^2 | u + x <= 0.5",
        "1, 2 | x/u | abs(u - 1.5) <= y",
        "-1, 1 | exp(-u) + y | u <= x",
        "0, 1 | sqrt(u)*x | u^2 <= x",
        "-1, 1 | y*interp(u, [-1, -0.1, 0.1, 1], [-5, -0.1, 0.1, 7]) | u <= x",
        "-1, 1 | clip(u, -1, 1) + u^3 | u <= x"
      })
  void anInputsFunctionStandsInForIt(String range, String rate, String limit) {
    for (String time : List.of("false", "true")) {
      Definition problem =
          Problems.of(
              "inputs: {u: [%s]}; dynamics: {x: '%s', y: 0}; require: ['%s']; discrete: %s"
                  .formatted(range, rate, limit, time));
      AsWritten written = problem.written();
      InputLimit planes = problem.model().limits().get(0);
      Range own = written.model().inputs().get(0);
      for (int k = 0; k < 200; k++) {
        double[] point = random.doubles(3, -2, 2).toArray();
        point[2] = own.centre() + own.half() * point[2] / 2;
        double[] proved = {point[0], point[1], value(written.inputFunctions().get(0), point[2])};
        assertThat(problem.model().inputs().get(0).clamp(proved[2])).isEqualTo(proved[2]);
        assertThat(value(problem.model().rates().get(0), proved))
            .isCloseTo(value(written.model().rates().get(0), point), within(1e-10));
        assertThat(least(planes, new Tape(planes.quantities()), proved) >= 0)
            .isEqualTo(value(written.limits().get(0).slack(), point) >= 0);
      }
    }
  }

  /** The proof with a period rests on slopes, so at any fixed disturbance no jump may be left. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "-0.2*sign(x) + u",
        "-sign(x)*x^2",
        "sign(x)*(0.3 + 0.1*exp(-abs(x))) + sign(x - 1)*y",
        "sign(x)*u + sign(y)*sign(x)",
        "sign(x)*sign(x - 1)*(x - 1)*(x + 3)",
        "sign(x - 1)*sign(x)*(x - 1)*(x + 3)"
      })
  void signsLeaveNoJumpAndCoverTheTrueRate(String rate) {
    Definition problem = Problems.of("period: 0.1; dynamics: {x: '" + rate + "', y: w}");
    Expr proved = problem.model().rates().get(0);
    List<List<Expr>> corners = new Terms(problem.model()).cornerRates();
    for (int k = 0; k < 100; k++) {
      double[] point = random.doubles(8, -1, 1).toArray();
      point[0] *= 2;
      DoubleSummaryStatistics ends =
          corners.stream().mapToDouble(rates -> value(rates.get(0), point)).summaryStatistics();
      assertThat(value(problem.written().model().rates().get(0), point))
          .isBetween(ends.getMin() - 1e-12, ends.getMax() + 1e-12);
      point[0] = k % 2 - 1e-9;
      double before = value(proved, point);
      point[0] += 2e-9;
      assertThat(value(proved, point)).isCloseTo(before, within(1e-6));
    }
  }

  @Test
  void aTableIsLevelBeyondItsEnds() {
    Expr table =
        Problems.of("dynamics: {x: 'interp(x, [-1, 0, 0.5], [2, 4, -1])', y: 0}")
            .model()
            .rates()
            .get(0);
    assertThat(DoubleStream.of(-9, -1, -0.5, 0, 0.25, 0.5, 9).map(x -> value(table, x)).toArray())
        .containsExactly(2, 2, 3, 4, 1.5, -1, -1);
  }

  private static double value(Expr expression, double... point) {
    return Tape.of(expression).evaluator().evaluate(point);
  }
}
