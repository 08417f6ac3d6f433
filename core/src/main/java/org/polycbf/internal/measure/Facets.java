package org.polycbf.internal.measure;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;

/** Tells a polytope's facets from its redundant rows, exactly. */
public final class Facets {
  private Facets() {}

  /** Returns the indices of the rows that are not redundant. Of repeated rows, the first counts. */
  public static int[] of(Polytope polytope) {
    int n = polytope.dimension();
    List<Vertex> corners = polytope.corners();
    boolean[] facet = new boolean[polytope.rows().size()];
    Set<Integer> touching = new HashSet<>();
    for (int v = 0; v < corners.size(); v++) {
      // The edges at a corner are independent, so n - 1 of them with a length span a facet.
      int collapsed = 0;
      for (int slot = 0; slot < n; slot++) {
        collapsed |=
            areApart(corners.get(v), corners.get(polytope.neighbour(v, slot)), n) ? 0 : 1 << slot;
      }
      for (int slot = 0; slot < n; slot++) {
        if ((collapsed & ~(1 << slot)) == 0) {
          facet[polytope.rowAt(v, slot)] = true;
        } else {
          touching.add(polytope.rowAt(v, slot));
        }
      }
    }
    return IntStream.range(0, facet.length)
        .filter(row -> facet[row] || (touching.contains(row) && spansFacet(polytope, row)))
        .toArray();
  }

  /** Returns the indices of the rows that hold a corner: the facets, and perhaps a few more. */
  public static int[] touching(Polytope polytope) {
    BitSet touching = new BitSet();
    for (int corner = polytope.corners().size() - 1; corner >= 0; corner--) {
      for (int slot = 0; slot < polytope.dimension(); slot++) {
        touching.set(polytope.rowAt(corner, slot));
      }
    }
    return touching.stream().toArray();
  }

  /** Tells whether doubles alone show the two to be different points. */
  private static boolean areApart(Vertex a, Vertex b, int n) {
    for (int i = 0; i < n; i++) {
      if (Math.abs(a.coordinate(i) - b.coordinate(i)) > 2 * (a.radius(i) + b.radius(i))) {
        return true;
      }
    }
    return false;
  }

  private static boolean spansFacet(Polytope polytope, int row) {
    int n = polytope.dimension();
    List<Vertex> corners = polytope.corners();
    Iterable<BigInteger[]> points =
        () ->
            IntStream.range(0, corners.size() * n)
                .filter(k -> polytope.rowAt(k / n, k % n) == row)
                .mapToObj(k -> corners.get(k / n))
                .distinct()
                .map(Vertex::homogeneous)
                .iterator();
    return Rank.reaches(points, n);
  }
}
