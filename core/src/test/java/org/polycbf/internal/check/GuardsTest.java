package org.polycbf.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.learn.curved.CurvedPieces;
import org.polycbf.internal.learn.scale.SideRows;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.result.CurvedReader;

/**
 * Any input that meets a row's guards, held for a period, keeps {@code h(x(t)) >= (1 - alpha t) h}.
 * The states and inputs are pushed to where a guard is just met.
 */
class GuardsTest {
  private static final int STEPS = 24;
  private static final double PERIOD = 0.25;
  private static final double GAIN = 2;
  private static final String CUBE = "states: {x: [-2, 2], y: [-2, 2], z: [-2, 2]}; ";

  /**
   * Here a guard gives nothing away, so any smaller allowance for the period or the noise shows.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dynamics: {x: y, y: u} | 1 - x | 0",
        "dynamics: {x: y, y: u} | 1 - x - y | -y",
        CUBE + "dynamics: {x: y, y: z, z: u} | 1 - x | 0",
        "dynamics: {x: u, y: w} | 1 - x^2 - y^2 | 0",
        "dynamics: {x: y, y: u + d}; disturbances: {d: [-0.2, 0.5]} | 1 - x | 0",
        "dynamics: {x: u, y: w}; noise: {x: 0.1} | 1 - x | 0",
        "dynamics: {x: y, y: u}; noise: {x: 0.05, y: 0.1} | 1 - x | 0",
        CUBE + "dynamics: {x: y, y: z, z: 0}; noise: {z: 0.3} | 1 - x | 0",
        "discrete: true; dynamics: {x: x + 0.3*u, y: y + 0.3*w} | 1 - x^2 - y^2 | 0"
      })
  void tightGuardsHold(String keys, String row, String law) {
    assertThat(leastSlack(keys, row, law, 600, new Random(1))).isBetween(-1e-9, 1e-3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // Held disturbances move x by nothing from y = z = 0, but switching ones sweep an area.
        "states: {x: [-2, 2], y: [-0.3, 0.3], z: [-0.3, 0.3]}; disturbances: {d: [-1, 1], e: [-1, 1]}; dynamics: {x: u + d*y - e*z, y: e, z: d} | 1 - x | 0",
        "dynamics: {x: y, y: u} | 1 - x - y*abs(y) | 0",
        "dynamics: {x: y, y: u} | 1 - x - max(0, y)^2 | -y/2",
        "states: {x: [-2, 2], y: [0, 2]}; dynamics: {x: y, y: u}; noise: {y: 0.05} | 1 - x - y*abs(y) | 0",
        "dynamics: {x: abs(y), y: 3*u} | 1 - x | 0",
        "states: {x: [0, 2], y: [0, 2]}; dynamics: {x: x*y*(1 + u), y: y*(x + w)} | 1 - x | 0",
        "states: {x: [-2, 2], y: [-pi, pi]}; wrap: [y]; dynamics: {x: u*cos(y), y: 6*w} | 1 - x | 0",
        "dynamics: {x: y^3, y: 2*u + d*e}; disturbances: {d: [-1, 1], e: [0, 1]} | 1 - x | -y/2",
        "dynamics: {x: y^3, y: 2*u + d}; disturbances: {d: [-1, 1]} | 1 - x | -y/2",
        "dynamics: {x: u + 0.3*sign(y), y: w} | 1 - x^2 | 0",
        "discrete: true; dynamics: {x: x + 0.2*y*u, y: 0.5*y + d}; disturbances: {d: [0, 0.2]} | 1 - x^3 - y^2 | 0"
      })
  void guardsHoldForEachKindOfModel(String keys, String row, String law) {
    assertThat(leastSlack(keys, row, law, 1500, new Random(2))).isBetween(-1e-7, 1.0);
  }

  @Tag("slow")
  @Test
  void guardsHoldForSeededModels() {
    for (int seed = 0; seed < Integer.getInteger("families", 24); seed++) {
      Random random = new Random(1_000_003L * seed);
      boolean noisy = seed % 3 == 0;
      String keys =
          "disturbances: {d: [-0.1, 0.2]}; dynamics: {x: u + %s + d*%s, y: %s + w*%s + d}%s"
              .formatted(
                  term(random),
                  term(random),
                  term(random),
                  term(random),
                  noisy ? "; noise: {x: 0.02, y: 0.01}" : "");
      String row = "1 - 2*x + 0.2*(%s + %s)".formatted(term(random), term(random));

      assertThat(leastSlack(keys, row, noisy || random.nextBoolean() ? "0" : "-x/3", 100, random))
          .as("%s with %s", keys, row)
          .isBetween(-1e-7, 2.0);
    }
  }

  private static String term(Random random) {
    List<String> forms =
        List.of("1", "x", "y", "x*y", "y^2", "x^2/2", "sin(x)", "cos(2*y)", "y*cos(x)", "y*abs(y)");
    return "(%d/10)*%s".formatted(random.nextInt(-9, 10), forms.get(random.nextInt(forms.size())));
  }

  /** Returns the least by which a run ends above its bound, or by which it ever falls below. */
  private static double leastSlack(String keys, String row, String law, int runs, Random random) {
    Definition problem =
        Problems.of(
            keys
                + (keys.contains("discrete")
                    ? "; alpha: 0.5"
                    : "; period: " + PERIOD + "; alpha: " + GAIN));
    Model model = problem.model();
    List<Expr> formulas =
        CurvedReader.rows(List.of(row, law, "0"), problem).stream().map(Formula::value).toList();
    Barrier piece =
        new CurvedPieces(problem)
            .of(SideRows.box(model).rows(), formulas.subList(0, 1), formulas.subList(1, 3));
    try {
      Guards guards =
          new Guards(
              Piece.of(new Claim(model, piece, model.alpha().orElseThrow()), Deadline.NEVER)
                  .orElseThrow());
      Runs all = new Runs(model, guards, formulas.get(0), random);
      return DoubleStream.generate(all::slack).limit(runs).min().orElseThrow();
    } catch (Rejection rejection) {
      throw new AssertionError(keys + " with " + row, rejection);
    }
  }

