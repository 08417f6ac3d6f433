package org.polycbf.internal.learn.auto.grow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.number.Vectors;

/** Changes how many facets a growing set has, while hardly changing its shape. */
final class Remesh {
  /** How far apart the halves of a split facet are turned, in radians. */
  private static final double SPLIT_ANGLE = 0.04;

  /** Two facets are merged for free if that moves less than this share of the volume. */
  private static final double NEGLIGIBLE = 1e-4;

  private Remesh() {}

  /**
   * Splits the largest facets in two. A wall that the dynamics press on gets a copy that can move.
   */
  static List<MovingFacet> split(FacetLayout layout, double[] pressures, int total) {
    List<MovingFacet> facets = new ArrayList<>(layout.activeFacets());
    EllipsoidFrame frame = layout.frame;
    List<Integer> largest =
        Arrays.stream(layout.touching)
            .filter(
                r ->
                    layout.area(r) > 0
                        && layout.leads(r)
                        && (r >= layout.fixed || isPressed(layout, r, pressures)))
            .boxed()
            .sorted(Comparator.comparingDouble(r -> -layout.area(r)))
            .limit(Math.max(0, total - layout.touching.length) / layout.copies())
            .toList();
    for (int r : largest) {
      double[] centroid = frame.measure.centroid(r);
      double[] along = longestDirection(layout, r, centroid);
      if (layout.area(r) < 0.1 * layout.area(largest.get(0)) || along.length == 1) {
        continue;
      }
      double[] tilt = frame.row(Vectors.times(SPLIT_ANGLE / 2, along), centroid, 0);
      if (r < layout.fixed) {
        double[] row = layout.row(r).clone();
        row[along.length] -= 1e-4;
        facets.add(new MovingFacet(row, 0));
      } else {
        MovingFacet facet = layout.facets.get(r - layout.fixed);
        facets.add(facet.with(Vectors.plus(facet.row, 1, tilt), 0));
        facet.row = Vectors.plus(facet.row, -1, tilt);
      }
    }
    return facets;
  }

  private static boolean isPressed(FacetLayout layout, int wall, double[] pressures) {
    return IntStream.range(0, Math.min(layout.fixed, pressures.length))
            .filter(
                r ->
                    r == wall
                        || (layout.mirrored
                            && OriginSymmetry.areImages(layout.row(r), layout.row(wall))))
            .mapToDouble(r -> pressures[r])
            .sum()
        > 0.05;
  }

  /** Finds the main axis of a facet's corners by power iteration. */
  private static double[] longestDirection(FacetLayout layout, int row, double[] centroid) {
    List<double[]> arms =
        layout.corners(row).stream().map(p -> layout.frame.offset(p, centroid)).toList();
    double[] direction = arms.stream().max(Comparator.comparingDouble(Vectors::norm)).orElseThrow();
    for (int k = 0; k < 6; k++) {
      double[] next = new double[direction.length];
      for (double[] arm : arms) {
        Vectors.add(next, Vectors.dot(arm, direction), arm);
      }
      direction = Vectors.times(1 / (Vectors.norm(next) + 1e-300), next);
    }
    return direction;
  }

  private record Pair(int small, int large, double cost) {}

  /** Replaces pairs of neighbours by their blend, cheapest first: at least a surplus, if it can. */
  static List<MovingFacet> merge(FacetLayout layout, int surplus) {
    List<MovingFacet> facets = new ArrayList<>(layout.activeFacets());
    Set<Integer> used = new HashSet<>();
    int merged = 0;
    for (Pair pair : pairs(layout)) {
      // Few at a time, since each merge changes what the next one costs.
      if (pair.cost > NEGLIGIBLE && (merged >= surplus || merged > layout.touching.length / 8)) {
        break;
      }
      int other = pair.large < layout.fixed ? pair.large : layout.fixed + layout.mover(pair.large);
      if (other == pair.small || used.contains(pair.small) || used.contains(other)) {
        continue;
      }
      used.add(pair.small);
      used.add(other);
      merged += layout.copies();
      MovingFacet small = layout.facets.get(pair.small - layout.fixed);
      facets.remove(small);
      if (pair.large >= layout.fixed) {
        MovingFacet large = layout.facets.get(layout.mover(pair.large));
        double[] beside = layout.isImage(pair.large) ? OriginSymmetry.image(small.row) : small.row;
        double weight = layout.area(pair.small) / (layout.area(pair.large) + 1e-300);
        facets.set(
            facets.indexOf(large), large.with(Vectors.plus(large.row, weight, beside), 0.01));
      }
    }
    return facets;
  }

  private static List<Pair> pairs(FacetLayout layout) {
    Polytope polytope = layout.polytope;
    int n = polytope.dimension();
    int rows = polytope.rows().size();
    Set<Integer> neighbours = new TreeSet<>();
    for (int v = 0; v < polytope.corners().size(); v++) {
      for (int k = 0; k < n * n; k++) {
        neighbours.add(polytope.rowAt(v, k / n) * rows + polytope.rowAt(v, k % n));
      }
    }
    List<Pair> pairs = new ArrayList<>();
    for (int code : neighbours) {
      int small = code / rows;
      int large = code % rows;
      if (small != large
          && small >= layout.fixed
          && layout.leads(small)
          && layout.handsOver(small) == layout.handsOver(large)
          && (large < layout.fixed || layout.area(small) <= layout.area(large))) {
        // The volume between the smaller facet and the larger one's plane, and for the dynamics,
        // which feel a facet's direction at any size, a little for the angle.
        double gap = Vectors.height(layout.row(large), layout.frame.measure.centroid(small));
        double angle = Vectors.norm(Vectors.plus(layout.normal(small), -1, layout.normal(large)));
        pairs.add(new Pair(small, large, layout.area(small) * (Math.abs(gap) + 0.1 * angle)));
      }
    }
    pairs.sort(Comparator.comparingDouble(Pair::cost));
    return pairs;
  }
}
