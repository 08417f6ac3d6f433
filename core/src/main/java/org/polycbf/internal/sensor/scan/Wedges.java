package org.polycbf.internal.sensor.scan;

import java.util.Arrays;
import java.util.Comparator;

/**
 * How far one scan saw in each direction. The wedge between two beams that are next in angle is
 * seen out to the nearer reading, unless it is over four times as wide as the median wedge.
 *
 * <p>Points are given relative to the laser, along the axes of its pose's frame.
 */
final class Wedges {
  /** Which way to decide what rounding or the rule leaves open. */
  enum Side {
    INNER,
    OUTER
  }

  private static final double TURN = 2 * Math.PI;
  private static final double WIDEST = 4;
  private static final double ROUNDING = 1e-10;

  private record Beam(double bearing, double angle, double range) {}

  private final int count;

  /** Where each wedge starts, as a {@link #bearing}, in order. */
  private final double[] starts;

  /** Trees of the least and the greatest reach, with wedge k at {@code count + k}. */
  private final double[] least;

  private final double[] most;

  /** The reach is at least {@code clear} everywhere. */
  Wedges(Scan scan, double clear, Side side) {
    Beam[] beams = beams(scan, side);
    count = beams.length;
    starts = new double[count];
    double[] widths = new double[count];
    for (int k = 0; k < count; k++) {
      starts[k] = beams[k].bearing;
      widths[k] =
          k + 1 < count
              ? beams[k + 1].angle - beams[k].angle
              : TURN + beams[0].angle - beams[k].angle;
    }
    double[] sorted = widths.clone();
    Arrays.sort(sorted);
    double widest =
        side == Side.INNER
            ? WIDEST * sorted[(count - 1) / 2] - ROUNDING
            : WIDEST * sorted[count / 2] + ROUNDING;
    least = new double[2 * count];
    for (int k = 0; k < count; k++) {
      double seen = Math.min(beams[k].range, beams[(k + 1) % count].range);
      least[count + k] = Math.max(clear, count > 1 && widths[k] <= widest ? seen : 0);
    }
    most = least.clone();
    for (int node = count - 1; node > 0; node--) {
      least[node] = Math.min(least[2 * node], least[2 * node + 1]);
      most[node] = Math.max(most[2 * node], most[2 * node + 1]);
    }
  }

  /** Returns the beams in order of bearing. Those that point the same way count as one. */
  private static Beam[] beams(Scan scan, Side side) {
    Beam[] beams = new Beam[scan.ranges().length];
    for (int i = 0; i < beams.length; i++) {
      double angle = scan.heading(i) - TURN * Math.floor(scan.heading(i) / TURN);
      angle = angle < ROUNDING || angle > TURN - ROUNDING ? 0 : angle;
      double range = Scan.isReturn(scan.ranges()[i]) ? scan.ranges()[i] : 0;
      beams[i] = new Beam(bearing(Math.cos(angle), Math.sin(angle)), angle, range);
    }
    Arrays.sort(beams, Comparator.comparingDouble(Beam::bearing));
    int last = 0;
    for (Beam beam : beams) {
      Beam kept = beams[last];
      if (beam.angle - kept.angle > ROUNDING) {
        beams[++last] = beam;
      } else if ((beam.range < kept.range) == (side == Side.INNER)) {
        beams[last] = new Beam(kept.bearing, kept.angle, beam.range);
      }
    }
    return Arrays.copyOf(beams, last + 1);
  }

  /** Grows with the angle, from 0 to 4 in a turn, and is far cheaper than an arc tangent. */
  private static double bearing(double x, double y) {
    double part = x / (Math.abs(x) + Math.abs(y));
    return y >= 0 ? 1 - part : 3 + part;
  }

  double farthest() {
    return most[1];
  }

  /** How much of a rectangle is seen. In doubt it is {@code SOME}. */
  enum Visibility {
    NONE,
    SOME,
    ALL
  }

  Visibility visibility(double left, double bottom, double right, double top) {
    double nearX = Math.max(0, Math.max(left, -right));
    double nearY = Math.max(0, Math.max(bottom, -top));
    double farX = Math.max(-left, right);
    double farY = Math.max(-bottom, top);
    double near = Math.sqrt(nearX * nearX + nearY * nearY);
    double far = Math.sqrt(farX * farX + farY * farY);
    if (nearX == 0 && nearY == 0) {
      return visibility(0, count, near, far);
    }
    // The corners that are the farthest clockwise and anticlockwise.
    double first =
        bearing(
            bottom > 0 ? right : top < 0 || left > 0 ? left : right,
            left > 0 ? bottom : right < 0 || top < 0 ? top : bottom);
    double last =
        bearing(
            top < 0 ? right : bottom > 0 || left > 0 ? left : right,
            right < 0 ? bottom : left > 0 || top < 0 ? top : bottom);
    // Before the first wedge starts, the last one still runs.
    int from = startedBy(first) - 1;
    int to = startedBy(last);
    if (from >= 0 && first <= last) {
      return visibility(from, to, near, far);
    }
    Visibility before =
        visibility(from >= 0 ? from : first <= last ? count - 1 : 0, count, near, far);
    return to == 0 || before == visibility(0, to, near, far) ? before : Visibility.SOME;
  }

  /** Tells how the wedges in a range cover what lies between two distances. */
  private Visibility visibility(int from, int to, double near, double far) {
    double low = Double.POSITIVE_INFINITY;
    double high = 0;
    for (from += count, to += count; from < to; from /= 2, to /= 2) {
      if (from % 2 == 1) {
        low = Math.min(low, least[from]);
        high = Math.max(high, most[from++]);
      }
      if (to % 2 == 1) {
        low = Math.min(low, least[--to]);
        high = Math.max(high, most[to]);
      }
    }
    return far < low ? Visibility.ALL : near > high ? Visibility.NONE : Visibility.SOME;
  }

  /** Returns how many wedges start at or before a bearing. */
  private int startedBy(double bearing) {
    int found = Arrays.binarySearch(starts, bearing);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
