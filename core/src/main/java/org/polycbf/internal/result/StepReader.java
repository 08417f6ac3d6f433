package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Step;

/** Reads a piece's step condition and checks its shape. Whether it holds is for the prover. */
final class StepReader {
  private static final int MOST_STEPS = 64;

  private StepReader() {}

  static Step read(Node node, Model model, int facets) {
    if (model.period().isEmpty()) {
      throw node.place().error("a piece has a step condition, but the problem has no period");
    }
    int n = model.stateCount();
    Node.Table step =
        node.table("a step condition")
            .only("key", List.of("stages", "margins", "inputs", "jacobian", "estimate", "rates"));
    List<Step.Stage> stages =
        step.get("stages").items("a list of stages").stream().map(s -> stage(s, n)).toList();
    if (stages.isEmpty()) {
      throw step.get("stages").place().error("a step condition needs at least one stage");
    }
    return new Step(
        stages,
        numbers(step.get("margins"), facets, "margins, one for each row of A"),
        ranges(step.get("inputs"), model),
        matrix(step.get("jacobian"), n),
        step.find("estimate").map(estimate -> estimate(estimate, n)),
        step.find("rates").map(rates -> ReductionReader.rateLimits(rates, model)));
  }

  static List<List<BigDecimal>> ranges(Node node, Model model) {
    return sized(node, model.inputCount(), "ranges, one for each input").stream()
        .map(range -> numbers(range, 2, "numbers, low and high"))
        .toList();
  }

  static Step.Estimate estimate(Node node, int n) {
    Node.Table estimate = node.table("an estimate").only("key", List.of("error", "steps"));
    List<BigDecimal> error = numbers(estimate.get("error"), n, "sizes, one for each state");
    if (error.stream().anyMatch(size -> size.signum() < 0)) {
      throw estimate.get("error").place().error("an error's size must not be negative");
    }
    BigDecimal steps = estimate.get("steps").decimal();
    return new Step.Estimate(
        error,
        IntStream.rangeClosed(1, MOST_STEPS)
            .filter(count -> steps.compareTo(BigDecimal.valueOf(count)) == 0)
            .findAny()
            .orElseThrow(
                () ->
                    estimate
                        .get("steps")
                        .place()
                        .error("steps must be a whole number from 1 to " + MOST_STEPS)));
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

  static List<BigDecimal> numbers(Node node, int size, String what) {
    return sized(node, size, what).stream().map(Node::decimal).toList();
  }

  static List<Node> sized(Node node, int size, String what) {
    List<Node> items = node.items(size + " " + what);
    if (items.size() != size) {
      throw node.place().error("expected " + size + " " + what + ", but found " + items.size());
    }
    return items;
  }
}
