package org.polycbf.internal.learn.auto.allowed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.learn.auto.space.Axes;
import org.polycbf.internal.learn.auto.space.FiniteDifferences;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Terms;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;
import org.polycbf.internal.number.Vectors;

/** Sorts a model's walls, boxes and sensors into a {@link ScaledAllowedSet}. */
final class AllowedSetScaler {
  /** Keeps a flat wall's row inside when it is rounded to decimals. */
  private static final double FLAT_MARGIN = 1e-10;

  /**
   * The share of its range by which to keep from the end of a root, where its slope is infinite.
   */
  private static final double DOMAIN_MARGIN = 1e-3;

  private AllowedSetScaler() {}

  static ScaledAllowedSet scale(Model model) {
    ScaledModel scaled = new ScaledModel(model);
    int n = model.stateCount();
    List<double[]> flat = new ArrayList<>();
    List<CurvedWall> walls = new ArrayList<>();
    List<Expr> slacks = new ArrayList<>(model.walls().stream().map(Wall::slack).toList());
    slacks.addAll(domain(model));
    for (Expr slack : slacks) {
      ThreadLocal<Tape.Evaluator> local = ThreadLocal.withInitial(Tape.of(slack)::evaluator);
      CurvedWall wall = new CurvedWall(z -> local.get().evaluate(scaled.toUser(z)));
      if (Calculus.isAffine(slack, 0, n)) {
        double[] normal =
            Arrays.stream(
                    FiniteDifferences.slopes(z -> new double[] {wall.value(z)}, new double[n], 1))
                .mapToDouble(s -> s[0])
                .toArray();
        double size = Vectors.norm(normal) + 1e-150;
        flat.add(
            Vectors.row(
                Vectors.times(1 / size, normal),
                new double[n],
                wall.value(new double[n]) / size - FLAT_MARGIN));
      } else {
        walls.add(wall);
      }
    }
    List<Obstacle> obstacles = new ArrayList<>();
    for (Block block : model.blocks()) {
      double[] low =
          scaled.toScaled(block.sides().stream().mapToDouble(s -> s.low().value()).toArray());
      double[] high =
          scaled.toScaled(block.sides().stream().mapToDouble(s -> s.high().value()).toArray());
      sort(low, high, flat, obstacles);
    }
    int[] involved =
        IntStream.range(0, n)
            .filter(
                i ->
                    slacks.stream().anyMatch(slack -> slack.uses(i))
                        || flat.stream().anyMatch(row -> row[i] != 0)
                        || obstacles.stream()
                            .anyMatch(box -> box.high()[i] - box.low()[i] < 2 - 1e-13))
            .toArray();
    ScaledAllowedSet allowed =
        new ScaledAllowedSet(
            Polytopes.cut(Polytopes.box(n), flat),
            new Axes(n, involved),
            walls,
            obstacles,
            List.of(),
            List.of());
    for (Sensor sensor : model.sensors()) {
      allowed = allowed.withSensor(SensorObstacles.of(sensor.sensed(), model));
    }
    return allowed.withStarts(
        model.starts().stream().map(scaled::toScaled).filter(allowed::allows).toList());
  }

  /** A box with only one side in the state box is a flat wall. */
  private static void sort(
      double[] low, double[] high, List<double[]> flat, List<Obstacle> obstacles) {
    int n = low.length;
    List<double[]> sides = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      if (low[i] >= 1 || high[i] <= -1) {
        return;
      }
      for (int sign : new int[] {-1, 1}) {
        double edge = sign < 0 ? low[i] : high[i];
        if (Math.abs(edge) < 1 - 1e-14) {
          double[] row = new double[n + 1];
          row[i] = sign;
          row[n] = -sign * edge - FLAT_MARGIN;
          sides.add(row);
        }
      }
      low[i] = Math.max(-1, low[i]);
      high[i] = Math.min(1, high[i]);
    }
    if (sides.size() == 1) {
      flat.addAll(sides);
    } else {
      obstacles.add(new Obstacle(low, high));
    }
  }

  /** Returns walls that keep clear of where a logarithm, a root, asin or acos in the rates ends. */
  private static List<Expr> domain(Model model) {
    Interval[] box = model.states().stream().map(Range::enclosure).toArray(Interval[]::new);
    List<Expr> slacks = new ArrayList<>();
    for (Expr node : new Tape(new Terms(model).all()).nodes()) {
      if (!node.isConstant()
          && (node.op() == Op.ASIN || node.op() == Op.ACOS)
          && !(Tape.of(node.left()).enclose(box).get(0).magnitude() < 1)) {
        Expr most = Expr.number(Rational.of(1 - DOMAIN_MARGIN));
        slacks.addAll(List.of(most.minus(node.left()), most.plus(node.left())));
      }
      if (!node.isConstant()
          && (node.op() == Op.LOG || node.op() == Op.SQRT || node.op() == Op.REAL_POWER)) {
        Interval range = Tape.of(node.left()).enclose(box).get(0);
        // A sum of squares that only touches zero is no wall.
        if (range.low() < 0
            || (range.low() == 0 && Calculus.isAffine(node.left(), 0, box.length))) {
          double clearance = Double.isFinite(range.high()) ? DOMAIN_MARGIN * range.high() : 0;
          slacks.add(node.left().minus(Expr.number(Rational.of(clearance))));
        }
      }
    }
    return slacks;
  }
}
