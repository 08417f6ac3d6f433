package org.polycbf.internal.measure;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Vectors;

/**
 * The volume of a polytope, and how it changes as each facet moves.
 *
 * <p>A face is a union of pyramids from one apex over its own facets. Heights come from the
 * vertices rather than the rows, so almost parallel rows cost no accuracy.
 */
public final class Measure {
  private final Polytope polytope;
  private final int n;
  private final double[] centre;
  private final double[][] points;
  private final long[] codes;
  private final FacetSplitter splitter;
  private final double[] cones;
  private final double[][] centroids;

  /**
   * Measures every face.
   *
   * @throws TooLargeException if there are too many
   */
  public Measure(Polytope polytope) {
    this.polytope = polytope;
    n = polytope.dimension();
    centre = polytope.centre();
    double[] unit = Arrays.stream(polytope.bounds()).mapToDouble(Interval::width).toArray();
    List<Vertex> corners = polytope.corners();
    points = new double[corners.size()][n];
    for (int v = 0; v < points.length; v++) {
      for (int i = 0; i < n; i++) {
        points[v][i] = (corners.get(v).coordinate(i) - centre[i]) / unit[i];
      }
    }
    int rows = polytope.rows().size();
    // A face is known by the sum of its rows' random codes.
    codes = new SplittableRandom(0).longs(rows).toArray();
    splitter = new FacetSplitter(polytope);
    cones = new double[rows];
    centroids = new double[rows][n];
    double cell = Arrays.stream(unit).reduce(1, (a, b) -> a * b);
    double[] zero = new double[n];
    try (Faces faces = new Faces(n)) {
      // So a corner's number as a face is its own.
      for (double[] point : points) {
        faces.add(1, point, Faces.NONE, zero);
      }
      for (int[] group : splitter.facets(IntStream.range(-1, points.length).toArray(), -1)) {
        int facet = face(faces, codes[group[0]], group, n - 1);
        cones[group[0]] = cell * faces.volume(facet) * Vectors.norm(faces.offset(zero, facet)) / n;
        Arrays.setAll(centroids[group[0]], i -> centre[i] + unit[i] * faces.centroid(facet, i));
      }
    }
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
  private int face(Faces faces, long code, int[] group, int dimension) {
    int known = dimension == 0 ? group[1] : faces.find(code);
    if (known != Faces.NONE) {
      return known;
    }
    double[] apex = points[group[1]];
    double[] moment = new double[n];
    int widest = Faces.NONE;
    double[] direction = new double[n];
    double volume = 0;
    double largest = 0;
    for (int[] part : splitter.facets(group, group[1])) {
      int base = face(faces, code + codes[part[0]], part, dimension - 1);
      double[] rise = faces.offset(apex, base);
      double height = Vectors.norm(rise);
      double pyramid = faces.volume(base) * height / dimension;
      volume += pyramid;
      for (int i = 0; i < n; i++) {
        moment[i] += pyramid * (apex[i] + dimension * faces.centroid(base, i)) / (dimension + 1);
      }
      if (pyramid > largest) {
        largest = pyramid;
        widest = base;
        Arrays.setAll(direction, i -> rise[i] / height);
      }
    }
    for (int i = 0; i < n; i++) {
      moment[i] = volume > 0 ? moment[i] / volume : apex[i];
    }
    int face = faces.add(volume, moment, widest, direction);
    faces.name(face, code);
    return face;
  }
}
