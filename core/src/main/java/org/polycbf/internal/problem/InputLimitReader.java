package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.List;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;

/** Finds the limits on the inputs together: in {@code require}, and in ranges that name states. */
final class InputLimitReader {
  /** A limit as it is written. Its slack is not negative where it is met. */
  record Line(Expr slack, String text, Place place) {}

  private InputLimitReader() {}

  static List<Line> read(Node.Table document, Scope scope, int states) {
    List<Line> lines = new ArrayList<>();
    List<Node.Entry> inputs = document.section("inputs", "the inputs");
    for (int j = 0; j < inputs.size(); j++) {
      List<Node> ends = inputs.get(j).value().items("a range");
      for (int side = 0; side < 2; side++) {
        Node node = ends.get(side);
        Expr end = scope.inputEnd(node);
        if (!end.isConstant()) {
          Expr above = Expr.variable(states + j).minus(end);
          lines.add(
              new Line(
                  side == 0 ? above : above.negate(),
                  inputs.get(j).key() + (side == 0 ? " >= " : " <= ") + node.text("a limit"),
                  node.place()));
        }
      }
    }
    for (Node node : document.find("require").map(Node::oneOrMany).orElse(List.of())) {
      Expr slack = scope.requirement(node);
      if (slack.uses(states, Integer.MAX_VALUE)) {
        lines.add(new Line(slack, node.text("an inequality"), node.place()));
      }
    }
    return lines;
  }
}
