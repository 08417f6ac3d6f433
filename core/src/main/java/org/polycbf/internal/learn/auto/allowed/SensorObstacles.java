package org.polycbf.internal.learn.auto.allowed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.space.Axes;
import org.polycbf.internal.learn.scale.ScaledModel;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.number.Vectors;
import org.polycbf.internal.search.Distances;

/**
 * A sensor's boxes as seen from the scaled states. A <em>plane</em> is a row in the sensor's frame.
 *
 * @param toFrame per axis of the frame, the row that gives the position along it
 * @param fromFrame per axis of the frame, the change of state that moves one unit along it
 * @param pad per axis of the frame, the distance to aim for beyond the radius. Half of it passes.
 */
public record SensorObstacles(
    Sensed sensed, double[][] toFrame, double[][] fromFrame, double[] pad) {
  public static SensorObstacles of(Sensed sensed, Model model) {
    ScaledModel scaled = new ScaledModel(model);
    int n = model.stateCount();
    int k = sensed.axes().length;
    double[] middle = sensed.position(scaled.toUser(new double[n]));
    double[][] toFrame = new double[k][n + 1];
    double[][] fromFrame = new double[k][n];
    double[] pad = Vectors.times(6, sensed.tolerances(model.states()));
    for (int i = 0; i < k; i++) {
      double[] unit = new double[k];
      unit[i] = 1;
      double[] along = sensed.toAxes(unit);
      for (int j = 0; j < k; j++) {
        double half = model.states().get(sensed.axes()[j]).half();
        toFrame[i][sensed.axes()[j]] = along[j] * half;
        fromFrame[i][sensed.axes()[j]] = along[j] / half;
      }
      pad[i] += 4e-6 * Vectors.norm(toFrame[i]);
      toFrame[i][n] = middle[i];
    }
    return new SensorObstacles(sensed, toFrame, fromFrame, pad);
  }

  SensorObstacles project(Axes axes) {
    return new SensorObstacles(
        sensed,
        Arrays.stream(toFrame).map(axes::pickRow).toArray(double[][]::new),
        Arrays.stream(fromFrame).map(axes::pick).toArray(double[][]::new),
        pad);
  }

  boolean uses(int axis) {
    for (double[] direction : fromFrame) {
      if (direction[axis] != 0) {
        return true;
      }
    }
    return false;
  }

  public double[] position(double[] state) {
    double[] position = new double[pad.length];
    Arrays.setAll(position, i -> Vectors.height(toFrame[i], state));
    return position;
  }

  public double[][] positions(Polytope polytope) {
    return polytope.corners().stream()
        .map(corner -> position(corner.point()))
        .toArray(double[][]::new);
  }

  /** Returns the state at a position whose other entries favour a row most. */
  public double[] state(double[] position, double[] row) {
    int n = row.length - 1;
    double[] state = new double[n];
    Arrays.setAll(state, i -> uses(i) ? 0 : Math.signum(row[i]));
    for (int i = 0; i < pad.length; i++) {
      Vectors.add(state, position[i] - toFrame[i][n], fromFrame[i]);
    }
    return state;
  }

  /** Returns the plane that gives a row's greatest height at each position. */
  public double[] plane(double[] row) {
    double[] zero = new double[pad.length];
    return Vectors.row(Vectors.times(fromFrame, row), zero, Vectors.height(row, state(zero, row)));
  }

  public double[] row(double[] plane) {
    double[] row = new double[toFrame[0].length];
    row[row.length - 1] = plane[pad.length];
    for (int i = 0; i < pad.length; i++) {
      Vectors.add(row, plane[i], toFrame[i]);
    }
    return row;
  }

  /** Returns a plane's greatest height on a box grown by the radius and a share of the pad. */
  public double peak(double[] plane, double[] low, double[] high, double share) {
    double sum = plane[pad.length];
    double squared = 0;
    for (int i = 0; i < pad.length; i++) {
      sum += plane[i] * (plane[i] > 0 ? high[i] + share * pad[i] : low[i] - share * pad[i]);
      squared += plane[i] * plane[i];
    }
    return sum + sensed.radius() * Math.sqrt(squared);
  }

  /** Returns the position at which {@link #peak} is reached with the whole pad. */
  public double[] contact(double[] plane, double[] low, double[] high) {
    double outward = sensed.radius() / (Vectors.norm(Arrays.copyOf(plane, pad.length)) + 1e-300);
    double[] contact = new double[pad.length];
    Arrays.setAll(
        contact, i -> (plane[i] > 0 ? high[i] + pad[i] : low[i] - pad[i]) + outward * plane[i]);
    return contact;
  }

  /** Returns the plane with this normal that just keeps a box out. */
  public double[] touching(double[] normal, double[] low, double[] high) {
    double[] plane = Vectors.row(Arrays.copyOf(normal, pad.length), new double[pad.length], 0);
    plane[pad.length] = -peak(plane, low, high, 1);
    return plane;
  }

  public boolean keepsOut(List<double[]> planes, double[] low, double[] high) {
    for (double[] plane : planes) {
      if (peak(plane, low, high, 0.5) <= 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns about the distance to the nearest box in scaled states; negative if it is too near. */
  double clearance(double[] state) {
    double[] position = position(state);
    if (!sensed.free().test(position)) {
      return -1;
    }
    double gap = Distances.toNearest(sensed.boxes(), position) - sensed.radius();
    return gap < 0 ? -1 : Math.min(2, gap / Vectors.norm(Arrays.copyOf(toFrame[0], state.length)));
  }

  /**
   * Returns rows that keep every box out, each the tangent at the box that an ellipsoid about a
   * state meets first as it swells (Deits and Tedrake's IRIS).
   *
   * @param known rows that bound the set already
   * @param held states that the rows should not cut off
   * @param overcut how much deeper to cut, as a share of the distance, so that fewer rows do
   */
  public List<double[]> separate(
      double[] centre,
      double[][] shape,
      List<double[]> known,
      List<double[]> held,
      double overcut) {
    int k = pad.length;
    double[] from = position(centre);
    double[][] spread = new double[k][];
    Arrays.setAll(spread, i -> Vectors.times(toFrame, Vectors.times(shape, toFrame[i])));
    List<double[]> planes = new ArrayList<>(known.stream().map(this::plane).toList());
    List<double[]> kept = held.stream().map(this::position).toList();
    List<double[]> rows = new ArrayList<>();
    for (Optional<double[][]> box = nearest(from, spread, planes);
        box.isPresent();
        box = nearest(from, spread, planes)) {
      double[] low = box.get()[0];
      double[] high = box.get()[1];
      double[] plane = touching(tangent(spread, away(from, low, high)), low, high);
      double spare = overcut * Vectors.height(plane, from);
      for (double[] position : kept) {
        // Turn the plane toward the state until that is on the right side.
        double[] straight = away(position, low, high);
        for (int turn = 1; turn <= 8 && Vectors.height(plane, position) < 0; turn++) {
          double[] normal = Vectors.times(1 / Vectors.norm(Arrays.copyOf(plane, k)), plane);
          plane =
              touching(
                  Vectors.plus(
                      Vectors.times(8 - turn, normal), turn / Vectors.norm(straight), straight),
                  low,
                  high);
          spare = 0;
        }
        spare = Math.min(spare, 0.9 * Vectors.height(plane, position));
      }
      plane[k] -= Math.max(0, spare);
      if (!Vectors.isFinite(plane) || Vectors.norm(Arrays.copyOf(plane, k)) == 0) {
        return List.of(Vectors.row(new double[centre.length], centre, -1));
      }
      planes.add(0, plane);
      rows.add(row(plane));
    }
    return rows;
  }

  private static double[] away(double[] position, double[] low, double[] high) {
    double[] away = new double[position.length];
    Arrays.setAll(away, i -> position[i] - Math.max(low[i], Math.min(high[i], position[i])));
    return away;
  }

  /** Solves {@code (spread + s I) w = away} with {@code s |w|} the radius, by iteration on s. */
  private double[] tangent(double[][] spread, double[] away) {
    double[] normal = away;
    double shift = 0;
    for (int step = 0; step < (sensed.radius() > 0 ? 6 : 1); step++) {
      double[][] matrix = Arrays.stream(spread).map(double[]::clone).toArray(double[][]::new);
      for (int i = 0; i < matrix.length; i++) {
        matrix[i][i] += shift;
      }
      normal = Vectors.backward(Vectors.cholesky(matrix), Vectors.forward(matrix, away.clone()));
      shift = sensed.radius() / Vectors.norm(normal);
    }
    return Vectors.dot(normal, away) > 1.001 * sensed.radius() * Vectors.norm(normal)
        ? normal
        : away;
  }

  /** Bounds from below the distance that {@link #nearest} gives any box within these corners. */
  private double leastDistance(double[] from, double[][] factor, double[] low, double[] high) {
    double[] middle = new double[from.length];
    Arrays.setAll(middle, i -> (low[i] + high[i]) / 2 - from[i]);
    // The ellipsoid's norm is convex, so it lies above its tangent at the middle.
    double length = Vectors.norm(Vectors.forward(factor, middle));
    double[] gradient = Vectors.backward(factor, middle);
    double least = length;
    for (int i = 0; i < from.length; i++) {
      least -= Math.abs(gradient[i]) * (high[i] - low[i]) / 2 / length;
    }
    return least > 0 ? least * (1 - sensed.radius() / Vectors.norm(away(from, low, high))) : 0;
  }

  /** Returns the low and high corners of the nearest box that no plane keeps out. */
  private Optional<double[][]> nearest(double[] from, double[][] spread, List<double[]> planes) {
    double[][] factor =
        Vectors.cholesky(Arrays.stream(spread).map(double[]::clone).toArray(double[][]::new));
    double[] widths = new double[from.length];
    Arrays.setAll(widths, i -> Math.sqrt(spread[i][i]));
    double[] least = {Double.POSITIVE_INFINITY};
    double[][] found = new double[2][];
    sensed
        .boxes()
        .walk(
            from,
            (low, high, single) -> {
              for (int i = 0; i < from.length; i++) {
                // Within a hundredth is near enough, which spares a dense cloud's every point.
                if (Math.max(low[i] - from[i], from[i] - high[i]) - sensed.radius()
                    > 0.99 * least[0] * widths[i]) {
                  return false;
                }
              }
              if (keepsOut(planes, low, high)
                  || (!single && leastDistance(from, factor, low, high) > 0.99 * least[0])) {
                return false;
              }
              if (single) {
                double[] away = away(from, low, high);
                double share = 1 - sensed.radius() / (Vectors.norm(away) + 1e-300);
                double distance = Math.max(0, share * Vectors.norm(Vectors.forward(factor, away)));
                if (distance < least[0]) {
                  least[0] = distance;
                  found[0] = low.clone();
                  found[1] = high.clone();
                }
              }
              return least[0] > 0;
            });
    return least[0] < Double.POSITIVE_INFINITY ? Optional.of(found) : Optional.empty();
  }
}
