package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.annotations.XYShapeAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.RectangleInsets;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.sweep.Axis;
import org.polycbf.internal.sweep.Point;
import org.polycbf.internal.sweep.Sweep;

/** A sweep's picture: its proved sets over one another, beside their volumes. */
public final class SweepFigure {
  private static final int PANEL = 540;
  private static final int HEIGHT = 500;
  private static final int SCALE = 2;

  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  static final List<Color> COLOURS =
      IntStream.of(0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00, 0x222222)
          .mapToObj(Color::new)
          .toList();

  private final XYPlot plot = new XYPlot(null, null, null, new XYLineAndShapeRenderer());
  private final LegendItemCollection legend = new LegendItemCollection();
  private final List<String> notes = new ArrayList<>();

  private SweepFigure() {}

  /** Tells whether this Java can set text, which takes a font and native libraries. */
  public static boolean canDraw() {
    System.setProperty("java.awt.headless", "true");
    try {
      Graphics2D trial = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
      return trial.getFontMetrics(Style.font(12)).stringWidth("x") > 0;
    } catch (LinkageError | InternalError | RuntimeException noFonts) {
      return false;
    }
  }

  /** Returns the picture of a finished sweep as the bytes of a PNG file. It needs no display. */
  public static byte[] png(String name, Sweep sweep, List<Axis> axes) {
    System.setProperty("java.awt.headless", "true");
    List<Point> proved = sweep.points().stream().filter(Point::isProved).toList();
    int count = Math.min(proved.size(), COLOURS.size());
    List<Point> shown =
        IntStream.range(0, count)
            .mapToObj(k -> proved.get(k * (proved.size() - 1) / Math.max(1, count - 1)))
            .toList();
    Point backdrop =
        sweep.points().stream()
            .filter(point -> point.result().isPresent())
            .filter(point -> shown.isEmpty() || shown.contains(point))
            .max(Comparator.comparingDouble(Point::volume))
            .orElseThrow();
    SweepFigure sets = new SweepFigure();
    if (count < proved.size()) {
      sets.notes.add(count + " of " + proved.size() + " sets.");
    }
    sets.draw(shown, sweep.problem(backdrop).model(), backdrop.label());

    BufferedImage image =
        new BufferedImage(2 * PANEL * SCALE, HEIGHT * SCALE, BufferedImage.TYPE_INT_RGB);
    Graphics2D page = image.createGraphics();
    page.scale(SCALE, SCALE);
    chart(name + ": proved safe sets", sets.notes, sets.plot)
        .draw(page, new Rectangle2D.Double(0, 0, PANEL, HEIGHT));
    new VolumeChart(sweep.points(), axes, sweep.problem(backdrop))
        .chart(shown)
        .draw(page, new Rectangle2D.Double(PANEL, 0, PANEL, HEIGHT));
    page.dispose();
    try {
      return ChartUtils.encodeAsPNG(image);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JFreeChart chart(String title, List<String> notes, XYPlot plot) {
    plot.setOutlinePaint(Style.INK);
    plot.setDomainGridlinesVisible(false);
    JFreeChart chart = new JFreeChart(title, Style.font(17), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(8, 4, 6, 14));
    chart
        .getRenderingHints()
        .put(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    chart.getLegend().setItemFont(Style.font(13));
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 5, 2, 12));
    chart.addSubtitle(new TextTitle(String.join(" ", notes), Style.font(12)));
    return chart;
  }

  private void draw(List<Point> shown, Model model, String label) {
    List<Range> states = model.states();
    int[] order =
        IntStream.concat(
                model.sensors().stream().flatMapToInt(s -> IntStream.of(s.sensed().axes())),
                IntStream.range(0, states.size()))
            .distinct()
            .toArray();
    boolean line = states.size() == 1;
    double[] centre = states.stream().mapToDouble(Range::centre).toArray();
    View view = new View(line ? View.TIME : order[0], order[line ? 0 : 1], centre, 1, false);
    Shapes shapes = new Shapes(model, view);
    drawAllowedSet(shapes);
    notes.add("The allowed set is that of " + label + ".");
    if (states.size() > 2) {
      notes.add("Sets are projected; obstacles are sliced through the box's centre.");
    }
    List<Shape> outlines = new ArrayList<>();
    for (int k = 0; k < shown.size(); k++) {
      Shape set = outline(shown.get(k), view);
      if (line) {
        // With one state the sets are intervals, which stand side by side.
        Rectangle2D ends = set.getBounds2D();
        double width = 1.0 / shown.size();
        set = new Rectangle2D.Double((k + 0.3) * width, ends.getY(), 0.4 * width, ends.getHeight());
      }
      outlines.add(set);
      Color colour = COLOURS.get(k);
      Color wash = new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 22);
      // Later lines are thinner, so that edges which coincide all show.
      Stroke stroke = Style.solid(1.4 + Math.min(1.2, 4.0 / shown.size()) * (shown.size() - 1 - k));
      plot.addAnnotation(new XYShapeAnnotation(set, stroke, colour, wash));
      legend.add(Style.lineKey(shown.get(k).label(), colour, stroke));
    }
    Scene scene =
        new Scene(
            model,
            "",
            List.of(),
            List.of(),
            true,
            List.of(),
            List.of(),
            List.of(),
            Optional.empty());
    Rectangle2D box =
        outlines.stream()
            .map(Shape::getBounds2D)
            .reduce(shapes.stateBox(), Rectangle2D::createUnion);
    Rectangle2D bounds = Window.of(scene, view, box, List.of()).bounds();
    NumberAxis across =
        Style.axis(line ? "" : states.get(order[0]).name(), bounds.getMinX(), bounds.getMaxX());
    across.setVisible(!line);
    plot.setDomainAxis(across);
    plot.setRangeAxis(Style.axis(states.get(view.up()).name(), bounds.getMinY(), bounds.getMaxY()));
    plot.setBackgroundPaint(Style.OUTSIDE);
    plot.setRangeGridlinesVisible(false);
    plot.setFixedLegendItems(legend);
  }

  private void drawAllowedSet(Shapes shapes) {
    Rectangle2D box = shapes.stateBox();
    plot.addAnnotation(new XYShapeAnnotation(box, Style.solid(1), Style.BOX, Color.WHITE));
    List<Shape> unsafe = new ArrayList<>(shapes.blocks());
    Contour walls = shapes.walls(box);
    if (walls.shape().getCurrentPoint() != null) {
      unsafe.add(walls.shape());
    }
    unsafe.forEach(s -> plot.addAnnotation(new XYShapeAnnotation(s, null, null, Style.OBSTACLE)));
    if (!unsafe.isEmpty()) {
      legend.add(Style.areaKey("Unsafe region", Style.OBSTACLE, Style.OBSTACLE));
    }
  }

  private static Shape outline(Point point, View view) {
    Model model = point.result().orElseThrow().problem().model();
    Shapes shapes = new Shapes(model, view);
    return Shapes.union(
        point.result().orElseThrow().pieces().stream()
            .map(piece -> shapes.projection(piece.polytope(model)))
            .toList());
  }
}
