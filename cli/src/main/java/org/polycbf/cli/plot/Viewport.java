package org.polycbf.cli.plot;

import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.stream.Stream;
import org.jfree.chart.ChartRenderingInfo;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.ui.RectangleInsets;
import org.polycbf.internal.service.StatePlane;
import org.polycbf.internal.service.ViewService;

/**
 * The part of the plane that a picture shows.
 *
 * @param zoomed whether it leaves out some of the state box
 * @param toScale whether a unit is as long on both axes
 */
record Viewport(Rectangle2D bounds, boolean zoomed, boolean toScale) {
  private static final double MARGIN = 0.04;

  /** A set on a map is zoomed to if the close view is less than this part of the box's area. */
  private static final double SMALL = 0.5;

  /** About the width over the height of the room that the page has for the plot. */
  private static final double ASPECT = 1.4;

  /** A box that is more times longer than wide would be a sliver if drawn to scale. */
  private static final double SLIVER = 8;

  /**
   * Frames the state box and what is drawn near it, or else a small set on a large map.
   *
   * @param shadows the projection of each piece
   * @param zooms whether it may close in on the set
   */
  static Viewport of(
      Scene scene, StatePlane view, Rectangle2D box, List<Shape> shadows, boolean zooms) {
    Rectangle2D near = grown(box, 0.4);
    List<Rectangle2D> drawn =
        Stream.concat(
                shadows.stream().map(shadow -> shadow.getBounds2D().createIntersection(near)),
                Stream.concat(scene.starts().stream(), scene.counterexample().stream())
                    .map(state -> view.point(0, state))
                    .filter(point -> near.contains(point[0], point[1]))
                    .map(point -> new Rectangle2D.Double(point[0], point[1], 0, 0)))
            .toList();
    Rectangle2D whole = around(drawn.stream().reduce(box, Rectangle2D::createUnion), view);
    if (view.isOverTime()) {

      return new Viewport(whole, false, false);
    }
    boolean positions = new ViewService(scene.problem(), view).showsPositions();
    Rectangle2D bounds = whole;
    if (zooms && !shadows.isEmpty() && scene.problem().hasSensors()) {
      Rectangle2D close = grown(drawn.stream().reduce(Rectangle2D::createUnion).orElse(box), 0.2);
      close = (positions ? pageShaped(close) : close).createIntersection(whole);
      if (!close.isEmpty() && area(close) < SMALL * area(box)) {
        bounds = close;
      }
    }
    double aspect = bounds.getWidth() / bounds.getHeight();
    return new Viewport(
        bounds, !bounds.equals(whole), positions && aspect < SLIVER && 1 / aspect < SLIVER);
  }

  /** Frames some positions, which may all be in line. */
  static Viewport ofPositions(Rectangle2D extent) {
    double longest = Math.max(extent.getWidth(), extent.getHeight());
    double margin = longest > 0 ? 0.06 * longest : 1;
    Rectangle2D bounds =
        new Rectangle2D.Double(
            extent.getX() - margin,
            extent.getY() - margin,
            extent.getWidth() + 2 * margin,
            extent.getHeight() + 2 * margin);
    return new Viewport(bounds, false, true);
  }

  /** Returns a box with a margin round it, except along time. */
  static Rectangle2D around(Rectangle2D box, StatePlane view) {
    Rectangle2D bounds = grown(box, MARGIN);
    if (view.isOverTime()) {
      bounds.setRect(0, bounds.getY(), view.duration(), bounds.getHeight());
    }
    return bounds;
  }

  /** Pads a finished chart's plot until it has this window's shape on the page. */
  void equalizeScales(JFreeChart chart, Rectangle2D page) {
    ChartRenderingInfo layout = new ChartRenderingInfo(null);
    Graphics2D trial = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
    chart.draw(trial, page, layout);
    trial.dispose();
    Rectangle2D room = layout.getPlotInfo().getDataArea();
    double scale =
        Math.min(room.getWidth() / bounds.getWidth(), room.getHeight() / bounds.getHeight());
    double x = (room.getWidth() - scale * bounds.getWidth()) / 2;
    double y = (room.getHeight() - scale * bounds.getHeight()) / 2;
    RectangleInsets old = chart.getPlot().getInsets();
    chart
        .getPlot()
        .setInsets(
            new RectangleInsets(
                old.getTop() + y, old.getLeft() + x, old.getBottom() + y, old.getRight() + x));
  }

  private static Rectangle2D pageShaped(Rectangle2D box) {
    double width = Math.max(box.getWidth(), ASPECT * box.getHeight());
    double height = width / ASPECT;
    return new Rectangle2D.Double(
        box.getCenterX() - width / 2, box.getCenterY() - height / 2, width, height);
  }

  private static Rectangle2D grown(Rectangle2D box, double share) {
    double x = share * box.getWidth();
    double y = share * box.getHeight();
    return new Rectangle2D.Double(
        box.getX() - x, box.getY() - y, box.getWidth() + 2 * x, box.getHeight() + 2 * y);
  }

  private static double area(Rectangle2D box) {
    return box.getWidth() * box.getHeight();
  }
}
