package org.polycbf.internal.service;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.problem.AllowedSet;
import org.polycbf.internal.simulate.Simulator;

/** Shows a problem where it meets a plane. {@link SetGeometry} does the same for a safe set. */
public final class ViewService {
  private final ProblemHandle problem;
  private final Model model;
  private final StatePlane plane;

  public ViewService(ProblemHandle problem, StatePlane plane) {
    this.problem = problem;
    model = problem.written();
    this.plane = plane;
  }

  /**
   * Returns the states in the order in which they get an axis: those of sensors first, and then any
   * phase plane that says more than the first two states would.
   */
  public static List<Integer> usualAxes(ProblemHandle problem) {
    Stream<Integer> positions =
        problem.model().sensors().stream().flatMap(s -> IntStream.of(s.sensed().axes()).boxed());
    return Stream.of(
            positions,
            PhasePlane.of(problem).stream(),
            IntStream.range(0, problem.stateCount()).boxed())
        .flatMap(states -> states)
        .distinct()
        .toList();
  }

  /**
   * Positions are a sensor's axes, have a heading, or are named like them and are in neither's
   * rate.
   */
  public boolean showsPositions() {
    if (sensors().anyMatch(sensed -> plane.liesIn(sensed.axes()))
        || Heading.of(problem, plane.across(), plane.up()).isPresent()) {
      return true;
    }
    List<Integer> shown = List.of(plane.across(), plane.up());
    String names = String.join(",", shown.stream().map(problem.stateNames()::get).toList());
    return names.matches("(?i)(?:p_?)?[xyz](_?\\d*),(?:p_?)?[xyz]\\1")
        && new Tape(shown.stream().map(model.rates()::get).toList())
            .nodes().stream()
                .noneMatch(node -> node.op() == Op.VARIABLE && plane.shows(node.index()));
  }

  public StatePlane.Box stateBox() {
    return box(model.states());
  }

  /** Returns the boxes to avoid that the plane passes through, cut to the state box. */
  public List<StatePlane.Box> avoidedBoxes() {
    return model.blocks().stream()
        .map(Block::sides)
        .filter(this::meetsPlane)
        .map(this::box)
        .filter(box -> box.width() > 0 && box.height() > 0)
        .toList();
  }

  /**
   * Returns the loops round where some inequality of the allowed set fails or is undefined, or a
   * sensor forbids.
   */
  public List<Polygon> forbidden(StatePlane.Box window) {
    List<Sensed> sensors = sensors().toList();
    Tape.Evaluator walls = new Tape(model.walls().stream().map(Wall::slack).toList()).evaluator();
    double[] slacks = new double[model.walls().size()];
    return Contour.trace(
        (x, y) -> {
          double[] state = plane.state(x, y);
          walls.evaluate(state, slacks);
          return !Arrays.stream(slacks).allMatch(slack -> slack >= 0)
              || !sensors.stream().allMatch(sensed -> Clearance.allows(sensed, state));
        },
        window);
  }

  /**
   * Returns the velocity, or the change in a step, at each point of the plane, with every input at
   * its value nearest zero.
   */
  public UnaryOperator<double[]> idleField() {
    UnaryOperator<double[]> rate =
        new Simulator(model, (time, state, input) -> Arrays.fill(input, 0)).field();
    return point -> plane.point(1, rate.apply(plane.state(point[0], point[1])));
  }

  /**
   * Returns a run's points, with angles within their ranges, and NaN where one crosses its seam.
   */
  public List<double[]> path(SimulatedRun run) {
    List<double[]> points = new ArrayList<>();
    double[] turns = null;
    for (SimulatedRun.Sample sample : run.samples()) {
      double[] state = AllowedSet.withinTurn(model, sample.state());
      double[] now = new double[state.length];
      Arrays.setAll(
          now,
          i ->
              plane.shows(i)
                  ? Math.round((sample.state()[i] - state[i]) / model.states().get(i).half())
                  : 0);
      if (turns != null && !Arrays.equals(turns, now)) {
        points.add(new double[] {Double.NaN, Double.NaN});
      }
      points.add(plane.point(sample.time(), state));
      turns = now;
    }
    return points;
  }

  /**
   * Cuts a window into {@code size} by {@code size} pixels, and returns those whose middle a map or
   * a scan does not show to be free. They are numbered row by row, from the least corner.
   */
  public BitSet notFree(StatePlane.Box window, int size) {
    BitSet pixels = new BitSet(size * size);
    for (Sensed grid : sensors().filter(Sensed::isGrid).toList()) {
      for (int at = 0; at < size * size; at++) {
        int row = at / size;
        double x = window.x() + window.width() * (at % size + 0.5) / size;
        double y = window.y() + window.height() * (row + 0.5) / size;
        if (!grid.free().test(grid.position(plane.state(x, y)))) {
          pixels.set(at);
        }
      }
    }
    return pixels;
  }

  /**
   * Hands over the points of clouds that lie within their radius of the plane. There may be
   * millions.
   */
  public void forEachCloudPoint(Consumer<double[]> action) {
    sensors()
        .filter(sensed -> !sensed.isGrid() && plane.liesIn(sensed.axes()))
        .forEach(cloud -> forEachPoint(cloud, action));
  }

  private void forEachPoint(Sensed cloud, Consumer<double[]> action) {
    int[] axes = cloud.axes();
    double[] state = plane.at().clone();
    cloud
        .boxes()
        .walk(
            cloud.position(state),
            (point, high, single) -> {
              if (single) {
                double[] offset = cloud.toAxes(point);
                boolean near = true;
                for (int i = 0; i < axes.length; i++) {
                  state[axes[i]] = cloud.origin()[i] + offset[i];
                  near &=
                      plane.shows(axes[i])
                          || Math.abs(state[axes[i]] - plane.at()[axes[i]]) <= cloud.radius();
                }
                if (near) {
                  action.accept(plane.point(0, state));
                }
              }
              return true;
            });
  }

  private Stream<Sensed> sensors() {
    return model.sensors().stream().map(Sensor::sensed);
  }

  private boolean meetsPlane(List<Range> sides) {
    return IntStream.range(0, sides.size())
        .filter(i -> !plane.shows(i))
        .allMatch(
            i ->
                sides.get(i).low().value() < plane.at()[i]
                    && plane.at()[i] < sides.get(i).high().value());
  }

  private StatePlane.Box box(List<Range> sides) {
    return plane.box(
        IntStream.range(0, sides.size())
            .mapToObj(
                i ->
                    new Interval(
                        model.states().get(i).clamp(sides.get(i).low().value()),
                        model.states().get(i).clamp(sides.get(i).high().value())))
            .toArray(Interval[]::new));
  }
}