  private static final class Runs {
    private final Model model;
    private final int n;
    private final int m;
    private final Random random;
    private final double[] error;
    private final Tape.Evaluator height;
    private final Tape.Evaluator rates;
    private final Tape.Evaluator margin;

    Runs(Model model, Guards guards, Expr row, Random random) {
      this.model = model;
      this.random = random;
      n = model.stateCount();
      m = model.inputCount();
      error = guards.error();
      height = Tape.of(row).evaluator();
      rates = new Tape(model.rates()).evaluator();
      margin =
          Tape.of(
                  guards.of(0).stream()
                      .flatMap(
                          guard ->
                              guard.rows().stream()
                                  .map(
                                      weights ->
                                          IntStream.range(0, weights.size())
                                              .mapToObj(
                                                  q ->
                                                      Expr.number(weights.get(q))
                                                          .times(guard.quantities().get(q)))
                                              .reduce(Expr.ZERO, Expr::plus)))
                      .reduce((a, b) -> Expr.of(Op.MIN, a, b))
                      .orElseThrow())
              .evaluator();
    }

    double slack() {
      double[] noise =
          Arrays.stream(error).map(size -> random.nextBoolean() ? size : -size).toArray();
      double[] met = draw(point -> isMet(point, noise));
      double[] broken = draw(point -> !isMet(point, noise));
      for (int k = 0; k < 40; k++) {
        double[] middle = Vectors.times(0.5, Vectors.plus(met, 1, broken));
        System.arraycopy(middle, 0, isMet(middle, noise) ? met : broken, 0, middle.length);
      }
      return run(met);
    }

    /** Draws a state and an input. */
    private double[] draw(Predicate<double[]> wanted) {
      return Stream.generate(
              () ->
                  Stream.concat(model.states().stream(), model.inputs().stream())
                      .mapToDouble(
                          range ->
                              random.nextInt(4) == 0
                                  ? range.clamp(0)
                                  : range.clamp(
                                      range.centre() + range.half() * random.nextDouble(-1.2, 1.2)))
                      .toArray())
          .limit(100_000)
          .filter(wanted)
          .findFirst()
          .orElseThrow();
    }

    private boolean isMet(double[] point, double[] noise) {
      return height.evaluate(point) >= 0
          && margin.evaluate(Vectors.plus(point, 1, Arrays.copyOf(noise, n + m))) >= 0;
    }

    private double run(double[] start) {
      double[] point = Arrays.copyOf(start, n + m + model.disturbances().size());
      double first = height.evaluate(point);
      int switches = random.nextInt(3) * 3;
      int steps = model.discrete() ? 1 : STEPS;
      double slack = 1;
      for (int k = 0; k < steps; k++) {
        for (int d = n + m; d < point.length; d++) {
          Range range = model.disturbances().get(d - n - m);
          if (k == 0 || random.nextInt(STEPS) < switches) {
            point[d] = (random.nextBoolean() ? range.low() : range.high()).value();
          }
        }
        point = model.discrete() ? Vectors.plus(point, 1, rates(point)) : step(point);
        // Other rows would keep the state in the hull.
        for (int i = 0; i < n; i++) {
          if (model.sides().get(i) != Sides.WRAP
              && model.states().get(i).clamp(point[i]) != point[i]) {
            return 1;
          }
        }
        slack = height.evaluate(point) - (1 - GAIN * PERIOD * (k + 1) / steps) * first;
        if (slack < -1e-7) {
          break;
        }
      }
      return slack;
    }

    private double[] step(double[] point) {
      double dt = PERIOD / STEPS;
      double[] a = rates(point);
      double[] b = rates(Vectors.plus(point, dt / 2, a));
      double[] c = rates(Vectors.plus(point, dt / 2, b));
      double[] d = rates(Vectors.plus(point, dt, c));
      return IntStream.range(0, point.length)
          .mapToDouble(i -> point[i] + dt * (a[i] + 2 * b[i] + 2 * c[i] + d[i]) / 6)
          .toArray();
    }

    private double[] rates(double[] point) {
      double[] values = new double[point.length];
      rates.evaluate(point, values);
      return values;
    }
  }
}
