package org.polycbf.internal.learn.auto.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.measure.Facets;
import org.polycbf.internal.number.Vectors;

/** Searches a polytope for the states where a function is low. It samples, so it may miss some. */
public final class MinimumSearch {
  /**
   * A state, the indices of the polytope's rows that it lies on, and the function's value there.
   */
  public record LowPoint(double[] state, int[] on, double value) {}

  /** Smaller polytopes are searched on one thread. */
  private static final int PARALLEL_FROM = 400;

  private final Polytope polytope;
  private final StateFunction function;
  private final int n;
  private final int[] touching;
  private final double[][] rows;
  private final double[][] points;
  private final Predicate<double[]> wanted;

  public MinimumSearch(Polytope polytope, StateFunction function) {
    this(polytope, function, state -> true);
  }

  /** Searches only the edges and facets whose middle is wanted. */
  public MinimumSearch(Polytope polytope, StateFunction function, Predicate<double[]> wanted) {
    this.wanted = wanted;
    this.polytope = polytope;
    this.function = function;
    n = polytope.dimension();
    touching = Facets.touching(polytope);
    rows = new double[polytope.rows().size()][];
    for (int r : touching) {
      rows[r] = polytope.rows().get(r).row();
    }
    points = polytope.corners().stream().map(Vertex::point).toArray(double[][]::new);
  }

  /**
   * Returns the vertices and the dips between them.
   *
   * @param effort from 1 up: how densely to look
   * @param hints states near which to look too
   */
  public List<LowPoint> lowPoints(int effort, List<double[]> hints) {
    List<LowPoint> corners =
        range(points.length)
            .mapToObj(v -> new LowPoint(points[v], rowsAt(v, -1), function.value(points[v])))
            .toList();
    List<LowPoint> lowPoints = new ArrayList<>(corners);
    if (function.isConcave()) {
      return lowPoints;
    }
    range(points.length)
        .mapToObj(v -> edges(v, corners, effort))
        .toList()
        .forEach(lowPoints::addAll);
    List<LowPoint> seeds = new ArrayList<>();
    if (n > 2) {
      List<List<double[]>> facets = new ArrayList<>();
      Arrays.stream(rows).forEach(row -> facets.add(new ArrayList<>()));
      for (int v = 0; v < points.length; v++) {
        for (int r : corners.get(v).on) {
          facets.get(r).add(points[v]);
        }
      }
      seeds.addAll(
          range(touching.length)
              .filter(k -> wanted.test(middle(facets.get(touching[k]))))
              .mapToObj(k -> lowestOf(facets.get(touching[k]), new int[] {touching[k]}, 3 * effort))
              .toList());
    }
    for (int k = 0; k < effort; k++) {
      seeds.add(lowestOf(Arrays.asList(points), new int[0], 8 * n + k));
    }
    hints.forEach(hint -> seeds.add(pullIn(hint)));
    // A descent that ends on an edge or a vertex finds nothing new.
    range(seeds.size())
        .mapToObj(k -> descend(seeds.get(k), 2 + 2 * effort, k >= seeds.size() - hints.size()))
        .toList()
        .forEach(lowPoints::addAll);
    return lowPoints;
  }

  private IntStream range(int count) {
    IntStream range = IntStream.range(0, count);
    return points.length >= PARALLEL_FROM ? range.parallel() : range;
  }

  private int[] rowsAt(int corner, int without) {
    int[] on = new int[without < 0 ? n : n - 1];
    for (int slot = 0, k = 0; slot < n; slot++) {
      if (slot != without) {
        on[k++] = polytope.rowAt(corner, slot);
      }
    }
    return on;
  }

  private List<LowPoint> edges(int corner, List<LowPoint> corners, int effort) {
    List<LowPoint> dips = new ArrayList<>();
    for (int slot = 0; slot < n; slot++) {
      int other = polytope.neighbour(corner, slot);
      double[] along = Vectors.plus(points[other], -1, points[corner]);
      if (other > corner
          && Vectors.norm(along) > 1e-5
          && wanted.test(Vectors.plus(points[corner], 0.5, along))) {
        int parts = 2 + (int) (effort * (n > 2 ? 3 : 6) * Math.min(2, Vectors.norm(along)));
        dips.addAll(
            dips(
                corners.get(corner), along, corners.get(other).value, rowsAt(corner, slot), parts));
      }
    }
    return dips;
  }

  /** Returns the local minima strictly within a segment, by samples and then parabolas. */
  private List<LowPoint> dips(LowPoint from, double[] along, double last, int[] on, int parts) {
    double[] values = new double[parts + 1];
    values[0] = from.value;
    values[parts] = last;
    for (int k = 1; k < parts; k++) {
      values[k] = function.value(Vectors.plus(from.state, (double) k / parts, along));
    }
    List<LowPoint> dips = new ArrayList<>();
    for (int k = 0; k <= parts; k++) {
      if ((k > 0 && values[k - 1] <= values[k]) || (k < parts && values[k + 1] < values[k])) {
        continue;
      }
      // Beside an end, a dip shows only in a sample very near it.
      double at = k == 0 ? 0.05 : k == parts ? parts - 0.05 : k;
      int before = Math.max(0, k - 1);
      int after = Math.min(parts, k + 1);
      double[] t = {(double) before / parts, at / parts, (double) after / parts};
      double[] v = {
        values[before],
        at == k ? values[k] : function.value(Vectors.plus(from.state, t[1], along)),
        values[after]
      };
      if (v[1] <= v[0] && v[1] <= v[2]) {
        narrow(from.state, along, t, v);
        dips.add(new LowPoint(Vectors.plus(from.state, t[1], along), on, v[1]));
      }
    }
    return dips;
  }

