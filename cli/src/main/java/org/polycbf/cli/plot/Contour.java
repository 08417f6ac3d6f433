package org.polycbf.cli.plot;

import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** Traces a curved region by marching squares. Specks smaller than a cell may be missed. */
final class Contour {
  private static final int CELLS = 400;
  private static final int BISECTIONS = 8;
  private static final int[][] CORNERS = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

  /** Tells which points belong to a region. */
  interface Region {
    boolean holds(double x, double y);
  }

  private final Region region;
  private final Rectangle2D window;
  private final boolean[][] held = new boolean[CELLS + 1][CELLS + 1];
  private final Path2D shape = new Path2D.Double();
  private final Path2D edge = new Path2D.Double();

  Contour(Region region, Rectangle2D window) {
    this.region = region;
    this.window = window;
    // JFreeChart skips a shape whose bounds have no area, as those of a level edge would.
    edge.moveTo(x(0), y(0));
    edge.closePath();
    edge.moveTo(x(CELLS), y(CELLS));
    for (int i = 0; i <= CELLS; i++) {
      for (int j = 0; j <= CELLS; j++) {
        held[i][j] = region.holds(x(i), y(j));
      }
    }
    for (int j = 0; j < CELLS; j++) {
      traceRow(j);
    }
  }

  /** Returns the region, as tiles in one path so that it fills with no seams. */
  Path2D shape() {
    return shape;
  }

  Path2D edge() {
    return edge;
  }

  /** Returns the closed path through some points. */
  static Path2D polygon(List<double[]> points) {
    Path2D path = new Path2D.Double();
    if (!points.isEmpty()) {
      path.moveTo(points.get(0)[0], points.get(0)[1]);
      points.subList(1, points.size()).forEach(point -> path.lineTo(point[0], point[1]));
      path.closePath();
    }
    return path;
  }

  private void traceRow(int j) {
    int from = 0;
    for (int i = 0; i <= CELLS; i++) {
      if (i < CELLS && held[i][j] && held[i + 1][j] && held[i][j + 1] && held[i + 1][j + 1]) {
        continue;
      }
      if (from < i) {
        shape.append(new Rectangle2D.Double(x(from), y(j), x(i) - x(from), y(j + 1) - y(j)), false);
      }
      from = i + 1;
      if (i < CELLS) {
        traceCell(i, j);
      }
    }
  }

  private void traceCell(int i, int j) {
    List<double[]> tile = new ArrayList<>();
    List<double[]> crossings = new ArrayList<>();
    for (int k = 0; k < CORNERS.length; k++) {
      int[] a = CORNERS[k];
      int[] b = CORNERS[(k + 1) % CORNERS.length];
      boolean inside = held[i + a[0]][j + a[1]];
      if (inside) {
        tile.add(new double[] {x(i + a[0]), y(j + a[1])});
      }
      if (inside != held[i + b[0]][j + b[1]]) {
        double[] crossing = inside ? crossing(i, j, a, b) : crossing(i, j, b, a);
        tile.add(crossing);
        crossings.add(crossing);
      }
    }
    if (!tile.isEmpty()) {
      shape.append(polygon(tile), false);
      edge.append(polygon(crossings), false);
    }
  }

  private double[] crossing(int i, int j, int[] inside, int[] outside) {
    double share = 0.5;
    for (int k = 0; ; k++) {
      double x = x(i + inside[0] + share * (outside[0] - inside[0]));
      double y = y(j + inside[1] + share * (outside[1] - inside[1]));
      if (k == BISECTIONS) {
        return new double[] {x, y};
      }
      share += Math.scalb(region.holds(x, y) ? 0.25 : -0.25, -k);
    }
  }

  private double x(double column) {
    return window.getMinX() + window.getWidth() * column / CELLS;
  }

  private double y(double row) {
    return window.getMinY() + window.getHeight() * row / CELLS;
  }
}
