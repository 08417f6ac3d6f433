package org.polycbf.internal.ceiling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.polycbf.internal.check.ceiling.PlaneRule;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.number.Vectors;

/**
 * Cuts the outer set with planes. Rays go from a safe state through points that wander in what is
 * left, and each gets the plane at which it leaves the states that can stay allowed for some time.
 */
final class PlaneSearch {
  /** The times that are tried double, from a half to a thousand times the fastest state's. */
  private static final int LENGTHS = 12;

  private static final int MOST_PLANES = 2000;
  private static final int RAYS = 48;
  private static final int POINTS_A_STATE = 24;

  /** A plane must take this share off some ray. */
  private static final double WORTHWHILE = 1e-5;

  /** It gives up after so many rounds in a row with no such plane. */
  private static final int PATIENCE = 2 * LENGTHS;

  /** A plane, its row in the scaled states, and how often it has ended a ray of late. */
  private static final class Cut {
    final PlaneRule.Plane plane;
    final double[] row;
    double uses = 3;

    Cut(PlaneRule.Plane plane, double[] row) {
      this.plane = plane;
      this.row = row;
    }
  }

  private final Model model;
  private final PlaneRule rule;
  private final ScaledInclusion system;
  private final int n;
  private final SplittableRandom random;
  private final List<Cut> cuts = new ArrayList<>();
  private final List<double[]> points = new ArrayList<>();

  /** For each length of time, how much its planes took off the rays when it was last tried. */
  private final double[] gains = new double[LENGTHS];

  private int rounds;
  private int idle;

  PlaneSearch(Model model, PlaneRule rule, long seed) {
    this.model = model;
    this.rule = rule;
    system = new ScaledInclusion(model, rule.inclusion());
    n = system.states();
    random = new SplittableRandom(seed);
    if (n == model.stateCount()) {
      rule.walls().forEach(wall -> cuts.add(new Cut(wall, system.row(wall.row()))));
      cuts.removeIf(cut -> Arrays.stream(cut.row, 0, n).map(Math::abs).sum() <= cut.row[n]);
    }
    IntStream.range(0, POINTS_A_STATE * n)
        .forEach(k -> points.add(random.doubles(n, -1, 1).toArray()));
  }

  /** Returns them, the most useful first. */
  List<PlaneRule.Plane> planes() {
    return cuts.stream().map(cut -> cut.plane).toList();
  }

  /** Tries one length of time, and tells whether there may be more to gain. */
  boolean advance(Deadline deadline) {
    if (n == 0 || !(system.speed() > 0)) {
      return false;
    }
    int length = rounds < LENGTHS ? rounds : promising();
    rounds++;
    Horizon horizon =
        new Horizon(
            system,
            model.discrete(),
            Math.pow(2, length - 1 + random.nextDouble(-0.5, 0.5)) / system.speed());
    List<Horizon.Edge> ends =
        solve(2 * n, side -> horizon.furthest(side / 2, 2 * (side % 2) - 1), deadline);
    double[] centre = new double[n];
    ends.forEach(end -> Vectors.add(centre, 1.0 / ends.size(), end.start()));
    gains[length] = 0;
    if (!ends.isEmpty()) {

      gains[length] = cut(horizon, centre, ends, deadline);
    }
    idle = gains[length] > 0 ? 0 : idle + 1;
    cuts.sort(Comparator.comparingDouble(cut -> -cut.uses));
    if (cuts.size() > MOST_PLANES) {
      cuts.subList(MOST_PLANES * 7 / 8, cuts.size()).clear();
      cuts.forEach(cut -> cut.uses = 0.9 * cut.uses);
    }
    return idle < PATIENCE;
  }

  /** Takes the best length, one beside it, or now and then any. */
  private int promising() {
    int best =
        IntStream.range(0, LENGTHS)
            .boxed()
            .max(Comparator.comparingDouble(k -> gains[k]))
            .orElseThrow();
    return gains[best] == 0 || random.nextInt(12) == 0
        ? random.nextInt(LENGTHS)
        : Math.max(0, Math.min(LENGTHS - 1, best + (int) Math.round(0.6 * random.nextGaussian())));
  }

  private static List<Horizon.Edge> solve(
      int count, IntFunction<Optional<Horizon.Edge>> program, Deadline deadline) {
    return IntStream.range(0, count)
        .parallel()
        .mapToObj(k -> deadline.passed() ? Optional.<Horizon.Edge>empty() : program.apply(k))
        .flatMap(Optional::stream)
        .toList();
  }

