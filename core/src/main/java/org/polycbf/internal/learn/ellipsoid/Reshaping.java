package org.polycbf.internal.learn.ellipsoid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.polycbf.internal.learn.ellipsoid.EdgeSamples.Sample;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;
import org.polycbf.runtime.internal.MarginSolver;

/**
 * Fits an ellipsoid to a curved plant itself, with any inputs, where the slopes at a rest point
 * mislead. Linear programs in a trust region move its centre and axes. They see the condition at
 * samples, some of which wander to where it is worst. It proves nothing, and is for one thread.
 */
final class Reshaping {
  private static final int MOST_STEPS = 80;
  private static final int WANDERERS_PER_STATE = 60;

  /** How many samples a linear program sees for each of its variables. */
  private static final int SEEN_PER_VARIABLE = 10;

  /** The longest and the shortest step, as shares of the way from the centre to the edge. */
  private static final double LONGEST = 0.1;

  private static final double SHORTEST = 3e-4;
  private static final double DIFFERENCE = 1e-6;

  private final EdgeSamples edge;
  private final Site site;
  private final double speed;
  private final double margin;
  private final int n;
  private final int variables;
  private final MarginSolver solver;
  private final SplittableRandom random = new SplittableRandom(0);
  private final List<Sample> wanderers;

  /** What falling short of a demand costs, in the logarithm of the volume. */
  private double penalty = 20;

  Reshaping(EdgeSamples edge, Site site, double speed, double margin) {
    this.edge = edge;
    this.site = site;
    this.speed = speed;
    this.margin = margin;
    n = site.rest().state.length;
    variables = n * (n + 3) / 2;
    solver = new MarginSolver(variables);
    wanderers = new ArrayList<>(edge.samples().subList(0, WANDERERS_PER_STATE * n));
  }

  /** Returns the largest one found that seems to be kept, or else the first. */
  Ellipsoid from(Ellipsoid first, Deadline deadline) {
    Ellipsoid best = first;
    Ellipsoid set = first;
    List<Sample> surprises = List.of();
    double length = LONGEST;
    for (int step = 0; step < MOST_STEPS && length > SHORTEST && !deadline.passed(); step++) {
      wander(set);
      List<Sample> worst = worst(set, SEEN_PER_VARIABLE * variables);
      double shortfall = shortfall(set, worst);
      if (shortfall > 0.1 * margin / speed) {
        penalty *= 1.1;
      } else if (set.size() > best.size()) {
        best = set;
      }
      Ellipsoid next =
          moved(
              set, change(set, Stream.concat(worst.stream(), surprises.stream()).toList(), length));
      surprises = worst(next, 2 * variables);
      double gain =
          Math.log(next.size() / set.size()) + penalty * (shortfall - shortfall(next, surprises));
      set = gain > 0 ? next : set;
      length = gain > 0 ? Math.min(LONGEST, 1.3 * length) : length / 2;
    }
    // A centre that has hardly moved goes back, for a row that is easier to read.
    Ellipsoid plain = new Ellipsoid(first.rest(), best.axes(), best.gain());
    best = shortfall(plain, worst(plain, 1)) < 0.2 * margin / speed ? plain : best;
    return best.times(Math.min(1, EllipsoidSearch.INSIDE * best.room(site.walls())));
  }

  private void wander(Ellipsoid set) {
    wanderers.replaceAll(
        start -> {
          Sample sample = start;
          double least = slack(set, sample);
          for (double stride = 0.2; stride > 0.01; stride /= 3) {
            Sample near = sample.near(stride, random);
            double slack = slack(set, near);
            if (slack < least) {
              sample = near;
              least = slack;
            }
          }
          return sample;
        });
  }

  /** Returns the samples with the least slack, but only one of each crowd. */
  private List<Sample> worst(Ellipsoid set, int count) {
    record Rated(Sample sample, double[] ball, double slack) {}
    List<Rated> all = new ArrayList<>();
    for (Sample sample : Stream.concat(wanderers.stream(), edge.samples().stream()).toList()) {
      double[] ball = edge.place(set, sample);
      all.add(new Rated(sample, ball, edge.slack(set, ball, margin, speed)));
    }
    all.sort(Comparator.comparingDouble(Rated::slack));
    List<Rated> chosen = new ArrayList<>();
    for (Rated one : all) {
      if (chosen.size() < count
          && chosen.stream()
              .allMatch(other -> Vectors.norm(Vectors.plus(one.ball, -1, other.ball)) > 0.08)) {
        chosen.add(one);
      }
    }
    return chosen.stream().map(Rated::sample).toList();
  }

  private double slack(Ellipsoid set, Sample sample) {
    return edge.slack(set, edge.place(set, sample), margin, speed) / speed;
  }

  /** Returns what must not be negative: at the samples, the walls and the starts. */
  private double[] demands(Ellipsoid set, List<Sample> samples) {
    return Stream.of(
            samples.stream().mapToDouble(sample -> slack(set, sample)),
            site.walls().stream()
                .mapToDouble(
                    wall -> 0.998 * Vectors.height(wall, set.rest().state) / set.reach(wall) - 1),
            site.held().stream()
                .mapToDouble(
                    start ->
                        0.995
                            - Vectors.norm(set.inBall(Vectors.plus(start, -1, set.rest().state)))))
        .flatMapToDouble(values -> values)
        .toArray();
  }

  private double shortfall(Ellipsoid set, List<Sample> samples) {
    return -Arrays.stream(demands(set, samples)).reduce(0, Math::min);
  }

  /** Maximises the growth less the penalty on the worst demand, both to first order. */
  private double[] change(Ellipsoid set, List<Sample> samples, double length) {
    double[] demands = demands(set, samples);
    int stride = 1 + variables;
    double[] rows = new double[(demands.length + 1) * stride];
    for (int v = 0; v < variables; v++) {
      double[] nudge = new double[variables];
      nudge[v] = DIFFERENCE;
      Ellipsoid near = moved(set, nudge);
      double growth = Math.log(near.size() / set.size());
      double[] after = demands(near, samples);
      rows[demands.length * stride + 1 + v] = growth / DIFFERENCE;
      for (int r = 0; r < demands.length; r++) {
        rows[r * stride] = penalty * demands[r];
        rows[r * stride + 1 + v] = (growth + penalty * (after[r] - demands[r])) / DIFFERENCE;
      }
    }
    double[] high = new double[variables];
    Arrays.fill(high, length);
    double[] change = new double[variables];
    solver.solve(rows, demands.length + 1, Vectors.times(-1, high), high, n, change);
    return change;
  }

  /** A change is a shift and then a lower triangle, both in the coordinates of the unit ball. */
  private Ellipsoid moved(Ellipsoid set, double[] change) {
    double[][] axes = Arrays.stream(set.axes()).map(double[]::clone).toArray(double[][]::new);
    for (int k = 0, v = n; k < n; k++) {
      for (int j = 0; j <= k; j++, v++) {
        for (int i = k; i < n; i++) {
          axes[i][j] += set.axes()[i][k] * change[v];
        }
      }
    }
    RestPoint rest = set.rest();
    return new Ellipsoid(
        new RestPoint(rest.plant, set.at(Arrays.copyOf(change, n)), rest.input), axes, set.gain());
  }
}
