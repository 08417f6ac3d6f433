package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import org.polycbf.internal.service.ViewService;

/**
 * What sensor files hold, as one image, so that a million points cost the page no more than ten.
 */
@SuppressWarnings("serial")
final class SensorLayer extends PaintedLayer {
  private static final int SIZE = 1200;

  /** How many pixels a point spreads to on each side. */
  private static final int DOT = 1;

  private final Rectangle2D box;
  private final BufferedImage image = new BufferedImage(SIZE, SIZE, BufferedImage.TYPE_INT_ARGB);
  private final int[] pixels = new int[SIZE * SIZE];

  /** Makes the image of a box in the plane. */
  SensorLayer(ViewService geometry, Rectangle2D box) {
    this.box = box;
    geometry.notFree(Shapes.box(box), SIZE).stream()
        .forEach(at -> pixels[at] = Style.NOT_FREE.getRGB());
    geometry.forEachCloudPoint(point -> dot(point[0], point[1]));
    image.setRGB(0, 0, SIZE, SIZE, pixels, 0, SIZE);
  }

  /** Tells whether anything was drawn in a colour. */
  boolean shows(Color colour) {
    return Arrays.stream(pixels).anyMatch(pixel -> pixel == colour.getRGB());
  }

  private void dot(double x, double y) {
    if (box.contains(x, y)) {
      int column = (int) ((x - box.getMinX()) / box.getWidth() * SIZE);
      int row = (int) ((y - box.getMinY()) / box.getHeight() * SIZE);
      for (int j = Math.max(0, row - DOT); j <= Math.min(SIZE - 1, row + DOT); j++) {
        for (int i = Math.max(0, column - DOT); i <= Math.min(SIZE - 1, column + DOT); i++) {
          pixels[j * SIZE + i] = Style.POINT.getRGB();
        }
      }
    }
  }

  @Override
  public Map<String, Object> data() {
    double[] extent = {box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY()};
    String png = Base64.getEncoder().encodeToString(PngCanvas.encode(image));
    return Map.of("kind", "image", "extent", extent, "png", png);
  }

  @Override
  void paint(Graphics2D page, AffineTransform toPage) {
    AffineTransform place = new AffineTransform(toPage);
    place.translate(box.getMinX(), box.getMinY());
    place.scale(box.getWidth() / SIZE, box.getHeight() / SIZE);
    page.drawImage(image, place, null);
  }
}
