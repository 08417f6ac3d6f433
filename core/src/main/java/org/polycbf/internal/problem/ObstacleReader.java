package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Flow;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.model.Block;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Wall;

/** Reads the inequalities and the boxes under {@code avoid}. */
final class ObstacleReader {
  private ObstacleReader() {}

  static Wall wall(Node line, Scope scope) {
    String text = line.text("an inequality, or a box such as {x: [0, 1]}");
    Expr slack = scope.inequality(line).negate();
    if (SignAnalysis.of(slack).positiveAlmostEverywhere()) {
      throw line.place()
          .error("the obstacle " + Place.quote(text) + " has no interior, so it forbids nothing");
    }
    return new Wall(slack, true, text);
  }

  static Block block(Node.Table box, List<String> names, Scope scope) {
    List<Range> sides = new ArrayList<>(names.stream().map(RangeReader::unbounded).toList());

    for (Node.Entry side : box.only("state", names).entries()) {
      sides.set(names.indexOf(side.key()), RangeReader.side(side, scope));
    }
    return new Block(List.copyOf(sides), Flow.text(box));
  }
}
