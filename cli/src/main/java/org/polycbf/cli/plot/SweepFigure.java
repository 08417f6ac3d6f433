package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.plot.XYPlot;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.problem.Definition;
import org.polycbf.internal.result.Certificate;
import org.polycbf.internal.sweep.GridPoint;
import org.polycbf.internal.sweep.ParameterAxis;
import org.polycbf.internal.sweep.Sweep;

/** A sweep's picture: its proved sets over one another, beside their volumes. */
public final class SweepFigure {
  private static final Sheet SHEET = new Sheet(540, 500, 2);

  private SweepFigure() {}

  /** Returns the picture of a finished sweep as the bytes of a PNG file. It needs no display. */
  public static byte[] png(String name, Sweep sweep, List<ParameterAxis> axes) {
    List<GridPoint> proved = sweep.points().stream().filter(GridPoint::isProved).toList();
    int count = Math.min(proved.size(), Style.SERIES.size());
    List<GridPoint> shown =
        IntStream.range(0, count)
            .mapToObj(k -> proved.get(k * (proved.size() - 1) / Math.max(1, count - 1)))
            .toList();
    GridPoint backdrop =
        sweep.points().stream()
            .filter(point -> point.result().isPresent())
            .filter(point -> shown.isEmpty() || shown.contains(point))
            .max(Comparator.comparingDouble(GridPoint::volume))
            .orElseThrow();
    Definition problem = sweep.problem(backdrop);
    List<String> notes = new ArrayList<>();
    if (count < proved.size()) {
      notes.add(count + " of " + proved.size() + " sets.");
    }
    notes.add("The allowed set is that of " + backdrop.label() + ".");
    if (problem.model().stateCount() > 2) {
      notes.add("Sets are projected; obstacles are sliced through the box's centre.");
    }
    return SHEET.png(
        Sheet.chart(name + ": proved safe sets", notes, sets(shown, problem.model())),
        new VolumeChart(sweep.points(), axes, problem).chart(shown));
  }

  private static XYPlot sets(List<GridPoint> shown, Model model) {
    List<Integer> order = View.usualAxes(model);
    boolean line = order.size() == 1;
    double[] centre = model.states().stream().mapToDouble(Range::centre).toArray();
    View view =
        new View(line ? View.TIME : order.get(0), order.get(line ? 0 : 1), centre, 1, false);
    List<Shape> outlines =
        IntStream.range(0, shown.size()).mapToObj(k -> outline(shown, k, view)).toList();
    Rectangle2D box =
        outlines.stream()
            .map(Shape::getBounds2D)
            .reduce(new Shapes(model, view).stateBox(), Rectangle2D::createUnion);
    Plane plane = new Plane(model, view, Window.around(box, view));
    plane.drawAllowedSet();
    for (int k = 0; k < shown.size(); k++) {
      Color colour = Style.SERIES.get(k);
      // Later lines are thinner, so that edges which coincide all show.
      Stroke stroke = Style.solid(1.4 + Math.min(1.2, 4.0 / shown.size()) * (shown.size() - 1 - k));
      plane.fill(
          outlines.get(k), new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 22));
      plane.stroke(outlines.get(k), colour, stroke);
      plane.key(Style.lineKey(shown.get(k).label(), colour, stroke));
    }
    XYPlot plot = plane.plot();
    plot.getDomainAxis().setVisible(!line);
    return plot;
  }

  private static Shape outline(List<GridPoint> shown, int index, View view) {
    Certificate result = shown.get(index).result().orElseThrow();
    Model model = result.problem().model();
    Shapes shapes = new Shapes(model, view);
    Shape set =
        Shapes.union(
            result.pieces().stream()
                .map(piece -> shapes.projection(FactoredPolytope.of(piece, model)))
                .toList());
    if (!view.isOverTime()) {
      return set;
    }
    // With one state the sets are intervals, which stand side by side.
    Rectangle2D ends = set.getBounds2D();
    double width = 1.0 / shown.size();
    return new Rectangle2D.Double(
        (index + 0.3) * width, ends.getY(), 0.4 * width, ends.getHeight());
  }
}
