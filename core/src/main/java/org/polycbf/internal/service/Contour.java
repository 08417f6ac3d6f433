package org.polycbf.internal.service;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Traces a curved region by marching squares. Specks smaller than a cell may be missed. */
final class Contour {
  /** How many cells each way suit a picture. */
  static final int CELLS = 400;

  private static final int BISECTIONS = 8;
  private static final int[][] CORNERS = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

  /** In cells: the window's own border is often the region's, so it is tested just inside. */
  private static final double INSET = 1e-6;

  /** Tells which points belong to a region. */
  interface Region {
    boolean holds(double x, double y);
  }

  /** A side of a cell, from a node in the region by a step to one outside it. */
  private record Crossing(int i, int j, int di, int dj) {}

  private final Region region;
  private final StatePlane.Box window;
  private final int cells;
  private final boolean[][] held;
  private final Map<Crossing, Crossing> next = new LinkedHashMap<>();

  /** Returns the loops round a region's part in a window. Those round holes turn the other way. */
  static List<Polygon> trace(Region region, StatePlane.Box window) {
    return trace(region, window, CELLS);
  }

  static List<Polygon> trace(Region region, StatePlane.Box window, int cells) {
    return new Contour(region, window, cells).loops();
  }

  private Contour(Region region, StatePlane.Box window, int cells) {
    this.region = region;
    this.window = window;
    this.cells = cells;
    held = new boolean[cells + 1][cells + 1];
    for (int i = 0; i <= cells; i++) {
      for (int j = 0; j <= cells; j++) {
        held[i][j] = holds(i, j);
      }
    }
    for (int i = -1; i <= cells; i++) {
      for (int j = -1; j <= cells; j++) {
        link(i, j);
      }
    }
  }

  /** Goes round a cell, and joins each way out of the region to the next way in. */
  private void link(int i, int j) {
    for (int out = 0; out < 4; out++) {
      if (isHeld(i, j, out) && !isHeld(i, j, out + 1)) {
        int in = out + 2;
        while (!isHeld(i, j, in)) {
          in++;
        }
        next.put(crossing(i, j, out, out + 1), crossing(i, j, in, in - 1));
      }
    }
  }

  private boolean isHeld(int i, int j, int corner) {
    int column = i + CORNERS[corner % 4][0];
    int row = j + CORNERS[corner % 4][1];
    return isNode(column, row) && held[column][row];
  }

  private boolean isNode(int i, int j) {
    return 0 <= i && i <= cells && 0 <= j && j <= cells;
  }

  private static Crossing crossing(int i, int j, int inside, int outside) {
    int[] a = CORNERS[inside % 4];
    int[] b = CORNERS[outside % 4];
    return new Crossing(i + a[0], j + a[1], b[0] - a[0], b[1] - a[1]);
  }

  private List<Polygon> loops() {
    List<Polygon> loops = new ArrayList<>();
    while (!next.isEmpty()) {
      List<double[]> loop = new ArrayList<>();
      for (Crossing at = next.keySet().iterator().next();
          next.containsKey(at);
          at = next.remove(at)) {
        loop.add(point(at));
      }
      loops.add(new Polygon(loop));
    }
    return loops;
  }

  private double[] point(Crossing at) {
    double share = isNode(at.i + at.di, at.j + at.dj) ? 0.5 : 0;
    for (int k = 0; k < BISECTIONS && share > 0; k++) {
      share += Math.scalb(holds(at.i + share * at.di, at.j + share * at.dj) ? 0.25 : -0.25, -k);
    }
    return new double[] {x(at.i + share * at.di), y(at.j + share * at.dj)};
  }

  private boolean holds(double column, double row) {
    return region.holds(x(inset(column)), y(inset(row)));
  }

  private double inset(double place) {
    return Math.max(INSET, Math.min(cells - INSET, place));
  }

  private double x(double column) {
    return window.x() + window.width() * column / cells;
  }

  private double y(double row) {
    return window.y() + window.height() * row / cells;
  }
}
