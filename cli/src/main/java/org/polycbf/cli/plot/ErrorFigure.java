package org.polycbf.cli.plot;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.CombinedDomainXYPlot;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.polycbf.internal.number.Decimals;
import org.polycbf.internal.service.CalibrationReport;
import org.polycbf.internal.service.NamedRange;

/** Each state's error over time, against what the disturbances and the noise allow. */
public final class ErrorFigure {
  private static final int MOST_PANELS = 4;

  private ErrorFigure() {}

  /** Returns the file's bytes. Some row must have been checked. */
  public static byte[] png(CalibrationReport report) {
    List<String> names = report.checked().stateNames();
    List<Integer> shown =
        IntStream.range(0, names.size())
            .filter(i -> !report.errors(i).isEmpty())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -worstShare(report.errors(i))))
            .limit(MOST_PANELS)
            .sorted()
            .toList();
    // A clock that counts from 1970 would leave no room for the ticks.
    NamedRange times = report.times();
    double span = times.high() > times.low() ? times.high() - times.low() : 1;
    double origin = Math.abs(times.low()) > 1e4 * span ? Math.floor(times.low()) : 0;
    String label = origin == 0 ? "t" : "t − " + Decimals.text(origin);
    double start = times.low() - origin;
    CombinedDomainXYPlot plot = new CombinedDomainXYPlot(Style.axis(label, start, start + span));
    plot.setGap(14);
    shown.forEach(i -> plot.add(panel(names.get(i), report.errors(i), origin)));

    LegendItemCollection legend = new LegendItemCollection();
    legend.add(Style.areaKey("Allowed by disturbances and noise", Style.SAFE, Style.SAFE));
    legend.add(Style.markKey("Explained", Style.STEP, Style.INK));
    List<String> notes =
        new ArrayList<>(
            List.of(
                "Each reading, less the middle of what the model allows after the rows before it."));
    if (report.contradiction().isPresent()) {
      legend.add(Style.markKey("Not explained", Style.SQUARE_STEP, Style.FLAW));
    }
    if (shown.size() < names.size()) {
      notes.add("These are the " + shown.size() + " states with the worst errors.");
    }
    plot.setFixedLegendItems(legend);
    String title =
        report
            .contradiction()
            .map(
                first ->
                    "The log contradicts the model, first at t = " + Decimals.text(first.time()))
            .orElse("No row contradicts the model");
    JFreeChart chart = PngCanvas.chart(title, notes, plot);
    return new PngCanvas(900, 170 + 200 * shown.size(), 2).png(chart);
  }

  private static double worstShare(List<double[]> points) {
    return points.stream().mapToDouble(point -> Math.abs(point[1]) / point[2]).max().orElse(0);
  }

  private static XYPlot panel(String name, List<double[]> points, double origin) {
    YIntervalSeriesCollection bands = new YIntervalSeriesCollection();
    // The band stops where nothing was checked.
    double longest = 10 * (points.get(points.size() - 1)[0] - points.get(0)[0]) / points.size();
    XYSeries within = new XYSeries("within", false);
    XYSeries beyond = new XYSeries("beyond", false);
    double last = Double.NEGATIVE_INFINITY;
    for (double[] point : points) {
      if (point[0] - last >= longest) {
        bands.addSeries(new YIntervalSeries(bands.getSeriesCount(), false, true));
      }
      last = point[0];
      bands.getSeries(bands.getSeriesCount() - 1).add(point[0] - origin, 0, -point[2], point[2]);
      (Math.abs(point[1]) > point[2] ? beyond : within).add(point[0] - origin, point[1]);
    }
    // The bound is wide for a moment after each start, and must not set the scale.
    double usual =
        points.stream().mapToDouble(p -> p[2]).sorted().toArray()[points.size() * 9 / 10];
    double most = 1.1 * points.stream().mapToDouble(p -> Math.abs(p[1])).reduce(usual, Math::max);

    DeviationRenderer shade = new DeviationRenderer(false, false);
    shade.setDefaultFillPaint(Style.SAFE);
    shade.setAlpha(1);
    XYSeriesCollection errors = new XYSeriesCollection(within);
    errors.addSeries(beyond);
    XYLineAndShapeRenderer dots = new XYLineAndShapeRenderer(false, true);
    dots.setSeriesShape(0, Style.SPECK);
    dots.setSeriesPaint(0, Style.INK);
    dots.setSeriesShape(1, Style.SQUARE_STEP);
    dots.setSeriesPaint(1, Style.FLAW);

    NumberAxis axis = Style.axis("error in " + name, -most, most);
    XYPlot plot = new XYPlot(bands, null, axis, shade);
    plot.setDataset(1, errors);
    plot.setRenderer(1, dots);
    plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
    plot.setOutlinePaint(Style.INK);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    return plot;
  }
}
