package org.polycbf.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.geometry.BoxTree;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.number.Surely;
import org.polycbf.internal.number.Vectors;

/**
 * A piece keeps its distance from every point and cell of a sensor: a plane parts each of them, or
 * a bounding box of many, from all the piece's vertices. A piece that meets no cell on the edge of
 * the free space lies wholly on one side of that edge, so one free state then shows which.
 */
public final class SensorRule {
  /** Suggests the planes. Boxes and directions are in the sensor's frame. */
  public interface Search {
    /** Returns a direction from a box toward the piece. Any is sound. */
    double[] direction(double[] low, double[] high);

    /** Hears of a bounding box, or of a single point or cell, that no plane has parted. */
    void notParted(double[] low, double[] high, boolean single);

    /** Tells whether to stop looking, which leaves the rule not shown. */
    boolean givesUp();
  }

  /** So many planes are kept to try again, since neighbours share theirs. */
  private static final int REMEMBERED = 24;

  private final Piece piece;
  private final Sensor sensor;
  private volatile boolean shown;

  /** Takes a piece in the state box. The sensor's file is not read yet. */
  public SensorRule(Piece piece, Sensor sensor) {
    this.piece = piece;
    this.sensor = sensor;
  }

  public boolean isShown() {
    return shown;
  }

  public Sensor sensor() {
    return sensor;
  }

  /** Goes through all the sensor's boxes, and tells whether the rule is now shown. */
  public boolean check(Search search) {
    Sensed sensed = sensor.sensed();
    Walk walk = new Walk(sensed, search);
    sensed.boxes().walk(sensed.position(piece.polytope().centre()), walk);
    shown = walk.allParted && sensed.free().test(walk.positions[0]);
    return shown;
  }

  private final class Walk implements BoxTree.Visitor {
    private final Search search;
    private final double radius;
    private final double[] tolerances;
    private final double[][] positions;

    /** Each a direction, and then the least that a vertex lies along it. */
    private final List<double[]> planes = new ArrayList<>();

    private boolean allParted = true;

    Walk(Sensed sensed, Search search) {
      this.search = search;
      radius = sensed.radius();
      tolerances = sensed.tolerances(piece.model().states());
      positions =
          piece.polytope().corners().stream()
              .map(corner -> sensed.position(corner.point()))
              .toArray(double[][]::new);
    }

    @Override
    public boolean visit(double[] low, double[] high, boolean single) {
      if (search.givesUp()) {
        allParted = false;
        return false;
      }
      if (isParted(low, high)) {
        return false;
      }
      // A bounding box gets another chance, in its halves.
      allParted &= !single;
      search.notParted(low.clone(), high.clone(), single);
      return true;
    }

    private boolean isParted(double[] low, double[] high) {
      for (double[] plane : planes) {
        if (parts(plane, low, high)) {
          return true;
        }
      }
      double[] direction = Arrays.copyOf(search.direction(low.clone(), high.clone()), low.length);
      double[] plane =
          Arrays.copyOf(Vectors.times(1 / Vectors.norm(direction), direction), low.length + 1);
      plane[low.length] =
          Arrays.stream(positions).mapToDouble(p -> Vectors.dot(p, plane)).min().orElseThrow();
      if (!Vectors.isFinite(plane) || !parts(plane, low, high)) {
        return false;
      }
      planes.add(0, plane);
      planes.subList(Math.min(REMEMBERED, planes.size()), planes.size()).clear();
      return true;
    }

    /** It works in doubles, with an allowance of thousands of times all rounding. */
    private boolean parts(double[] plane, double[] low, double[] high) {
      double clearance = plane[low.length];
      double squared = 0;
      for (int i = 0; i < low.length; i++) {
        clearance -= plane[i] * (plane[i] > 0 ? high[i] : low[i]);
        clearance -= Math.abs(plane[i]) * (tolerances[i] + 1e-12 * Math.max(-low[i], high[i]));
        squared += plane[i] * plane[i];
      }
      return Surely.less(0.5, squared)
          && Surely.less(radius * Math.sqrt(squared) * (1 + 1e-12), clearance);
    }
  }
}
