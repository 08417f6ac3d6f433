package org.polycbf.internal.advice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polycbf.internal.model.Barrier;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.number.Vectors;

/** Seeded points of a piece, from a hit-and-run walk. It needs no vertices, which may be many. */
final class PieceProbe {
  /** Where a ray from the middle meets the boundary, and the normal of the row that it meets. */
  record Hit(double[] state, double[] normal) {}

  private static final int POINTS = 64;
  private static final int MOST_PROJECTIONS = 2000;

  /** In half-widths of the state box: how deep in the piece the walk must start. */
  private static final double DEPTH = 1e-6;

  private final double[][] a;
  private final double[] b;
  private final double[] halves;
  private final List<double[]> points = new ArrayList<>();
  private final double[] middle;

  private PieceProbe(Barrier piece, Model model) {
    a = piece.a();
    b = piece.b();
    halves = model.states().stream().mapToDouble(Range::half).toArray();
    middle = new double[halves.length];
  }

  /** Returns nothing if no point inside the piece is found quickly. */
  static Optional<PieceProbe> of(Barrier piece, Model model) {
    PieceProbe probe = new PieceProbe(piece, model);
    Optional<double[]> start =
        probe.inside(model.states().stream().mapToDouble(Range::centre).toArray());
    start.ifPresent(probe::walk);
    return start.map(any -> probe);
  }

  /** Reflects a state in the row that it breaks worst, until it breaks none. */
  private Optional<double[]> inside(double[] state) {
    double[] lengths = Stream.of(a).mapToDouble(row -> Vectors.norm(scaled(row))).toArray();
    for (int k = 0; k < MOST_PROJECTIONS; k++) {
      int worst = 0;
      double least = Double.POSITIVE_INFINITY;
      for (int r = 0; r < a.length; r++) {
        double depth = height(r, state) / lengths[r];
        if (depth < least) {
          least = depth;
          worst = r;
        }
      }
      if (least >= DEPTH) {
        return Optional.of(state);
      }
      Vectors.add(state, 2 * (DEPTH - least) / lengths[worst], scaled(scaled(a[worst])));
    }
    return Optional.empty();
  }

  private void walk(double[] state) {
    SplittableRandom random = new SplittableRandom(0);
    for (int k = -POINTS / 4; k < POINTS; k++) {
      for (int i = 0; i < 2 * halves.length; i++) {
        double[] way = scaled(random.doubles(halves.length, -1, 1).toArray());
        double[] back = Vectors.times(-1, way);
        double ahead = distance(firstRow(state, way), state, way);
        double behind = distance(firstRow(state, back), state, back);
        Vectors.add(state, random.nextDouble() * (ahead + behind) - behind, way);
      }
      if (k >= 0) {
        points.add(state.clone());
        Vectors.add(middle, 1.0 / POINTS, state);
      }
    }
  }

  List<double[]> points() {
    return points;
  }

  double[] middle() {
    return middle;
  }

  /** Returns the hit of the ray through each point, so that each stands for a like volume. */
  List<Hit> boundary() {
    return points.stream()
        .map(point -> Vectors.plus(point, -1, middle))
        .map(
            way -> {
              int row = firstRow(middle, way);
              return new Hit(Vectors.plus(middle, distance(row, middle, way), way), a[row]);
            })
        .toList();
  }

  boolean contains(double[] state) {
    return IntStream.range(0, a.length).allMatch(row -> height(row, state) >= 0);
  }

  private int firstRow(double[] state, double[] way) {
    int first = 0;
    double nearest = Double.POSITIVE_INFINITY;
    for (int r = 0; r < a.length; r++) {
      double distance = distance(r, state, way);
      if (distance < nearest) {
        nearest = distance;
        first = r;
      }
    }
    return first;
  }

  private double distance(int row, double[] state, double[] way) {
    double fall = -Vectors.dot(a[row], way);
    return fall > 0 ? height(row, state) / fall : Double.POSITIVE_INFINITY;
  }

  private double height(int row, double[] state) {
    return Vectors.dot(a[row], state) + b[row];
  }

  private double[] scaled(double[] vector) {
    double[] scaled = new double[vector.length];
    Arrays.setAll(scaled, i -> vector[i] * halves[i]);
    return scaled;
  }
}