  /**
   * Adds the planes that are worth it, and returns the sum of the shares that they take off their
   * rays.
   */
  private double cut(Horizon horizon, double[] guess, List<Horizon.Edge> ends, Deadline deadline) {
    // A disturbance or a short time may leave the guess outside of what is left.
    double[] centre =
        holds(guess) ? guess : points.stream().filter(this::holds).findAny().orElse(guess);
    if (holds(centre)) {
      wander(centre);
    }
    List<double[]> rays = new ArrayList<>();
    for (int k = 0; k < RAYS; k++) {
      double[] ray = Vectors.plus(points.get(random.nextInt(points.size())), -1, centre);
      rays.add(Vectors.times(reach(centre, ray), ray));
    }
    List<Horizon.Edge> edges = new ArrayList<>(ends);
    edges.addAll(solve(RAYS, k -> horizon.along(centre, rays.get(k)), deadline));
    edges.addAll(edges.stream().map(edge -> mirrored(edge, centre)).toList());
    List<Optional<PlaneRule.Plane>> planes =
        edges.parallelStream()
            .map(
                edge ->
                    deadline.passed()
                        ? Optional.<PlaneRule.Plane>empty()
                        : rule.plane(edge.costate()))
            .toList();
    double gain = 0;
    for (int k = 0; k < edges.size(); k++) {
      double[] ray = Vectors.plus(edges.get(k).start(), -1, centre);
      double[] end = Vectors.plus(centre, reach(centre, ray), ray);
      for (PlaneRule.Plane plane : planes.get(k).stream().toList()) {
        double[] row = system.row(plane.row());
        double excess = -Vectors.height(row, end);
        double share = excess / (excess + Math.max(0, Vectors.height(row, centre)));
        if (excess > 0 && share > WORTHWHILE && holds(centre)) {
          cuts.add(new Cut(plane, row));
          gain += share;
        }
      }
    }
    return gain;
  }

  /** The opposite costate costs no program, and in a symmetric problem is as good. */
  private static Horizon.Edge mirrored(Horizon.Edge edge, double[] centre) {
    return new Horizon.Edge(
        Vectors.plus(Vectors.times(2, centre), -1, edge.start()),
        edge.costate().stream()
            .map(
                part ->
                    new PlaneRule.Stretch(
                        part.seconds(),
                        Arrays.stream(part.points())
                            .map(point -> Vectors.times(-1, point))
                            .toArray(double[][]::new),
                        new double[0]))
            .toList());
  }

  private boolean holds(double[] point) {
    return cuts.stream().allMatch(cut -> Vectors.height(cut.row, point) >= 0);
  }

  /**
   * Each point moves along the line between two others, which follows the set however thin it is.
   */
  private void wander(double[] centre) {
    for (int k = 0; k < points.size(); k++) {
      double[] out = Vectors.plus(points.get(k), -1, centre);
      double reach = reach(centre, out);
      points.set(
          k,
          reach > 1
              ? points.get(k)
              : Vectors.plus(centre, reach * Math.pow(random.nextDouble(), 1.0 / n), out));
    }
    for (int move = 0; move < 3 * points.size(); move++) {
      double[] point = points.get(move % points.size());
      double[] line =
          Vectors.plus(
              points.get(random.nextInt(points.size())),
              -1,
              points.get(random.nextInt(points.size())));
      double back = reach(point, Vectors.times(-1, line));
      double length = back + reach(point, line);
      points.set(
          move % points.size(), Vectors.plus(point, random.nextDouble() * length - back, line));
    }
  }

  /** Returns how many times a ray fits in what is left, and credits the plane that ends it. */
  private double reach(double[] from, double[] ray) {
    double reach = 1e12;
    for (int i = 0; i < n; i++) {
      reach = ray[i] == 0 ? reach : Math.min(reach, (Math.signum(ray[i]) - from[i]) / ray[i]);
    }
    int ending = -1;
    for (int k = 0; k < cuts.size(); k++) {
      double[] row = cuts.get(k).row;
      double fall = 0;
      double height = row[n];
      for (int i = 0; i < n; i++) {
        fall -= row[i] * ray[i];
        height += row[i] * from[i];
      }
      if (fall > 0 && height < reach * fall) {
        reach = height / fall;
        ending = k;
      }
    }
    if (ending >= 0) {
      cuts.get(ending).uses++;
    }
    return Math.max(0, reach);
  }
}
