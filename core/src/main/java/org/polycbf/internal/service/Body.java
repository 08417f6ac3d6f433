package org.polycbf.internal.service;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.expr.Calculus;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Op;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.io.Commas;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.measure.Clearance;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.problem.Notation;

/**
 * A chain of points in a plane that move with the state: one for a robot, and its joints for an
 * arm. The last point is its tip. It is for one thread.
 */
public final class Body {
  private final ProblemHandle problem;
  private final Model model;
  private final String tipName;
  private final int size;
  private final Tape.Evaluator coordinates;
  private final Expr x;
  private final Expr y;

  /**
   * Reads points such as {@code 0,0; cos(q),sin(q)}.
   *
   * @param option what an error calls the text
   */
  public Body(ProblemHandle problem, String text, String option) {
    this.problem = problem;
    model = problem.written();
    Place place = Place.of(option);
    Notation notation = new Notation(problem.definition());
    List<Expr> values = new ArrayList<>();
    for (String point : text.split(";", -1)) {
      List<String> pair = Commas.split(point);
      if (pair.size() != 2) {
        throw place.error("expected a point such as x,y, but found " + Place.quote(point));
      }
      pair.forEach(part -> values.add(notation.read(new Node.Text(part, place)).value()));
    }
    tipName = text.substring(text.lastIndexOf(';') + 1).strip();
    size = values.size() / 2;
    coordinates = new Tape(values).evaluator();
    x = values.get(2 * size - 2);
    y = values.get(2 * size - 1);
  }

  /** Returns the tip's two coordinates as the user wrote them. */
  public List<String> tipNames() {
    return Commas.split(tipName).stream().map(String::strip).toList();
  }

  public List<double[]> points(double[] state) {
    double[] values = new double[2 * size];
    coordinates.evaluate(state, values);
    return IntStream.range(0, size)
        .mapToObj(k -> Arrays.copyOfRange(values, 2 * k, 2 * k + 2))
        .toList();
  }

  public double[] tip(double[] state) {
    return points(state).get(size - 1);
  }

  /** Returns which way the tip faces, if it is two states that have a heading. */
  public Optional<Heading> heading() {
    return plane().flatMap(plane -> Heading.of(problem, plane.across(), plane.up()));
  }

  /** Returns the state box in this plane, if the tip is two states. */
  public Optional<StatePlane.Box> stateBox() {
    return plane().map(plane -> new ViewService(problem, plane).stateBox());
  }

  private Optional<StatePlane> plane() {
    return x.op() == Op.VARIABLE && y.op() == Op.VARIABLE && x.index() != y.index()
        ? Optional.of(new StatePlane(x.index(), y.index(), problem.centre(), 0))
        : Optional.empty();
  }

  /** Returns the loops round where some tip may not be, whatever the rest of the state is. */
  public static List<Polygon> forbidden(List<Body> bodies, StatePlane.Box window) {
    List<Contour.Region> regions = bodies.stream().flatMap(Body::obstacles).toList();
    return Contour.trace((a, b) -> regions.stream().anyMatch(region -> region.holds(a, b)), window);
  }

  private Stream<Contour.Region> obstacles() {
    return Stream.concat(Stream.of(walls()), plane().stream().map(this::boxesAndSensors));
  }

  /** Takes the walls that name the states only through the tip. */
  private Contour.Region walls() {
    int n = model.stateCount();
    List<Expr> slacks =
        model.walls().stream()
            .map(wall -> named(named(wall.slack(), x, n), y, n + 1))
            .filter(slack -> !slack.uses(0, n))
            .toList();
    Tape.Evaluator walls = new Tape(slacks).evaluator();
    double[] variables = new double[n + 2];
    double[] values = new double[slacks.size()];
    return (a, b) -> {
      variables[n] = a;
      variables[n + 1] = b;
      walls.evaluate(variables, values);
      return !Arrays.stream(values).allMatch(slack -> slack >= 0);
    };
  }

  private static Expr named(Expr slack, Expr coordinate, int variable) {
    return coordinate.isConstant()
        ? slack
        : Calculus.replace(slack, coordinate, Expr.variable(variable));
  }

  private Contour.Region boxesAndSensors(StatePlane plane) {
    List<List<Range>> boxes =
        model.blocks().stream()
            .map(Block::sides)
            .filter(
                sides ->
                    IntStream.range(0, sides.size())
                        .allMatch(
                            i -> plane.shows(i) || spans(sides.get(i), model.states().get(i))))
            .toList();
    List<Sensed> sensors =
        model.sensors().stream()
            .map(Sensor::sensed)
            .filter(sensed -> IntStream.of(sensed.axes()).allMatch(plane::shows))
            .toList();
    return (a, b) ->
        boxes.stream()
                .anyMatch(
                    sides ->
                        sides.get(x.index()).clamp(a) == a && sides.get(y.index()).clamp(b) == b)
            || !sensors.stream().allMatch(sensed -> Clearance.allows(sensed, plane.state(a, b)));
  }

  private static boolean spans(Range side, Range state) {
    return side.low().value() <= state.low().value() && state.high().value() <= side.high().value();
  }
}
