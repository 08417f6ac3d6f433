package org.polycbf.internal.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.polycbf.internal.number.Vectors;

/** Traces a convex figure in the plane from its furthest point in any direction. */
final class Outline {
  /** A side may cut off so much of the figure's extent. */
  private static final double DETAIL = 1e-3;

  private static final int MOST_CORNERS = 200;

  private Outline() {}

  /** Returns corners on its edge, anticlockwise, or none if it is empty. */
  static List<double[]> of(Function<double[], Optional<double[]>> furthest) {
    List<double[]> corners = new ArrayList<>();
    for (double[] axis : new double[][] {{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
      furthest.apply(axis).ifPresent(corners::add);
    }
    if (corners.size() < 4) {
      return List.of();
    }
    double width = corners.get(0)[0] - corners.get(2)[0];
    double height = corners.get(1)[1] - corners.get(3)[1];
    int at = 0;
    while (at < corners.size() && corners.size() < MOST_CORNERS) {
      double[] from = corners.get(at);
      double[] to = corners.get((at + 1) % corners.size());
      double[] normal = {to[1] - from[1], from[0] - to[0]};
      double least = DETAIL * Math.hypot(normal[0] * width, normal[1] * height);
      Optional<double[]> beyond =
          Vectors.norm(normal) < 1e-9
              ? Optional.empty()
              : furthest
                  .apply(normal)
                  .filter(point -> Vectors.dot(normal, Vectors.plus(point, -1, from)) > least);
      if (beyond.isPresent()) {
        corners.add(at + 1, beyond.get());
      } else {
        at++;
      }
    }
    return corners;
  }
}
