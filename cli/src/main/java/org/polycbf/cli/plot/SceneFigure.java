package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jfree.chart.LegendItem;
import org.polycbf.cli.summary.CeilingSummary;
import org.polycbf.cli.summary.LoopSummary;
import org.polycbf.internal.service.Heading;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.SetGeometry;
import org.polycbf.internal.service.SimulatedRun;
import org.polycbf.internal.service.StatePlane;
import org.polycbf.internal.service.ViewService;

/** Draws a scene, layer by layer from the back. The legend lists only what was drawn. */
public final class SceneFigure {
  /** Enough pixels for 300 dpi across a page. */
  static final PngCanvas CANVAS = new PngCanvas(760, 620, 3);

  private final Scene scene;
  private final ProblemHandle problem;
  private final StatePlane view;

  private final ViewService geometry;
  private final Rectangle2D box;
  private final List<Shape> slices;
  private final List<Shape> shadows;
  private final boolean projected;
  private final Viewport window;
  private final PlanePlot plane;

  private SceneFigure(Scene scene, StatePlane view, boolean zooms) {
    this.scene = scene;
    this.view = view;
    problem = scene.problem();
    geometry = new ViewService(problem, view);
    SetGeometry set = new SetGeometry(scene.input());
    box = Shapes.rectangle(geometry.stateBox());
    slices = Shapes.each(set.slices(view));
    projected = problem.stateCount() > 2 && set.hasProjections();
    shadows = problem.stateCount() > 2 ? Shapes.each(set.projections(view)) : slices;
    window =
        Viewport.of(
            scene, view, box, shadows.stream().filter(s -> s.intersects(box)).toList(), zooms);
    plane = new PlanePlot(problem, view, window.bounds());
  }

  /**
   * Returns the picture.
   *
   * @param zooms whether to close in on a set that is a small part of a map
   */
  public static Figure of(Scene scene, StatePlane view, boolean zooms) {
    return new SceneFigure(scene, view, zooms).figure();
  }

  private Figure figure() {

    if (!box.contains(window.bounds())) {
      plane.key(Style.areaKey("Outside the state box", Style.OUTSIDE, Style.BOX));
    }
    plane.drawAllowedSet(scene.ceiling());
    drawReadings();
    drawPieces();
    drawField();
    drawNoise();
    drawRuns(
        "Without the filter",
        scene.unfiltered(),
        Style.UNFILTERED,
        Style.dashed(2),
        Style.SQUARE_STEP);
    drawRuns("With the filter", scene.filtered(), Style.FILTERED, Style.solid(2.4), Style.STEP);
    drawHeadings();
    drawPoints("Start", scene.starts(), Style.DOT, Style.INK);
    drawPoints("Counterexample", scene.counterexample().stream().toList(), Style.CROSS, Style.FLAW);

    List<String> notes = new ArrayList<>(scene.notes());
    scene.ceiling().map(CeilingSummary::caption).ifPresent(notes::add);
    if (window.zoomed()) {
      notes.add("Zoomed to the set.");
    }
    return new Figure(
        scene.title(),
        notes,
        plane.plot(LoopSummary.timeAxis(problem, scene.conditions())),
        window);
  }

  private void drawReadings() {
    if (!problem.hasSensors()) {
      return;
    }
    SensorLayer readings = new SensorLayer(geometry, plane.visible());
    plane.add(readings);
    if (readings.shows(Style.NOT_FREE)) {
      plane.key(Style.areaKey("Occupied or unknown", Style.NOT_FREE, Style.NOT_FREE));
    }
    if (readings.shows(Style.POINT)) {
      plane.key(Style.markKey("Points", Style.SPECK, Style.POINT));
    }
  }

  private void drawPieces() {
    if (slices.isEmpty()) {
      return;
    }
    Color area = scene.proved() ? Style.SAFE : Style.UNPROVED;
    Color edge = scene.proved() ? Style.SAFE_EDGE : Style.UNPROVED_EDGE;
    Shape set = Shapes.union(slices);
    plane.fill(set, area);
    plane.outline(set, edge, Style.solid(1.6));
    plane.key(Style.areaKey(scene.proved() ? "Safe set" : "Unproved set", area, edge));
    if (slices.size() > 1) {
      slices.forEach(slice -> plane.outline(slice, edge, Style.solid(0.4)));
      plane.key(Style.lineKey("Its " + slices.size() + " pieces", edge, Style.solid(0.4)));
    }
    if (projected) {
      plane.outline(Shapes.union(shadows), edge, Style.dashed(1));
      plane.key(Style.lineKey("Its projection", edge, Style.dashed(1)));
    }
  }

  private void drawField() {
    VectorFieldLayer arrows = new VectorFieldLayer(plane.visible(), geometry.idleField());
    if (arrows.isStill()) {
      return;
    }
    plane.add(arrows);
    plane.key(
        new LegendItem(
            scene.fieldLabel(),
            null,
            null,
            null,
            VectorFieldLayer.arrow(16),
            Style.solid(1),
            Style.FIELD));
  }

  /** Marks what the filter was shown, once for each call. */
  private void drawNoise() {
    if (scene.filtered().isEmpty()
        || IntStream.range(0, problem.stateCount())
            .filter(view::shows)
            .noneMatch(scene.conditions()::isNoisy)) {
      return;
    }
    for (SimulatedRun run : scene.filtered()) {
      List<double[]> readings =
          run.samples().stream()
              .filter(SimulatedRun.Sample::newCall)
              .map(sample -> view.point(sample.time(), problem.withinTurn(sample.reading())))
              .toList();
      plane.add(new DotLayer(readings, Style.READING));
    }
    plane.key(Style.markKey("The filter's readings", Style.SPECK, Style.READING));
  }

  private void drawRuns(
      String label, List<SimulatedRun> runs, Color colour, Stroke stroke, Shape step) {
    for (SimulatedRun run : runs) {
      if (problem.isDiscrete()) {
        plane.marks(
            run.samples().stream().map(s -> view.point(s.time(), problem.withinTurn(s.state()))),
            colour,
            step);
      } else {
        plane.line(geometry.path(run).stream(), colour, stroke);
      }
    }
    if (!runs.isEmpty()) {
      plane.key(
          problem.isDiscrete()
              ? Style.markKey(label, step, colour)
              : Style.lineKey(label, colour, stroke));
    }
  }

  private void drawHeadings() {
    Optional<Heading> heading = Heading.of(problem, view.across(), view.up());
    boolean filtered = !scene.filtered().isEmpty();
    List<SimulatedRun> runs = filtered ? scene.filtered() : scene.unfiltered();
    if (heading.isEmpty() || runs.isEmpty()) {
      return;
    }
    Color colour = filtered ? Style.FILTERED : Style.UNFILTERED;
    runs.forEach(
        run ->
            plane.headings(
                run, heading.get(), state -> view.point(0, problem.withinTurn(state)), colour));
    plane.key(
        Style.markKey(
            "Heading " + problem.stateNames().get(heading.get().state()), Style.DART, colour));
  }

  private void drawPoints(String label, List<double[]> states, Shape mark, Color colour) {
    if (!states.isEmpty()) {
      plane.marks(states.stream().map(state -> view.point(0, state)), colour, mark);
      plane.key(Style.markKey(label, mark, colour));
    }
  }
}
