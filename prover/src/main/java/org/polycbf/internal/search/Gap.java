package org.polycbf.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polycbf.internal.number.Vectors;

/**
 * About the shortest way from a box to the convex hull of some points, by Wolfe's method. It works
 * in doubles, so callers check what it finds.
 *
 * @param direction from the box's nearest point to the hull's; about zero if they meet
 * @param weights the share of each point in the hull's nearest point
 */
public record Gap(double[] direction, double[] weights) {
  private static final int MOST_STEPS = 60;

  /** A point less a corner of the box, and its share in the answer. */
  private static final class Term {
    final int point;
    final double[] difference;
    double share;

    Term(int point, double[] difference) {
      this.point = point;
      this.difference = difference;
    }
  }

  public static Gap between(double[][] points, double[] low, double[] high) {
    List<Term> terms = new ArrayList<>(List.of(new Term(0, Vectors.plus(points[0], -1, low))));
    terms.get(0).share = 1;
    double[] direction = terms.get(0).difference;
    double floor = 1e-26 * Vectors.dot(direction, direction);
    for (int step = 0; step < MOST_STEPS && terms.size() <= low.length; step++) {
      double squared = Vectors.dot(direction, direction);
      Term next = support(points, low, high, direction);
      if (squared <= floor || Vectors.dot(next.difference, direction) >= (1 - 1e-11) * squared) {
        break;
      }
      terms.add(next);
      direction = descend(terms);
      if (!(Vectors.dot(direction, direction) < squared)) {
        break;
      }
    }
    double[] weights = new double[points.length];
    terms.forEach(term -> weights[term.point] += term.share);
    return new Gap(direction, weights);
  }

  private static Term support(double[][] points, double[] low, double[] high, double[] direction) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < points.length; k++) {
      double along = Vectors.dot(points[k], direction);
      best = along < least ? k : best;
      least = Math.min(along, least);
    }
    double[] difference = points[best].clone();
    Arrays.setAll(difference, i -> difference[i] - (direction[i] > 0 ? high[i] : low[i]));
    return new Term(best, difference);
  }

  /** Moves the shares toward the nearest point of the terms' plane, dropping those that run out. */
  private static double[] descend(List<Term> terms) {
    while (true) {
      double[] wanted = nearestInPlane(terms);
      double length = 1;
      int spent = -1;
      for (int k = 0; k < wanted.length; k++) {
        double share = terms.get(k).share;
        if (wanted[k] < 0 && share / (share - wanted[k]) < length) {
          length = share / (share - wanted[k]);
          spent = k;
        }
      }
      double[] direction = new double[terms.get(0).difference.length];
      for (int k = 0; k < wanted.length; k++) {
        Term term = terms.get(k);
        term.share = Math.max(0, term.share + length * (wanted[k] - term.share));
        Vectors.add(direction, term.share, term.difference);
      }
      if (spent < 0) {
        return squareToPlane(direction, terms);
      }
      terms.remove(spent);
    }
  }

  private static double[] nearestInPlane(List<Term> terms) {
    double[] first = terms.get(0).difference;
    double[][] edges = new double[first.length][terms.size() - 1];
    for (int k = 1; k < terms.size(); k++) {
      for (int i = 0; i < first.length; i++) {
        edges[i][k - 1] = first[i] - terms.get(k).difference[i];
      }
    }
    double[] steps = Vectors.leastSquares(edges, first, terms.size() - 1, 0);
    double[] shares = new double[terms.size()];
    System.arraycopy(steps, 0, shares, 1, steps.length);
    shares[0] = 1 - Arrays.stream(steps).sum();
    return shares;
  }

  /** A short direction is mostly rounding unless it is made square to the face once more. */
  private static double[] squareToPlane(double[] direction, List<Term> terms) {
    List<double[]> edges = new ArrayList<>();
    terms.forEach(
        term ->
            Vectors.extend(edges, Vectors.plus(term.difference, -1, terms.get(0).difference), 0));
    return Vectors.reject(direction, edges);
  }
}
