package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jfree.chart.plot.XYPlot;
import org.polycbf.internal.service.CeilingHandle;
import org.polycbf.internal.service.NamedRange;
import org.polycbf.internal.service.Polygon;
import org.polycbf.internal.service.ProblemHandle;
import org.polycbf.internal.service.StatePlane;
import org.polycbf.internal.service.ViewService;

/** A window on the plane of a view. */
final class PlanePlot extends Layers {
  private final ProblemHandle problem;
  private final StatePlane view;
  private final Rectangle2D bounds;
  private final ViewService geometry;
  private final Rectangle2D stateBox;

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
    drawAllowedSet(Optional.empty());
  }

  /** Draws the lost states too. They go under the obstacles, where they may have any outline. */
  void drawAllowedSet(Optional<CeilingHandle> ceiling) {
    fill(stateBox, Color.WHITE);
    if (ceiling.isPresent()) {
      fill(Shapes.path(ceiling.get().lost(view, Shapes.box(visible()))), Style.LOST);
      key(Style.areaKey("Proved lost", Style.LOST, Style.BOX));
      key(Style.areaKey("Undecided", Color.WHITE, Style.BOX));
    }
    List<Shape> areas =
        new ArrayList<>(geometry.avoidedBoxes().stream().map(Shapes::rectangle).toList());
    List<Shape> edges = new ArrayList<>(areas);
    List<Polygon> walls = geometry.forbidden(Shapes.box(visible()));
    if (!walls.isEmpty()) {
      areas.add(Shapes.path(walls));
      edges.add(Shapes.edgesWithin(Shapes.path(walls), visible()));
    }
    // Filling last hides the edges that lie inside another obstacle.
    edges.forEach(edge -> stroke(edge, Style.OBSTACLE_EDGE, Style.solid(2)));
    areas.forEach(area -> fill(area, Style.OBSTACLE));
    drawSides();
    if (!areas.isEmpty()) {
      key(Style.areaKey("Unsafe region", Style.OBSTACLE, Style.OBSTACLE_EDGE));
    }
  }

  /** Draws the state box's sides: walls solid, open sides dashed and seams dotted. */
  private void drawSides() {
    List<Polygon> walls = new ArrayList<>();
    List<Polygon> open = new ArrayList<>();
    List<Polygon> seams = new ArrayList<>();
    for (boolean upright : new boolean[] {true, false}) {
      int state = upright ? view.across() : view.up();
      for (boolean high : new boolean[] {false, true}) {
        boolean wall = state == StatePlane.TIME || problem.isWall(state, high);
        (wall ? walls : problem.wraps(state) ? seams : open)
            .add(Shapes.side(stateBox, upright, high));
      }
    }
    stroke(Shapes.strokes(walls, stateBox), Style.BOX, Style.solid(1));
    drawSides("Open side", open, Style.dashed(2));
    drawSides("Seam of an angle", seams, Style.dotted(2));
  }

  private void drawSides(String label, List<Polygon> sides, Stroke stroke) {
    if (!sides.isEmpty()) {
      stroke(Shapes.strokes(sides, stateBox), Style.BOX, stroke);
      key(Style.lineKey(label, Style.BOX, stroke));
    }
  }

  /** Strokes the edge of a set, but not along a seam or an open side, which do not bound it. */
  void outline(Shape shape, Color colour, Stroke stroke) {
    stroke(
        Shapes.edgesWhere(
            shape,
            (from, to) ->
                !isOnGap(view.across(), from[0], to[0])
                    && !isOnGap(view.up(), from[1], to[1])
                    && !Shapes.isCut(shape, from, to)),
        colour,
        stroke);
  }

  private boolean isOnGap(int state, double from, double to) {
    if (state == StatePlane.TIME) {
      return false;
    }
    NamedRange range = problem.states().get(state);
    boolean high = from > range.centre();
    double end = high ? range.high() : range.low();
    double hair = 1e-7 * (range.high() - range.low());
    return !problem.isWall(state, high) && Math.abs(from - end) < hair && Math.abs(to - end) < hair;
  }

  /** Takes the label for an axis of time. */
  XYPlot plot(String time) {
    String across = view.isOverTime() ? time : problem.states().get(view.across()).name();
    return plot(across, problem.states().get(view.up()).name(), bounds);
  }
}
