package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.simulate.Run;
import org.polycbf.internal.simulate.Simulator;

/** Draws a scene, layer by layer from the back. The legend lists only what was drawn. */
public final class Figure {
  /** Enough pixels for 300 dpi across a page. */
  private static final Sheet SHEET = new Sheet(760, 620, 3);

  private final Scene scene;
  private final Model model;
  private final View view;

  private final Shapes shapes;
  private final List<Shape> slices;
  private final List<Shape> shadows;
  private final Window window;
  private final Plane plane;

  private Figure(Scene scene, View view) {
    this.scene = scene;
    this.view = view;
    model = scene.model();
    shapes = new Shapes(model, view);
    List<FactoredPolytope> pieces = scene.solids();
    Rectangle2D box = shapes.stateBox();
    slices = pieces.stream().map(shapes::slice).toList();
    shadows = pieces.stream().map(shapes::projection).toList();
    window = Window.of(scene, view, box, shadows.stream().filter(s -> s.intersects(box)).toList());
    plane = new Plane(model, view, window.bounds());
  }

  /** Returns the picture as the bytes of a PNG file. It needs no display. */
  public static byte[] png(Scene scene, View view) {
    return SHEET.png(new Figure(scene, view).chart());
  }

  private JFreeChart chart() {

    if (!shapes.stateBox().contains(window.bounds())) {
      plane.key(Style.areaKey("Outside the state box", Style.OUTSIDE, Style.BOX));
    }
    plane.drawAllowedSet();
    drawReadings();
    drawPieces();
    drawField();
    drawNoise();
    drawRuns("Without the filter", scene.unfiltered(), Style.UNFILTERED, Style.dashed(2));
    drawRuns("With the filter", scene.filtered(), Style.FILTERED, Style.solid(2.4));
    drawPoints("Start", scene.starts(), Style.DOT, Style.INK);
    drawPoints("Counterexample", scene.counterexample().stream().toList(), Style.CROSS, Style.FLAW);

    List<String> notes = new ArrayList<>(scene.notes());
    if (window.zoomed()) {
      notes.add("Zoomed to the set.");
    }
    JFreeChart chart = Sheet.chart(scene.title(), notes, plane.plot());
    if (window.toScale()) {
      window.equalizeScales(chart, SHEET.panel());
    }
    return chart;
  }

  private void drawReadings() {
    if (model.sensors().isEmpty()) {
      return;
    }
    Readings readings = new Readings(view, plane.visible());
    model.sensors().forEach(sensor -> readings.add(sensor.sensed()));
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
    plane.stroke(set, edge, Style.solid(1.6));
    plane.key(Style.areaKey(scene.proved() ? "Safe set" : "Unproved set", area, edge));
    if (slices.size() > 1) {
      slices.forEach(slice -> plane.stroke(slice, edge, Style.solid(0.4)));
      plane.key(Style.lineKey("Its " + slices.size() + " pieces", edge, Style.solid(0.4)));
    }
    if (model.stateCount() > 2) {
      plane.stroke(Shapes.union(shadows), edge, Style.dashed(1));
      plane.key(Style.lineKey("Its projection", edge, Style.dashed(1)));
    }
  }

  private void drawField() {
    Simulator idle = new Simulator(model, (time, state, input) -> Arrays.fill(input, 0));
    Arrows arrows = new Arrows(view, plane.visible(), idle.field());
    if (arrows.isStill()) {
      return;
    }
    plane.add(arrows);
    String inputs =
        model.inputs().stream()
            .map(input -> input.name() + "=" + Decimals.text(input.clamp(0), 4))
            .collect(Collectors.joining(", "));
    String label = inputs.isEmpty() ? "Vector field" : "Vector field at " + inputs;
    plane.key(
        new LegendItem(label, null, null, null, Arrows.arrow(16), Style.solid(1), Style.FIELD));
  }

  /** Marks what the filter was shown, once for each call. */
  private void drawNoise() {
    if (scene.filtered().isEmpty()
        || IntStream.range(0, model.stateCount()).filter(view::shows).noneMatch(scene::isNoisy)) {
      return;
    }
    for (Run run : scene.filtered()) {
      List<Run.Sample> samples = run.samples();
      List<double[]> readings =
          IntStream.range(0, samples.size())
              .filter(k -> k == 0 || !samples.get(k).call().equals(samples.get(k - 1).call()))
              .mapToObj(samples::get)
              .map(sample -> view.point(sample.time(), sample.call().reading()))
              .toList();
      plane.add(new Specks(readings, Style.READING));
    }
    plane.key(Style.markKey("The filter's readings", Style.SPECK, Style.READING));
  }

  private void drawRuns(String label, List<Run> runs, Color colour, Stroke stroke) {
    for (Run run : runs) {
      plane.line(run.samples().stream().map(s -> view.point(s.time(), s.state())), colour, stroke);
    }
    if (!runs.isEmpty()) {
      plane.key(Style.lineKey(label, colour, stroke));
    }
  }

  private void drawPoints(String label, List<double[]> states, Shape mark, Color colour) {
    if (!states.isEmpty()) {
      plane.marks(states.stream().map(state -> view.point(0, state)), colour, mark);
      plane.key(Style.markKey(label, mark, colour));
    }
  }
}
