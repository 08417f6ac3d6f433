package org.polycbf.internal.learn.auto.region;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.allowed.CurvedWall;
import org.polycbf.internal.learn.auto.allowed.Obstacle;
import org.polycbf.internal.learn.auto.allowed.ScaledAllowedSet;
import org.polycbf.internal.learn.auto.allowed.SensorObstacles;
import org.polycbf.internal.learn.auto.grow.EllipsoidFrame;
import org.polycbf.internal.learn.auto.space.MinimumSearch;
import org.polycbf.internal.learn.auto.space.MinimumSearch.LowPoint;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.number.Vectors;

/**
 * Finds an allowed convex region quickly, after Deits and Tedrake's IRIS. In turn, it separates an
 * ellipsoid from the obstacles by planes, and fits a new ellipsoid to the region that they bound.
 *
 * @param overcut how much deeper than need be to cut, as a share of the distance from the centre
 */
public record Iris(ScaledAllowedSet allowed, double overcut) {
  private static final int MOST_TURNS = 6;
  private static final int MOST_WALL_CUTS = 200;

  /** Returns a random ellipsoid, as its matrix. Different ones lead to different regions. */
  public static double[][] randomShape(int n, SplittableRandom random) {
    double[][] shape = new double[n][n];
    for (int i = 0; i < n; i++) {
      shape[i][i] += 0.02;
      Vectors.addOuter(shape, 1, random.doubles(n, -1, 1).toArray());
    }
    return shape;
  }

  /**
   * Returns a region that holds some allowed states, starting with an ellipsoid about the first.
   */
  public Optional<Polytope> about(List<double[]> held, double[][] shape) {
    double[] centre = held.get(0);

    Optional<Polytope> best = Optional.empty();
    double largest = 0;
    for (int turn = 0; turn < MOST_TURNS; turn++) {
      Polytope region = separate(centre, shape, held);
      if (region.isEmpty()) {
        break;
      }
      List<double[]> rows = Polytopes.rows(region);
      EllipsoidFrame frame = new EllipsoidFrame(region);
      double volume = frame.measure.volume();
      if (!(volume > largest) || !held.stream().allMatch(state -> Polytopes.holds(rows, state))) {
        break;
      }
      best = Optional.of(region);
      if (volume < 1.01 * largest) {
        break;
      }
      largest = volume;
      centre = frame.centre;
      shape = frame.shape();
    }
    return best;
  }

  /** Returns a region for each list of states that has one, each from a seeded random ellipsoid. */
  List<Polytope> about(List<List<double[]>> holds, long seed) {
    int n = allowed.outer().dimension();
    return IntStream.range(0, holds.size())
        .parallel()
        .boxed()
        .flatMap(k -> about(holds.get(k), randomShape(n, new SplittableRandom(seed + k))).stream())
        .toList();
  }

  private Polytope separate(double[] centre, double[][] shape, List<double[]> held) {
    List<double[]> known = new ArrayList<>(Polytopes.rows(allowed.outer()));
    int given = known.size();
    for (SensorObstacles sensor : allowed.sensors()) {
      known.addAll(sensor.separate(centre, shape, known, held, overcut));
    }
    List<Obstacle> boxes = new ArrayList<>(allowed.obstacles());
    boxes.sort(
        Comparator.comparingDouble(
            box -> Vectors.norm(Vectors.plus(centre, -1, box.nearest(centre)))));
    for (Obstacle box : boxes) {
      if (known.stream().allMatch(row -> box.peak(row) >= 0)) {
        known.add(box.separate(held.get(0), centre, shape));
      }
    }
    Polytope region = Polytopes.cut(allowed.outer(), known.subList(given, known.size()));
    for (CurvedWall wall : allowed.walls()) {
      for (int cuts = 0; !region.isEmpty(); cuts++) {
        LowPoint lowest =
            new MinimumSearch(region, wall)
                .lowPoints(1, List.of()).stream()
                    .min(Comparator.comparingDouble(LowPoint::value))
                    .orElseThrow();
        if (wall.passes(lowest.state())) {
          break;
        }
        double[] row = wall.separate(centre, lowest.state());
        // Later cuts go deeper, so that a round wall is done with soon.
        double spare = Math.min(1, overcut * cuts) * Vectors.height(row, centre);
        for (double[] state : held) {
          spare = Math.min(spare, 0.9 * Vectors.height(row, state));
        }
        row[centre.length] -= cuts < MOST_WALL_CUTS ? Math.max(0, spare) : 1e3;
        region = Polytopes.cut(region, List.of(row));
      }
    }
    return region;
  }
}
