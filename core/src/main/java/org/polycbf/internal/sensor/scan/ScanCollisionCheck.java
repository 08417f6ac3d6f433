package org.polycbf.internal.sensor.scan;

import java.util.List;

/**
 * Tells where scans surely forbid a position. Cells lose a little of what was seen, so a position
 * that they forbid refutes nothing until this confirms it.
 */
final class ScanCollisionCheck {
  private static final int DIRECTIONS = 96;
  private static final int RINGS = 4;

  private final List<Scan> scans;
  private final Wedges[] views;
  private final double clear;
  private final double radius;

  ScanCollisionCheck(List<Scan> scans, double clear, double radius) {
    this.scans = scans;
    this.clear = clear;
    this.radius = radius;
    views = new Wedges[scans.size()];
  }

  /** Looks within the radius for a point that no scan saw, or a return that none saw through. */
  synchronized boolean forbids(double x, double y) {
    double within = radius - 1e-9 * radius - 1e-12 * (Math.abs(x) + Math.abs(y));
    if (unseen(x, y, 0)) {
      return true;
    }
    for (int ring = RINGS; ring > 0 && within > 0; ring--) {
      for (int k = 0; k < DIRECTIONS; k++) {
        double angle = 2 * Math.PI * k / DIRECTIONS;
        double distance = within * ring / RINGS;
        if (unseen(x + distance * Math.cos(angle), y + distance * Math.sin(angle), 0)) {
          return true;
        }
      }
    }
    for (int index = scans.size() - 1; index >= 0; index--) {
      if (hasReturnNear(index, x, y, within)) {
        return true;
      }
    }
    return false;
  }

  private boolean hasReturnNear(int index, double x, double y, double within) {
    Scan scan = scans.get(index);
    double distance = Math.hypot(x - scan.pose()[0], y - scan.pose()[1]);
    for (int beam = 0; beam < scan.ranges().length; beam++) {
      double range = scan.ranges()[beam];
      if (range > clear && Math.abs(range - distance) < within) {
        double atX = scan.pose()[0] + range * Math.cos(scan.heading(beam));
        double atY = scan.pose()[1] + range * Math.sin(scan.heading(beam));
        if (Math.hypot(atX - x, atY - y) < within - Occupancy.margin(scan, range)
            && unseen(atX, atY, index + 1)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Tells whether a point is surely outside all that the scans from some index on saw. */
  private boolean unseen(double x, double y, int first) {
    for (int index = scans.size() - 1; index >= first; index--) {
      Scan scan = scans.get(index);
      if (views[index] == null) {
        views[index] = new Wedges(scan, clear, Wedges.Side.OUTER);
      }
      double dx = x - scan.pose()[0];
      double dy = y - scan.pose()[1];
      double pad = Occupancy.margin(scan, Math.abs(dx) + Math.abs(dy) + radius);
      if (views[index].visibility(dx - pad, dy - pad, dx + pad, dy + pad)
          != Wedges.Visibility.NONE) {
        return false;
      }
    }
    return true;
  }
}
