package org.polycbf.internal.sensor.scan;

import java.util.function.Predicate;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.sensor.grid.Raster;

/**
 * The cells that scans have shown to be free. A cell becomes free when it lies wholly in what one
 * scan saw, and stops being so when a return of that scan or a later one touches it. So the newest
 * scan wins, and no cell is free unless all of it is.
 */
public final class Occupancy {
  /** 64 MB of cells. */
  private static final int MOST_TILES = 1 << 17;

  private final Raster raster;
  private final double[] origin;
  private final double clear;
  private final double horizon;

  /**
   * Starts with nothing free.
   *
   * @param origin the x and y of a corner of a cell, somewhere near the scans
   * @param width of a cell
   * @param clear the radius of a disc about the laser that is free, whatever it sees
   * @param horizon the distance beyond which a scan need free nothing; its returns always count
   */
  public Occupancy(double[] origin, double width, double clear, double horizon) {
    this.origin = new double[] {origin[0], origin[1]};
    this.clear = clear;
    this.horizon = horizon;
    raster = new Raster(width);
  }

  /** Takes in a scan. If it is refused, nothing has changed. */
  public void add(Scan scan) {
    new ScanUpdate(scan).apply();
  }

  /** Forgets what is far from a position, if memory is short. What is forgotten is not free. */
  public void trim(double[] position) {
    raster.trim(position[0] - origin[0], position[1] - origin[1], MOST_TILES);
  }

  /** Returns what is forbidden now, with all outside a rectangle. Later scans do not change it. */
  public Sensed window(double[] low, double[] high, int[] axes, double radius) {
    return raster
        .window(low[0] - origin[0], low[1] - origin[1], high[0] - origin[0], high[1] - origin[1])
        .sensed(axes, origin, 0, radius, at -> false);
  }

  /** Returns all that is forbidden. No scan may be added afterwards. */
  Sensed whole(int[] axes, double radius, Predicate<double[]> confirms) {
    return raster.sensed(axes, origin, 0, radius, confirms);
  }

  double freeArea() {
    return raster.freeCells() * raster.width() * raster.width();
  }

  /** Returns far more than rounding can move a point at some range from a scan's laser. */
  static double margin(Scan scan, double range) {
    return 1e-9 * range + 1e-13 * (Math.abs(scan.pose()[0]) + Math.abs(scan.pose()[1]));
  }

  /** The work of one scan. */
  private final class ScanUpdate {
    private final Scan scan;
    private final Wedges wedges;
    private final double x;
    private final double y;
    private final double reach;
    private final double margin;

    ScanUpdate(Scan scan) {
      this.scan = scan;
      wedges = new Wedges(scan, clear, Wedges.Side.INNER);
      x = scan.pose()[0] - origin[0];
      y = scan.pose()[1] - origin[1];
      reach = Math.min(horizon, wedges.farthest());
      margin = margin(scan, reach + raster.width()) + 1e-13 * (Math.abs(x) + Math.abs(y));
      if (Math.abs(x) + Math.abs(y) + reach > raster.width() * Raster.EXTENT / 8
          || margin > raster.width()) {
        throw scan.place().error("the pose is too far from the first one, or from zero");
      }
    }

    void apply() {
      int size = Raster.TILE;
      while (size * raster.width() < reach) {
        size *= 2;
      }
      for (int row = raster.index(y - reach) & -size; row <= raster.index(y + reach); row += size) {
        for (int column = raster.index(x - reach) & -size;
            column <= raster.index(x + reach);
            column += size) {
          free(column, row, size);
        }
      }
      for (int beam = 0; beam < scan.ranges().length; beam++) {
        double range = scan.ranges()[beam];
        if (Scan.isReturn(range)) {
          block(beam, range, 0);
        } else if (range == Double.NEGATIVE_INFINITY && scan.blind() > clear) {
          // The object is somewhere on the beam, between the clear disc and the least range.
          double step = raster.width();
          for (double along = clear; along < Math.min(horizon, scan.blind()); along += step) {
            block(beam, along + step / 2, step / 2);
          }
        }
      }
    }

    /** Frees what is seen of a square of cells, by quarters. */
    private void free(int column, int row, int size) {
      double left = column * raster.width() - x;
      double bottom = row * raster.width() - y;
      double side = size * raster.width();
      if (Math.max(Math.max(left, -left - side), Math.max(bottom, -bottom - side)) > reach
          || (size <= Raster.TILE && raster.isFree(column, row, size))) {
        return;
      }
      Wedges.Visibility visibility =
          wedges.visibility(
              left - margin, bottom - margin, left + side + margin, bottom + side + margin);
      if (visibility == Wedges.Visibility.ALL && size <= Raster.TILE) {
        raster.free(column, row, size);
      } else if (visibility != Wedges.Visibility.NONE && size > 1) {
        int half = size / 2;
        for (int quarter = 0; quarter < 4; quarter++) {
          free(column + quarter % 2 * half, row + quarter / 2 * half, half);
        }
      }
    }

    /** Blocks every cell that comes within some distance of a point on a beam. */
    private void block(int beam, double range, double distance) {
      double atX = x + range * Math.cos(scan.heading(beam));
      double atY = y + range * Math.sin(scan.heading(beam));
      double pad = distance + margin + 1e-9 * Math.min(range, raster.width() * Raster.EXTENT);
      for (int row = raster.index(atY - pad); row <= raster.index(atY + pad); row++) {
        for (int column = raster.index(atX - pad); column <= raster.index(atX + pad); column++) {
          raster.block(column, row);
        }
      }
    }
  }
}
