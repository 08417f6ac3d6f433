package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.geometry.TooLargeException;
import org.polycbf.internal.geometry.Vertex;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Groups;
import org.polycbf.internal.number.Interval;
import org.polycbf.internal.number.Rational;

/**
 * A polytope held as a product of factors, one for each group of axes that its rows tie together.
 * Vertices multiply in a product, so it can be measured and drawn where they could not be listed.
 */
public final class FactoredPolytope {
  /** A polytope in some of the axes, which ascend. */
  record Factor(int[] axes, Polytope polytope) {
    /** Returns the place of an axis among this factor's, or a negative number. */
    int place(int axis) {
      return Arrays.binarySearch(axes, axis);
    }
  }

  /** The rows, and the sides of the box. */
  final List<Halfspace> rows;

  final List<Factor> factors = new ArrayList<>();
  private final int n;

  /**
   * Cuts a box by the rows.
   *
   * @throws TooLargeException if a factor has too many corners, or is large and out of time
   */
  public FactoredPolytope(Interval[] box, List<Halfspace> rows, BooleanSupplier outOfTime) {
    this.rows = new ArrayList<>(rows);
    n = box.length;
    for (int i = 0; i < n; i++) {
      this.rows.add(Halfspace.above(n, i, Rational.of(box[i].low())));
      this.rows.add(Halfspace.below(n, i, Rational.of(box[i].high())));
    }
    List<Rational[]> exact = rows.stream().map(Halfspace::exact).toList();
    Groups groups = new Groups(n);
    exact.forEach(row -> groups.tie(i -> row[i].signum() != 0));
    for (int[] axes : groups.list()) {
      int[] columns = IntStream.concat(Arrays.stream(axes), IntStream.of(n)).toArray();
      List<Halfspace> own =
          exact.stream()
              .filter(
                  row ->
                      IntStream.range(0, n)
                          .allMatch(i -> row[i].signum() == 0 || Arrays.binarySearch(axes, i) >= 0))
              .map(
                  row ->
                      Halfspace.of(
                          Arrays.stream(columns).mapToObj(i -> row[i]).toArray(Rational[]::new)))
              .toList();
      Interval[] sides = Arrays.stream(axes).mapToObj(i -> box[i]).toArray(Interval[]::new);
      factors.add(new Factor(axes, Polytope.box(sides).cut(own, outOfTime)));
    }
  }

  /** Returns the same set as {@link Barrier#polytope}. */
  public static FactoredPolytope of(Barrier piece, Model model) {
    return of(piece, model, Deadline.NEVER);
  }

  /** The same, but a large piece is given up at a deadline. */
  public static FactoredPolytope of(Barrier piece, Model model, Deadline deadline) {
    return new FactoredPolytope(Barrier.surround(model), piece.halfspaces(), deadline::passed);
  }

  /** Takes a polytope as it is, in one factor. */
  public FactoredPolytope(Polytope polytope) {
    n = polytope.dimension();
    rows = Arrays.stream(Facets.touching(polytope)).mapToObj(polytope.rows()::get).toList();
    factors.add(new Factor(IntStream.range(0, n).toArray(), polytope));
  }

  /** Tells whether it has no interior. Then it has no bounds and no centre. */
  public boolean isEmpty() {
    return factors.stream().anyMatch(factor -> factor.polytope.isEmpty());
  }

  /** See {@link Volume#of}. */
  public double volume() {
    return estimate().volume();
  }

  Estimate estimate() {
    return isEmpty()
        ? Estimate.exact(0)
        : factors.stream()
            .map(f -> Volume.estimate(f.polytope))
            .reduce(Estimate.exact(1), Estimate::times);
  }

  /** Returns a point inside. */
  public double[] centre() {
    double[] point = new double[n];
    for (Factor factor : factors) {
      double[] own = factor.polytope.centre();
      for (int k = 0; k < own.length; k++) {
        point[factor.axes[k]] = own[k];
      }
    }
    return point;
  }

  double[] corner(SplittableRandom random) {
    double[] point = new double[n];
    for (Factor factor : factors) {
      List<Vertex> corners = factor.polytope.corners();
      Vertex own = corners.get(random.nextInt(corners.size()));
      for (int k = 0; k < factor.axes.length; k++) {
        point[factor.axes[k]] = own.coordinate(k);
      }
    }
    return point;
  }

  /** Returns the least and the greatest coordinate on an axis, but for rounding. */
  public Interval range(int axis) {
    Factor factor = factor(axis);
    int place = factor.place(axis);
    return factor.polytope.corners().stream()
        .map(corner -> Interval.of(corner.coordinate(place)))
        .reduce(Interval::hull)
        .orElseThrow();
  }

  /** Returns an interval that surely holds that range. */
  public Interval bounds(int axis) {
    Factor factor = factor(axis);
    return factor.polytope.bounds()[factor.place(axis)];
  }

  Factor factor(int axis) {
    return factors.stream().filter(factor -> factor.place(axis) >= 0).findFirst().orElseThrow();
  }
}
