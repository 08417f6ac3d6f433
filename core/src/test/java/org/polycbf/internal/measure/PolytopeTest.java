package org.polycbf.internal.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

class PolytopeTest {
  private final Random random = new Random(4);

  @Test
  void verticesAndFacetsAgreeWithBruteForce() {
    int solid = 0;
    for (int trial = 0; trial < 160; trial++) {
      int n = 1 + trial % 4;
      Polytope polytope = cube(n, 2).cut(awkwardRows(n, 3 + random.nextInt(4)));
      Set<List<Rational>> expected = new HashSet<>();
      enumerate(polytope.rows(), n, 0, new ArrayList<>(), expected);
      assertThat(polytope.isEmpty()).isEqualTo(!spans(expected, n + 1));
      if (polytope.isEmpty()) {
        continue;
      }
      solid++;
      assertThat(Vertices.exact(polytope)).containsExactlyInAnyOrderElementsOf(expected);
      Set<Set<List<Rational>>> faces = new HashSet<>();
      int[] facets =
          IntStream.range(0, polytope.rows().size())
              .filter(
                  r -> {
                    Set<List<Rational>> on = new HashSet<>(expected);
                    on.removeIf(p -> height(polytope.rows().get(r), p) != 0);
                    return spans(on, n) && faces.add(on);
                  })
              .toArray();
      assertThat(Facets.of(polytope)).containsExactly(facets);
    }
    assertThat(solid).isGreaterThan(80);
  }

  @Test
  void coordinatesAreWithinTheirErrorBounds() {
    for (int trial = 0; trial < 40; trial++) {
      int n = 2 + trial % 3;
      List<Halfspace> rows = new ArrayList<>(awkwardRows(n, 3));
      for (int k = 0; k < 25; k++) {
        rows.add(Halfspace.of(random.doubles(n, -1, 1).toArray(), 0.5));
      }
      for (Vertex vertex : cube(n, 2).cut(rows).corners()) {
        for (int i = 0; i < n; i++) {
          Rational error = vertex.exact()[i].minus(Rational.of(vertex.coordinate(i))).abs();
          assertThat(error).isLessThanOrEqualTo(Rational.of(vertex.radius(i)));
        }
      }
    }
  }

  @Test
  void aProductOfPolygonsHasEveryTupleOfTheirVertices() {
    List<Halfspace> rows = new ArrayList<>();
    for (int k = 0; k < 18; k++) {
      double[] normal = new double[6];
      normal[k % 3 * 2] = Math.cos(Math.floorDiv(k, 3) * Math.PI / 3 + 0.1);
      normal[k % 3 * 2 + 1] = Math.sin(Math.floorDiv(k, 3) * Math.PI / 3 + 0.1);
      rows.add(Halfspace.of(normal, 1));
    }
    // From so large a box, errors grow until vertices have to be refined.
    Polytope product = cube(6, 1e4).cut(rows);

    assertThat(Vertices.exact(product)).hasSize(6 * 6 * 6);
    assertThat(Volume.of(product)).isCloseTo(Math.pow(2 * Math.sqrt(3), 3), within(1e-4));
  }

