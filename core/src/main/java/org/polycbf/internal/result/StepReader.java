package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.util.List;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;

/** Reads a piece's step condition and checks its shape. Whether it holds is for the prover. */
final class StepReader {
  private StepReader() {}

  static Step read(Node node, Model model, int facets) {
    if (model.period().isEmpty()) {
      throw node.place().error("a piece has a step condition, but the problem has no period");
    }
    int n = model.stateCount();
    Node.Table step =
        node.table("a step condition")
            .only("key", List.of("stages", "margins", "inputs", "jacobian"));
    List<Step.Stage> stages =
        step.get("stages").items("a list of stages").stream().map(s -> stage(s, n)).toList();
    if (stages.isEmpty()) {
      throw step.get("stages").place().error("a step condition needs at least one stage");
    }
    return new Step(
        stages,
        numbers(step.get("margins"), facets, "margins, one for each row of A"),
        sized(step.get("inputs"), model.inputCount(), "ranges, one for each input").stream()
            .map(range -> numbers(range, 2, "numbers, low and high"))
            .toList(),
        matrix(step.get("jacobian"), n));
  }

  private static Step.Stage stage(Node node, int n) {
    Node.Table stage = node.table("a stage").only("key", List.of("gain", "map"));
    return new Step.Stage(matrix(stage.get("map"), n), stage.get("gain").decimal());
  }

  private static List<List<BigDecimal>> matrix(Node node, int n) {
    return sized(node, n, "rows, one for each state").stream()
        .map(row -> BarrierReader.vector(row, n))
        .toList();
  }

  private static List<BigDecimal> numbers(Node node, int size, String what) {
    return sized(node, size, what).stream().map(Node::decimal).toList();
  }

  private static List<Node> sized(Node node, int size, String what) {
    List<Node> items = node.items(size + " " + what);
    if (items.size() != size) {
      throw node.place().error("expected " + size + " " + what + ", but found " + items.size());
    }
    return items;
  }
}
