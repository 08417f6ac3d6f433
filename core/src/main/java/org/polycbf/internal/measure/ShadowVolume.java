package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.model.Lifting;
import org.polycbf.internal.number.Vectors;

/**
 * Samples the volume of a lifted piece, however thin. Each linear program that finds a point to be
 * outside gives a facet, and those make a polytope around the piece. Crowds of points follow that
 * polytope as it shrinks, and the shares that survive multiply up to its volume. Rays through the
 * last points then give the piece's share of it. The crowds are independent, which gives the error.
 */
public final class ShadowVolume {

  private static final int CROWDS = 10;

  /** The numbers in each crowd's points, and the fewest points. */
  private static final int NUMBERS = 20_000;

  private static final int FEW_POINTS = 60;

  /** The polytope is near enough once the piece fills so much of it. */
  private static final double FILLED = 0.5;

  private static final int MOST_ROUNDS = 8;

  /** Learning and its summary each ask, and the answer takes seconds. */
  private static final Map<Lifting, Known> KNOWN = Collections.synchronizedMap(new WeakHashMap<>());

  private record Known(Estimate estimate, boolean hurried) {}

  private final Shadow shadow;
  private final int n;
  private final SplittableRandom random = new SplittableRandom(0);
  private final double[][][] crowds;
  private final double[] logVolumes = new double[CROWDS];

  /** The polytope: each has a product of at most one with its points. */
  private final List<double[]> facets = new ArrayList<>();

  private ShadowVolume(Shadow shadow, int points) {
    this.shadow = shadow;
    n = shadow.dimension();
    crowds = new double[CROWDS][points][];
  }

  /** Past the deadline, it takes few samples. A piece with no interior has a volume of zero. */
  public static Estimate of(Lifting lifting, Deadline deadline) {
    boolean hurried = deadline.passed();
    Known known = KNOWN.get(lifting);
    if (known == null || (known.hurried && !hurried)) {
      known = new Known(sample(lifting, deadline), hurried);
      KNOWN.put(lifting, known);
    }
    return known.estimate;
  }

  private static Estimate sample(Lifting lifting, Deadline deadline) {
    Optional<LiftedSolid> solid = LiftedSolid.of(lifting);
    if (solid.isEmpty()) {
      return new Estimate(0, 0);
    }
    Estimate scaled =
        new ShadowVolume(
                solid.get().shadow(),
                deadline.passed() ? FEW_POINTS : NUMBERS / Math.max(6, lifting.stateCount()))
            .measure(deadline);
    return new Estimate(scaled.volume() * solid.get().unitVolume(), scaled.error());
  }

  /** Returns up to 600 points that are about uniform in a shadow. */
  public static List<double[]> points(Shadow shadow, int count, Deadline deadline) {
    ShadowVolume sampler = new ShadowVolume(shadow, FEW_POINTS);
    sampler.surround(deadline);
    return IntStream.range(0, count).mapToObj(k -> sampler.crowds[k % CROWDS][k / CROWDS]).toList();
  }

  private void surround(Deadline deadline) {
    start();
    for (int round = 0; round < MOST_ROUNDS && (round < 2 || !deadline.passed()); round++) {
      List<double[]> cuts = new ArrayList<>();
      double filled = 0;
      for (int c = 0; c < CROWDS; c++) {
        filled += filled(c, 4, cuts) / CROWDS;
      }
      shrink(cuts, deadline);
      if (filled > FILLED) {
        break;
      }
    }
  }

  private Estimate measure(Deadline deadline) {
    surround(deadline);
    // More rays where each costs less.
    int rays = (int) Math.max(50, Math.min(500, 3e8 / shadow.work()));
    double[] volumes = new double[CROWDS];
    Arrays.setAll(
        volumes,
        c -> Math.exp(logVolumes[c]) * filled(c, deadline.passed() ? 6 : rays, new ArrayList<>()));
    double mean = Arrays.stream(volumes).average().orElseThrow();
    double squares = Arrays.stream(volumes).map(v -> Math.pow(v / mean - 1, 2)).sum();
    return mean > 0
        ? new Estimate(mean, Math.sqrt(squares / CROWDS / (CROWDS - 1)))
        : new Estimate(0, 0);
  }

