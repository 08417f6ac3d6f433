package org.polycbf.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.polycbf.internal.geometry.CancellablePool;
import org.polycbf.internal.geometry.Halfspace;
import org.polycbf.internal.number.Vectors;

/** The volume of overlapping polytopes. */
public final class Union {
  private static final int SAMPLES = 300_000;

  /** In a hurry, one in so many of the samples must do. */
  private static final int HURRIED = 10;

  private static final int STRETCHES = 20;

  private Union() {}

  /**
   * Returns it to well within 1%: the largest one's volume, and of each other one the share that
   * lies in none before it, from a seeded random walk.
   */
  public static double volume(List<FactoredPolytope> solids) {
    return volume(solids, () -> false);
  }

  /** The same, but only to about 1% once it is out of time. */
  public static double volume(List<FactoredPolytope> solids, BooleanSupplier outOfTime) {
    return estimate(solids, outOfTime).volume();
  }

  /** The same, with its error. */
  public static Estimate estimate(List<FactoredPolytope> solids, BooleanSupplier outOfTime) {
    record Member(FactoredPolytope solid, Estimate size, double[][] rows) {}
    List<Member> members =
        solids.stream()
            .filter(solid -> !solid.isEmpty())
            .map(
                solid ->
                    new Member(
                        solid,
                        solid.estimate(),
                        solid.rows.stream().map(Halfspace::row).toArray(double[][]::new)))
            .sorted(Comparator.comparingDouble(member -> -member.size.volume()))
            .toList();
    double total = members.stream().mapToDouble(member -> member.size.volume()).sum();
    List<Estimate> shares =
        IntStream.range(0, members.size())
            .parallel()
            .mapToObj(
                k -> {
                  Member member = members.get(k);
                  List<double[][]> earlier =
                      members.subList(0, k).stream().map(Member::rows).toList();
                  int count = 2000 + (int) (SAMPLES * member.size.volume() / total);
                  return k == 0
                      ? member.size
                      : member.size.times(
                          uncovered(member.solid, member.rows, earlier, count, outOfTime));
                })
            .toList();
    return shares.stream().reduce(Estimate.exact(0), Estimate::plus);
  }

  /** Hit and run, along directions between corners, which follow the polytope's shape. */
  private static Estimate uncovered(
      FactoredPolytope solid,
      double[][] rows,
      List<double[][]> others,
      int count,
      BooleanSupplier outOfTime) {
    SplittableRandom random = new SplittableRandom(count);
    double[] point = solid.centre();
    BitSet free = new BitSet();
    for (int step = 0; step < count * point.length; step++) {
      if (step % (256 * point.length) == 0) {
        CancellablePool.check();
        int taken = step / point.length;
        if (taken >= count / HURRIED && outOfTime.getAsBoolean()) {
          return share(free, taken);
        }
      }
      double[] direction = new double[point.length];
      for (int k = 0; k < 4; k++) {
        Vectors.add(direction, k % 2 == 0 ? 1 : -1, solid.corner(random));
      }
      double back = Double.NEGATIVE_INFINITY;
      double ahead = Double.POSITIVE_INFINITY;
      for (double[] row : rows) {
        double rate = Vectors.dot(row, direction);
        double reach = -Math.max(0, Vectors.height(row, point)) / rate;
        back = rate > 0 && reach > back ? reach : back;
        ahead = rate < 0 && reach < ahead ? reach : ahead;
      }
      if (Double.isFinite(ahead - back)) {
        Vectors.add(point, back + (ahead - back) * random.nextDouble(), direction);
      }
      if (step % point.length == 0
          && others.stream().noneMatch(other -> Vectors.holds(Arrays.asList(other), point, 0))) {
        free.set(step / point.length);
      }
    }
    return share(free, count);
  }

  /** Points in a row are alike, so the error comes from long stretches of the walk. */
  private static Estimate share(BitSet free, int count) {
    double[] stretches = new double[STRETCHES];
    free.stream().forEach(k -> stretches[(int) ((long) k * STRETCHES / count)]++);
    return Estimate.mean(Vectors.times((double) STRETCHES / count, stretches));
  }
}
