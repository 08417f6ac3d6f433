package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polycbf.internal.learn.auto.allowed.SensorObstacles;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.search.Gap;

/**
 * The boxes of a sensor that a growing set is near, each with the row that keeps it out. They are
 * thinned to the nearest one along each short stretch of a facet.
 */
final class SensorContacts {
  /** The length of a stretch, in the set's frame. */
  private static final double STRETCH = 0.12;

  /** A state that a row of the layout must keep out, and the row's height there. */
  record Contact(int row, double[] state, double height) {}

  private final SensorObstacles sensor;
  private final FacetLayout layout;
  private final double band;
  private final double[][] positions;
  private final List<double[]> fixed = new ArrayList<>();
  private final List<double[]> movable = new ArrayList<>();
  private final Map<Long, Contact> nearest = new LinkedHashMap<>();
  private double violation;

  /** The corners of the small bounding box that the walk is in. Its nearest box represents it. */
  private double[][] cluster = {};

  private double nearestInCluster;

  /**
   * Finds a layout's contacts. It adds an idle facet where only a corner of the set faces a box.
   */
  SensorContacts(SensorObstacles sensor, FacetLayout layout) {
    this.sensor = sensor;
    this.layout = layout;
    band =
        2.5
            * layout.facets.stream()
                .mapToDouble(f -> Math.max(f.shiftLimit, f.tiltLimit))
                .max()
                .orElse(0);
    positions = sensor.positions(layout.polytope);
    for (int r = 0; r < layout.fixed + layout.facets.size(); r++) {
      (r < layout.fixed ? fixed : movable).add(sensor.plane(layout.row(r)));
    }
    sensor.sensed().boxes().walk(sensor.position(layout.frame.centre), this::visit);
  }

  List<Contact> contacts() {
    return List.copyOf(nearest.values());
  }

  /** Returns how far the set reaches into the boxes, in its frame. */
  double violation() {
    return violation;
  }

  private boolean visit(double[] low, double[] high, boolean single) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int f = 0; f < movable.size() && least > -band; f++) {
      double peak = sensor.peak(movable.get(f), low, high, 0.5);
      best = peak < least ? f : best;
      least = Math.min(peak, least);
    }
    if (least <= -band || sensor.keepsOut(fixed, low, high)) {
      return false;
    }
    if (!isInCluster(low, high)) {
      cluster =
          !single && isSmall(low, high) ? new double[][] {low.clone(), high.clone()} : cluster;
      nearestInCluster = Double.NEGATIVE_INFINITY;
    } else if (least <= nearestInCluster && least <= violation) {
      return false;
    }
    if (single && least > 0) {
      double[] plane = sensor.touching(Gap.between(positions, low, high).direction(), low, high);
      boolean parts = Arrays.stream(positions).allMatch(p -> Vectors.height(plane, p) > 0);
      if (parts || best < 0) {
        double[] away = Vectors.plus(sensor.position(layout.frame.centre), -1, low);
        double[] row =
            layout.frame.unit(sensor.row(parts ? plane : sensor.touching(away, low, high)));
        layout.facets.add(new MovingFacet(row, band / 10));
        best = movable.size();
        movable.add(sensor.plane(row));
      }
      violation = Math.max(violation, parts ? 0 : Math.min(1, least));
    }
    if (single && best >= 0) {
      nearestInCluster = Math.max(nearestInCluster, sensor.peak(movable.get(best), low, high, 0.5));
      record(best, low, high);
    }
    return true;
  }

  private boolean isInCluster(double[] low, double[] high) {
    for (int i = 0; cluster.length > 0 && i < low.length; i++) {
      if (low[i] < cluster[0][i] || high[i] > cluster[1][i]) {
        return false;
      }
    }
    return cluster.length > 0;
  }

  /** Tells whether a box spans about a stretch along each way that a facet runs. */
  private boolean isSmall(double[] low, double[] high) {
    double[] level = new double[layout.frame.centre.length + 1];
    double[] diagonal = layout.frame.offset(sensor.state(high, level), sensor.state(low, level));
    return Vectors.norm(diagonal) <= STRETCH * Math.max(1, low.length - 1);
  }

  private void record(int best, double[] low, double[] high) {
    int row = layout.fixed + best;
    double[] state = sensor.state(sensor.contact(movable.get(best), low, high), layout.row(row));
    Contact contact = new Contact(row, state, Vectors.height(layout.row(row), state));
    long stretch = row;
    for (double along : layout.frame.offset(state, layout.frame.centre)) {
      stretch = stretch * 1009 + (long) Math.floor(along / STRETCH);
    }
    Contact known = nearest.get(stretch);
    if (known == null || contact.height > known.height) {
      nearest.put(stretch, contact);
    }
  }
}
