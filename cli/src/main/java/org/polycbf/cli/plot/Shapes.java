package org.polycbf.cli.plot;

import java.awt.Shape;
import java.awt.geom.Area;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.expr.Tape;
import org.polycbf.internal.measure.FactoredPolytope;
import org.polycbf.internal.measure.Sections;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sensed;
import org.polycbf.internal.model.Sensor;
import org.polycbf.internal.model.Wall;
import org.polycbf.internal.number.Interval;

/** A model's sets where they meet the plane of a view, in the user's units. */
final class Shapes {
  private final Model model;
  private final View view;

  Shapes(Model model, View view) {
    this.model = model;
    this.view = view;
  }

  Rectangle2D stateBox() {
    return rectangle(model.states());
  }

  /** Returns the boxes to avoid that the plane passes through, cut to the state box. */
  List<Rectangle2D> blocks() {
    return model.blocks().stream()
        .map(Block::sides)
        .filter(this::meetsPlane)
        .map(this::rectangle)
        .filter(rectangle -> !rectangle.isEmpty())
        .toList();
  }

  /**
   * Returns where some inequality of the allowed set fails or is undefined, or a sensor forbids.
   */
  Contour walls(Rectangle2D window) {
    List<Sensed> sensors = model.sensors().stream().map(Sensor::sensed).toList();
    Tape.Evaluator walls = new Tape(model.walls().stream().map(Wall::slack).toList()).evaluator();
    double[] slacks = new double[model.walls().size()];
    return new Contour(
        (x, y) -> {
          double[] state = view.state(x, y);
          walls.evaluate(state, slacks);
          return !Arrays.stream(slacks).allMatch(slack -> slack >= 0)
              || !sensors.stream().allMatch(sensed -> sensed.allows(state));
        },
        window);
  }

  Shape slice(FactoredPolytope piece) {
    if (view.isOverTime()) {
      Interval ends = piece.range(view.up());
      return new Rectangle2D.Double(0, ends.low(), view.duration(), ends.width());
    }
    return Contour.polygon(Sections.slice(piece, view.across(), view.up(), view.at()));
  }

  Shape projection(FactoredPolytope piece) {
    return model.stateCount() > 2
        ? Contour.polygon(Sections.projection(piece, view.across(), view.up()))
        : slice(piece);
  }

  static Shape union(List<Shape> shapes) {
    Area union = new Area();
    shapes.forEach(shape -> union.add(new Area(shape)));
    return union;
  }

  private boolean meetsPlane(List<Range> sides) {
    return IntStream.range(0, sides.size())
        .filter(i -> !view.shows(i))
        .allMatch(
            i ->
                sides.get(i).low().value() < view.at()[i]
                    && view.at()[i] < sides.get(i).high().value());
  }

  private Rectangle2D rectangle(List<Range> sides) {
    double[] low = new double[sides.size()];
    double[] high = new double[sides.size()];
    Arrays.setAll(low, i -> model.states().get(i).clamp(sides.get(i).low().value()));
    Arrays.setAll(high, i -> model.states().get(i).clamp(sides.get(i).high().value()));
    double[] from = view.point(0, low);
    double[] to = view.point(view.duration(), high);
    return new Rectangle2D.Double(from[0], from[1], to[0] - from[0], to[1] - from[1]);
  }
}
