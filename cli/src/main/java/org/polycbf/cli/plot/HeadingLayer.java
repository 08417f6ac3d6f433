package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.util.List;
import java.util.Map;

/** Darts that show which way a vehicle faces. One that would hide the one before it is left out. */
@SuppressWarnings("serial")
final class HeadingLayer extends PaintedLayer {
  /** The least distance between two darts, on the page. */
  private static final double GAP = 20;

  /** Each has a place and an angle, in the user's units. */
  private final List<double[]> poses;

  private final Color colour;

  HeadingLayer(List<double[]> poses, Color colour) {
    this.poses = poses;
    this.colour = colour;
  }

  @Override
  public Map<String, Object> data() {
    return PlotData.layer(
        "darts", colour, Map.of("poses", poses, "mark", PlotData.path(Style.DART)));
  }

  @Override
  void paint(Graphics2D page, AffineTransform toPage) {
    Point2D last = null;
    for (double[] pose : poses) {
      Point2D at = toPage.transform(new Point2D.Double(pose[0], pose[1]), null);
      if (page.getClipBounds().contains(at) && (last == null || last.distance(at) >= GAP)) {
        AffineTransform place = AffineTransform.getTranslateInstance(at.getX(), at.getY());
        place.rotate(
            Math.cos(pose[2]) * toPage.getScaleX(), Math.sin(pose[2]) * toPage.getScaleY());
        Shape dart = place.createTransformedShape(Style.DART);
        page.setPaint(Color.WHITE);
        page.setStroke(Style.solid(1.6));
        page.draw(dart);
        page.setPaint(colour);
        page.fill(dart);
        last = at;
      }
    }
  }
}
