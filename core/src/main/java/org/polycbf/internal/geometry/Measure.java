package org.polycbf.internal.geometry;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * The volume of a polytope, and how it changes as each facet moves.
 *
 * <p>A face is a union of pyramids from one apex over its own facets. Heights come from the
 * vertices rather than the rows, so almost parallel rows cost no accuracy.
 */
public final class Measure {
  /** A face's volume in its own dimension, its centroid, and orthonormal directions within it. */
  private record Face(double volume, double[] centroid, double[][] directions) {}

  private final Polytope polytope;
  private final int n;
  private final double[] centre;
  private final double[] unit;
  private final double[][] points;
  private final long[] codes;
  private final Map<Long, Face> faces = new HashMap<>();
  private final double[] cones;
  private final double[][] centroids;

  public Measure(Polytope polytope) {
    this.polytope = polytope;
    n = polytope.dimension();
    centre = polytope.centre();
    unit = Arrays.stream(polytope.bounds()).mapToDouble(Interval::width).toArray();
    points = new double[polytope.vertices.length][n];
    for (int v = 0; v < points.length; v++) {
      for (int i = 0; i < n; i++) {
        points[v][i] = (polytope.vertices[v].near[i] - centre[i]) / unit[i];
      }
    }
    int rows = polytope.rows().size();
    // A face is known by the sum of its rows' random codes.
    codes = new SplittableRandom(0).longs(rows).toArray();
    cones = new double[rows];
    centroids = new double[rows][n];
    int[] all = new int[points.length];
    Arrays.setAll(all, v -> v);
    double cell = Arrays.stream(unit).reduce(1, (a, b) -> a * b);
    for (int[] group : groupByRow(all, -1)) {
      Face facet = face(codes[group[0]], group, n - 1);
      cones[group[0]] = cell * facet.volume * Vectors.norm(offset(new double[n], facet)) / n;
      Arrays.setAll(centroids[group[0]], i -> centre[i] + unit[i] * facet.centroid[i]);
    }
    faces.clear();
  }

  public double volume() {
    return Arrays.stream(cones).sum();
  }

  /** Returns the derivative of the volume by the row's b: its facet's area, for a unit row. */
  public double area(int row) {
    return cones[row] == 0 ? 0 : n * cones[row] / polytope.rows().get(row).height(centre);
  }

  /** Returns the centroid of the row's facet. The volume's gradient by a is the area times it. */
  public double[] centroid(int row) {
    return centroids[row].clone();
  }

  /** Measures the face whose corners are the entries of {@code group} after the first. */
  private Face face(long code, int[] group, int dimension) {
    if (dimension == 0) {
      return new Face(1, points[group[1]], new double[0][]);
    }
    Face known = faces.get(code);
    if (known != null) {
      return known;
    }
    double[] apex = points[group[1]];
    double[] moment = new double[n];
    double[][] directions = new double[0][];
    double volume = 0;
    double largest = 0;
    for (int[] part : groupByRow(Arrays.copyOfRange(group, 1, group.length), group[1])) {
      Face base = face(code + codes[part[0]], part, dimension - 1);
      double[] rise = offset(apex, base);
      double height = Vectors.norm(rise);
      double pyramid = base.volume * height / dimension;
      volume += pyramid;
      for (int i = 0; i < n; i++) {
        moment[i] += pyramid * (apex[i] + dimension * base.centroid[i]) / (dimension + 1);
        rise[i] /= height;
      }
      if (pyramid > largest) {
        largest = pyramid;
        directions = Arrays.copyOf(base.directions, dimension);
        directions[dimension - 1] = rise;
      }
    }
    for (int i = 0; i < n; i++) {
      moment[i] = volume > 0 ? moment[i] / volume : apex[i];
    }
    Face face = new Face(volume, moment, directions);
    if (dimension > 1) {
      faces.put(code, face);
    }
    return face;
  }

  /** Returns, for each row that the apex is not on, that row and then the corners on it. */
  private int[][] groupByRow(int[] corners, int apex) {
    long[] pairs = new long[corners.length * n];
    int size = 0;
    for (int corner : corners) {
      for (int slot = 0; slot < n; slot++) {
        int row = polytope.rowAt(corner, slot);
        if (apex < 0 || !isOn(apex, row)) {
          pairs[size++] = ((long) row << 32) | corner;
        }
      }
    }
    Arrays.sort(pairs, 0, size);
    int[][] groups = new int[Math.min(size, codes.length)][];
    int count = 0;
    for (int from = 0, to = 0; from < size; from = to) {
      int row = (int) (pairs[from] >> 32);
      while (to < size && pairs[to] >> 32 == row) {
        to++;
      }
      int[] group = new int[1 + to - from];
      group[0] = row;
      for (int k = from; k < to; k++) {
        group[1 + k - from] = (int) pairs[k];
      }
      groups[count++] = group;
    }
    return Arrays.copyOf(groups, count);
  }

  private boolean isOn(int corner, int row) {
    for (int slot = 0; slot < n; slot++) {
      if (polytope.rowAt(corner, slot) == row) {
        return true;
      }
    }
    return false;
  }

  /** Returns the perpendicular from a face's plane to a point. */
  private double[] offset(double[] point, Face face) {
    return Vectors.reject(Vectors.plus(point, -1, face.centroid), Arrays.asList(face.directions));
  }
}
