package org.polycbf.cli.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Paint;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Line2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYDataset;

/** A plot's layers and legend as plain values, which {@code _drawing.py} reads. */
final class PlotData {
  /** Curves become lines, to within this share of their size. */
  private static final double FLATNESS = 1e-3;

  /** A layer that can say what it draws. */
  interface Layer {
    Map<String, Object> data();
  }

  private PlotData() {}

  static Map<String, Object> of(XYPlot plot) {
    XYLineAndShapeRenderer renderer = (XYLineAndShapeRenderer) plot.getRenderer();
    Collection<?> annotations = renderer.getAnnotations();
    List<Map<String, Object>> layers = new ArrayList<>();
    annotations.forEach(layer -> layers.add(((Layer) layer).data()));
    for (int k = 0; k < plot.getDataset().getSeriesCount(); k++) {
      layers.add(series(plot.getDataset(), renderer, k));
    }
    LegendItemCollection keys = plot.getLegendItems();
    return Map.of(
        "across", axis(plot.getDomainAxis()),
        "up", axis(plot.getRangeAxis()),
        "background", colour(plot.getBackgroundPaint()),
        "layers", layers,
        "legend", IntStream.range(0, keys.getItemCount()).mapToObj(k -> key(keys.get(k))).toList());
  }

  static Map<String, Object> area(Shape shape, Paint fill) {
    return layer("area", fill, Map.of("path", path(shape)));
  }

  static Map<String, Object> outline(Shape shape, Paint paint, Stroke stroke) {
    return layer("outline", paint, Map.of("path", path(shape), "pen", pen(stroke)));
  }

  /** The mark is in the units of the page, round the origin. */
  static Map<String, Object> marks(List<double[]> points, Paint paint, Shape mark) {
    return layer("marks", paint, Map.of("points", points, "mark", path(mark)));
  }

  static Map<String, Object> layer(String kind, Paint paint, Map<String, Object> rest) {
    Map<String, Object> layer = new HashMap<>(rest);
    layer.put("kind", kind);
    layer.put("colour", colour(paint));
    return layer;
  }

  /** Returns each segment's kind, as {@link PathIterator} numbers them, and its end. */
  static List<double[]> path(Shape shape) {
    Rectangle2D bounds = shape.getBounds2D();
    double flatness = FLATNESS * Math.max(bounds.getWidth(), bounds.getHeight());
    List<double[]> segments = new ArrayList<>();
    double[] end = new double[6];
    for (PathIterator at = shape.getPathIterator(null, flatness); !at.isDone(); at.next()) {
      int kind = at.currentSegment(end);
      segments.add(new double[] {kind, end[0], end[1]});
    }
    return segments;
  }

  private static Map<String, Object> series(
      XYDataset data, XYLineAndShapeRenderer renderer, int series) {
    List<double[]> points =
        IntStream.range(0, data.getItemCount(series))
            .mapToObj(k -> new double[] {data.getXValue(series, k), data.getYValue(series, k)})
            .toList();
    Paint paint = renderer.getSeriesPaint(series);
    return renderer.getItemLineVisible(series, 0)
        ? line(points, paint, renderer.getSeriesStroke(series))
        : marks(points, paint, renderer.getSeriesShape(series));
  }

  private static Map<String, Object> line(List<double[]> points, Paint paint, Stroke stroke) {
    return layer("line", paint, Map.of("points", points, "pen", pen(stroke)));
  }

  /** A key is a layer with nothing in it. */
  private static Map<String, Object> key(LegendItem item) {
    Map<String, Object> key;
    if (item.isLineVisible()) {
      key =
          item.getLine() instanceof Line2D
              ? line(List.of(), item.getLinePaint(), item.getLineStroke())
              : layer("arrow", item.getLinePaint(), Map.of("mark", path(item.getLine())));
    } else if (item.isShapeOutlineVisible()) {
      key = layer("patch", item.getFillPaint(), Map.of("edge", colour(item.getOutlinePaint())));
    } else {
      key = marks(List.of(), item.getFillPaint(), item.getShape());
    }
    key.put("label", item.getLabel());
    return key;
  }

  private static Map<String, Object> axis(ValueAxis axis) {
    return Map.of(
        "label", axis.getLabel(), "limits", List.of(axis.getLowerBound(), axis.getUpperBound()));
  }

  private static Map<String, Object> pen(Stroke stroke) {
    BasicStroke pen = (BasicStroke) stroke;
    float[] dashes = pen.getDashArray();
    return Map.of(
        "width",
        (double) pen.getLineWidth(),
        "round",
        pen.getEndCap() == BasicStroke.CAP_ROUND,
        "dashes",
        dashes == null ? new double[0] : new double[] {dashes[0], dashes[1]});
  }

  private static String colour(Paint paint) {
    return "#%08x".formatted(Integer.rotateLeft(((Color) paint).getRGB(), 8));
  }
}
