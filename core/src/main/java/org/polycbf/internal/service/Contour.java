package org.polycbf.internal.service;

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
  private final StatePlane.Box window;
  private final boolean[][] held = new boolean[CELLS + 1][CELLS + 1];
  private final List<Polygon> tiles = new ArrayList<>();
  private final List<Polygon> edge = new ArrayList<>();

  static ViewService.TracedRegion trace(Region region, StatePlane.Box window) {
    Contour contour = new Contour(region, window);
    return new ViewService.TracedRegion(List.copyOf(contour.tiles), List.copyOf(contour.edge));
  }

  private Contour(Region region, StatePlane.Box window) {
    this.region = region;
    this.window = window;
    for (int i = 0; i <= CELLS; i++) {
      for (int j = 0; j <= CELLS; j++) {
        held[i][j] = region.holds(x(i), y(j));
      }
    }
    for (int j = 0; j < CELLS; j++) {
      traceRow(j);
    }
  }

  private void traceRow(int j) {
    int from = 0;
    for (int i = 0; i <= CELLS; i++) {
      if (i < CELLS && held[i][j] && held[i + 1][j] && held[i][j + 1] && held[i + 1][j + 1]) {
        continue;
      }
      if (from < i) {
        tiles.add(Polygon.rectangle(x(from), y(j), x(i), y(j + 1)));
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
      tiles.add(new Polygon(tile));
      edge.add(new Polygon(crossings));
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
    return window.x() + window.width() * column / CELLS;
  }

  private double y(double row) {
    return window.y() + window.height() * row / CELLS;
  }
}
