package org.polycbf.internal.learn.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.measure.Hull;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

/** Equally spaced allowed states, in the order of a breadth-first search from the first. */
final class SampleGrid {
  /** The spacing in many dimensions, where the samples would not fill even a coarse grid. */
  private static final double WIDEST = 0.4;

  private static final double FINEST = 1e-6;

  private final double[] start;
  private final double spacing;

  /** Steps from the start along each axis. In whole numbers, flat faces are exactly flat. */
  private final List<List<Integer>> nodes = new ArrayList<>();

  private SampleGrid(
      double[] start, double spacing, Predicate<double[]> allowed, long most, Deadline deadline) {
    this.start = start;
    this.spacing = spacing;
    nodes.add(Arrays.stream(start).mapToObj(unused -> 0).toList());
    Set<List<Integer>> seen = new HashSet<>(nodes);
    for (int head = 0; head < nodes.size() && !deadline.passed(); head++) {
      for (int axis = 0; axis < start.length; axis++) {
        for (int sign : new int[] {-1, 1}) {
          List<Integer> next = neighbour(nodes.get(head), axis, sign);
          if (nodes.size() < most && seen.add(next) && allowed.test(state(next))) {
            nodes.add(next);
          }
        }
      }
    }
  }

  /** Refines a grid through the start until the search reaches about so many states. */
  static SampleGrid search(
      double[] start, Predicate<double[]> allowed, int samples, Deadline deadline) {
    double root = 1.0 / start.length;
    double spacing = Math.min(WIDEST, 2 / StrictMath.pow(samples, root));
    while (true) {
      SampleGrid grid = new SampleGrid(start, spacing, allowed, samples + samples / 4L, deadline);
      double share = (double) grid.size() / samples;
      if (share >= 0.95 || spacing < FINEST || deadline.passed()) {
        return grid;
      }
      spacing *= Math.max(0.5, StrictMath.pow(share, root));
    }
  }

  int size() {
    return nodes.size();
  }

  /** Returns the first so many states. */
  VisitedStates visited(int count) {
    return VisitedStates.of(
        nodes.stream().limit(count).map(this::state).toList(),
        outer(count).map(this::state).toList());
  }

  /** Returns the rows of the hull of the first so many states, or none if it is flat. */
  List<double[]> hull(int count) {
    List<double[]> points =
        outer(count).map(node -> node.stream().mapToDouble(step -> step).toArray()).toList();
    return Hull.facets(points).stream().map(facet -> row(facet.row())).toList();
  }

  /** Returns those of the first so many nodes that may be vertices of their hull. */
  private Stream<List<Integer>> outer(int count) {
    Set<List<Integer>> visited = new HashSet<>(nodes.subList(0, count));
    return nodes.stream().limit(count).filter(node -> !isBetweenTwo(node, visited));
  }

  private boolean isBetweenTwo(List<Integer> node, Set<List<Integer>> visited) {
    return IntStream.range(0, start.length)
        .anyMatch(
            axis ->
                visited.contains(neighbour(node, axis, -1))
                    && visited.contains(neighbour(node, axis, 1)));
  }

  /** Turns a row over steps into one over states. */
  private double[] row(double[] row) {
    int n = start.length;
    row[n] = row[n] * spacing - Vectors.dot(row, start);
    return UnitVectors.row(row);
  }

  private double[] state(List<Integer> node) {
    double[] state = new double[start.length];
    Arrays.setAll(state, i -> start[i] + spacing * node.get(i));
    return state;
  }

  private static List<Integer> neighbour(List<Integer> node, int axis, int sign) {
    List<Integer> next = new ArrayList<>(node);
    next.set(axis, node.get(axis) + sign);
    return next;
  }
}