  /**
   * Tightens a bracket of three points whose middle one is lowest. Where a parabola does not fit,
   * as at a kink or where an input's gain changes sign, golden sections take turns with it.
   */
  private void narrow(double[] from, double[] along, double[] t, double[] v) {
    for (int k = 0; k < 30 && t[2] - t[0] > 1e-5; k++) {
      double before = (v[0] - v[1]) / (t[1] - t[0]);
      double after = (v[2] - v[1]) / (t[2] - t[1]);
      double bend = (before + after) / (t[2] - t[0]);
      double slope = after - bend * (t[2] - t[1]);
      double shift = -slope / (2 * bend);
      if (k % 2 == 1 || !(Math.abs(shift) > 1e-3 * (t[2] - t[0]))) {
        shift = 0.382 * (t[2] - t[1] > t[1] - t[0] ? t[2] - t[1] : t[0] - t[1]);
      }
      double value = function.value(Vectors.plus(from, t[1] + shift, along));
      double change = shift * (slope + bend * shift);
      boolean fits = Math.abs(value - v[1] - change) <= 0.05 * Math.abs(change) + 1e-13;
      int side = shift > 0 == value < v[1] ? 0 : 2;
      t[side] = value < v[1] ? t[1] : t[1] + shift;
      v[side] = value < v[1] ? v[1] : value;
      t[1] += value < v[1] ? shift : 0;
      v[1] = Math.min(v[1], value);
      if (fits && k >= 2) {
        return;
      }
    }
  }

  private double[] middle(List<double[]> corners) {
    double[] middle = new double[n];
    corners.forEach(corner -> Vectors.add(middle, 1.0 / corners.size(), corner));
    return middle;
  }

  /** Returns the lowest of some random blends of a face's corners. */
  private LowPoint lowestOf(List<double[]> corners, int[] on, int samples) {
    SplittableRandom random = new SplittableRandom(samples);
    double[] middle = middle(corners);
    LowPoint lowest = new LowPoint(middle, on, function.value(middle));
    for (int k = 0; k < samples; k++) {
      double[] state = middle;
      for (int pull = 0; pull < 2; pull++) {
        double[] toward = Vectors.plus(corners.get(random.nextInt(corners.size())), -1, state);
        state = Vectors.plus(state, random.nextDouble(), toward);
      }
      double value = function.value(state);
      lowest = value < lowest.value ? new LowPoint(state, on, value) : lowest;
    }
    return lowest;
  }

  /** Moves a state toward the centre until it is in the polytope. */
  private LowPoint pullIn(double[] state) {
    double[] centre = polytope.centre();
    LowPoint exit = exit(new LowPoint(centre, new int[0], 0), Vectors.plus(state, -1, centre));
    boolean inside = Arrays.stream(touching).allMatch(r -> Vectors.height(rows[r], state) > 1e-9);
    return inside ? new LowPoint(state, new int[0], function.value(state)) : exit;
  }

  /** Returns where a ray within a face leaves it. */
  private LowPoint exit(LowPoint from, double[] direction) {
    double reach = Double.POSITIVE_INFINITY;
    int hit = -1;
    for (int r : touching) {
      double rate = Vectors.dot(rows[r], direction);
      double length = rate < 0 ? Math.max(0, Vectors.height(rows[r], from.state)) / -rate : reach;
      if (length < reach && Arrays.stream(from.on).noneMatch(on -> on == r)) {
        reach = length;
        hit = r;
      }
    }
    if (hit < 0) {
      return from;
    }
    int[] on = Arrays.copyOf(from.on, from.on.length + 1);
    on[from.on.length] = hit;
    double[] state = Vectors.plus(from.state, reach, direction);
    return new LowPoint(state, on, function.value(state));
  }

  /** Follows the gradient down within a face, and on into its boundary. */
  private List<LowPoint> descend(LowPoint start, int steps, boolean alongEdges) {
    LowPoint at = start;
    for (int step = 0; step < steps && at.on.length < n; step++) {
      if (at.on.length == n - 1 && !alongEdges) {
        return List.of();
      }
      List<double[]> normals = new ArrayList<>();
      Arrays.stream(at.on).forEach(r -> Vectors.extend(normals, Arrays.copyOf(rows[r], n), 1e-12));
      double[] gradient = function.gradient(at.state);
      double[] down = Vectors.times(-1, Vectors.reject(gradient, normals));
      if (!(Vectors.norm(down) > 1e-9 * Vectors.norm(gradient))) {
        break;
      }
      LowPoint end = exit(at, down);
      List<LowPoint> found = dips(at, Vectors.plus(end.state, -1, at.state), end.value, at.on, 3);
      found.add(end);
      LowPoint best = found.stream().min(Comparator.comparingDouble(LowPoint::value)).orElseThrow();
      if (best.value > at.value) {
        break;
      }
      at = best;
    }
    return at.on.length < n ? List.of(at) : List.of();
  }
}
