package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYAnnotation;
import org.jfree.chart.annotations.XYShapeAnnotation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.Layer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.StatePlane;
import org.polycbf.internal.service.ViewService;

/** A window on the plane of a view. Each layer lies over those before it. */
final class PlanePlot {
  private final ProblemHandle problem;
  private final StatePlane view;
  private final Rectangle2D bounds;
  private final ViewService geometry;
  private final Rectangle2D stateBox;
  private final XYSeriesCollection series = new XYSeriesCollection();
  private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, false);
  private final LegendItemCollection legend = new LegendItemCollection();

  PlanePlot(ProblemHandle problem, StatePlane view, Rectangle2D bounds) {
    this.problem = problem;
    this.view = view;
    this.bounds = bounds;
    geometry = new ViewService(problem, view);
    stateBox = Shapes.rectangle(geometry.stateBox());
  }

  /** Returns the part of the state box that is in the window. */
  Rectangle2D visible() {
    return stateBox.createIntersection(bounds);
  }

  void drawAllowedSet() {
    fill(stateBox, Color.WHITE);
    List<Shape> areas =
        new ArrayList<>(geometry.avoidedBoxes().stream().map(Shapes::rectangle).toList());
    List<Shape> edges = new ArrayList<>(areas);
    ViewService.TracedRegion walls = geometry.forbidden(Shapes.box(visible()));
    if (!walls.tiles().isEmpty()) {
      areas.add(Shapes.path(walls.tiles()));
      edges.add(Shapes.strokes(walls.edge(), visible()));
    }
    // Filling last hides the edges that lie inside another obstacle.
    edges.forEach(edge -> stroke(edge, Style.OBSTACLE_EDGE, Style.solid(2)));
    areas.forEach(area -> fill(area, Style.OBSTACLE));
    stroke(stateBox, Style.BOX, Style.solid(1));
    if (!areas.isEmpty()) {
      key(Style.areaKey("Unsafe region", Style.OBSTACLE, Style.OBSTACLE_EDGE));
    }
  }

  void add(XYAnnotation layer) {
    renderer.addAnnotation(layer, Layer.BACKGROUND);
  }

  void fill(Shape shape, Color colour) {
    add(new XYShapeAnnotation(shape, null, null, colour));
  }

  void stroke(Shape shape, Color colour, Stroke stroke) {
    add(new XYShapeAnnotation(shape, stroke, colour));
  }

  /** Joins points. Lines and marks lie over all shapes. */
  void line(Stream<double[]> points, Color colour, Stroke stroke) {
    int index = addSeries(points, colour);
    renderer.setSeriesLinesVisible(index, true);
    renderer.setSeriesStroke(index, stroke);
  }

  void marks(Stream<double[]> points, Color colour, Shape mark) {
    int index = addSeries(points, colour);
    renderer.setSeriesShapesVisible(index, true);
    renderer.setSeriesShape(index, mark);
    renderer.setSeriesOutlinePaint(index, Color.WHITE);
  }

  /** Adds an entry to the legend. */
  void key(LegendItem item) {
    legend.add(item);
  }

  XYPlot plot() {
    String across = view.isOverTime() ? "t (s)" : problem.states().get(view.across()).name();
    XYPlot plot =
        new XYPlot(
            series,
            Style.axis(across, bounds.getMinX(), bounds.getMaxX()),
            Style.axis(problem.states().get(view.up()).name(), bounds.getMinY(), bounds.getMaxY()),
            renderer);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setUseOutlinePaint(true);
    plot.setBackgroundPaint(Style.OUTSIDE);
    plot.setRangeGridlinesVisible(false);
    plot.setFixedLegendItems(legend);
    return plot;
  }

  private int addSeries(Stream<double[]> points, Color colour) {
    int index = series.getSeriesCount();
    XYSeries line = new XYSeries(index, false, true);
    points.forEach(point -> line.add(point[0], point[1], false));
    series.addSeries(line);
    renderer.setSeriesPaint(index, colour);
    return index;
  }
}
