package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYLineAnnotation;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.polycbf.internal.service.SweepPoint;
import org.polycbf.internal.service.SweepService;

/** Volume against the parameter with the most values, with a line for each choice of the rest. */
final class VolumeChart {
  private static final int MOST_LABELS = 9;

  /** Positive values that span more than this ratio would crowd at one end of an even scale. */
  private static final double WIDE = 50;

  private final String name;
  private final List<String> values;
  private final double[] numbers;

  /** Where each value stands on the axis. */
  private final double[] places;

  private final List<NumberTick> ticks = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Map<String, List<SweepPoint>> lines;
  private final XYSeriesCollection marks = new XYSeriesCollection();
  private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, true);

  VolumeChart(List<SweepPoint> all, List<SweepService.Parameter> axes) {
    SweepService.Parameter axis =
        axes.stream().max(Comparator.comparingInt(a -> a.rising().size())).orElseThrow();
    name = axis.name();
    List<SweepPoint> points = all.stream().filter(point -> point.result().isPresent()).toList();
    List<String> good = points.stream().map(point -> point.values().get(name)).distinct().toList();
    values = axis.rising().stream().filter(good::contains).toList();
    numbers =
        values.stream()
            .mapToDouble(value -> axis.numbers()[axis.rising().indexOf(value)])
            .toArray();
    places = new double[numbers.length];
    lines =
        points.stream()
            .sorted(Comparator.comparingInt(this::rank))
            .collect(Collectors.groupingBy(this::others, LinkedHashMap::new, Collectors.toList()));
    notes.add("Against " + name + ".");
    double[] finite = Arrays.stream(numbers).filter(Double::isFinite).distinct().toArray();
    if (finite.length < 2
        || Arrays.stream(numbers).anyMatch(Double::isNaN)
        || (finite[0] > 0 && finite[finite.length - 1] > WIDE * finite[0] && values.size() < 20)) {
      spaceEvenly();
    } else {
      spaceToScale(finite[0], finite[finite.length - 1]);
    }
  }

  /** Draws the chart. With one line, the points whose sets are shown have their sets' colours. */
  JFreeChart chart(List<SweepPoint> shown) {
    LegendItemCollection legend = new LegendItemCollection();
    List<Color> colours = Style.SERIES;
    boolean single = lines.size() == 1;
    int index = 0;
    for (Map.Entry<String, List<SweepPoint>> line : lines.entrySet()) {
      Color colour = single ? Style.BOX : colours.get(index++ % colours.size());
      join(line.getValue(), colour);
      for (SweepPoint point : line.getValue()) {
        Color own = single && shown.contains(point) ? colours.get(shown.indexOf(point)) : colour;
        mark(
            point, point.isProved() ? Style.DOT : Style.CROSS, point.isProved() ? own : Style.FLAW);
      }
      if (!line.getKey().isEmpty() && lines.size() <= colours.size()) {
        legend.add(Style.lineKey(line.getKey(), colour, Style.solid(2)));
      }
    }
    if (lines.size() > colours.size()) {
      notes.add("Each of the " + lines.size() + " lines fixes the other parameters.");
    }
    List<SweepPoint> points = lines.values().stream().flatMap(List::stream).toList();
    legend.add(Style.markKey("Proved", Style.DOT, Style.BOX));
    if (!points.stream().allMatch(SweepPoint::isProved)) {
      legend.add(Style.markKey("No proved set", Style.CROSS, Style.FLAW));
    }
    double most =
        points.stream().mapToDouble(SweepPoint::volume).filter(v -> v > 0).max().orElse(1);
    XYPlot plot =
        new XYPlot(marks, across(), Style.axis("volume", -0.04 * most, 1.06 * most), renderer);

    plot.setRangeGridlinePaint(Style.OUTSIDE);
    plot.setRangeGridlineStroke(Style.solid(1));
    plot.setFixedLegendItems(legend);
    return PngCanvas.chart("Proved volume", notes, plot);
  }

  private void spaceEvenly() {
    Arrays.setAll(places, k -> k);
    int stride = (values.size() + MOST_LABELS - 1) / MOST_LABELS;
    for (int k = (values.size() - 1) % stride; k < values.size(); k += stride) {
      tick(k, values.get(k));
    }
    notes.add("Values are evenly spaced, not to scale.");
  }

  /** An infinite value stands a little beyond the finite ones. */
  private void spaceToScale(double low, double high) {
    NumberAxis scale = Style.axis(name, low, high);
    double step = scale.getTickUnit().getSize();
    for (int k = 0; k <= 10; k++) {
      double at = (Math.ceil(low / step - 1e-9) + k) * step;
      if (at <= high + 1e-9 * step) {
        tick(at, scale.getNumberFormatOverride().format(at));
      }
    }
    double gap = (high - low) / 4;
    for (int k = 0; k < places.length; k++) {
      places[k] = Math.max(low - gap, Math.min(high + gap, numbers[k]));
      if (Double.isInfinite(numbers[k])) {
        tick(places[k], values.get(k));
      }
    }
  }

  private void tick(double at, String label) {
    ticks.add(new NumberTick(at, label, TextAnchor.TOP_CENTER, TextAnchor.CENTER, 0));
  }

  @SuppressWarnings("serial")
  private NumberAxis across() {
    NumberAxis axis =
        new NumberAxis(name) {
          @Override
          public List<NumberTick> refreshTicks(
              Graphics2D page, AxisState state, Rectangle2D area, RectangleEdge edge) {
            return ticks;
          }
        };
    double span = places[places.length - 1] - places[0];
    double margin = span > 0 ? 0.06 * span : 1;
    return Style.axis(axis, places[0] - margin, places[places.length - 1] + margin);
  }

  /** The way to an infinite value, or to a point with no set, is dashed. */
  private void join(List<SweepPoint> line, Color colour) {
    for (int k = 1; k < line.size(); k++) {
      SweepPoint a = line.get(k - 1);
      SweepPoint b = line.get(k);
      boolean solid =
          a.isProved() && b.isProved() && Double.isFinite(numbers[rank(a)] - numbers[rank(b)]);
      Stroke stroke = solid ? Style.solid(2) : Style.dashed(1.4);
      renderer.addAnnotation(
          new XYLineAnnotation(
              places[rank(a)], a.volume(), places[rank(b)], b.volume(), stroke, colour),
          Layer.BACKGROUND);
    }
  }

  private void mark(SweepPoint point, Shape shape, Color colour) {
    int index = marks.getSeriesCount();
    XYSeries one = new XYSeries(index);
    one.add(places[rank(point)], point.volume());
    marks.addSeries(one);
    renderer.setSeriesShape(index, shape, false);
    renderer.setSeriesPaint(index, colour, false);
  }

  private int rank(SweepPoint point) {
    return values.indexOf(point.values().get(name));
  }

  private String others(SweepPoint point) {
    return point.values().entrySet().stream()
        .filter(entry -> !entry.getKey().equals(name))
        .map(entry -> entry.getKey() + "=" + entry.getValue())
        .collect(Collectors.joining(", "));
  }
}
