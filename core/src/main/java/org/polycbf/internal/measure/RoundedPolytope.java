package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.geometry.CancellablePool;
import org.polycbf.internal.model.Deadline;
import org.polycbf.internal.number.Vectors;

/**
 * A polytope in coordinates in which it is about round, however thin it was. It is measured by
 * walks, with no vertices listed, and is for one thread.
 */
final class RoundedPolytope {
  /** The walks are independent, which gives the error. */
  static final int WALKS = 16;

  /** The standard error that is aimed for, as a share of the volume. */
  private static final double ERROR = 0.005;

  /** The most moves to take, times the rows and the axes: some seconds' worth. */
  private static final double MOST_WORK = 5e8;

  /** The longest move, in typical distances from the centre. Bounces cost less than new moves. */
  private static final double LENGTH = 10;

  private static final int FIRST_MOVES = 100;
  private static final int MOST_BALLS = 200;

  private final int n;

  /** The rows, and then the first coordinates, as affine functions of the present ones. */
  private final List<double[]> rows;

  private final List<double[]> coordinates = new ArrayList<>();
  private final SplittableRandom random;
  private double logStretch;
  private List<Billiard> walks = List.of();

  private RoundedPolytope(List<double[]> given, long seed) {
    random = new SplittableRandom(seed);
    n = given.get(0).length - 1;
    rows = given.stream().map(double[]::clone).toList();
    for (int i = 0; i < n; i++) {
      coordinates.add(new double[n + 1]);
      coordinates.get(i)[i] = 1;
    }
  }

  /**
   * Returns nothing if no interior is found.
   *
   * @param rows unit rows, each a and then b, that keep within [-1, 1] on each axis
   * @param seed which must differ between the factors of a product, or those that are alike would
   *     walk in step
   */
  static Optional<RoundedPolytope> of(List<double[]> rows, long seed, Deadline deadline) {
    RoundedPolytope solid = new RoundedPolytope(rows, seed);
    solid.shift(Depth.deepest(rows));
    if (!solid.rows.stream().allMatch(row -> row[solid.n] > 0)) {
      return Optional.empty();
    }
    solid.centre();
    for (int round = 0; round < 3 && (round == 0 || !deadline.passed()); round++) {
      solid.followSpread();
    }
    solid.walks = solid.newWalks();
    return Optional.of(solid);
  }

  /**
   * Takes Newton's steps to the analytic centre, each in the coordinates that the last one gave.
   */
  private void centre() {
    double size = 1;
    for (int step = 0; step < 2000 && size > 0.01; step++) {
      double[][] curvature = new double[n][n];
      double[] slope = new double[n];
      for (double[] facet : facets()) {
        Vectors.addOuter(curvature, 1, facet);
        Vectors.add(slope, -1, facet);
      }
      double[][] factor = Vectors.cholesky(curvature);
      size = Vectors.norm(Vectors.forward(factor, slope));
      double[] change = Vectors.backward(factor, slope);
      // No row loses more than half of its height.
      double most = Arrays.stream(Vectors.times(facets(), change)).max().orElseThrow();
      shift(Vectors.times(1 / Math.max(1, 2 * most), change));
      stretch(row -> Vectors.forward(factor, row), -logDiagonal(factor));
    }
  }

  /** Rows that repeat or lie far off skew the centre, but not the spread of uniform points. */
  private void followSpread() {
    double length = LENGTH * Math.sqrt(n);
    List<double[]> points =
        newWalks().parallelStream()
            .flatMap(
                walk -> {
                  List<double[]> own = new ArrayList<>();
                  for (int k = -20; k < 10 * n; k++) {
                    CancellablePool.check();
                    walk.move(Double.POSITIVE_INFINITY, length);
                    own.add(walk.point());
                  }
                  return own.stream().skip(20);
                })
            .toList();
    Ellipsoid spread = Ellipsoid.fitted(points);
    shift(spread.centre());
    stretch(
        row -> {
          double[] product = new double[n];
          IntStream.range(0, n).forEach(i -> Vectors.add(product, row[i], spread.frame()[i]));
          return product;
        },
        logDiagonal(spread.frame()));
  }

  private void shift(double[] origin) {
    Stream.concat(rows.stream(), coordinates.stream())
        .forEach(row -> row[n] = Vectors.height(row, origin));
  }

  private void stretch(UnaryOperator<double[]> normals, double logFactor) {
    Stream.concat(rows.stream(), coordinates.stream())
        .forEach(row -> System.arraycopy(normals.apply(Arrays.copyOf(row, n)), 0, row, 0, n));
    logStretch += logFactor;
  }

