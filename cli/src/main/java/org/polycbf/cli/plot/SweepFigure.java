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
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.ProblemOrResult;
import org.polycbf.internal.service.SetGeometry;
import org.polycbf.internal.service.StatePlane;
import org.polycbf.internal.service.SweepPoint;
import org.polycbf.internal.service.SweepService;
import org.polycbf.internal.service.ViewService;

/** A sweep's picture: its proved sets over one another, beside their volumes. */
public final class SweepFigure {
  private static final PngCanvas CANVAS = new PngCanvas(540, 500, 2);

  private SweepFigure() {}

  /** Returns the picture of a finished sweep as the bytes of a PNG file. It needs no display. */
  public static byte[] png(String name, SweepService sweep, List<SweepPoint> points) {
    List<SweepPoint> proved = points.stream().filter(SweepPoint::isProved).toList();
    int count = Math.min(proved.size(), Style.SERIES.size());
    List<SweepPoint> shown =
        IntStream.range(0, count)
            .mapToObj(k -> proved.get(k * (proved.size() - 1) / Math.max(1, count - 1)))
            .toList();
    SweepPoint backdrop =
        points.stream()
            .filter(point -> point.result().isPresent())
            .filter(point -> shown.isEmpty() || shown.contains(point))
            .max(Comparator.comparingDouble(SweepPoint::volume))
            .orElseThrow();
    ProblemHandle problem = sweep.problem(backdrop);
    List<String> notes = new ArrayList<>();
    if (count < proved.size()) {
      notes.add(count + " of " + proved.size() + " sets.");
    }
    notes.add("The allowed set is that of " + backdrop.label() + ".");
    List<SetGeometry> sets =
        shown.stream()
            .map(point -> new SetGeometry(ProblemOrResult.of(point.result().orElseThrow())))
            .toList();
    boolean projected =
        problem.stateCount() > 2 && sets.stream().allMatch(SetGeometry::hasProjections);
    double[] at = problem.centre();
    if (projected) {
      notes.add("Sets are projected; obstacles are sliced through the box's centre.");
    } else if (problem.stateCount() > 2) {
      at = SetGeometry.deepStates(backdrop.result().orElseThrow()).findFirst().orElse(at);
      notes.add("Sets and obstacles are sliced through " + problem.describe(at, 3) + ".");
    }
    StatePlane view = view(problem, at);
    List<Shape> outlines =
        IntStream.range(0, count)
            .mapToObj(k -> outline(sets.get(k), view, projected, k, count))
            .toList();
    return CANVAS.png(
        PngCanvas.chart(name + ": proved safe sets", notes, sets(shown, outlines, problem, view)),
        new VolumeChart(points, sweep.parameters(problem)).chart(shown));
  }

  private static StatePlane view(ProblemHandle problem, double[] at) {
    List<Integer> order = ViewService.usualAxes(problem);
    boolean line = order.size() == 1;
    return new StatePlane(line ? StatePlane.TIME : order.get(0), order.get(line ? 0 : 1), at, 1);
  }

  private static XYPlot sets(
      List<SweepPoint> shown, List<Shape> outlines, ProblemHandle problem, StatePlane view) {
    Rectangle2D box =
        outlines.stream()
            .map(Shape::getBounds2D)
            .reduce(
                Shapes.rectangle(new ViewService(problem, view).stateBox()),
                Rectangle2D::createUnion);
    PlanePlot plane = new PlanePlot(problem, view, Viewport.around(box, view));
    plane.drawAllowedSet();
    for (int k = 0; k < shown.size(); k++) {
      Color colour = Style.SERIES.get(k);
      // Later lines are thinner, so that edges which coincide all show.
      Stroke stroke = Style.solid(1.4 + Math.min(1.2, 4.0 / shown.size()) * (shown.size() - 1 - k));
      plane.fill(
          outlines.get(k), new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 22));
      plane.outline(outlines.get(k), colour, stroke);
      plane.key(Style.lineKey(shown.get(k).label(), colour, stroke));
    }
    XYPlot plot = plane.plot("t (s)");
    plot.getDomainAxis().setVisible(!view.isOverTime());
    return plot;
  }

  private static Shape outline(
      SetGeometry pieces, StatePlane view, boolean projected, int index, int count) {
    Shape set =
        Shapes.union(Shapes.each(projected ? pieces.projections(view) : pieces.slices(view)));
    if (!view.isOverTime()) {
      return set;
    }
    // With one state the sets are intervals, which stand side by side.
    Rectangle2D ends = set.getBounds2D();
    double width = 1.0 / count;
    return new Rectangle2D.Double(
        (index + 0.3) * width, ends.getY(), 0.4 * width, ends.getHeight());
  }
}
