package org.polycbf.internal.check.ceiling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.problem.Problems;
import org.polycbf.internal.problem.RelaxedModel;

/** Holds the check behind a ceiling against simulated paths, closed forms and rubbish. */
class OuterSetTest {
  private static final String BOX =
      "states: {x: [-2, 2], y: [-2, 2]}; inputs: {u: [-1, 2]}; disturbances: {d: [-0.5, 0.5]}; ";
  private static final String CART =
      "states: {p: [-1, 1], v: [-2, 2]}; inputs: {u: [-1, 1]}; dynamics: {p: v, v: u}";

  private static Model model(String problem) {
    return RelaxedModel.of(Problems.of(problem));
  }

  private static StateCell cellAt(OuterSet set, int depth, double... state) {
    StateCell cell = set.root();
    for (int k = 0; k < depth; k++) {
      List<StateCell> halves = cell.split();
      cell =
          halves.get(state[k % state.length] < halves.get(0).side(k % state.length).high() ? 0 : 1);
    }
    return cell;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dynamics: {x: y, y: (1 - x^2)*y - x + u + d}",
        "dynamics: {x: y + x*u, y: 5*sin(3*x) - cos(y)*u*d}",
        "dynamics: {x: 4*abs(y) - u, y: 'max(x, -y)*u + d'}",
        "dynamics: {x: y, y: u + d - 2*sign(y)}",
        "dynamics: {x: y, y: u + d + sqrt(abs(x))}",
        "dynamics: {x: 3*y, y: u - 3*x}; require: ['abs(u - y) <= 1.5']",
        "dynamics: {x: 0.5*x + 0.3*y^2, y: 0.4*x*u + 0.2*d}; discrete: true"
      })
  void everySimulatedPathStaysInItsEnclosure(String keys) {
    Definition problem = Problems.of(BOX + keys);
    Model model = RelaxedModel.of(problem);
    Tape.Evaluator rates = new Tape(problem.written().model().rates()).evaluator();
    Random random = new Random(1);
    int compared = 0;
    for (int run = 0; run < 400; run++) {
      OuterSet set = new OuterSet(model);
      StateCell cell =
          cellAt(
              set,
              8 + random.nextInt(24),
              random.nextDouble(-1, 1),
              random.nextDouble(-1, 1) * random.nextInt(2));
      boolean high = random.nextBoolean();
      double[] point = {end(cell.side(0), random), end(cell.side(1), random), 0, high ? 0.5 : -0.5};
      double seconds = Math.pow(10, random.nextDouble(-2.5, -1));
      double flips = random.nextInt(3) * 0.002;
      boolean up = random.nextBoolean();
      Optional<OuterSet.Paths> paths = set.follow(cell, new boolean[] {high}).later(seconds);
      for (int step = 0; step < 4 && paths.isPresent(); step++) {
        int parts = model.discrete() ? 1 : 500;
        for (int part = 0; part < parts; part++) {
          up ^= random.nextDouble() < flips;
          double slack = model.limits().isEmpty() ? 9 : 1.5;
          point[2] = up ? Math.min(2, point[1] + slack) : Math.max(-1, point[1] - slack);
          advance(rates, point, model.discrete() ? 0 : seconds / parts);
        }
        if (Math.max(Math.abs(point[0]), Math.abs(point[1])) > 1.5) {
          break;
        }
        for (double angle = 0; angle < 2 * Math.PI; angle += 0.1) {
          double[] direction = {Math.cos(angle), Math.sin(angle)};
          // Beside a jump the simulation itself is good only to first order.
          double error =
              seconds * (keys.contains("sign") || keys.contains("require") ? 5e-3 : 1e-7);
          assertThat(direction[0] * point[0] + direction[1] * point[1])
              .isLessThan(paths.get().reach().most(direction) + error);
        }
        compared++;
        paths = paths.get().later(seconds);
      }
    }
    assertThat(compared).isGreaterThan(800);
  }

  private static double end(Interval side, Random random) {
    return random.nextBoolean() ? side.low() : side.high();
  }

  /** Takes a midpoint step, or with no time one discrete step. */
  private static void advance(Tape.Evaluator rates, double[] point, double seconds) {
    double[] rate = new double[4];
    rates.evaluate(point, rate);
    if (seconds > 0) {
      rates.evaluate(Vectors.plus(point, seconds / 2, rate), rate);
    }
    Vectors.add(point, seconds > 0 ? seconds : 1, rate);
  }

  /**
   * The cell's best corner is at p = 0.5 and v = 1, from which braking at one just stops at the
   * wall.
   */
  @ParameterizedTest
  @CsvSource({"0.999, true", "1, false", "1.000000001, false"})
  void aCellIsDroppedOnlyIfNoStateInItCanStop(String brake, boolean lost) {
    OuterSet set = new OuterSet(model(CART.replace("u: [-1,", "u: [-" + brake + ",")));
    StateCell cell = cellAt(set, 40, 0.5, 1);

    Optional<OuterSet.Paths> paths = Optional.of(set.follow(cell, new boolean[0]));
    for (int step = 0; step < 1100; step++) {
      paths = paths.flatMap(now -> now.later(0.001));
      paths.ifPresent(now -> now.settle((reach, other) -> Optional.of(new double[] {-1, 0})));
    }

    assertThat(cell.isLost()).isEqualTo(lost);
  }

  @Test
  void rubbishDirectionsDropNoCellThatCanStop() {
    OuterSet set = new OuterSet(model(CART));
    Random random = new Random(2);
    double[] odd = {Double.NaN, Double.POSITIVE_INFINITY, -1e308, 0, 1e-320};
    int dropped = 0;
    for (int k = 0; k < 20_000; k++) {
      StateCell cell = cellAt(set, 10, random.nextDouble(-1, 1), random.nextDouble(-2, 2));
      double seconds = k % 50 == 0 ? odd[random.nextInt(odd.length)] : random.nextDouble(-0.1, 0.5);
      set.follow(cell, new boolean[0])
          .later(seconds)
          .ifPresent(
              paths ->
                  paths.settle(
                      (reach, other) ->
                          Optional.of(
                              random
                                  .doubles(random.nextInt(4), -1, 1)
                                  .map(
                                      x ->
                                          random.nextInt(8) == 0
                                              ? odd[random.nextInt(odd.length)]
                                              : x)
                                  .toArray())));
      dropped += cell.isLost() ? 1 : 0;
    }

    assertThat(dropped).isGreaterThan(2000);
    assertThat(set.volume(1, Deadline.NEVER)).isGreaterThan(16.0 / 3);
    for (double v = -2; v <= 2; v += 1.0 / 64) {
      assertThat(set.isLost(new double[] {Math.copySign(1, v) * (1 - v * v / 2), v})).isFalse();
    }
  }

  /**
   * For {@code p(t) = (1, T - t)} the plane is {@code p + T v <= 1 + T^2/2}, which touches the
   * kernel.
   */
  @Test
  void theCostateOfBrakingGivesTheTangent() {
    double[][] points = {{1, 1.5}, {1, 1}, {1, 0.5}, {1, 0}};

    double[] row =
        PlaneRule.of(model(CART))
            .orElseThrow()
            .plane(List.of(new PlaneRule.Stretch(1.5, points, new double[0])))
            .orElseThrow()
            .row();

    assertThat(row).containsExactly(-1, -1.5, 2.125);
  }

  @Test
  void noCostateCutsOffAStateThatCanStop() {
    PlaneRule rule =
        PlaneRule.of(model(CART + "; require: ['u <= 3 + v', 'p <= 2']")).orElseThrow();
    Random random = new Random(3);
    int cutting = 0;
    for (int k = 0; k < 5000; k++) {
      double time = random.nextDouble(-0.2, 2);
      double noise = Math.pow(10, random.nextDouble(-8, 0));
      List<PlaneRule.Stretch> costate = new ArrayList<>();
      for (int half = 0; half < 2; half++) {
        double[][] points = new double[4][];
        for (int j = 0; j < 4; j++) {
          points[j] =
              new double[] {
                1 + noise * random.nextGaussian(),
                time * (1 - (half + j / 3.0) / 2) + noise * random.nextGaussian()
              };
        }
        costate.add(
            new PlaneRule.Stretch(
                k % 100 == 0 ? Double.NaN : time / 2,
                points,
                random.doubles(2, -1, noise).toArray()));
      }
      for (PlaneRule.Plane plane : rule.plane(costate).stream().toList()) {
        double v = Math.max(0, Math.min(2, plane.row()[1] / plane.row()[0]));
        assertThat(plane.excludes(new double[] {1 - v * v / 2 - 1e-14, v})).isFalse();
        cutting += plane.excludes(new double[] {1 - v * v / 2 + 1e-3, v}) ? 1 : 0;
      }
    }
    assertThat(cutting).isGreaterThan(1000);
  }

  /** The part of the unit cube with {@code x + y + z <= 1} is a sixth. */
  @Test
  void aVolumeIsNeverTooLowAtAnyGrain() {
    Model model =
        model(
            "states: {x: [0, 1], y: [0, 1], z: [0, 1]}; inputs: {u: [-1, 1]}; dynamics: {x: u, y: 0, z: 0}; require: ['x + y + z <= 1']");
    OuterSet set = new OuterSet(model);
    set.cutBy(PlaneRule.of(model).orElseThrow().walls());

    for (double grain = 1; grain > 1e-6; grain /= 2) {
      assertThat(set.volume(grain, Deadline.NEVER)).isGreaterThan(1.0 / 6);
    }
    assertThat(set.volume(1e-6, Deadline.NEVER)).isCloseTo(1.0 / 6, within(0.002));
  }

  @Test
  void planesAndCellsOfAnotherModelAreRefused() {
    OuterSet set = new OuterSet(model(CART));
    Model other = model(CART + "; require: ['p <= 0']");

    assertThatThrownBy(() -> set.cutBy(PlaneRule.of(other).orElseThrow().walls()))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new OuterSet(other).inspect(set.root()))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
