package org.polycbf.internal.learn.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.Polytope;
import org.polycbf.internal.learn.auto.plant.Equilibria.Equilibrium;
import org.polycbf.internal.learn.auto.plant.Plant;
import org.polycbf.internal.learn.auto.space.Axes;
import org.polycbf.internal.learn.auto.space.FiniteDifferences;
import org.polycbf.internal.learn.auto.space.Polytopes;
import org.polycbf.internal.number.Groups;
import org.polycbf.internal.number.Vectors;

/**
 * Groups of states that hardly act on each other at an equilibrium, and directions of the input
 * that each move one group alone.
 *
 * @param directions changes of the input from the equilibrium's
 * @param owners the group that each direction moves
 */
record StatePartition(List<Axes> groups, double[][] directions, int[] owners) {
  /** Weak couplings are cut to keep a group within this size, which is quick to learn. */
  private static final int MAX_GROUP_SIZE = 4;

  /** Returns two groups or more, if there are any that the region's rows respect. */
  static Optional<StatePartition> of(Plant plant, Polytope region, Equilibrium equilibrium) {
    int n = plant.n();
    Groups tied = new Groups(n);
    Polytopes.rows(region).forEach(row -> tied.tie(i -> row[i] != 0));
    double[][] slopes =
        FiniteDifferences.slopes(
            z -> plant.meanRate(z, equilibrium.input()), equilibrium.state(), 1e-6);
    double[] strengths =
        IntStream.range(0, n * n)
            .mapToDouble(k -> k / n == k % n ? 0 : Math.abs(slopes[k / n][k % n]))
            .toArray();
    double strongest = Arrays.stream(strengths).max().orElse(0);
    for (int k :
        IntStream.range(0, n * n)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -strengths[k]))
            .toList()) {
      IntPredicate pair = i -> i == k / n || i == k % n;
      if (strengths[k] > 1e-7 * strongest && tied.reach(pair).length <= MAX_GROUP_SIZE) {
        tied.tie(pair);
      }
    }
    double[][] pushes =
        FiniteDifferences.slopes(
            v -> plant.meanRate(equilibrium.state(), v), equilibrium.input(), 1e-3);
    for (int j = 0; j < pushes.length; j++) {
      pushes[j] = plant.low()[j] < plant.high()[j] ? pushes[j] : new double[n];
    }
    return shareInputs(n, tied, pushes);
  }

  /** Joins groups until the inputs that move them are independent. */
  private static Optional<StatePartition> shareInputs(int n, Groups tied, double[][] pushes) {
    List<Axes> groups = tied.list().stream().map(group -> new Axes(n, group)).toList();
    if (groups.size() < 2) {
      return Optional.empty();
    }
    List<double[]> sensed = new ArrayList<>();
    List<Integer> owners = new ArrayList<>();
    List<double[]> span = new ArrayList<>();
    for (int g = 0; g < groups.size(); g++) {
      for (double[] direction : sensedBy(groups.get(g), pushes)) {
        Vectors.extend(span, direction, 0.05);
        if (span.size() == sensed.size()) {
          int group = g;
          int rival =
              IntStream.range(0, sensed.size())
                  .filter(k -> owners.get(k) != group)
                  .boxed()
                  .max(
                      Comparator.comparingDouble(
                          k -> Math.abs(Vectors.dot(sensed.get(k), direction))))
                  .orElseThrow();
          tied.tie(i -> groups.get(group).has(i) || groups.get(owners.get(rival)).has(i));
          return shareInputs(n, tied, pushes);
        }
        sensed.add(direction);
        owners.add(g);
      }
    }
    double[][] directions = new double[sensed.size()][];
    for (int k = 0; k < directions.length; k++) {
      double[] unit = new double[directions.length];
      unit[k] = 1;
      double[] direction =
          Vectors.leastSquares(sensed.toArray(double[][]::new), unit, pushes.length, 1e-9);
      directions[k] =
          Arrays.stream(direction).map(entry -> Math.abs(entry) < 1e-6 ? 0 : entry).toArray();
    }
    return Optional.of(
        new StatePartition(groups, directions, owners.stream().mapToInt(g -> g).toArray()));
  }

  /**
   * Returns orthonormal blends of the inputs that affect a group: the inputs themselves if it can.
   */
  private static List<double[]> sensedBy(Axes group, double[][] pushes) {
    List<double[]> blends = new ArrayList<>();
    for (int i : group.indices()) {
      double[] blend = Arrays.stream(pushes).mapToDouble(push -> push[i]).toArray();
      double size = Vectors.norm(blend);
      if (size > 1e-7 * Arrays.stream(pushes).mapToDouble(Vectors::norm).max().orElse(0)) {
        Vectors.extend(blends, Vectors.times(1 / size, blend), 1e-6);
      }
    }
    List<double[]> inputs = new ArrayList<>();
    for (int j = 0; j < pushes.length; j++) {
      int input = j;
      if (blends.stream().anyMatch(blend -> Math.abs(blend[input]) > 1e-9)) {
        inputs.add(
            IntStream.range(0, pushes.length).mapToDouble(k -> k == input ? 1 : 0).toArray());
      }
    }
    return inputs.size() == blends.size() ? inputs : blends;
  }

  /** Tells whether no input serves two directions, so that each can have its whole range. */
  boolean hasOwnInputs() {
    return directions.length == 0
        || IntStream.range(0, directions[0].length)
            .allMatch(
                j -> Arrays.stream(directions).filter(direction -> direction[j] != 0).count() <= 1);
  }
}
