package org.polycbf.internal.check.ceiling;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Surely;

/** Bounds from above the volume of the part of a box that some planes leave. */
record CutVolume(double grain, Deadline deadline) {
  /** Returns the planes that are not shown to leave all of a box. */
  static List<PlaneRule.Plane> crossing(Interval[] box, List<PlaneRule.Plane> planes) {
    List<PlaneRule.Plane> crossing = new ArrayList<>();
    for (PlaneRule.Plane plane : planes) {
      if (plane.seemsToCut(box)) {
        crossing.add(plane);
      }
    }
    return crossing;
  }

  /** Returns an interval whose high end is the bound. */
  Interval of(Interval[] box, List<PlaneRule.Plane> planes) {
    Interval whole = Interval.ONE;
    for (Interval side : box) {
      whole = whole.times(Interval.of(side.high()).minus(Interval.of(side.low())));
    }
    List<PlaneRule.Plane> crossing = crossing(box, planes);
    if (crossing.isEmpty()) {
      return whole;
    }
    double[] deepest = deepest(box, crossing);
    Interval share = share(box, deepest);
    int axis = 0;
    for (int i = 1; i < box.length; i++) {
      axis =
          Math.abs(deepest[i]) * box[i].width() > Math.abs(deepest[axis]) * box[axis].width()
              ? i
              : axis;
    }
    double middle = box[axis].middle();
    if (!Surely.less(grain, whole.times(share).high())
        || middle == box[axis].low()
        || middle == box[axis].high()
        || deadline.passed()) {
      return whole.times(share);
    }
    Interval[] lower = box.clone();
    Interval[] upper = box.clone();
    lower[axis] = new Interval(box[axis].low(), middle);
    upper[axis] = new Interval(middle, box[axis].high());
    return of(lower, crossing).plus(of(upper, crossing));
  }

  /** Any of the planes would be right. This one seems to leave least. */
  private static double[] deepest(Interval[] box, List<PlaneRule.Plane> planes) {
    PlaneRule.Plane best = planes.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (PlaneRule.Plane plane : planes) {
      double depth = plane.centreHeight(box);
      if (depth < least) {
        least = depth;
        best = plane;
      }
    }
    return best.row();
  }

  /**
   * Over the box, the height is its value at the centre plus a sum of even spreads. The density of
   * that sum is symmetric, falls away from zero, and is nowhere above that of the widest spread.
   */
  private static Interval share(Interval[] box, double[] row) {
    Interval centre = Interval.of(row[box.length]);
    Interval span = Interval.ZERO;
    double widest = 0;
    for (int i = 0; i < box.length; i++) {
      Interval low = Interval.of(box[i].low()).times(row[i]);
      Interval high = Interval.of(box[i].high()).times(row[i]);
      centre = centre.plus(low.plus(high).times(0.5));
      span = span.plus(high.minus(low).abs());
      widest = Math.max(widest, high.minus(low).abs().low());
    }
    Interval height = Interval.of(centre.high());
    boolean beyond = Surely.less(centre.high(), 0);
    if (beyond && span.isZero()) {
      return Interval.ZERO;
    }
    Interval share = height.over(Interval.of(beyond ? span.high() : widest)).plus(Interval.of(0.5));
    return share.isFinite() ? share.max(Interval.ZERO).min(Interval.ONE) : Interval.ONE;
  }
}
