package org.polycbf.cli.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import org.polycbf.internal.model.Sensed;

/**
 * What sensor files hold, as one image, so that a million points cost the page no more than ten.
 */
@SuppressWarnings("serial")
final class Readings extends Overlay {
  private static final int SIZE = 1200;

  /** How many pixels a point spreads to on each side. */
  private static final int DOT = 1;

  private final View view;
  private final Rectangle2D box;
  private final BufferedImage image = new BufferedImage(SIZE, SIZE, BufferedImage.TYPE_INT_ARGB);
  private final int[] pixels = new int[SIZE * SIZE];

  /** Makes an empty image of a box in the plane. */
  Readings(View view, Rectangle2D box) {
    this.view = view;
    this.box = box;
  }

  void add(Sensed sensed) {
    if (sensed.isGrid()) {
      addCells(sensed);
    } else if (view.liesIn(sensed.axes())) {
      addPoints(sensed);
    }
    image.setRGB(0, 0, SIZE, SIZE, pixels, 0, SIZE);
  }

  /** Tells whether anything was drawn in a colour. */
  boolean shows(Color colour) {
    return Arrays.stream(pixels).anyMatch(pixel -> pixel == colour.getRGB());
  }

  private void addCells(Sensed sensed) {
    for (int at = 0; at < pixels.length; at++) {
      int row = at / SIZE;
      double x = box.getMinX() + box.getWidth() * (at % SIZE + 0.5) / SIZE;
      double y = box.getMinY() + box.getHeight() * (row + 0.5) / SIZE;
      if (pixels[at] == 0 && !sensed.free().test(sensed.position(view.state(x, y)))) {
        pixels[at] = Style.NOT_FREE.getRGB();
      }
    }
  }

  /** Draws the points that lie within the radius of the plane. */
  private void addPoints(Sensed sensed) {
    int[] axes = sensed.axes();
    double[] state = view.at().clone();
    sensed
        .boxes()
        .walk(
            sensed.position(state),
            (point, high, single) -> {
              if (single) {
                double[] offset = sensed.toAxes(point);
                boolean near = true;
                for (int i = 0; i < axes.length; i++) {
                  state[axes[i]] = sensed.origin()[i] + offset[i];
                  near &=
                      view.shows(axes[i])
                          || Math.abs(state[axes[i]] - view.at()[axes[i]]) <= sensed.radius();
                }
                if (near) {
                  dot(state[view.across()], state[view.up()]);
                }
              }
              return true;
            });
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
  void paint(Graphics2D page, AffineTransform toPage) {
    AffineTransform place = new AffineTransform(toPage);
    place.translate(box.getMinX(), box.getMinY());
    place.scale(box.getWidth() / SIZE, box.getHeight() / SIZE);
    page.drawImage(image, place, null);
  }
}
