package org.polycbf.internal.measure;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.polycbf.internal.number.Vectors;

/**
 * A walk that stays uniform in the common part of a polytope and a ball about zero. Each move is
 * straight, in a random direction, and bounces off the edge (Gryazina and Polyak). It is for one
 * thread.
 */
final class Billiard {
  private static final int MOST_BOUNCES = 2000;

  /** The polytope is where none has a product above one with the point. */
  private final double[][] facets;

  /** Their products with each other. */
  private final double[][] products;

  private final SplittableRandom random;
  private double[] point;

  Billiard(double[][] facets, double[][] products, SplittableRandom random) {
    this.facets = facets;
    this.products = products;
    this.random = random;
    point = new double[facets[0].length];
  }

  /** Returns an independent walk from the same point, drawn along its ray into a ball. */
  Billiard within(double radius) {
    Billiard walk = new Billiard(facets, products, random.split());
    double norm = Vectors.norm(point);
    walk.point =
        Vectors.times(
            norm > radius ? radius * Math.pow(random.nextDouble(), 1.0 / point.length) / norm : 1,
            point);
    return walk;
  }

  double[] point() {
    return point.clone();
  }

  /** Returns how far the polytope reaches along the ray through the point. */
  double reach() {
    return Vectors.norm(point) / Arrays.stream(Vectors.times(facets, point)).max().orElseThrow();
  }

  /** Moves by up to a length, within a ball that holds the point. */
  void move(double radius, double length) {
    int n = point.length;

    double[] at = point.clone();
    double[] way = new double[n];
    Arrays.setAll(way, i -> random.nextGaussian());
    way = Vectors.times(1 / Vectors.norm(way), way);
    double[] levels = Vectors.times(facets, at);
    double[] rates = Vectors.times(facets, way);
    double left = length * random.nextDouble();
    for (int bounce = 0; bounce < MOST_BOUNCES; bounce++) {
      double along = Vectors.dot(at, way);
      double free =
          Math.sqrt(Math.max(0, along * along + radius * radius - Vectors.dot(at, at))) - along;
      double step = Math.min(left, free);
      int hit = -1;
      for (int f = 0; f < levels.length; f++) {
        if (levels[f] + step * rates[f] > 1 && rates[f] > 0) {
          step = (1 - levels[f]) / rates[f];
          hit = f;
        }
      }
      Vectors.add(at, step, way);
      Vectors.add(levels, step, rates);
      if (hit < 0 && left <= free) {
        point = at;
        return;
      }
      left -= step;
      double[] normal = hit < 0 ? at : facets[hit];
      double turn = -2 * Vectors.dot(normal, way) / Vectors.dot(normal, normal);
      Vectors.add(way, turn, normal);
      Vectors.add(rates, turn, hit < 0 ? levels : products[hit]);
    }
  }
}
