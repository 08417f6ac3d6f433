package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYShapeAnnotation;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.simulate.Run;
import org.polycbf.internal.simulate.Simulator;

/** Draws a scene, layer by layer from the back. The legend lists only what was drawn. */
public final class Figure {
  private static final int WIDTH = 760;
  private static final int HEIGHT = 620;
  private static final Rectangle2D PAGE = new Rectangle2D.Double(0, 0, WIDTH, HEIGHT);

  /** Pixels to a unit of the layout: enough for 300 dpi across a page. */
  private static final int SCALE = 3;

  private final Scene scene;
  private final Model model;
  private final View view;
  private final Shapes shapes;
  private final List<Shape> slices;
  private final List<Shape> shadows;
  private final Window window;

  /** The part of the state box that is in the window. */
  private final Rectangle2D visible;

  private final XYSeriesCollection series = new XYSeriesCollection();
  private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, false);
  private final LegendItemCollection legend = new LegendItemCollection();

  private Figure(Scene scene, View view) {
    this.scene = scene;
    this.view = view;
    model = scene.model();
    shapes = new Shapes(model, view);
    List<Polytope> pieces =
        scene.pieces().stream()
            .map(piece -> piece.polytope(model))
            .filter(p -> !p.isEmpty())
            .toList();
    Rectangle2D box = shapes.stateBox();
    slices = pieces.stream().map(shapes::slice).toList();
    shadows = pieces.stream().map(shapes::projection).toList();
    window = Window.of(scene, view, box, shadows.stream().filter(s -> s.intersects(box)).toList());
    visible = box.createIntersection(window.bounds());
  }

  /** Returns the picture as the bytes of a PNG file. It needs no display. */
  public static byte[] png(Scene scene, View view) {
    System.setProperty("java.awt.headless", "true");
    BufferedImage image =
        new BufferedImage(WIDTH * SCALE, HEIGHT * SCALE, BufferedImage.TYPE_INT_RGB);
    Graphics2D page = image.createGraphics();
    page.scale(SCALE, SCALE);
    new Figure(scene, view).chart().draw(page, PAGE);
    page.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ImageIO.setUseCache(false);
      ImageIO.write(image, "png", bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private JFreeChart chart() {
    drawAllowedSet();
    drawReadings();
    drawPieces();
    drawField();
    drawRuns("Without the filter", scene.unfiltered(), Style.UNFILTERED, Style.dashed(2));
    drawRuns("With the filter", scene.filtered(), Style.FILTERED, Style.solid(2.4));
    drawPoints("Start", scene.starts(), Style.DOT, Style.INK);
    drawPoints("Counterexample", scene.counterexample().stream().toList(), Style.CROSS, Style.FLAW);

    JFreeChart chart = new JFreeChart(scene.title(), Style.font(17), plot(), true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(8, 4, 6, 14));
    chart
        .getRenderingHints()
        .put(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    chart
        .getRenderingHints()
        .put(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    chart.getLegend().setMargin(0, 56, 0, 0);
    chart.getLegend().setItemFont(Style.font(13));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 5, 2, 16));
    String notes = String.join(" ", scene.notes()) + (window.zoomed() ? " Zoomed to the set." : "");
    if (!notes.isEmpty()) {
      chart.addSubtitle(new TextTitle(notes.strip(), Style.font(12)));
    }
    if (window.toScale()) {
      window.equalizeScales(chart, PAGE);
    }
    return chart;
  }

  private XYPlot plot() {
    Rectangle2D bounds = window.bounds();
    String across = view.isOverTime() ? "t (s)" : model.states().get(view.across()).name();
    XYPlot plot =
        new XYPlot(
            series,
            Style.axis(across, bounds.getMinX(), bounds.getMaxX()),
            Style.axis(model.states().get(view.up()).name(), bounds.getMinY(), bounds.getMaxY()),
            renderer);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setUseOutlinePaint(true);
    plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
    plot.setBackgroundPaint(Style.OUTSIDE);
    plot.setOutlinePaint(Style.INK);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    plot.setFixedLegendItems(legend);
    return plot;
  }

  private void drawAllowedSet() {
    fill(shapes.stateBox(), Color.WHITE);
    List<Shape> areas = new ArrayList<>(shapes.blocks());
    List<Shape> edges = new ArrayList<>(areas);
    Contour walls = shapes.walls(visible);
    if (walls.shape().getCurrentPoint() != null) {
      areas.add(walls.shape());
      edges.add(walls.edge());
    }
    // Filling last hides the edges that lie inside another obstacle.
    edges.forEach(edge -> stroke(edge, Style.OBSTACLE_EDGE, Style.solid(2)));
    areas.forEach(area -> fill(area, Style.OBSTACLE));
    stroke(shapes.stateBox(), Style.BOX, Style.solid(1));
    if (!shapes.stateBox().contains(window.bounds())) {
      legend.add(Style.areaKey("Outside the state box", Style.OUTSIDE, Style.BOX));
    }
    if (!areas.isEmpty()) {
      legend.add(Style.areaKey("Unsafe region", Style.OBSTACLE, Style.OBSTACLE_EDGE));
    }
  }

  private void drawReadings() {
    if (model.sensors().isEmpty()) {
      return;
    }
    Readings readings = new Readings(view, visible);
    model.sensors().forEach(sensor -> readings.add(sensor.sensed()));
    renderer.addAnnotation(readings, Layer.BACKGROUND);
    if (readings.shows(Style.NOT_FREE)) {
      legend.add(Style.areaKey("Occupied or unknown", Style.NOT_FREE, Style.NOT_FREE));
    }
    if (readings.shows(Style.POINT)) {
      legend.add(new LegendItem("Points", null, null, null, Style.SPECK, Style.POINT));
    }
  }

  private void drawPieces() {
    if (slices.isEmpty()) {
      return;
    }
    Color area = scene.proved() ? Style.SAFE : Style.UNPROVED;
    Color edge = scene.proved() ? Style.SAFE_EDGE : Style.UNPROVED_EDGE;
    Shape set = Shapes.union(slices);
    fill(set, area);
    stroke(set, edge, Style.solid(1.6));
    legend.add(Style.areaKey(scene.proved() ? "Safe set" : "Unproved set", area, edge));
    if (slices.size() > 1) {
      slices.forEach(slice -> stroke(slice, edge, Style.solid(0.4)));
      legend.add(Style.lineKey("Its " + slices.size() + " pieces", edge, Style.solid(0.4)));
    }
    if (model.stateCount() > 2) {
      stroke(Shapes.union(shadows), edge, Style.dashed(1));
      legend.add(Style.lineKey("Its projection", edge, Style.dashed(1)));
    }
  }

  private void drawField() {
    Simulator idle = new Simulator(model, (time, state, input) -> Arrays.fill(input, 0));
    Arrows arrows = new Arrows(view, visible, idle.field());
    if (arrows.isStill()) {
      return;
    }
    renderer.addAnnotation(arrows, Layer.BACKGROUND);
    String inputs =
        model.inputs().stream()
            .map(input -> input.name() + "=" + Decimals.text(input.clamp(0), 4))
            .collect(Collectors.joining(", "));
    String label = inputs.isEmpty() ? "Vector field" : "Vector field at " + inputs;
    legend.add(
        new LegendItem(label, null, null, null, Arrows.arrow(16), Style.solid(1), Style.FIELD));
  }

  private void drawRuns(String label, List<Run> runs, Color colour, Stroke stroke) {
    for (Run run : runs) {
      int index = add(run.samples().stream().map(s -> view.point(s.time(), s.state())), colour);
      renderer.setSeriesLinesVisible(index, true);
      renderer.setSeriesStroke(index, stroke);
    }
    if (!runs.isEmpty()) {
      legend.add(Style.lineKey(label, colour, stroke));
    }
  }

  private void drawPoints(String label, List<double[]> states, Shape mark, Color colour) {
    if (!states.isEmpty()) {
      int index = add(states.stream().map(state -> view.point(0, state)), colour);
      renderer.setSeriesShapesVisible(index, true);
      renderer.setSeriesShape(index, mark);
      renderer.setSeriesOutlinePaint(index, Color.WHITE);
      legend.add(new LegendItem(label, null, null, null, mark, colour));
    }
  }

  private int add(Stream<double[]> points, Color colour) {
    int index = series.getSeriesCount();
    XYSeries line = new XYSeries(index, false, true);
    points.forEach(point -> line.add(point[0], point[1], false));
    series.addSeries(line);
    renderer.setSeriesPaint(index, colour);
    return index;
  }

  private void fill(Shape shape, Color colour) {
    renderer.addAnnotation(new XYShapeAnnotation(shape, null, null, colour), Layer.BACKGROUND);
  }

  private void stroke(Shape shape, Color colour, Stroke stroke) {
    renderer.addAnnotation(new XYShapeAnnotation(shape, stroke, colour), Layer.BACKGROUND);
  }
}
