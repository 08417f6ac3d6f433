package org.polycbf.cli.plot;

import java.awt.Shape;
import java.awt.geom.Area;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.function.BiPredicate;
import org.polycbf.internal.service.Polygon;
import org.polycbf.internal.service.StatePlane;

/** Turns the polygons and boxes of {@code core} into AWT's shapes, in the user's units. */
final class Shapes {
  private Shapes() {}

  static Rectangle2D rectangle(StatePlane.Box box) {
    return new Rectangle2D.Double(box.x(), box.y(), box.width(), box.height());
  }

  static StatePlane.Box box(Rectangle2D rectangle) {
    return new StatePlane.Box(
        rectangle.getX(), rectangle.getY(), rectangle.getWidth(), rectangle.getHeight());
  }

  /** Returns a shape for each list of loops. */
  static List<Shape> each(List<List<Polygon>> regions) {
    return regions.stream().<Shape>map(Shapes::path).toList();
  }

  /** Returns one path for a region from the loops round it. */
  static Path2D path(List<Polygon> polygons) {
    Path2D path = new Path2D.Double();
    polygons.forEach(polygon -> join(path, polygon));
    return path;
  }

  /** Returns one path for strokes within a window. */
  static Path2D strokes(List<Polygon> polygons, Rectangle2D window) {
    Path2D path = spanning(window);
    polygons.forEach(polygon -> join(path, polygon));
    return path;
  }

  /** JFreeChart skips a shape whose bounds have no area, as those of a level edge would. */
  private static Path2D spanning(Rectangle2D window) {
    Path2D path = new Path2D.Double();
    path.moveTo(window.getMinX(), window.getMinY());
    path.closePath();
    path.moveTo(window.getMaxX(), window.getMaxY());
    return path;
  }

  /** Returns the left, right, bottom or top side of a box. */
  static Polygon side(Rectangle2D box, boolean upright, boolean high) {
    double x = high ? box.getMaxX() : box.getMinX();
    double y = high ? box.getMaxY() : box.getMinY();
    return new Polygon(
        upright
            ? List.of(new double[] {x, box.getMinY()}, new double[] {x, box.getMaxY()})
            : List.of(new double[] {box.getMinX(), y}, new double[] {box.getMaxX(), y}));
  }

  /** Returns those edges of a shape with straight sides that pass a test of their two ends. */
  static Path2D edgesWhere(Shape shape, BiPredicate<double[], double[]> kept) {
    Path2D path = spanning(shape.getBounds2D());
    double[] first = {};
    double[] last = {};
    for (PathIterator edges = shape.getPathIterator(null); !edges.isDone(); edges.next()) {
      double[] point = new double[6];
      int kind = edges.currentSegment(point);
      first = kind == PathIterator.SEG_MOVETO ? point : first;
      point = kind == PathIterator.SEG_CLOSE ? first : point;
      if (kind != PathIterator.SEG_MOVETO && kept.test(last, point)) {
        path.lineTo(point[0], point[1]);
      } else {
        path.moveTo(point[0], point[1]);
      }
      last = point;
    }
    return path;
  }

  /** Returns the edges of a region that was cut to a window, without those of the cut. */
  static Path2D edgesWithin(Shape region, Rectangle2D window) {
    return edgesWhere(
        region,
        (from, to) ->
            !isOnEnd(from[0], to[0], window.getCenterX(), window.getWidth())
                && !isOnEnd(from[1], to[1], window.getCenterY(), window.getHeight()));
  }

  private static boolean isOnEnd(double from, double to, double middle, double width) {
    return from == to && Math.abs(from - middle) > (0.5 - 1e-7) * width;
  }

  static Shape union(List<Shape> shapes) {
    Area union = new Area();
    shapes.forEach(shape -> union.add(new Area(shape)));
    return union;
  }

  /** Newer JDKs cut a union with many edges into level bands. Such a cut is not its boundary. */
  static boolean isCut(Shape shape, double[] from, double[] to) {
    double x = (from[0] + to[0]) / 2;
    return from[1] == to[1]
        && shape.contains(x, Math.nextUp(from[1]))
        && shape.contains(x, Math.nextDown(from[1]));
  }

  private static void join(Path2D path, Polygon polygon) {
    List<double[]> points = polygon.vertices();
    if (!points.isEmpty()) {
      path.moveTo(points.get(0)[0], points.get(0)[1]);
      points.subList(1, points.size()).forEach(point -> path.lineTo(point[0], point[1]));
    }
    // Going back over a single edge would fill the gaps of its dashes.
    if (points.size() > 2) {
      path.closePath();
    }
  }
}
