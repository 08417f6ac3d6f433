package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.BadInputException;
import org.polycbf.internal.service.Body;
import org.polycbf.internal.service.Polygon;
import org.polycbf.internal.service.SimulatedRun;

/** Draws a scene's runs as bodies that move in one plane, such as robots or the links of an arm. */
public final class BodyFigure {
  private static final int POSES = 9;

  private final Scene scene;
  private final List<Body> bodies;
  private final double radius;
  private final Layers layers = new Layers();

  private BodyFigure(Scene scene, List<Body> bodies, double radius) {
    this.scene = scene;
    this.bodies = bodies;
    this.radius = radius;
  }

  /**
   * Returns the picture.
   *
   * @param radius that of a disc round each tip, or zero
   */
  public static Figure of(Scene scene, List<Body> bodies, double radius) {
    return new BodyFigure(scene, bodies, radius).figure();
  }

  private Figure figure() {
    Viewport window = Viewport.ofPositions(extent());
    drawAllowedSet(window.bounds());
    for (Body body : bodies) {
      drawTrails(body, scene.unfiltered(), faded(Style.UNFILTERED, 150), Style.dashed(1.2));
    }
    layers.key(
        Style.lineKey("Without the filter", faded(Style.UNFILTERED, 150), Style.dashed(1.2)));
    for (int k = 0; k < bodies.size(); k++) {
      draw(
          bodies.get(k),
          bodies.size() == 1 ? Style.FILTERED : Style.SERIES.get(k % Style.SERIES.size()));
    }
    layers.marks(
        bodies.stream().flatMap(body -> scene.starts().stream().map(body::tip)),
        Style.INK,
        Style.DOT);
    layers.key(Style.markKey("Start", Style.DOT, Style.INK));

    List<String> notes =
        Stream.concat(scene.notes().stream(), Stream.of("Later poses are darker.")).toList();
    return new Figure(
        scene.title(), notes, layers.plot(label(0), label(1), window.bounds()), window);
  }

  private String label(int axis) {
    return bodies.stream()
        .map(body -> body.tipNames().get(axis))
        .distinct()
        .collect(Collectors.joining(", "));
  }

  /** Returns the runs whose poses are drawn: those with the filter, if there is one. */
  private List<SimulatedRun> posed() {
    return scene.filtered().isEmpty() ? scene.unfiltered() : scene.filtered();
  }

  /** Frames the state box where the tips are states, and else all that the bodies reach. */
  private Rectangle2D extent() {
    return bodies.stream()
        .flatMap(
            body ->
                body.stateBox()
                    .map(box -> Stream.of(Shapes.rectangle(box)))
                    .orElseGet(() -> reach(body)))
        .reduce(Rectangle2D::createUnion)
        .orElseThrow(
            () -> new BadInputException("--body: its points are undefined all along the runs"));
  }

  private Stream<Rectangle2D> reach(Body body) {
    return Stream.concat(
            posed().stream(), scene.unfiltered().stream().filter(run -> run.failure().isEmpty()))
        .flatMap(run -> run.samples().stream())
        .flatMap(sample -> body.points(sample.state()).stream())
        .filter(point -> Double.isFinite(point[0] + point[1]))
        .map(point -> disc(point).getBounds2D());
  }

  private Shape disc(double[] centre) {
    return new Ellipse2D.Double(centre[0] - radius, centre[1] - radius, 2 * radius, 2 * radius);
  }

  private void drawAllowedSet(Rectangle2D window) {
    List<Rectangle2D> boxes =
        bodies.stream()
            .map(body -> body.stateBox().map(Shapes::rectangle).orElse(window))
            .distinct()
            .toList();
    boxes.forEach(box -> layers.fill(box, Color.WHITE));
    List<Polygon> loops = Body.forbidden(bodies, Shapes.box(window));
    if (!loops.isEmpty()) {
      layers.stroke(
          Shapes.edgesWithin(Shapes.path(loops), window), Style.OBSTACLE_EDGE, Style.solid(2));
      layers.fill(Shapes.path(loops), Style.OBSTACLE);
      layers.key(Style.areaKey("Unsafe for a tip", Style.OBSTACLE, Style.OBSTACLE_EDGE));
    }
    boxes.forEach(box -> layers.stroke(box, Style.BOX, Style.solid(1)));
  }

  private void draw(Body body, Color colour) {
    for (SimulatedRun run : posed()) {
      List<double[]> states = poses(run);
      for (int k = 0; k < states.size(); k++) {
        drawPose(
            body,
            states.get(k),
            faded(colour, 45 + 210 * (k + 1) * (k + 1) / (states.size() * states.size())));
      }
      body.heading().ifPresent(heading -> layers.headings(run, heading, body::tip, colour));
    }
    drawTrails(body, scene.filtered(), colour, Style.solid(2.4));
    if (!scene.filtered().isEmpty()) {
      String label = bodies.size() == 1 ? "With the filter" : String.join(", ", body.tipNames());
      layers.key(Style.lineKey(label, colour, Style.solid(2.4)));
    }
  }

  private static List<double[]> poses(SimulatedRun run) {
    List<SimulatedRun.Sample> samples = run.samples();
    return IntStream.range(0, POSES)
        .mapToObj(k -> samples.get(k * (samples.size() - 1) / (POSES - 1)).state())
        .toList();
  }

  private void drawPose(Body body, double[] state, Color colour) {
    List<double[]> points = body.points(state);
    if (points.size() > 1) {
      layers.line(points.stream(), colour, Style.solid(4));
      layers.marks(points.stream(), colour, Style.DOT);
    }
    if (radius > 0) {
      layers.fill(disc(body.tip(state)), faded(colour, colour.getAlpha() / 2));
      layers.stroke(disc(body.tip(state)), colour, Style.solid(1));
    } else {
      layers.marks(Stream.of(body.tip(state)), colour, Style.DOT);
    }
  }

  private void drawTrails(Body body, List<SimulatedRun> runs, Color colour, Stroke stroke) {
    runs.forEach(
        run ->
            layers.line(
                run.samples().stream().map(sample -> body.tip(sample.state())), colour, stroke));
  }

  private static Color faded(Color colour, int alpha) {
    return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), alpha);
  }
}
