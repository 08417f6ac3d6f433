package org.polycbf.cli.plot;

import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** A vector field, as arrows that are laid out on the page so that no units skew their heads. */
@SuppressWarnings("serial")
final class VectorFieldLayer extends PaintedLayer {
  private static final int COLUMNS = 24;
  private static final int ROWS = 18;
  private static final double LONGEST = 17;
  private static final double SHORTEST = 6;

  private record Arrow(double x, double y, double dx, double dy) {
    double speed() {
      return Math.hypot(dx, dy);
    }
  }

  /** In the user's units. */
  private final List<Arrow> samples = new ArrayList<>();

  VectorFieldLayer(Rectangle2D box, UnaryOperator<double[]> field) {
    for (int i = 0; i < COLUMNS; i++) {
      for (int j = 0; j < ROWS; j++) {
        double x = box.getMinX() + box.getWidth() * (i + 0.5) / COLUMNS;
        double y = box.getMinY() + box.getHeight() * (j + 0.5) / ROWS;
        double[] rate = field.apply(new double[] {x, y});
        samples.add(new Arrow(x, y, rate[0], rate[1]));
      }
    }
  }

  /** Tells whether nothing moves anywhere. */
  boolean isStill() {
    return samples.stream().allMatch(arrow -> arrow.speed() == 0);
  }

  /** Returns an arrow along the x axis, centred on the origin. */
  static Shape arrow(double length) {
    double tip = length / 2;
    Path2D path = new Path2D.Double();
    path.moveTo(-tip, 0);
    path.lineTo(tip, 0);
    path.moveTo(tip - 3.5, -1.8);
    path.lineTo(tip, 0);
    path.lineTo(tip - 3.5, 1.8);
    return path;
  }

  @Override
  public Map<String, Object> data() {
    List<double[]> arrows =
        samples.stream().map(a -> new double[] {a.x(), a.y(), a.dx(), a.dy()}).toList();
    return PlotData.layer("field", Style.FIELD, Map.of("arrows", arrows));
  }

  @Override
  void paint(Graphics2D page, AffineTransform toPage) {
    List<Arrow> arrows = new ArrayList<>();
    for (Arrow sample : samples) {
      double[] at = {sample.x(), sample.y()};
      toPage.transform(at, 0, at, 0, 1);
      arrows.add(
          new Arrow(
              at[0], at[1], sample.dx() * toPage.getScaleX(), sample.dy() * toPage.getScaleY()));
    }
    page.setPaint(Style.FIELD);
    arrows.stream()
        .filter(arrow -> arrow.speed() == 0)
        .forEach(rest -> page.fill(new Ellipse2D.Double(rest.x() - 1, rest.y() - 1, 2, 2)));
    arrows.removeIf(arrow -> arrow.speed() == 0 || !Double.isFinite(arrow.speed()));
    double[] speeds = arrows.stream().mapToDouble(Arrow::speed).sorted().toArray();
    page.setStroke(Style.solid(0.8));
    for (Arrow arrow : arrows) {
      // Against a high quantile, so that one pole does not shrink all the other arrows.
      double share = Math.min(1, Math.sqrt(arrow.speed() / speeds[speeds.length * 9 / 10]));
      AffineTransform place = AffineTransform.getTranslateInstance(arrow.x(), arrow.y());
      place.rotate(arrow.dx(), arrow.dy());
      page.draw(place.createTransformedShape(arrow(SHORTEST + share * (LONGEST - SHORTEST))));
    }
  }
}