  /** Fills the smaller of two boxes around the piece: the states' own, and one along its frame. */
  private void start() {
    double[][] frame = shadow.frame();
    double[][] axes = new double[n][];
    Arrays.setAll(axes, i -> Slab.axis(n, i, 0, 0).normal());
    List<Slab> upright = new ArrayList<>();
    List<Slab> slanted = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      upright.add(new Slab(axes[i], shadow.side(i).low(), shadow.side(i).high()));
      double[] normal = Vectors.backward(frame, axes[i].clone());
      slanted.add(
          new Slab(
              normal,
              Vectors.dot(normal, shadow.furthest(Vectors.times(-1, normal))),
              Vectors.dot(normal, shadow.furthest(normal))));
    }
    boolean slant = logVolume(slanted, frame) < logVolume(upright, axes);
    List<Slab> box = slant ? slanted : upright;
    double[][] edges = slant ? frame : axes;
    Arrays.fill(logVolumes, logVolume(box, edges));
    for (double[][] crowd : crowds) {
      Arrays.setAll(
          crowd,
          p ->
              Vectors.times(
                  edges,
                  box.stream().mapToDouble(s -> random.nextDouble(s.low(), s.high())).toArray()));
    }
    facets.addAll(sides(box));
    shrink(sides(slant ? upright : slanted), Deadline.NEVER);
  }

  private double logVolume(List<Slab> box, double[][] edges) {
    return IntStream.range(0, n)
        .mapToDouble(i -> Math.log(Math.abs(edges[i][i]) * (box.get(i).high() - box.get(i).low())))
        .sum();
  }

  private static List<double[]> sides(List<Slab> box) {
    List<double[]> sides = new ArrayList<>();
    for (Slab slab : box) {
      sides.add(Vectors.times(1 / slab.low(), slab.normal()));
      sides.add(Vectors.times(1 / slab.high(), slab.normal()));
    }
    return sides;
  }

  /** Returns the piece's mean share of thin cones through some points, and adds the facets met. */
  private double filled(int crowd, int rays, List<double[]> cuts) {
    double sum = 0;
    double[][] points = crowds[crowd];
    int first = random.nextInt(points.length);
    for (int k = 0; k < rays; k++) {
      double[] point = points[(first + k) % points.length];
      double ratio = gauge(facets, point) / shadow.gauge(point);
      if (ratio < 0.999) {
        cuts.add(shadow.facet());
        if (shadow.isEven()) {
          cuts.add(Vectors.times(-1, cuts.get(cuts.size() - 1)));
        }
      }
      sum += Math.pow(Math.min(1, ratio), n);
    }
    return sum / rays;
  }

  private static double gauge(List<double[]> facets, double[] point) {
    double most = 0;
    for (double[] facet : facets) {
      most = Math.max(most, Vectors.dot(facet, point));
    }
    return most;
  }

  /** Brings in new facets from afar, by steps that each leave about a third of the points. */
  private void shrink(List<double[]> cuts, Deadline deadline) {
    double level;
    List<double[]> sides;
    int stages = 0;
    do {
      double[][] gauges = new double[CROWDS][];
      Arrays.setAll(
          gauges, c -> Arrays.stream(crowds[c]).mapToDouble(p -> gauge(cuts, p)).toArray());
      double[] all = Arrays.stream(gauges).flatMapToDouble(Arrays::stream).sorted().toArray();
      level = Math.max(1, all[all.length / 3]);
      sides = new ArrayList<>(facets);
      for (double[] cut : cuts) {
        sides.add(Vectors.times(1 / level, cut));
      }
      Walk walk = new Walk(sides, spread(), random);
      for (int c = 0; c < CROWDS; c++) {
        refill(c, gauges[c], level, walk);
      }
    } while (level > 1 && ++stages < (deadline.passed() ? 10 : 100));
    facets.clear();
    facets.addAll(sides);
  }

  /** Puts each point that is cut off at the end of a walk from one that is not. */
  private void refill(int crowd, double[] gauges, double level, Walk walk) {
    double[][] points = crowds[crowd];
    int[] kept = IntStream.range(0, points.length).filter(p -> gauges[p] <= level).toArray();
    logVolumes[crowd] += Math.log((double) kept.length / points.length);
    for (int p = 0; p < points.length && kept.length > 0; p++) {
      if (gauges[p] > level) {
        points[p] = walk.from(points[kept[random.nextInt(kept.length)]]);
      }
    }
  }

  /** Returns directions along which the points vary independently. */
  private double[][] spread() {
    double[][] triangle = new double[n][n];
    for (double[][] crowd : crowds) {
      for (int p = 0; p + 1 < Math.min(crowd.length, 200); p++) {
        Triangle.absorb(triangle, Vectors.plus(crowd[p], -1, crowd[p + 1]));
      }
    }
    return triangle;
  }

  /** Hit-and-run in a polytope, once along each of some directions. It keeps points uniform. */
  private static final class Walk {
    private final double[][] directions;
    private final SplittableRandom random;

    /** For each state, and for each direction, its product with each facet. */
    private final double[][] byState;

    private final double[][] byDirection;

    Walk(List<double[]> facets, double[][] directions, SplittableRandom random) {
      this.directions = directions;
      this.random = random;
      byState = new double[directions.length][];
      Arrays.setAll(byState, i -> facets.stream().mapToDouble(facet -> facet[i]).toArray());
      byDirection = new double[directions.length][];
      Arrays.setAll(
          byDirection,
          k -> facets.stream().mapToDouble(facet -> Vectors.dot(facet, directions[k])).toArray());
    }

    double[] from(double[] start) {
      double[] point = start.clone();
      double[] room = new double[byState[0].length];
      Arrays.fill(room, 1);
      for (int i = 0; i < point.length; i++) {
        Vectors.add(room, -point[i], byState[i]);
      }
      for (int k = 0; k < directions.length; k++) {
        double[] slopes = byDirection[k];
        // The inverses of how far it is to the edge each way, which need few divisions.
        double ahead = Double.MIN_NORMAL;
        double behind = -Double.MIN_NORMAL;
        for (int f = 0; f < room.length; f++) {
          if (slopes[f] > ahead * room[f]) {
            ahead = slopes[f] / room[f];
          } else if (slopes[f] < behind * room[f]) {
            behind = slopes[f] / room[f];
          }
        }
        double step = 1 / behind + random.nextDouble() * (1 / ahead - 1 / behind);
        Vectors.add(point, step, directions[k]);
        Vectors.add(room, -step, slopes);
      }
      return point;
    }
  }
}