  private static double logDiagonal(double[][] matrix) {
    return IntStream.range(0, matrix.length).mapToDouble(i -> Math.log(matrix[i][i])).sum();
  }

  private double[][] facets() {
    return rows.stream()
        .map(row -> Vectors.times(-1 / row[n], Arrays.copyOf(row, n)))
        .toArray(double[][]::new);
  }

  private List<Billiard> newWalks() {
    double[][] facets = facets();
    double[][] products =
        Arrays.stream(facets).map(facet -> Vectors.times(facets, facet)).toArray(double[][]::new);
    return Stream.generate(() -> new Billiard(facets, products, random.split()))
        .limit(WALKS)
        .toList();
  }

  /** Moves one of the walks, and returns its point in the first coordinates. */
  double[] next(int walk) {
    walks.get(walk).move(Double.POSITIVE_INFINITY, LENGTH * Math.sqrt(n));
    double[] point = walks.get(walk).point();
    return coordinates.stream().mapToDouble(row -> Vectors.height(row, point)).toArray();
  }

  /**
   * Cuts it by smaller and smaller balls, down to one that it holds. The share that each cut leaves
   * is sampled, and is known exactly along the ray through each sample.
   */
  Estimate volume(Deadline deadline) {
    double inner = 1 / Arrays.stream(facets()).mapToDouble(Vectors::norm).max().orElseThrow();
    List<Stage> stages = new ArrayList<>();
    List<Billiard> own = walks;
    for (double radius = Double.POSITIVE_INFINITY; radius > inner; ) {
      double ball = radius;
      own = own.stream().map(walk -> walk.within(ball)).toList();
      // These moves also forget where each walk began.
      double[] reaches =
          Arrays.stream(reaches(own, radius, FIRST_MOVES))
              .flatMapToDouble(row -> Arrays.stream(row).skip(FIRST_MOVES / 2))
              .toArray();
      double next = stages.size() < MOST_BALLS ? nextRadius(reaches, inner) : inner;
      stages.add(new Stage(radius, next, own));
      radius = next;
    }
    double[][] shares = new double[stages.size()][WALKS];
    double core = Math.log(Ellipsoid.ball(n)) + n * Math.log(inner) + logStretch;
    for (int moves = FIRST_MOVES, done = 0; ; moves = Math.min(done, 4 * FIRST_MOVES)) {
      done += moves;
      Estimate estimate = Estimate.exact(Math.exp(core));
      for (int s = 0; s < shares.length; s++) {
        Stage stage = stages.get(s);
        double[][] reaches = reaches(stage.walks, stage.radius, moves);
        for (int walk = 0; walk < WALKS; walk++) {
          shares[s][walk] +=
              Arrays.stream(reaches[walk]).map(reach -> share(reach, stage.next)).sum();
        }
        Estimate sum = Estimate.mean(shares[s]);
        estimate = estimate.times(new Estimate(done / sum.volume(), sum.error()));
      }
      double work = (double) done * WALKS * shares.length * rows.size() * n;
      if (estimate.error() <= ERROR || work > MOST_WORK || deadline.passed()) {
        return estimate;
      }
    }
  }

  /** The radius of a ball, that of the next, and the walks within it. */
  private record Stage(double radius, double next, List<Billiard> walks) {}

  /** Returns, by walk, how far the part in a ball reaches along the rays through its points. */
  private double[][] reaches(List<Billiard> billiards, double radius, int moves) {
    double length = LENGTH * Math.min(radius, Math.sqrt(n));
    return billiards.parallelStream()
        .map(
            walk -> {
              double[] reaches = new double[moves];
              for (int k = 0; k < moves; k++) {
                CancellablePool.check();
                walk.move(radius, length);
                reaches[k] = Math.min(radius, walk.reach());
              }
              return reaches;
            })
        .toArray(double[][]::new);
  }

  private double share(double reach, double radius) {
    return reach <= radius ? 1 : Math.pow(radius / reach, n);
  }

  /**
   * Returns the least radius at which the shares along the rays vary by no more than their mean.
   */
  private double nextRadius(double[] reaches, double inner) {
    double radius = Arrays.stream(reaches).max().orElseThrow();
    while (radius > inner) {
      double next = Math.max(inner, radius * (1 - 0.1 / n));
      double[] shares = Arrays.stream(reaches).map(reach -> share(reach, next)).toArray();
      if (shares.length * Vectors.dot(shares, shares)
          > 2 * Math.pow(Arrays.stream(shares).sum(), 2)) {
        break;
      }
      radius = next;
    }
    return radius;
  }
}
