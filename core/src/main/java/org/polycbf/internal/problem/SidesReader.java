package org.polycbf.internal.problem;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.polycbf.internal.expr.Expr;
import org.polycbf.internal.expr.Periodicity;
import org.polycbf.internal.io.Node;
import org.polycbf.internal.io.Place;
import org.polycbf.internal.io.Spelling;
import org.polycbf.internal.model.Model;
import org.polycbf.internal.model.Range;
import org.polycbf.internal.model.Sides;

/** Reads and checks {@code wrap} and {@code open}. */
final class SidesReader {
  private SidesReader() {}

  static List<Sides> read(Node.Table document, List<String> states) {
    List<Sides> sides = new ArrayList<>(Collections.nCopies(states.size(), Sides.WALLS));
    for (Node node : wrapped(document)) {
      String name = node.text("a state that is an angle");
      if (!states.contains(name)) {
        throw node.place()
            .error(
                "wrap lists the states that are angles: "
                    + Spelling.unknown("state", name, states));
      }
      sides.set(states.indexOf(name), Sides.WRAP);
    }
    String expected = "states with their open sides, such as {" + states.get(0) + ": high}";
    List<Node.Entry> open =
        document
            .find("open")
            .map(node -> node.merged(expected).only("state", states).entries())
            .orElse(List.of());
    for (Node.Entry entry : open) {
      Sides kind =
          entry.value().oneOrMany().stream()
              .map(SidesReader::side)
              .reduce((one, other) -> one == other ? one : Sides.OPEN_BOTH)
              .orElseThrow(() -> entry.place().error("expected low, high or both"));
      if (sides.set(states.indexOf(entry.key()), kind) == Sides.WRAP) {
        throw entry.place().error(entry.key() + " wraps, so it has no side to open");
      }
    }
    return sides;
  }

  private static Sides side(Node node) {
    String word = node.text("low, high or both");
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "low", "lower", "min" -> Sides.OPEN_LOW;
      case "high", "upper", "max" -> Sides.OPEN_HIGH;
      case "both" -> Sides.OPEN_BOTH;
      default ->
          throw node.place().error(Spelling.unknown("side", word, List.of("low", "high", "both")));
    };
  }

  /** Refuses an angle with whose turn the problem is not shown to repeat. */
  static void checkRepeats(Node.Table document, Model model) {
    List<String> states = ProblemReader.names(model.states());
    for (Node node : wrapped(document)) {
      int state = states.indexOf(node.text("a state"));
      Optional<String> fault =
          culprit(model, state)
              .or(() -> overhang(model, state))
              .or(() -> sensor(document, states.get(state)));
      if (fault.isPresent()) {
        throw node.place().error(states.get(state) + " cannot wrap: " + fault.get());
      }
    }
  }

  private static List<Node> wrapped(Node.Table document) {
    List<Node> names = new ArrayList<>();
    for (Node item : document.find("wrap").map(Node::oneOrMany).orElse(List.of())) {
      for (String name : item.text("a list of the states that are angles").split(",", -1)) {
        names.add(new Node.Text(name, item.place()));
      }
    }
    return names;
  }

  private static Optional<String> culprit(Model model, int state) {
    Range range = model.states().get(state);
    Map<String, List<Expr>> parts = new LinkedHashMap<>();
    for (int i = 0; i < model.stateCount(); i++) {
      parts.put(
          "the dynamics of " + model.states().get(i).name() + " do", List.of(model.rates().get(i)));
    }
    model
        .walls()
        .forEach(wall -> parts.put(Place.quote(wall.text()) + " does", List.of(wall.slack())));
    model
        .limits()
        .forEach(limit -> parts.put(Place.quote(limit.text()) + " does", limit.quantities()));
    return parts.entrySet().stream()
        .filter(part -> !Periodicity.repeats(part.getValue(), state, range.width()))
        .findFirst()
        .map(
            part ->
                part.getKey()
                    + " not repeat with each turn of it. "
                    + (Periodicity.repeats(part.getValue(), state, Expr.PI.plus(Expr.PI))
                        ? "Make its range exactly one turn, such as [-pi, pi]"
                        : "Its range must be one turn, and it may appear only inside sin, cos or tan"));
  }

  /**
   * What lies past the seam would stand for states at the other end, which the proof does not see.
   */
  private static Optional<String> overhang(Model model, int state) {
    Range range = model.states().get(state);
    return model.blocks().stream()
        .filter(
            block -> {
              Range side = block.sides().get(state);
              return (side.low().isFinite()
                      && !(range.low().isSurelyAtMost(side.low())
                          && side.low().value() < range.high().value()))
                  || (side.high().isFinite()
                      && !(side.high().isSurelyAtMost(range.high())
                          && side.high().value() > range.low().value()));
            })
        .findFirst()
        .map(
            block ->
                "the box "
                    + block.text()
                    + " reaches past its range. Split it into one box at each end");
  }

  private static Optional<String> sensor(Node.Table document, String name) {
    boolean sensed =
        document.find("within").isPresent()
            || document.find("avoid").stream()
                .flatMap(avoid -> avoid.oneOrMany().stream())
                .filter(region -> SensorReader.kind(region).isPresent())
                .flatMap(entry -> ((Node.Table) entry).get("axes").oneOrMany().stream())
                .anyMatch(axis -> axis.text("a state").equals(name));
    return sensed
        ? Optional.of(
            "it is an axis of a sensor file or of within, which do not repeat with each turn")
        : Optional.empty();
  }
}
