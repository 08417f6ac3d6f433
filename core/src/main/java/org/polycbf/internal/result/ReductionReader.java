package org.polycbf.internal.result;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.model.Feedback;
import org.polycbf.internal.model.Formula;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.RateLimits;
import org.polycbf.internal.model.Reduction;
import org.polycbf.internal.problem.OwnNotation;

/** Reads a piece's reduction, and its limits on the rates. Whether they hold is for the prover. */
final class ReductionReader {
  private static final int MOST_NAMES = 256;
  private static final int MOST_SLICES = 64;

  private ReductionReader() {}

  static Reduction read(Node node, Model model) {
    Node.Table table =
        node.table("a reduction")
            .only("key", List.of("states", "inputs", "disturbances", "rates", "errors", "law"));
    List<String> states = model.states().stream().map(Range::name).toList();
    List<String> names = new ArrayList<>(states);
    List<Range> inputs = declared(table.get("inputs"), List.of("name", "range"), names);
    OwnNotation known = new OwnNotation(List.copyOf(names));
    List<Range> disturbances =
        declared(table.get("disturbances"), List.of("name", "range", "value"), names);
    return new Reduction(
        byState(table.get("states"), states),
        inputs,
        disturbances,
        table.get("disturbances").items("a list").stream()
            .map(item -> known.read(item.table("a disturbance").get("value")))
            .toList(),
        StepReader.sized(table.get("rates"), states.size(), "expressions, one for each state")
            .stream()
            .map(new OwnNotation(names)::read)
            .toList(),
        errors(byState(table.get("errors"), states), states),
        law(table, model, known));
  }

  static RateLimits rateLimits(Node node, Model model) {
    Node.Table table = node.table("limits on the rates").only("key", List.of("limits", "law"));
    List<String> states = model.states().stream().map(Range::name).toList();
    List<String> names = new ArrayList<>(states);
    List<Range> rates =
        declared(table.get("limits"), List.of("name", "range", "state", "changes"), names);
    List<RateLimits.Limit> limits = new ArrayList<>();
    for (Node item : table.get("limits").items("a list")) {
      Node.Table limit = item.table("a limit");
      String state = limit.get("state").text("a state's name");
      if (!states.contains(state)) {
        throw limit.get("state").place().error(Spelling.unknown("state", state, states));
      }
      limits.add(
          new RateLimits.Limit(
              states.indexOf(state),
              rates.get(limits.size()),
              changes(state, limit.get("changes"))));
    }
    return new RateLimits(limits, law(table, model, new OwnNotation(names)));
  }

  private static List<Range> changes(String state, Node node) {
    List<Node> items = node.items("a list of ranges");
    if (items.isEmpty() || items.size() > MOST_SLICES) {
      throw node.place().error("this list needs from 1 to " + MOST_SLICES + " ranges");
    }
    return items.stream().map(ends -> range(state, ends)).toList();
  }

  private static List<Formula> law(Node.Table table, Model model, OwnNotation notation) {
    return StepReader.sized(table.get("law"), model.inputCount(), "expressions, one for each input")
        .stream()
        .map(notation::read)
        .toList();
  }

  /** Reads a list of new variables, and adds their names to those given. */
  private static List<Range> declared(Node node, List<String> keys, List<String> names) {
    List<Node> items = node.items("a list");
    if (items.size() > MOST_NAMES) {
      throw node.place().error("this list is limited to " + MOST_NAMES + " names");
    }
    List<Range> ranges = new ArrayList<>();
    for (Node item : items) {
      Node.Table entry = item.table("a name and a range").only("key", keys);
      String name = entry.get("name").text("a name");
      if (!OwnNotation.isName(name) || names.contains(name)) {
        throw entry.get("name").place().error(Place.quote(name) + " is taken, or cannot be a name");
      }
      names.add(name);
      ranges.add(range(name, entry.get("range")));
    }
    return ranges;
  }

  private static List<Optional<Range>> byState(Node node, List<String> states) {
    Node.Table table = node.table("ranges by the names of states").only("state", states);
    return states.stream().map(name -> table.find(name).map(ends -> range(name, ends))).toList();
  }

  private static List<Range> errors(List<Optional<Range>> given, List<String> states) {
    return IntStream.range(0, states.size())
        .mapToObj(i -> given.get(i).orElse(new Range(states.get(i), Feedback.ZERO, Feedback.ZERO)))
        .toList();
  }

  private static Range range(String name, Node node) {
    List<BigDecimal> ends = StepReader.numbers(node, 2, "numbers, low and high");
    if (ends.get(0).compareTo(ends.get(1)) > 0) {
      throw node.place().error("the low end is above the high end");
    }
    return Range.of(name, ends.get(0), ends.get(1));
  }
}