  @Test
  void volumesMatchClosedForms() {
    for (int n = 1, factorial = 1; n <= 6; factorial *= ++n) {
      List<Halfspace> cross = new ArrayList<>();
      for (int signs = 0; signs < 1 << n; signs++) {
        int bits = signs;
        cross.add(
            Halfspace.of(
                IntStream.range(0, n).mapToDouble(i -> (bits >> i & 1) * 2 - 1).toArray(), 1));
      }
      Polytope polytope = cube(n, 2).cut(cross);
      assertThat(Volume.of(polytope)).isCloseTo(Math.pow(2, n) / factorial, within(1e-12));
      assertThat(Vertices.of(polytope)).hasSize(2 * n);
    }
    Polytope skew = Polytope.box(new double[] {0, 0, 0}, new double[] {1e-9, 1e9, 2});
    assertThat(Volume.of(skew.cut(Halfspace.of(new double[] {-1e9, -1e-9, 0}, 1))))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void aLargeCutStopsWhenOutOfTime() {
    List<Halfspace> rows =
        IntStream.range(0, 300)
            .mapToObj(k -> Halfspace.of(random.doubles(10, -1, 1).toArray(), 1))
            .toList();
    assertThatThrownBy(() -> cube(10, 2).cut(rows, () -> true))
        .hasMessageContaining("time ran out");
  }

  @Test
  void theHalvesOfACutAddUp() {
    for (int trial = 0; trial < 100; trial++) {
      int n = 2 + trial % 4;
      Polytope whole = cube(n, 2).cut(awkwardRows(n, 5));
      Halfspace cut = awkwardRows(n, 1).get(0);
      if (Arrays.stream(cut.row()).anyMatch(entry -> entry != 0)) {
        assertThat(Volume.of(whole.cut(cut)) + Volume.of(whole.cut(cut.flip())))
            .isCloseTo(Volume.of(whole), within(1e-9));
      }
    }
  }

  @Test
  void aFacetsAreaAndCentroidAreThoseOfTheTriangle() {
    Measure measure = new Measure(cube(3, 1).cut(Halfspace.of(new double[] {-1, -1, -1}, 2)));
    assertThat(measure.area(6)).isCloseTo(0.5, within(1e-12));
    assertThat(measure.centroid(6))
        .containsExactly(new double[] {2 / 3.0, 2 / 3.0, 2 / 3.0}, within(1e-12));
  }

  @Test
  void theHullOfAGridIsItsBoxAndThatOfALineIsFlat() {
    List<double[]> grid = new ArrayList<>();
    for (int k = 0; k < 64; k++) {
      grid.add(new double[] {k % 4, k / 4 % 4, Math.floorDiv(k, 16)});
    }
    List<Halfspace> facets = Hull.facets(grid);
    assertThat(facets).hasSize(6);
    assertThat(Volume.of(cube(3, 9).cut(facets))).isCloseTo(27, within(1e-12));
    assertThat(Hull.facets(grid.subList(0, 16))).isEmpty();
  }

  @Test
  void slicesAndShadowsOfACornerAreTriangles() {
    Interval side = new Interval(0, 1);
    FactoredPolytope corner =
        new FactoredPolytope(
            new Interval[] {side, side, side},
            List.of(Halfspace.of(new double[] {-1, -1, -1}, 1)),
            () -> false);
    assertThat(Sections.slice(corner, 0, 2, new double[] {0, 0.25, 0}))
        .containsExactly(new double[] {0, 0}, new double[] {0.75, 0}, new double[] {0, 0.75});
    assertThat(Sections.slice(corner, 0, 2, new double[] {0, 2, 0})).isEmpty();
    assertThat(Sections.projection(corner, 0, 1)).hasSize(3);
  }

  @Test
  void aPrismIsMeasuredAndDrawnByItsFactors() {
    Interval side = new Interval(0, 1);
    List<Halfspace> rows =
        List.of(
            Halfspace.of(new double[] {-1, 0, -1}, 1), Halfspace.of(new double[] {0, -1, 0}, 0.5));
    FactoredPolytope prism =
        new FactoredPolytope(new Interval[] {side, side, side}, rows, () -> false);
    assertThat(prism.factors).hasSize(2);
    assertThat(prism.volume()).isCloseTo(0.25, within(1e-12));
    assertThat(rows).allMatch(row -> row.height(prism.centre()) > 0);
    assertThat(prism.range(1)).isEqualTo(new Interval(0, 0.5));
    assertThat(Sections.projection(prism, 2, 0)).hasSize(3);
    assertThat(Sections.projection(prism, 0, 1)).hasSize(4);
    assertThat(Sections.slice(prism, 0, 2, new double[] {0, 0.6, 0})).isEmpty();
  }

  private static Polytope cube(int n, double half) {
    double[] high = new double[n];
    Arrays.fill(high, half);
    return Polytope.box(Arrays.stream(high).map(h -> -h).toArray(), high);
  }

  /** Small whole numbers meet in degenerate vertices; some rows nearly repeat the one before. */
  private List<Halfspace> awkwardRows(int n, int count) {
    List<Halfspace> rows = new ArrayList<>();
    double[] row = new double[n + 1];
    for (int k = 0; k < count; k++) {
      if (k > 0 && random.nextInt(3) == 0) {
        row[random.nextInt(n + 1)] += (random.nextInt(3) - 1) * 1e-15;
      } else {
        Arrays.setAll(row, i -> i < n ? random.nextInt(3) - 1 : random.nextInt(3));
      }
      rows.add(Halfspace.of(row));
    }
    return rows;
  }

  private static void enumerate(
      List<Halfspace> rows, int n, int from, List<Rational[]> chosen, Set<List<Rational>> found) {
    if (chosen.size() == n) {
      solve(chosen)
          .filter(p -> rows.stream().allMatch(row -> height(row, p) >= 0))
          .ifPresent(found::add);
      return;
    }
    for (int r = from; r < rows.size(); r++) {
      chosen.add(rows.get(r).exact());
      enumerate(rows, n, r + 1, chosen, found);
      chosen.remove(chosen.size() - 1);
    }
  }

  private static Optional<List<Rational>> solve(List<Rational[]> planes) {
    int n = planes.size();
    List<Rational[]> reduced = reduce(planes, n);
    return reduced.size() < n
        ? Optional.empty()
        : Optional.of(reduced.stream().map(row -> row[n].negate()).toList());
  }

  /** Plain Gauss-Jordan elimination on the first columns. Returns the pivot rows. */
  private static List<Rational[]> reduce(List<Rational[]> given, int columns) {
    List<Rational[]> rest = new ArrayList<>(given.stream().map(Rational[]::clone).toList());
    List<Rational[]> pivots = new ArrayList<>();
    for (int column = 0; column < columns; column++) {
      int c = column;
      for (Rational[] pivot : rest.stream().filter(row -> row[c].signum() != 0).limit(1).toList()) {
        rest.remove(pivot);
        Rational lead = pivot[c];
        Arrays.setAll(pivot, k -> pivot[k].over(lead));
        for (List<Rational[]> group : List.of(rest, pivots)) {
          for (Rational[] row : group) {
            Rational factor = row[c];
            Arrays.setAll(row, k -> row[k].minus(factor.times(pivot[k])));
          }
        }
        pivots.add(pivot);
      }
    }
    return pivots;
  }

  private static boolean spans(Set<List<Rational>> points, int rank) {
    List<Rational[]> rows = new ArrayList<>();
    for (List<Rational> point : points) {
      Rational[] row = point.toArray(new Rational[point.size() + 1]);
      row[point.size()] = Rational.ONE;
      rows.add(row);
    }
    return !rows.isEmpty() && reduce(rows, rows.get(0).length).size() == rank;
  }

  private static int height(Halfspace row, List<Rational> point) {
    return row.height(point.toArray(Rational[]::new)).signum();
  }
}
