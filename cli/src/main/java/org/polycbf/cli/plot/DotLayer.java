package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.util.List;
import java.util.Map;

/** Many small dots, which lie under the runs and so never hide one. */
@SuppressWarnings("serial")
final class DotLayer extends PaintedLayer {
  private final List<double[]> points;
  private final Color colour;

  DotLayer(List<double[]> points, Color colour) {
    this.points = points;
    this.colour = colour;
  }

  @Override
  public Map<String, Object> data() {
    return PlotData.marks(points, colour, Style.SPECK);
  }

  @Override
  void paint(Graphics2D page, AffineTransform toPage) {
    page.setPaint(colour);
    for (double[] point : points) {
      Point2D at = toPage.transform(new Point2D.Double(point[0], point[1]), null);
      if (page.getClipBounds().contains(at)) {
        page.fill(
            AffineTransform.getTranslateInstance(at.getX(), at.getY())
                .createTransformedShape(Style.SPECK));
      }
    }
  }
}
