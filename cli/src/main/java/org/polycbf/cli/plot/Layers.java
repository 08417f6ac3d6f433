package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYAnnotation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.Layer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.polycbf.internal.service.Heading;
import org.polycbf.internal.service.SimulatedRun;

/** What a plot draws, in the user's units. Each layer lies over those before it. */
class Layers {
  private static final int HEADINGS = 24;

  private final XYSeriesCollection series = new XYSeriesCollection();
  private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, false);
  private final LegendItemCollection legend = new LegendItemCollection();

  void add(XYAnnotation layer) {
    renderer.addAnnotation(layer, Layer.BACKGROUND);
  }

  void fill(Shape shape, Color colour) {
    add(new ShapeLayer(shape, colour));
  }

  void stroke(Shape shape, Color colour, Stroke stroke) {
    add(new ShapeLayer(shape, colour, stroke));
  }

  /** Joins points, but not across one that is NaN. Lines and marks lie over all shapes. */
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

  /** Shows which way a vehicle faces at even times of a run, over all else. */
  void headings(SimulatedRun run, Heading heading, UnaryOperator<double[]> place, Color colour) {
    List<SimulatedRun.Sample> samples = run.samples();
    List<double[]> poses = new ArrayList<>();
    for (int k = 1; k <= HEADINGS; k++) {
      double[] state = samples.get(k * (samples.size() - 1) / HEADINGS).state();
      double[] at = place.apply(state);
      poses.add(new double[] {at[0], at[1], heading.angle(state)});
    }
    renderer.addAnnotation(new HeadingLayer(poses, colour), Layer.FOREGROUND);
  }

  /** Adds an entry to the legend. */
  void key(LegendItem item) {
    legend.add(item);
  }

  XYPlot plot(String across, String up, Rectangle2D bounds) {
    XYPlot plot =
        new XYPlot(
            series,
            Style.axis(across, bounds.getMinX(), bounds.getMaxX()),
            Style.axis(up, bounds.getMinY(), bounds.getMaxY()),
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
