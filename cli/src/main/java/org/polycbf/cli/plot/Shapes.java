package org.polycbf.cli.plot;

import java.awt.Shape;
import java.awt.geom.Area;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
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

  /** Returns a shape for each polygon. */
  static List<Shape> each(List<Polygon> polygons) {
    return polygons.stream().<Shape>map(polygon -> path(List.of(polygon))).toList();
  }

  /** Returns one path for all the polygons, so that tiles fill with no seams. */
  static Path2D path(List<Polygon> polygons) {
    return append(new Path2D.Double(), polygons);
  }

  /** Returns one path for strokes within a window. */
  static Path2D strokes(List<Polygon> polygons, Rectangle2D window) {
    Path2D path = new Path2D.Double();
    // JFreeChart skips a shape whose bounds have no area, as those of a level edge would.
    path.moveTo(window.getMinX(), window.getMinY());
    path.closePath();
    path.moveTo(window.getMaxX(), window.getMaxY());
    return append(path, polygons);
  }

  static Shape union(List<Shape> shapes) {
    Area union = new Area();
    shapes.forEach(shape -> union.add(new Area(shape)));
    return union;
  }

  private static Path2D append(Path2D path, List<Polygon> polygons) {
    for (Polygon polygon : polygons) {
      List<double[]> points = polygon.vertices();
      if (!points.isEmpty()) {
        path.moveTo(points.get(0)[0], points.get(0)[1]);
        points.subList(1, points.size()).forEach(point -> path.lineTo(point[0], point[1]));
        path.closePath();
      }
    }
    return path;
  }
}
